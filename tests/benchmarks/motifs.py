"""Directed triangles and butterflies. `peer` needs PyPI's motifcluster."""

import random
import resource
from contextlib import suppress
from statistics import median

import numpy as np
from common import cold, data, peak_megabytes, run_sections, table, timed
from scipy import sparse

import motiflens as ml
from motiflens.graph import view_of
from motiflens.motifs import MOTIFS
from motiflens.runtime import finish

SEVEN = [f"M{number}" for number in range(1, 8)]


def read(name):
    return ml.read(data(f"graphs/{name}"))


def typical(work, runs=5):
    """The median seconds, after a run that loads the kernels."""
    work()
    return median(timed(work)[1] for _ in range(runs))


def members(graph, motif):
    """A hundred random nodes that lie in the motif."""
    return random.Random(0).sample(
        sorted(u for it in ml.islands(cold(graph), motif=motif) for u in it), 100
    )


def query_times(graph, seeds, **options):
    ml.cluster(cold(graph), seeds[0], **options)
    graph = cold(graph)
    times = [1000 * timed(lambda u=u: ml.cluster(graph, u, **options))[1] for u in seeds]
    return [f"{it:.1f}" for it in (median(times), np.quantile(times, 0.95), times[0])]


def directed():
    graph = read("cnr-2000.arcs.txt.gz")

    def seven():
        fresh = cold(graph)
        return [ml.count_motif(fresh, name) for name in SEVEN]

    times = typical(lambda: ml.count_triangles(cold(graph))), typical(seven)
    table(["Triangle index, s", "All seven counts, s"], [[f"{it:.2f}" for it in times]])
    rows = []
    for name in ("M4", "M5", "M6"):
        seeds = members(graph, name)
        for method, motif in (
            (None, "triangle"),
            ("mappr", "triangle"),
            (None, name),
            ("tglc", "triangle"),
            ("tglc", name),
        ):
            rows.append(
                [
                    name,
                    method or "default",
                    motif,
                    *query_times(graph, seeds, motif=motif, method=method),
                ]
            )
    table(["Seeds in", "Method", "Motif", "Median, ms", "95%", "First"], rows)


def butterflies():
    graph = read("walmart_trips_edges.csv.gz")
    seeds = members(graph, "butterfly")
    table(["Median query, ms", "95%", "First"], [query_times(graph, seeds, motif="butterfly")])
    works = {
        "Count": lambda: ml.count_motif(cold(graph), "butterfly"),
        "Exact peel": lambda: ml.peel(cold(graph), motif="butterfly"),
        "Spectral": lambda: ml.peel(cold(graph), motif="butterfly", method="spectral"),
    }
    times = [f"{typical(work, 3):.2f}" for work in works.values()]
    table([*works, "Peak, MB"], [[*times, f"{peak_megabytes():.0f}"]])


def arcs_of(name):
    graph = read(name)
    edges, count = view_of(graph).dataset.edge_list, graph.node_count
    ends = tuple(end[edges.tails != edges.heads] for end in (edges.tails, edges.heads))
    return sparse.csr_matrix((np.ones(len(ends[0])), ends), (count, count)).sign()


def beside_peer(arcs):
    """The seconds that each takes for all seven motif matrices, which must have equal sums."""
    from motifcluster.motifadjacency import build_motif_adjacency_matrix

    graph = ml.from_scipy(arcs)

    def ours():
        view = view_of(cold(graph))
        indexes = [MOTIFS[name].index(view) for name in SEVEN]
        return [finish(it.fill()) or int(it.rows.weights.sum()) for it in indexes]

    sums, slow = timed(
        lambda: [round(build_motif_adjacency_matrix(arcs, it, "struc").sum()) for it in SEVEN]
    )
    assert sums == ours()
    quick = typical(ours)
    return [f"{arcs.nnz:,}", f"{quick:.2f}", f"{slow:.1f}", f"{slow / quick:.0f}×"]


def peer():
    """Of cnr-2000 it takes as many eighths of the nodes as the peer can in 20 GB."""
    resource.setrlimit(resource.RLIMIT_AS, (20 << 30, 20 << 30))
    names = "email-Eu-core", "wiki-Vote", "com-dblp.ungraph"
    rows = [[name, *beside_peer(arcs_of(f"{name}.txt.gz"))] for name in names]
    web = arcs_of("cnr-2000.arcs.txt.gz")
    for eighths in range(8, 0, -1):
        with suppress(MemoryError):
            count = web.shape[0] * eighths // 8
            rows.append([f"cnr-2000, {eighths}/8", *beside_peer(web[:count, :count])])
            break
    table(["Graph", "Arcs", "MotifLens, s", "motifcluster, s", "Ratio"], rows)


if __name__ == "__main__":
    run_sections({"butterflies": butterflies, "directed": directed, "peer": peer})
