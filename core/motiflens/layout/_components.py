"""Connected components, and a renumbering that makes each one a contiguous range of nodes."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degree
from motiflens.runtime import SLICE, Int32s, Int64s, frozen, kernel


class Components(NamedTuple):
    """Components, largest first, in breadth-first order so that neighbours are close in memory.

    Neighbour lists are not sorted here.
    """

    adjacency: Adjacency
    starts: Int64s  # component c is the nodes from starts[c] to starts[c + 1]
    nodes: Int32s  # each node's original number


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


def split_into_components(adjacency: Adjacency) -> Generator[None, None, Components]:
    visited, hops = yield from breadth_first(adjacency, 0, adjacency.node_count)
    component = np.cumsum(hops[visited] == 0) - 1
    sizes = np.bincount(component)
    nodes = visited[np.argsort(-sizes[component], kind="stable")]
    renumbered = np.empty_like(nodes)
    renumbered[nodes] = np.arange(len(nodes), dtype=np.int32)
    offsets = np.concatenate([[0], np.cumsum(adjacency.degrees(nodes))]).astype(np.int64)
    neighbours = renumbered[adjacency.neighbours[adjacency.arcs(nodes)]]
    starts = np.concatenate([[0], np.cumsum(np.sort(sizes)[::-1])]).astype(np.int64)
    return Components(Adjacency(frozen(offsets), frozen(neighbours)), starts, nodes)
