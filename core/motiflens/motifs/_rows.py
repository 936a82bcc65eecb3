"""Motif weights as kernels read them. An arc weighs the instances of the motif that it lies in.

An instance weighs 1 or, in a weighted view, the geometric mean of its edges' weights. A node's
*row* is the weights of its arcs. Rows are counted one at a time, when they are needed.
"""

from typing import NamedTuple

import numpy as np

from motiflens.graph import NO_WEIGHTS, Adjacency, View, degree, find_arc
from motiflens.runtime import (
    Bytes,
    Floats,
    Int32s,
    Int64s,
    as_index,
    as_int,
    count_bits,
    inner,
    kernel,
    memory_fence,
    prefetch,
    sparse_zeros,
)

SEARCH_COST = 16
"""A binary search of a neighbour list, in units of one neighbour scanned."""
SHAPES = 27
"""The ways in which the three edges of a triangle can run."""
_AHEAD = 3  # how many neighbour lists ahead to prefetch


UNIT, TRIANGLES, STORED, WEIGHTED_EDGES, WEIGHTED_TRIANGLES = range(5)
"""Where a row comes from. Kernels count triangles as they go; a STORED row is the index's job."""


class Rows(NamedTuple):
    """One motif's weights on one view. The arrays that its `source` does not use are empty.

    Zero means "not counted yet" in `volumes` and `costs`, so a new index touches no memory.
    Threads may fill the same row at once: they write the same values, the volume last.
    """

    source: int
    ties: int  # a node's arcs within one instance: see `Motif.ties`
    adjacency: Adjacency
    weights: Int32s  # per arc, for TRIANGLES
    wide_weights: Floats  # per arc, for STORED and WEIGHTED_TRIANGLES
    volumes: (
        Int64s  # per node: the instances that it lies in, plus one; if they are weighed, just 1
    )
    costs: Int64s  # per node: the cached `row_cost`
    edge_weights: Floats  # per arc, for the weighted sources
    roots: Floats  # per arc, for WEIGHTED_TRIANGLES: the cube roots of those
    real_volumes: Floats  # per node, for WEIGHTED_TRIANGLES
    heaviest: float  # of the edge weights
    directions: Bytes  # per arc, for a directed motif
    shapes: int = 0  # for directed triangles: a bit for each `shape_of` that counts


def new_rows(view: View, source: int, ties: int, directions: Bytes) -> Rows:
    """Rows in which nothing is counted yet."""
    arcs, nodes = len(view.adjacency.neighbours), view.node_count
    is_weighted = source in (WEIGHTED_EDGES, WEIGHTED_TRIANGLES)
    return Rows(
        source,
        ties,
        view.adjacency,
        sparse_zeros(arcs * (source == TRIANGLES), np.int32),
        sparse_zeros(arcs * (source in (STORED, WEIGHTED_TRIANGLES)), np.float64),
        sparse_zeros(nodes * (source not in (UNIT, WEIGHTED_EDGES)), np.int64),
        sparse_zeros(nodes * (source in (TRIANGLES, WEIGHTED_TRIANGLES)), np.int64),
        view.weights if is_weighted else NO_WEIGHTS,
        view.subgraph.roots if is_weighted else NO_WEIGHTS,
        sparse_zeros(nodes * (source == WEIGHTED_TRIANGLES), np.float64),
        view.subgraph.heaviest if is_weighted else 1.0,
        directions,
    )


def new_marks(adjacency: Adjacency) -> Int32s:
    """One thread's scratch space. Its first half has a bit for each node, clear between uses.

    For each word of those, the second half says how many marked nodes come before it.
    """
    return np.zeros(2 * (adjacency.node_count // 32 + 1), np.int32)


@inner
def edge_weight(rows: Rows, arc: int) -> float:
    return float(rows.edge_weights[arc]) if len(rows.edge_weights) else 1.0


@inner
def edge_strength(rows: Rows, u: int) -> float:
    """The sum of the weights of u's edges."""
    if len(rows.edge_weights) == 0:
        return float(degree(rows.adjacency, u))
    total = 0.0
    for arc in range(rows.adjacency.offsets[u], rows.adjacency.offsets[u + 1]):
        total += rows.edge_weights[arc]
    return total


@inner
def weight(rows: Rows, arc: int) -> float:
    """The weight of the instances that an arc lies in. Its row must be known."""
    if rows.source == TRIANGLES:
        return float(rows.weights[arc])
    return edge_weight(rows, arc) if _is_by_edges(rows) else float(rows.wide_weights[arc])


@inner
def _is_by_edges(rows: Rows) -> bool:
    return bool((rows.source == UNIT) | (rows.source == WEIGHTED_EDGES))


@kernel
def volume(rows: Rows, u: int) -> float:
    """The weight of the instances that u lies in. Its row must be known."""
    if _is_by_edges(rows):
        return edge_strength(rows, u)
    return float(rows.real_volumes[u] if rows.source == WEIGHTED_TRIANGLES else rows.volumes[u] - 1)


@inner
def strength(rows: Rows, u: int) -> float:
    """The sum of the weights in u's row."""
    return rows.ties * volume(rows, u)


@kernel
def has_row(rows: Rows, u: int) -> bool:
    known = _is_by_edges(rows) or rows.volumes[u] > 0
    memory_fence()
    return bool(known)


@inner
def awaits_row(rows: Rows, u: int) -> bool:
    """Whether a kernel must return, so that the index can count u's row."""
    return rows.source == STORED and not has_row(rows, u)


@inner
def closes_wedges(rows: Rows) -> bool:
    """Whether the instances are the closed wedges, so that sampling wedges samples them."""
    return bool((rows.source == TRIANGLES) | (rows.source == WEIGHTED_TRIANGLES))


@kernel
def row_cost(rows: Rows, u: int) -> int:
    """The work of counting u's triangle row when no other row is known."""
    if rows.costs[u] == 0:
        adjacency, cost = rows.adjacency, 1
        by_search = SEARCH_COST * degree(adjacency, u)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            cost += SEARCH_COST + min(
                degree(adjacency, as_int(adjacency.neighbours[arc])), by_search
            )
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
            common += find_arc(adjacency, v, as_int(x)) >= 0
    return common


@inner
def shape_of(uv: int, ux: int, vx: int) -> int:
    """A number below `SHAPES` for a triangle whose arcs have these directions."""
    return 9 * uv + 3 * ux + vx - 13


@inner
def is_instance(rows: Rows, uv: int, ux: int, vx: int) -> bool:
    """Whether the triangle on these arcs has directions that the motif allows."""
    ways = rows.directions
    return len(ways) == 0 or (rows.shapes >> shape_of(ways[uv], ways[ux], ways[vx])) & 1 == 1


@inner
def intensity(rows: Rows, uv: int, ux: int, vx: int) -> float:
    """The weight of the triangle on these arcs."""
    return float(rows.roots[uv] * rows.roots[ux] * rows.roots[vx])


@inner
def _share(rows: Rows, uv: int, ux: int, vx: int) -> float:
    """What a triangle adds to the weight of arc uv, before multiplying by that arc's cube root."""
    share = rows.roots[ux] * rows.roots[vx] if len(rows.roots) else 1.0
    return float(share * is_instance(rows, uv, ux, vx))


@kernel
def _weigh_triangles(rows: Rows, marks: Int32s, u: int, uv: int) -> float:
    """The weight of the instances on one arc from u, whose neighbours are marked.

    Both arcs of an edge add the same products in the same order, so they get the very same bits.
    """
    adjacency, total = rows.adjacency, 0.0
    v, first, places = as_int(adjacency.neighbours[uv]), adjacency.offsets[u], len(marks) >> 1
    if degree(adjacency, v) <= SEARCH_COST * degree(adjacency, u):
        for vx in range(np.uint64(adjacency.offsets[v]), np.uint64(adjacency.offsets[v + 1])):
            x = np.uint32(adjacency.neighbours[vx])
            word, bit = as_int(marks[x >> np.uint32(5)]), as_int(x) & 31
            if (word >> bit) & 1:
                before = marks[places + (as_int(x) >> 5)] + count_bits(word & ((1 << bit) - 1))
                total += _share(rows, uv, as_index(first + before), vx)
    else:
        for ux in range(first, adjacency.offsets[u + 1]):
            back = find_arc(adjacency, v, as_int(adjacency.neighbours[ux]))
            if back >= 0:
                total += _share(rows, uv, ux, back)
    return float(total * rows.roots[uv]) if len(rows.roots) else total


@kernel
def ensure_row(rows: Rows, marks: Int32s, u: int) -> int:
    """Count the triangles on each of u's edges, unless that is known. Returns the work done.

    `marks` is one thread's scratch: a bit for each node, so that it stays in the processor's cache.
    """
    if has_row(rows, u):
        return 1
    adjacency, total = rows.adjacency, 0.0
    first, last = adjacency.offsets[u], adjacency.offsets[u + 1] - 1
    for arc in range(last, first - 1, -1):
        marks[(len(marks) >> 1) + (adjacency.neighbours[arc] >> 5)] = arc - first
        marks[adjacency.neighbours[arc] >> 5] |= 1 << (adjacency.neighbours[arc] & 31)
        prefetch(adjacency.offsets, adjacency.neighbours[arc])
        prefetch(rows.volumes, adjacency.neighbours[arc])
    for arc in range(first, last + 1):
        v, soon = as_int(adjacency.neighbours[arc]), adjacency.neighbours[min(arc + _AHEAD, last)]
        prefetch(adjacency.neighbours, adjacency.offsets[soon])
        if rows.source == WEIGHTED_TRIANGLES:
            prefetch(rows.roots, adjacency.offsets[soon])
            prefetch(rows.roots, adjacency.offsets[soon] + 8)
        if degree(adjacency, v) > SEARCH_COST and has_row(rows, v):
            triangles = weight(rows, find_arc(adjacency, v, u))
        elif rows.source == TRIANGLES and len(rows.directions) == 0:
            triangles = float(_common_neighbours(adjacency, marks, u, v))
        else:
            triangles = _weigh_triangles(rows, marks, u, arc)
        if rows.source == TRIANGLES:
            rows.weights[arc] = triangles
        else:
            rows.wide_weights[arc] = triangles
        total += triangles
    for arc in range(first, last + 1):
        marks[adjacency.neighbours[arc] >> 5] = 0
    if rows.source == WEIGHTED_TRIANGLES:
        rows.real_volumes[u] = total / 2
    memory_fence()
    rows.volumes[u] = total // 2 + 1 if rows.source == TRIANGLES else 1
    return row_cost(rows, u)


@kernel
def count_rows(rows: Rows, marks: Int32s, nodes: Int32s, volumes: Floats, budget: int) -> int:
    """Fill in the nodes' volumes until the budget is spent. Returns how many it reached."""
    done = 0
    while done < len(nodes) and budget > 0:
        u = as_int(nodes[done])
        budget -= ensure_row(rows, marks, u) + degree(rows.adjacency, u)
        volumes[done] = volume(rows, u)
        done += 1
    return done
