"""All triangle rows at once. Following the degeneracy order, each triangle is met only once."""

from collections.abc import Generator

import numpy as np

from motiflens._adjacency import Adjacency, degree
from motiflens._arrays import Int32s, Int64s
from motiflens._jit import inner, kernel, memory_fence, prefetch
from motiflens._streams import SLICE
from motiflens.motifs._rows import Rows

_AHEAD = 12  # arcs


@inner
def _prefetch_ahead(later: Adjacency, counts: Int32s, arc: int) -> None:
    """The lists that the arcs after this one lead to."""
    last = len(later.neighbours) - 1
    prefetch(later.offsets, later.neighbours[min(arc + 2 * _AHEAD, last)])
    soon = later.offsets[later.neighbours[min(arc + _AHEAD, last)]]
    prefetch(later.neighbours, soon)
    prefetch(counts, soon)


@kernel
def _count(later: Adjacency, counts: Int32s, slots: Int32s, u: int, budget: int) -> int:
    """Add the triangles that begin at u, and at the nodes after it, to their three edges."""
    while u < len(slots) and budget > 0:
        start, end = later.offsets[u], later.offsets[u + 1]
        for arc in range(start, end):
            slots[later.neighbours[arc]] = arc - start + 1
            _prefetch_ahead(later, counts, arc)
        for arc in range(start, end):
            v, closed = later.neighbours[arc], 0
            for onward in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                slot = slots[np.uint32(later.neighbours[onward])]
                if slot:
                    counts[start + slot - 1] += 1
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
    adjacency, budget = rows.adjacency, SLICE
    while u < len(cursors) and budget > 0:
        own = later.offsets[u]
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = adjacency.neighbours[arc]
            if own < later.offsets[u + 1] and later.neighbours[own] == v:
                rows.weights[arc] = rows.weights[cursors[v]] = counts[own]
                own += 1
            cursors[v] += 1
        budget -= 2 * (1 + degree(adjacency, u))
        u += 1
    return u


@kernel
def _sum_rows(rows: Rows) -> None:
    memory_fence()
    for u in range(len(rows.volumes)):
        total = 0
        for arc in range(rows.adjacency.offsets[u], rows.adjacency.offsets[u + 1]):
            total += rows.weights[arc]
        rows.volumes[u] = total // 2 + 1


def count_all_rows(rows: Rows, later: Adjacency) -> Generator[float, None, None]:
    """Yields the share done. Queries may count rows meanwhile: they write the same values."""
    count, done = later.node_count, 0
    counts, slots = np.zeros(len(later.neighbours), np.int32), np.zeros(count, np.int32)
    while (done := _count(later, counts, slots, done, SLICE)) < count:
        yield 0.8 * done / count
    cursors, done = rows.adjacency.offsets[:-1].copy(), 0
    while (done := _spread(rows, later, counts, cursors, done)) < count:
        yield 0.8 + 0.2 * done / count
    _sum_rows(rows)
