"""Motifs of two or three nodes, for which cuts, islands and peels all follow from arc weights.

A cut edge has one arc that leaves the set, and a cut triangle has two: `rows.ties` in both cases.
"""

from collections.abc import Generator
from functools import partial

import numpy as np

from motiflens.graph import Adjacency, View, arc_blocks, degree
from motiflens.motifs._filled import FilledIndex
from motiflens.motifs._heap import holds, is_empty, pop
from motiflens.motifs._motif import Motif
from motiflens.motifs._residents import (
    ARC_COST,
    STEP_COST,
    KernelPeeler,
    Peeler,
    Residents,
    lower_resident,
    record_step,
)
from motiflens.motifs._rows import Rows, count_rows, new_marks, volume, weight
from motiflens.runtime import (
    SLICE,
    Amounts,
    Floats,
    Int32s,
    Int64s,
    as_int,
    flags_at,
    inner,
    kernel,
    prefetch,
    silent,
)


@kernel
def _count_cuts(
    rows: Rows, marks: Int32s, nodes: Int32s, cuts: Int64s, done: int, budget: int
) -> int:
    """Resume the prefix cuts after the first `done` nodes, which are marked.

    Returns the new `done`.
    """
    adjacency, cut = rows.adjacency, cuts[done - 1] if done else 0
    while done < len(nodes) and budget > 0:
        u, inward = as_int(nodes[done]), 0
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = adjacency.neighbours[arc]
            inward += int(weight(rows, arc)) * (
                (marks[np.uint32(v) >> np.uint32(5)] >> (v & 31)) & 1
            )
        cuts[done] = cut = cut + int(volume(rows, u)) - 2 * inward // rows.ties
        marks[u >> 5] |= 1 << (u & 31)
        budget -= 2 * degree(adjacency, u) + 1
        done += 1
    return done


@kernel
def _sum_cuts(
    rows: Rows, marks: Int32s, nodes: Int32s, cuts: Floats, state: Floats, done: int, budget: int
) -> int:
    """Do what `_count_cuts` does, for real weights.

    The sum is compensated, so that a light cut round a heavy set keeps its digits. `state` holds
    the cut, its rounding error and its number of arcs.
    """
    adjacency, cut, error, arcs = rows.adjacency, state[0], state[1], state[2]
    while done < len(nodes) and budget > 0:
        u = as_int(nodes[done])
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = adjacency.neighbours[arc]
            sign = 1.0 - 2 * ((marks[np.uint32(v) >> np.uint32(5)] >> (v & 31)) & 1)
            change = sign * weight(rows, arc)
            before, cut = cut, cut + change
            error += (before - (cut - (cut - before))) + (change - (cut - before))
            arcs += sign * (change != 0)
        cuts[done] = max(cut + error, 0.0) / rows.ties if arcs else 0.0
        marks[u >> 5] |= 1 << (u & 31)
        budget -= 4 * degree(adjacency, u) + 1
        done += 1
    state[0], state[1], state[2] = cut, error, arcs
    return done


@inner
def _prefetch_neighbours(adjacency: Adjacency, residents: Residents, u: int) -> None:
    for v in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
        prefetch(residents.heap.places, v)
        prefetch(residents.numerators, v)
        prefetch(residents.volumes, v)
        prefetch(adjacency.offsets, v)


@kernel
def _peel(rows: Rows, residents: Residents, budget: int) -> int:
    """Peel nodes until the heap is empty or the budget is spent. Returns what is left of it.

    When a node goes, each triangle shared with a remaining neighbour leaves that neighbour's Mk or
    joins its M1. An edge does both, so it counts twice.
    """
    adjacency, heap, loss = rows.adjacency, residents.heap, 2 // rows.ties
    while budget > 0 and not is_empty(heap):
        u = pop(heap)
        record_step(residents, u)
        _prefetch_neighbours(adjacency, residents, u)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v, instances = as_int(adjacency.neighbours[arc]), weight(rows, arc)
            if instances > 0 and holds(heap, v):
                prefetch(adjacency.neighbours, adjacency.offsets[v])  # v may well go next
                prefetch(rows.weights, adjacency.offsets[v])
                lower_resident(residents, v, loss * instances)
        budget -= STEP_COST + ARC_COST * degree(adjacency, u)
    return budget


class PairwiseIndex(FilledIndex):
    """The index of a motif whose cuts follow from arc weights. A subclass needs only `volumes`."""

    def __init__(self, view: View, motif: Motif) -> None:
        super().__init__(view, motif)
        self._idle_marks: list[Int32s] = []

    def prefix_cuts(self, nodes: Int32s) -> Generator[None, None, Amounts]:
        nodes, done, marks = nodes.astype(np.int32), 0, self._take_marks()
        cuts: Amounts
        if len(self.rows.edge_weights):
            go_on = partial(
                _sum_cuts, self.rows, marks, nodes, cuts := np.empty(len(nodes)), np.zeros(3)
            )
        else:
            go_on = partial(
                _count_cuts, self.rows, marks, nodes, cuts := np.empty(len(nodes), np.int64)
            )
        while (done := go_on(done, SLICE)) < len(nodes):
            yield
        marks[nodes >> 5] = 0
        self._idle_marks.append(marks)
        return cuts

    def part_cuts(self, parts: Int32s, count: int) -> Generator[None, None, Amounts]:
        is_weighted = len(self.rows.edge_weights) > 0
        cuts: Amounts = np.zeros(count + 1, np.float64 if is_weighted else np.int64)
        for block in arc_blocks(self.adjacency):
            leaving = block.sums(self.weights(block.arcs) * block.leaving(parts))
            np.add.at(cuts, parts[block.nodes], leaving.astype(cuts.dtype))
            yield
        return cuts[:count] / self.rows.ties if is_weighted else cuts[:count] // self.rows.ties

    def peeler(self, scope: Int32s, remaining: Int32s) -> Generator[None, None, Peeler]:
        yield from silent(self.complete())
        return KernelPeeler(partial(_peel, self.rows))

    def balances(
        self, scope: Int32s, remaining: Int32s, volumes: Amounts
    ) -> Generator[None, None, Amounts]:
        yield from silent(self.complete())
        arcs, remains = self.adjacency.arcs(remaining), flags_at(remaining, len(volumes))
        inside = self.weights(arcs) * remains[self.adjacency.neighbours[arcs]]
        starts = np.cumsum(self.adjacency.degrees(remaining))[:-1]
        within = np.add.reduceat(inside, np.append(0, starts), dtype=volumes.dtype)
        return np.asarray(2 // self.rows.ties * within - volumes[remaining])

    def _count_rows(self, nodes: Int32s) -> Generator[None, None, Floats]:
        """Implement `volumes` for the motifs whose rows a kernel can count."""
        nodes, marks = nodes.astype(np.int32), self._take_marks()
        volumes, done = np.empty(len(nodes)), 0
        while True:
            done += count_rows(self.rows, marks, nodes[done:], volumes[done:], SLICE)
            if done == len(nodes):
                self._idle_marks.append(marks)
                return volumes
            yield

    def _take_marks(self) -> Int32s:
        """Borrow a clear bitset of nodes.

        Finished work returns it clear; cancelled work drops it.
        """
        try:
            return self._idle_marks.pop()
        except IndexError:
            return new_marks(self.adjacency)
