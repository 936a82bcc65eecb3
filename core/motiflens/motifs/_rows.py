"""Kernels over motif weights: how many motifs each edge lies in, one node's *row* at a time."""

from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degree, find_arc
from motiflens.runtime import Int32s, Int64s, inner, kernel, memory_fence, prefetch

SEARCH_COST = 16
"""A binary search of a neighbour list, in units of one neighbour scanned."""
_AHEAD = 3  # lists


class Rows(NamedTuple):
    """Weights for one motif order. At order 2 every weight is 1 and the arrays are empty.

    Zero means "not counted yet" in `volumes` and `costs`, so a new index touches no memory.
    Threads may fill the same row at once: they write the same values, the volume last.
    """

    order: int
    adjacency: Adjacency
    weights: Int32s  # per arc, at order 3
    wide_weights: Int64s  # per arc, at higher orders
    volumes: Int64s  # per node: the motifs it lies in, plus one
    costs: Int64s  # per node: what counting its triangles takes


def new_marks(adjacency: Adjacency) -> Int32s:
    return np.zeros(adjacency.node_count // 32 + 1, np.int32)


@inner
def weight(rows: Rows, arc: int) -> int:
    if rows.order == 3:
        return int(rows.weights[arc])
    return 1 if rows.order == 2 else int(rows.wide_weights[arc])


@kernel
def volume(rows: Rows, u: int) -> int:
    """The motifs that u lies in. Its row's weights sum to `order - 1` times this."""
    return degree(rows.adjacency, u) if rows.order == 2 else int(rows.volumes[u] - 1)


@kernel
def has_row(rows: Rows, u: int) -> bool:
    known = rows.order == 2 or rows.volumes[u] > 0
    memory_fence()
    return bool(known)


@kernel
def row_cost(rows: Rows, u: int) -> int:
    """The work of counting u's triangles from nothing."""
    if rows.costs[u] == 0:
        adjacency, cost = rows.adjacency, 1
        by_search = SEARCH_COST * degree(adjacency, u)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            cost += SEARCH_COST + min(degree(adjacency, adjacency.neighbours[arc]), by_search)
        rows.costs[u] = cost
    return int(rows.costs[u])


@kernel
def _common_neighbours(adjacency: Adjacency, marks: Int32s, u: int, v: int) -> int:
    """Scan v's neighbours for u's marks or, if v is far larger, search it for u's neighbours."""
    common = 0
    if degree(adjacency, v) <= SEARCH_COST * degree(adjacency, u):
        for x in adjacency.neighbours[adjacency.offsets[v] : adjacency.offsets[v + 1]]:
            common += (marks[np.uint32(x) >> np.uint32(5)] >> (x & 31)) & 1
    else:
        for x in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
            common += find_arc(adjacency, v, x) >= 0
    return common


@kernel
def ensure_row(rows: Rows, marks: Int32s, u: int) -> int:
    """Count the triangles on each of u's edges, unless that is known. Returns the work done.

    `marks` is one thread's scratch: a bit for each node, so that it stays in the processor's cache.
    """
    if has_row(rows, u):
        return 1
    adjacency, total = rows.adjacency, 0
    first, last = adjacency.offsets[u], adjacency.offsets[u + 1] - 1
    for arc in range(first, last + 1):
        marks[adjacency.neighbours[arc] >> 5] |= 1 << (adjacency.neighbours[arc] & 31)
        prefetch(adjacency.offsets, adjacency.neighbours[arc])
        prefetch(rows.volumes, adjacency.neighbours[arc])
    for arc in range(first, last + 1):
        v, soon = adjacency.neighbours[arc], adjacency.neighbours[min(arc + _AHEAD, last)]
        prefetch(adjacency.neighbours, adjacency.offsets[soon])
        if degree(adjacency, v) > SEARCH_COST and has_row(rows, v):
            triangles = weight(rows, find_arc(adjacency, v, u))
        else:
            triangles = _common_neighbours(adjacency, marks, u, v)
        rows.weights[arc] = triangles
        total += triangles
    for arc in range(first, last + 1):
        marks[adjacency.neighbours[arc] >> 5] = 0
    memory_fence()
    rows.volumes[u] = total // 2 + 1
    return row_cost(rows, u)


@kernel
def count_rows(rows: Rows, marks: Int32s, nodes: Int32s, volumes: Int64s, budget: int) -> int:
    """Fill in the nodes' volumes until the budget is spent. Returns how many it reached."""
    done = 0
    while done < len(nodes) and budget > 0:
        budget -= ensure_row(rows, marks, nodes[done])
        volumes[done] = volume(rows, nodes[done])
        done += 1
    return done
