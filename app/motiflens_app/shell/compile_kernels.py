"""A script that compiles kernels by running each method, in the order that users reach them."""

from itertools import combinations

import numpy as np
import psutil

import motiflens
from motiflens.graph import count_view, view_of
from motiflens.layout import packed_discs
from motiflens.local import METHODS
from motiflens.peeling import PEEL_METHODS
from motiflens.runtime import finish


def main() -> None:
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    edges = [*combinations(range(13), 2), *combinations(range(12, 20), 2)]
    graph = motiflens.from_edges(
        edges, columns={"weight": [1 + at % 7 for at in range(len(edges))]}
    )
    finish(count_view(view_of(motiflens.filter_graph(graph, keep_edges="weight>2"))))
    weighted = motiflens.filter_graph(
        graph, keep_edges="weight>1", keep_nodes=["core>0", "component=1"], weight="weight"
    )
    for order in (3, 2):
        motiflens.cluster(weighted, 0, order=order)
    motiflens.lay_out(weighted)

    motiflens.map_graph(graph)
    packed_discs(np.eye(2), np.ones(2), 1)
    motiflens.peel(graph)
    for motif in ("M5", "butterfly"):
        motiflens.count_motif(graph, motif)
        motiflens.cluster(graph, 0, motif=motif)
        motiflens.peel(graph, motif=motif)
    motiflens.peel(graph, order=4)
    motiflens.find_clusters(motiflens.balls(graph))
    motiflens.triadic(graph, "core")
    for order in (3, 4):
        motiflens.cluster(graph, 0, order=order, tighten=True)
    for method in METHODS:
        motiflens.cluster(graph, 0, method=method)
    for method in PEEL_METHODS:
        motiflens.peel(graph, order=4, method=method)
    motiflens.peel(weighted)
    motiflens.peel(weighted, method="spectral")
    for method in METHODS:
        motiflens.cluster(weighted, 0, method=method, tighten=True)


if __name__ == "__main__":
    main()
