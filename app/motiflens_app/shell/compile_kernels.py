"""A script that compiles kernels by running each method, in the order that users reach them."""

from itertools import combinations

import psutil

import motiflens


def main() -> None:
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    graph = motiflens.from_edges([*combinations(range(13), 2), *combinations(range(12, 20), 2)])
    motiflens.peel(graph)
    motiflens.peel(graph, order=4)
    motiflens.find_clusters(motiflens.balls(graph))
    motiflens.triadic(graph, "core")
    for order in (3, 4):
        motiflens.cluster(graph, 0, order=order, tighten=True)
    for method in ("tglc", "walkers"):
        motiflens.cluster(graph, 0, method=method)
    for method in ("psmc+", "psmc-c", "spectral"):
        motiflens.peel(graph, order=4, method=method)


if __name__ == "__main__":
    main()
