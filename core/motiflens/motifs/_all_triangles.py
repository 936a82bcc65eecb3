"""Counting all triangle rows at once, on all cores.

Each triangle is met once, at its corner of lowest degree.
"""

from collections.abc import Generator, Iterator
from itertools import pairwise

import numpy as np

from motiflens.graph import Adjacency, degree, upwards
from motiflens.motifs._rows import Rows
from motiflens.runtime import (
    SLICE,
    Int32s,
    Int64s,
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
def _prefetch_ahead(later: Adjacency, counts: Int32s, arc: int) -> None:
    """Prefetch the neighbour lists that the next arcs lead to."""
    last = len(later.neighbours) - 1
    prefetch(later.offsets, later.neighbours[min(arc + 2 * _AHEAD, last)])
    soon = later.offsets[later.neighbours[min(arc + _AHEAD, last)]]
    prefetch(later.neighbours, soon)
    prefetch(counts, soon)


@kernel
def _count(later: Adjacency, counts: Int32s, slots: Int32s, u: int, stop: int, budget: int) -> int:
    """Add the triangles that begin at u, and at the nodes after it, to their three edges."""
    while u < stop and budget > 0:
        start, end = later.offsets[u], later.offsets[u + 1]
        for arc in range(start, end):
            slots[later.neighbours[arc]] = arc - start + 1
            _prefetch_ahead(later, counts, arc)
        for arc in range(start, end):
            v, closed = later.neighbours[arc], 0
            for onward in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                slot = slots[np.uint32(later.neighbours[onward])]
                if slot:
                    counts[np.uint64(start + slot - 1)] += 1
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
    a_thread = 4 * edges + 4 * count
    require_memory(12 * edges + 28 * count + a_thread, "Counting all triangles")
    later = yield from meanwhile(upwards(rows.adjacency), 0.0)
    bounds = np.linspace(0, count, _STRIPES + 1).astype(np.int64).tolist()
    stripes, done = iter(pairwise(bounds)), list[int]()
    with StreamPool() as pool:
        threads = max(1, min(pool.threads_for(edges), free_memory() // (4 * a_thread + 1)))
        shares = [_share(later, stripes, done) for _ in range(threads)]
        counts, *others = yield from relay(
            pool.advance_together(shares), lambda _: 0.8 * sum(done) / max(count, 1)
        )
    while others:
        counts += others.pop()
    cursors, at = rows.adjacency.offsets[:-1].copy(), 0
    while (at := _spread(rows, later, counts, cursors, at)) < count:
        yield 0.8 + 0.2 * at / count
    at = 0
    while (at := _sum_rows(rows, at)) < count:
        yield 1.0


def _share(
    later: Adjacency, stripes: Iterator[tuple[int, int]], done: list[int]
) -> Generator[None, None, Int32s]:
    """Count one thread's stripes. It appends to `done` the nodes finished in each slice."""
    counts, slots = np.zeros(len(later.neighbours), np.int32), np.zeros(later.node_count, np.int32)
    for at, stop in stripes:
        while at < stop:
            before, at = at, _count(later, counts, slots, at, stop, SLICE)
            done.append(at - before)
            yield
    return counts
