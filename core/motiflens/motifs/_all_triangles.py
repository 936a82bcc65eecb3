"""Counting all triangle rows at once, on all cores.

Each triangle is met once, at its corner of lowest degree.
"""

from collections.abc import Callable, Generator
from functools import partial
from itertools import pairwise

import numpy as np

from motiflens.graph import Adjacency, degree, upwards
from motiflens.motifs._rows import SHAPES, Rows, shape_of
from motiflens.runtime import (
    SLICE,
    Amounts,
    Bytes,
    Int32s,
    Int64s,
    Ints,
    StreamPool,
    free_memory,
    inner,
    kernel,
    meanwhile,
    memory_fence,
    prefetch,
    relay,
    require_memory,
)

_AHEAD = 12  # how many arcs ahead to prefetch
_STRIPES = 64  # ranges of nodes, which the threads take in turn


@inner
def _prefetch_ahead(later: Adjacency, counts: Ints, arc: int) -> None:
    """Prefetch the neighbour lists that the next arcs lead to."""
    last = len(later.neighbours) - 1
    prefetch(later.offsets, later.neighbours[min(arc + 2 * _AHEAD, last)])
    soon = later.offsets[later.neighbours[min(arc + _AHEAD, last)]]
    prefetch(later.neighbours, soon)
    prefetch(counts, soon)


@kernel
def _count(
    later: Adjacency,
    ways: Bytes,
    shapes: int,
    counts: Int32s,
    slots: Int32s,
    u: int,
    stop: int,
    budget: int,
) -> int:
    """Add the triangles that begin at u, and at the nodes after it, to their three edges.

    If `ways` has the arcs' directions, only the triangles of these shapes count.
    """
    is_plain = len(ways) == 0
    while u < stop and budget > 0:
        start, end = later.offsets[u], later.offsets[u + 1]
        for arc in range(start, end):
            slots[later.neighbours[arc]] = (arc - start) << 2 | (1 if is_plain else ways[arc])
            _prefetch_ahead(later, counts, arc)
        for arc in range(start, end):
            v, closed = later.neighbours[arc], 0
            for onward in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                slot = slots[np.uint32(later.neighbours[onward])]
                if slot and (
                    is_plain or (shapes >> shape_of(ways[arc], slot & 3, ways[onward])) & 1
                ):
                    counts[np.uint64(start + (slot >> 2))] += 1
                    counts[onward] += 1
                    closed += 1
            counts[arc] += closed
            budget -= 8 + degree(later, v)
        for arc in range(start, end):
            slots[later.neighbours[arc]] = 0
        budget -= 1
        u += 1
    return u


@kernel
def _tally_shapes(
    later: Adjacency, ways: Bytes, tallies: Int64s, slots: Int32s, u: int, stop: int, budget: int
) -> int:
    """Count the triangles that begin at these nodes, by their shapes."""
    while u < stop and budget > 0:
        start, end = later.offsets[u], later.offsets[u + 1]
        for arc in range(start, end):
            slots[later.neighbours[arc]] = ways[arc]
            _prefetch_ahead(later, ways, arc)
        for arc in range(start, end):
            v, uv = later.neighbours[arc], ways[arc]
            for onward in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                ux = slots[np.uint32(later.neighbours[onward])]
                if ux:
                    tallies[np.uint64(shape_of(uv, ux, ways[onward]))] += 1
            budget -= 8 + degree(later, v)
        for arc in range(start, end):
            slots[later.neighbours[arc]] = 0
        budget -= 1
        u += 1
    return u


@kernel
def _pick_directions(
    adjacency: Adjacency, directions: Bytes, later: Adjacency, ways: Bytes, u: int
) -> int:
    """Copy the directions of the arcs that `later` has."""
    budget = 4 * SLICE
    while u < len(later.offsets) - 1 and budget > 0:
        own, arc = later.offsets[u], adjacency.offsets[u]
        while own < later.offsets[u + 1]:
            ways[own] = directions[arc]
            own += later.neighbours[own] == adjacency.neighbours[arc]
            arc += 1
        budget -= 8 + 2 * degree(adjacency, u)
        u += 1
    return u


@kernel
def _spread(rows: Rows, later: Adjacency, counts: Int32s, cursors: Int64s, u: int) -> int:
    """Copy each edge's count to both of its arcs.

    `cursors[v]` is the arc from v back to u, because nodes and their lists both ascend.
    """
    adjacency, budget, last = rows.adjacency, SLICE, len(rows.weights) - 1
    while u < len(cursors) and budget > 0:
        own = later.offsets[u]
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            prefetch(cursors, adjacency.neighbours[min(arc + 4 * _AHEAD, last)])
            prefetch(rows.weights, cursors[adjacency.neighbours[min(arc + 2 * _AHEAD, last)]])
            v = adjacency.neighbours[arc]
            if own < later.offsets[u + 1] and later.neighbours[own] == v:
                rows.weights[arc] = rows.weights[cursors[v]] = counts[own]
                own += 1
            cursors[v] += 1
        budget -= 2 * (1 + degree(adjacency, u))
        u += 1
    return u


@kernel
def _sum_rows(rows: Rows, u: int) -> int:
    memory_fence()
    budget = 4 * SLICE
    while u < len(rows.volumes) and budget > 0:
        total = 0
        for weight in rows.weights[rows.adjacency.offsets[u] : rows.adjacency.offsets[u + 1]]:
            total += weight
        rows.volumes[u] = total // 2 + 1
        budget -= 8 + degree(rows.adjacency, u)
        u += 1
    return u


def count_all_rows(rows: Rows) -> Generator[float, None, None]:
    """Count every triangle row, yielding the share done.

    Queries may count rows at the same time, since they write the same values.
    """
    count, edges = rows.adjacency.node_count, rows.adjacency.edge_count
    require_memory(16 * edges + 32 * count, "Counting all triangles")
    later, ways = yield from meanwhile(_oriented(rows.adjacency, rows.directions), 0.0)
    go_on = partial(_count, later, ways, rows.shapes)
    counts = yield from relay(_on_all_cores(later, go_on, edges, np.int32), lambda it: 0.8 * it)
    cursors, at = rows.adjacency.offsets[:-1].copy(), 0
    while (at := _spread(rows, later, counts, cursors, at)) < count:
        yield 0.8 + 0.2 * at / count
    at = 0
    while (at := _sum_rows(rows, at)) < count:
        yield 1.0


def count_all_shapes(adjacency: Adjacency, directions: Bytes) -> Generator[float, None, Int64s]:
    """The number of triangles of each `shape_of`. Yields the share done."""
    require_memory(5 * adjacency.edge_count + 32 * adjacency.node_count, "Counting all triangles")
    later, ways = yield from meanwhile(_oriented(adjacency, directions), 0.0)
    return (yield from _on_all_cores(later, partial(_tally_shapes, later, ways), SHAPES, np.int64))


def _oriented(
    adjacency: Adjacency, directions: Bytes
) -> Generator[None, None, tuple[Adjacency, Bytes]]:
    """Each edge once, from its end of lower degree; and those arcs' directions, if any."""
    later, at = (yield from upwards(adjacency)), 0
    ways = np.empty(len(directions) // 2, np.uint8)
    while len(ways) and at < adjacency.node_count:
        at = _pick_directions(adjacency, directions, later, ways, at)
        yield
    return later, ways


def _on_all_cores(
    later: Adjacency, go_on: Callable[..., int], length: int, kind: type
) -> Generator[float, None, Amounts]:
    """Run a counting kernel over all nodes. Each thread has counts of its own, which are added."""
    count = later.node_count
    stripes = iter(pairwise(np.linspace(0, count, _STRIPES + 1).astype(np.int64).tolist()))
    finished = list[int]()

    def share() -> Generator[None, None, Amounts]:
        counts: Amounts = np.zeros(length, kind)
        slots = np.zeros(count, np.int32)
        for at, stop in stripes:
            while at < stop:
                before, at = at, go_on(counts, slots, at, stop, SLICE)
                finished.append(at - before)
                yield
        return counts

    with StreamPool() as pool:
        fitting = free_memory() // (16 * (length + count) + 1)
        threads = max(1, min(pool.threads_for(len(later.neighbours)), fitting))
        counts, *others = yield from relay(
            pool.advance_together([share() for _ in range(threads)]),
            lambda _: sum(finished) / max(count, 1),
        )
    while others:
        counts += others.pop()
    return counts
