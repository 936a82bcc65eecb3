"""Motif weights as kernels read them. An arc weighs the instances of the motif that it lies in.

A node's *row* is the weights of its arcs. Rows are counted one at a time, when they are needed.
"""

from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degree, find_arc
from motiflens.runtime import Int32s, Int64s, inner, kernel, memory_fence, prefetch, sparse_zeros

SEARCH_COST = 16
"""A binary search of a neighbour list, in units of one neighbour scanned."""
_AHEAD = 3  # how many neighbour lists ahead to prefetch


UNIT, TRIANGLES, STORED = range(3)
"""Where weights come from: all are 1, kernels count them as needed, or the index counts them."""


class Rows(NamedTuple):
    """One motif's weights on one view. The arrays that its `source` does not use are empty.

    Zero means "not counted yet" in `volumes` and `costs`, so a new index touches no memory.
    Threads may fill the same row at once: they write the same values, the volume last.
    """

    source: int
    ties: int  # a node's arcs within one instance: the motif's size less one
    adjacency: Adjacency
    weights: Int32s  # per arc, for TRIANGLES
    wide_weights: Int64s  # per arc, for STORED
    volumes: Int64s  # per node: the instances that it lies in, plus one
    costs: Int64s  # per node: the cached `row_cost`


def new_rows(adjacency: Adjacency, source: int, ties: int) -> Rows:
    arcs, nodes = len(adjacency.neighbours), adjacency.node_count
    return Rows(
        source,
        ties,
        adjacency,
        sparse_zeros(arcs * (source == TRIANGLES), np.int32),
        sparse_zeros(arcs * (source == STORED), np.int64),
        sparse_zeros(nodes * (source != UNIT), np.int64),
        sparse_zeros(nodes * (source == TRIANGLES), np.int64),
    )


def new_marks(adjacency: Adjacency) -> Int32s:
    """One thread's scratch space: a bit for each node, all clear between uses."""
    return np.zeros(adjacency.node_count // 32 + 1, np.int32)


@inner
def weight(rows: Rows, arc: int) -> int:
    """The instances that an arc lies in. Its row must be known."""
    if rows.source == TRIANGLES:
        return int(rows.weights[arc])
    return 1 if rows.source == UNIT else int(rows.wide_weights[arc])


@kernel
def volume(rows: Rows, u: int) -> int:
    """The number of instances that u lies in. Its row must be known."""
    return degree(rows.adjacency, u) if rows.source == UNIT else int(rows.volumes[u] - 1)


@inner
def strength(rows: Rows, u: int) -> int:
    """The sum of the weights in u's row."""
    return rows.ties * volume(rows, u)


@kernel
def has_row(rows: Rows, u: int) -> bool:
    known = rows.source == UNIT or rows.volumes[u] > 0
    memory_fence()
    return bool(known)


@inner
def awaits_row(rows: Rows, u: int) -> bool:
    """Whether a kernel must return, so that the index can count u's row."""
    return rows.source == STORED and not has_row(rows, u)


@inner
def closes_wedges(rows: Rows) -> bool:
    """Whether the instances are the closed wedges, so that sampling wedges samples them."""
    return rows.source == TRIANGLES


@kernel
def row_cost(rows: Rows, u: int) -> int:
    """The work of counting u's triangle row when no other row is known."""
    if rows.costs[u] == 0:
        adjacency, cost = rows.adjacency, 1
        by_search = SEARCH_COST * degree(adjacency, u)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            cost += SEARCH_COST + min(degree(adjacency, adjacency.neighbours[arc]), by_search)
        rows.costs[u] = cost
    return int(rows.costs[u])


@kernel
def _common_neighbours(adjacency: Adjacency, marks: Int32s, u: int, v: int) -> int:
    """Count the common neighbours of u, whose neighbours are marked, and v.

    It scans v's list or, if that is far longer, searches it for each of u's neighbours.
    """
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
