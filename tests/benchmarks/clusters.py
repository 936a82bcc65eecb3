"""How well, and how fast, seeded queries recover known communities, beside NetworKit's."""

import time

import numpy as np
from common import DBLP, data, table

import motiflens

GRAPHS = {
    "dblp": DBLP,
    "amazon-part": "graphs/amazon-SUBGRAPH-seal.ungraph.txt.gz",
    "email-eu": "graphs/email-Eu-core.txt.gz",
    "lastfm": "graphs/lastfm_asia_edges.csv.gz",
}
OURS = {
    "tglc, auto (the default)": {},
    "tglc, first": {"cut": "first"},
    "tglc, lowest": {"cut": "lowest"},
    "mappr, auto": {"method": "mappr"},
    "nibble, auto": {"method": "nibble"},
    "walkers, auto": {"method": "walkers"},
}


def f1(members, truth):
    return 2 * len(truth.intersection(members)) / (len(members) + len(truth))


def ours(graph, seeds, truths, options):
    found = [motiflens.cluster(graph, seed, **options) for seed in seeds]
    scores = [
        [f1(one.members, truth) for one in (result, *result.alternatives)]
        for result, truth in zip(found, truths, strict=True)
    ]
    by_triangles = [
        one.conductance for one in found if one.order == 3 and one.conductance is not None
    ]
    return {
        "f1": np.mean([row[0] for row in scores]),
        "best": f"{np.mean([max(row) for row in scores]):.3f}",
        "conductance": f"{np.mean(by_triangles):.3f}" if by_triangles else "–",
        "ms": 1000 * np.mean([one.seconds for one in found]),
    }


def peers(graph):
    try:
        import networkit
    except ImportError:
        print("NetworKit is not installed, so its rows are left out.")
        return {}
    networkit.setNumberOfThreads(1)
    theirs = networkit.Graph(graph.node_count)
    for u, v in np.column_stack(graph._adjacency.edges_among(np.arange(graph.node_count))).tolist():
        theirs.addEdge(u, v)
    return {
        "NetworKit PageRankNibble, 0.1, 1e-4": (
            theirs,
            networkit.scd.PageRankNibble(theirs, 0.1, 1e-4),
        ),
        "NetworKit LocalTightnessExpansion": (
            theirs,
            networkit.scd.LocalTightnessExpansion(theirs),
        ),
    }


def theirs(graph, seeds, truths, method):
    ids, nodes = graph.ids(), [graph._nodes.index(seed) for seed in seeds]
    start = time.perf_counter()
    found = [method.expandOneCommunity(node) for node in nodes]
    seconds = time.perf_counter() - start
    scores = [f1([ids[u] for u in one], truth) for one, truth in zip(found, truths, strict=True)]
    return {
        "f1": np.mean(scores),
        "best": "–",
        "conductance": "–",
        "ms": 1000 * seconds / len(seeds),
    }


def main():
    results = {}
    for name, file in GRAPHS.items():
        graph = motiflens.read(data(file))
        seeds = data(f"queries/{name}.seeds").read_text().split()
        truths = [
            set(line.split()) for line in data(f"queries/{name}.truth").read_text().splitlines()
        ]
        for title, options in OURS.items():
            results.setdefault(title, []).append(ours(graph, seeds, truths, options))
        for title, (_alive, method) in peers(graph).items():
            results.setdefault(title, []).append(theirs(graph, seeds, truths, method))
    rows = []
    for title, runs in results.items():
        scores, dblp = [run["f1"] for run in runs], runs[0]
        shown = [f"{score:.3f}" for score in (*scores, np.mean(scores))]
        rows.append([title, *shown, dblp["best"], dblp["conductance"], f"{dblp['ms']:.2g}"])
    on_dblp = ["dblp: best of 4 cuts", "dblp: triangle conductance", "dblp: ms a query"]
    table(["Method", *GRAPHS, "mean", *on_dblp], rows)


if __name__ == "__main__":
    main()
