"""MotifLens beside NetworKit, igraph and SOCIAL: the manual's tables on seeded queries."""

import os
import subprocess
import sys
import tempfile
from functools import cache, partial
from pathlib import Path

import field
import networkit
import numpy as np
from common import DBLP, cold, data, run_sections, table, timed

import motiflens
from motiflens.graph._graph import view_of
from motiflens.local.methods._walks import allocate_walks
from motiflens.local.reach._workspace import WorkspacePool, start_at
from motiflens.motifs._triangle import TRIANGLE
from motiflens.results._cluster import member_nodes
from motiflens.results._sweep import sweep_in_order
from motiflens.runtime._random import random_state
from motiflens.runtime._streams import finish

BERKELEY, CNR = "graphs/fb100-Berkeley13.edges.txt.gz", "graphs/cnr-2000.arcs.txt.gz"
RUNS, WALKS = 5, 9000


@cache
def read(name):
    return motiflens.read(data(name))


def dblp_seeds():
    return list(
        map(view_of(read(DBLP)).nodes.index, data("queries/dblp.seeds").read_text().split())
    )


def ours(graph, seeds, **options):
    """The clusters from an empty index, and the milliseconds of a whole call."""
    ids = view_of(graph).nodes.ids_of(np.array(seeds))
    motiflens.cluster(cold(graph), ids[0], **options)
    graph = cold(graph)
    found, seconds = timed(lambda: [motiflens.cluster(graph, seed, **options) for seed in ids])
    return found, 1000 * seconds / len(seeds)


def triangle_conductance(graph, members):
    nodes = np.array(members, np.int32)
    swept = finish(sweep_in_order(view_of(graph), TRIANGLE, nodes, np.zeros(len(nodes)), 1))
    return swept.conductances[-1]


def tightening():
    rows, random = [], np.random.default_rng(7)
    for name, file, seeds in (
        ("dblp", DBLP, dblp_seeds()),
        ("Berkeley13", BERKELEY, random.choice(read(BERKELEY).node_count, 20).tolist()),
    ):
        graph = read(file)
        motiflens.count_triangles(graph)
        seeds = [u for u in seeds if TRIANGLE.index(view_of(graph)).known_volumes()[u] > 0]
        runs = {}
        for title, tighten in (("lowest", False), ("lowest, tightened", True)):
            found, milliseconds = ours(graph, seeds, cut="lowest", tighten=tighten)
            runs[title] = [member_nodes(one) for one in found], milliseconds
        if (find := field.social(graph)) is not None:
            found, seconds = timed(partial(list, map(find, seeds)))
            runs["SOCIAL"] = found, 1000 * seconds / len(seeds)
        for title, (found, milliseconds) in runs.items():
            mean = np.nanmean([triangle_conductance(graph, one) for one in found if len(one)])
            inside = np.mean([seed in one for seed, one in zip(seeds, found, strict=True)])
            figures = f"{mean:.3f}", f"{inside:.0%}", f"{np.median(list(map(len, found))):,.0f}"
            rows.append([f"{name}, {len(seeds)} seeds", title, *figures, f"{milliseconds:,.1f}"])
    table(["Graph", "Method", "Conductance", "Seed inside", "Median size", "ms a query"], rows)


def speed():
    graph, seeds = read(DBLP), dblp_seeds()
    nibble, by_igraph = field.nibble(graph), field.as_igraph(graph)
    motiflens.count_triangles(cold(graph))

    def their_index(threads):
        networkit.setNumberOfThreads(threads)
        theirs = field.as_networkit(graph)
        count = networkit.sparsification.TriangleEdgeScore
        return 1000 * timed(lambda: (theirs.indexEdges(), count(theirs).run()))[1]

    def our_index(cores):
        every = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(every)[:cores])
        seconds = timed(partial(motiflens.count_triangles, cold(graph)))[1]
        os.sched_setaffinity(0, every)
        return 1000 * seconds

    def their_query():
        return 1000 * timed(partial(list, map(nibble, seeds)))[1] / len(seeds)

    def our_query(method):
        return ours(graph, seeds, method=method)[1]

    cores = len(os.sched_getaffinity(0))
    pairs = {
        **{
            f"A query by {name}": (partial(our_query, name), field.NIBBLE, their_query)
            for name in ("nibble", "blend", "mappr", "tglc", "walkers")
        },
        **{
            f"The triangle index, {title}": (
                partial(our_index, count),
                "NetworKit TriangleEdgeScore, with edge indexing",
                partial(their_index, count),
            )
            for title, count in (("one core", 1), (f"{cores} cores", cores))
        },
        "The same": (
            partial(our_index, 1),
            "igraph list_triangles, both on one core",
            lambda: 1000 * timed(by_igraph.list_triangles)[1],
        ),
    }
    rows = []
    for title, (own, peer, theirs) in pairs.items():
        mine, other = np.median([(own(), theirs()) for _ in range(RUNS)], axis=0)
        rows.append([title, f"{mine:.3g}", peer, f"{other:.3g}", f"{mine / other:.2f}"])
    table(["Work", "ms", "Peer", "Peer's ms", "Ratio"], rows)


def batch():
    ids, every = read(DBLP).ids(), sorted(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as folder:
        seeds = Path(folder, "seeds.txt")
        seeds.write_text("\n".join(np.random.default_rng(7).choice(ids, 10_000)))
        command = [sys.executable, "-m", "motiflens_app", "cluster", data(DBLP), "--json"]
        rows = []
        for cores in (every[:1], every):
            os.sched_setaffinity(0, cores)
            run = partial(subprocess.run, [*command, "--seeds-file", seeds], capture_output=True)
            rows.append([len(cores), f"{timed(partial(run, check=True))[1]:.1f}"])
    table(["Cores", "Seconds for 10,000 seeds, with starting and reading"], rows)


def sampling():
    """A row that is said to cost nothing is always counted, so that nothing is sampled."""
    rows, random = [], np.random.default_rng(7)
    for name, graph in (("cnr-2000", read(CNR)), ("Berkeley13", read(BERKELEY))):
        motiflens.count_triangles(graph)
        usable = np.flatnonzero(TRIANGLE.index(view_of(graph)).known_volumes() > 0)
        hubs = usable[np.argsort(-view_of(graph).adjacency.degrees(usable))[:30]]
        motiflens.cluster(graph, graph.ids()[hubs[0]], method="tglc")
        for title, seeds in (("at random", random.choice(usable, 30)), ("largest hubs", hubs)):
            cells = [
                np.mean([walks(graph, seed, samples) for seed in seeds], axis=0)
                for samples in (True, False)
            ]
            rows.append([name, title, *("{:.0f} ms, {:,.0f} rows".format(*one) for one in cells)])
    table(["Graph", "30 seeds", "Sampling where cheaper", "Exact rows only"], rows)


def walks(graph, seed, samples):
    rows = TRIANGLE.index(view_of(cold(graph))).rows
    rows.costs[:], rows.weights[:], rows.volumes[:] = not samples, 0, 0
    with view_of(graph).cached(WorkspacePool).lend() as space:
        start_at(space, np.int32([seed]), float(WALKS))
        seconds = timed(partial(allocate_walks, rows, space, 0.2, random_state(0), 2**60))[1]
    return 1000 * seconds, np.count_nonzero(rows.volumes)


if __name__ == "__main__":
    run_sections({one.__name__: one for one in (tightening, speed, batch, sampling)})
