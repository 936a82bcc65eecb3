"""A script that compiles kernels by running each method, in the order that users reach them."""

from itertools import combinations

import psutil

import motiflens
from motiflens.local import METHODS
from motiflens.peeling import PEEL_METHODS


def main() -> None:
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    graph = motiflens.from_edges([*combinations(range(13), 2), *combinations(range(12, 20), 2)])
    motiflens.peel(graph)
    motiflens.peel(graph, order=4)
    motiflens.find_clusters(motiflens.balls(graph))
    motiflens.triadic(graph, "core")
    for order in (3, 4):
        motiflens.cluster(graph, 0, order=order, tighten=True)
    for method in METHODS:
        motiflens.cluster(graph, 0, method=method)
    for method in PEEL_METHODS:
        motiflens.peel(graph, order=4, method=method)


if __name__ == "__main__":
    main()
