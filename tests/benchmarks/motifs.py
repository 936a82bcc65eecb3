"""Directed triangles and butterflies. `peer` needs PyPI's motifcluster."""

import random
import resource
from statistics import median

import numpy as np
from common import cold, data, peak_megabytes, run_sections, table, timed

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


def peer():
    """All seven motif matrices from the same arcs, on ever larger graphs, until the peer fails."""
    from motifcluster.motifadjacency import build_motif_adjacency_matrix
    from scipy import sparse

    resource.setrlimit(resource.RLIMIT_AS, (20 << 30, 20 << 30))
    rows = []
    for name in (
        "email-Eu-core.txt.gz",
        "wiki-Vote.txt.gz",
        "email-Enron.txt.gz",
        "cnr-2000.arcs.txt.gz",
    ):
        graph = read(name)
        edges, count = view_of(graph).dataset.edge_list, graph.node_count
        ends = tuple(end[edges.tails != edges.heads] for end in (edges.tails, edges.heads))
        arcs = sparse.csr_matrix((np.ones(len(ends[0])), ends), (count, count)).sign()

        def ours(graph=graph):
            view = view_of(cold(graph))
            indexes = [MOTIFS[name].index(view) for name in SEVEN]
            return [finish(it.fill()) or int(it.rows.weights.sum()) for it in indexes]

        def theirs(arcs=arcs):
            return [round(build_motif_adjacency_matrix(arcs, it, "struc").sum()) for it in SEVEN]

        seconds = typical(ours)
        try:
            sums, slow = timed(theirs)
        except MemoryError:
            rows.append([name, f"{seconds:.3f}", "out of memory", ""])
            continue
        assert sums == ours()
        rows.append([name, f"{seconds:.3f}", f"{slow:.1f}", f"{slow / seconds:.0f}×"])
    table(["Graph", "MotifLens, s", "motifcluster, s", "Ratio"], rows)


if __name__ == "__main__":
    run_sections({"butterflies": butterflies, "directed": directed, "peer": peer})
