"""Breadth-first search, and the connected components that it finds."""

from collections.abc import Generator

import numpy as np

from motiflens.graph.structure._adjacency import Adjacency, degree
from motiflens.runtime import SLICE, Flags, Int32s, Int64s, kernel

_TINY = 20


@kernel
def _search(
    adjacency: Adjacency, hops: Int32s, visited: Int32s, cursors: Int64s, limit: int, budget: int
) -> None:
    """Resume a breadth-first search until `limit` nodes are done or the budget is spent.

    When a component is exhausted, it restarts at the first unseen node.
    """
    head, tail, unseen = cursors[0], cursors[1], cursors[2]
    while head < limit and budget > 0:
        if head == tail:
            while hops[unseen] >= 0:
                unseen += 1
            hops[unseen], visited[tail] = 0, unseen
            tail += 1
        u = visited[head]
        head += 1
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = adjacency.neighbours[arc]
            if hops[v] < 0:
                hops[v], visited[tail] = hops[u] + 1, v
                tail += 1
        budget -= 4 + degree(adjacency, u)
    cursors[0], cursors[1], cursors[2] = head, tail, unseen


def breadth_first(
    adjacency: Adjacency, source: int, count: int
) -> Generator[None, None, tuple[Int32s, Int32s]]:
    """The first `count` nodes reached, and every node's hops from its component's start."""
    hops = np.full(adjacency.node_count, -1, np.int32)
    visited, cursors = np.empty(adjacency.node_count, np.int32), np.array([0, 0, source], np.int64)
    while cursors[0] < count:
        _search(adjacency, hops, visited, cursors, count, SLICE)
        yield
    return visited[:count], hops


def component_ranks(adjacency: Adjacency, present: Flags | None) -> Generator[None, None, Int64s]:
    """Each node's component, numbered from 1 for the largest. Absent nodes come last."""
    visited, hops = yield from breadth_first(adjacency, 0, adjacency.node_count)
    components = np.empty(adjacency.node_count, np.int64)
    components[visited] = np.cumsum(hops[visited] == 0) - 1
    sizes = np.bincount(components, present)
    return 1 + np.argsort(np.argsort(-sizes, kind="stable"))[components]


def in_tiny_components(adjacency: Adjacency) -> Generator[None, None, Flags]:
    """Flag the nodes whose component has under 20 nodes, and under a tenth of the largest's."""
    visited, hops = yield from breadth_first(adjacency, 0, adjacency.node_count)
    sizes = np.diff(np.flatnonzero(hops[visited] == 0), append=len(visited))
    flags = np.empty(len(visited), np.bool_)
    flags[visited] = np.repeat(sizes < min(_TINY, sizes.max(initial=0) / 10), sizes)
    return flags
