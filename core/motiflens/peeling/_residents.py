"""PSMC's peel (Lin et al., "Provable Higher-Order Graph Clustering").

A node's resident is (M + Mk - M1) / M: its motifs, plus those that remain whole, less those in
which it alone remains, over its motifs. The node with the lowest resident is peeled next.
"""

from collections.abc import Generator

import numpy as np

from motiflens.graph import Adjacency, degree
from motiflens.motifs import LOSSES, PEELED, CliqueCounter, MotifIndex, Rows, count_at, weight
from motiflens.peeling._heap import (
    Heap,
    holds,
    is_empty,
    lower,
    new_heap,
    pop,
    set_keys,
    steps_taken,
)
from motiflens.peeling._trace import Trace
from motiflens.runtime import SLICE, Int32s, Int64s, as_int, inner, kernel, meanwhile, prefetch

_STEP_COST = 60  # of the heap, for one node
_ARC_COST = 8


@inner
def _prefetch_neighbours(
    adjacency: Adjacency, heap: Heap, numerators: Int64s, volumes: Int64s, u: int
) -> None:
    for v in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
        prefetch(heap.places, v)
        prefetch(numerators, v)
        prefetch(volumes, v)
        prefetch(adjacency.offsets, v)


@kernel
def _peel_by_weights(
    rows: Rows, heap: Heap, numerators: Int64s, volumes: Int64s, changes: Int64s, budget: int
) -> int:
    """Every triangle on an edge leaves Mk or joins M1 when one end goes. An edge does both."""
    adjacency = rows.adjacency
    while budget > 0 and not is_empty(heap):
        u = pop(heap)
        changes[steps_taken(heap) - 1] = numerators[u] - volumes[u]
        _prefetch_neighbours(adjacency, heap, numerators, volumes, u)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v, motifs = as_int(adjacency.neighbours[arc]), weight(rows, arc)
            if motifs > 0 and holds(heap, v):
                prefetch(adjacency.neighbours, adjacency.offsets[v])  # v may well go next
                prefetch(rows.weights, adjacency.offsets[v])
                numerators[v] -= (4 - rows.order) * motifs
                lower(heap, v, numerators[v] / volumes[v])
        budget -= _STEP_COST + _ARC_COST * degree(adjacency, u)
    return budget


@kernel
def _peel_by_cliques(
    counter: CliqueCounter,
    heap: Heap,
    numerators: Int64s,
    volumes: Int64s,
    changes: Int64s,
    budget: int,
) -> int:
    adjacency, task = counter.adjacency, counter.task[0]
    while budget > 0 and (task["busy"] or not is_empty(heap)):
        u = task["centre"] if task["busy"] else pop(heap)
        changes[steps_taken(heap) - 1] = numerators[u] - volumes[u]
        budget = count_at(counter, adjacency, u, budget)
        if task["busy"]:
            break
        counter.sides[u] = PEELED
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = as_int(adjacency.neighbours[arc])
            if counter.credits[v] > 0:
                numerators[v] -= counter.credits[v]
                counter.credits[v] = 0
                lower(heap, v, numerators[v] / volumes[v])
        budget -= _STEP_COST + _ARC_COST * degree(adjacency, u)
    return budget


class Pass:
    """Peels some of a scope's nodes, all of whose volumes are known; the others count as gone."""

    def __init__(self, index: MotifIndex, scope: Int32s, nodes: Int32s, volumes: Int64s) -> None:
        self._index, self._scope, self._nodes, self._volumes = index, scope, nodes, volumes
        self._heap = new_heap(len(volumes), nodes)
        self._numerators = 2 * volumes  # the residents' numerators
        self._changes = np.zeros(len(nodes), np.int64)
        self._node_volumes = np.zeros(len(nodes), np.int64)
        self._total = int(volumes[nodes].sum())
        self.work = 0  # the same however it is sliced

    def start_at(self, node: int) -> None:
        """All residents are 2 at first, so any node may go first."""
        set_keys(self._heap, np.array([node], np.int32), np.array([2.0]))

    def start_from(self, balances: Int64s) -> None:
        """Take each node's Mk - M1, where part of the scope is already gone."""
        nodes, volumes = self._nodes, self._volumes[self._nodes]
        self._numerators[nodes] = volumes + balances
        set_keys(self._heap, nodes.astype(np.int32), self._numerators[nodes] / volumes)

    def run(self) -> Generator[tuple[float, Trace], None, Trace]:
        """Yields the share done, and the trace so far."""
        heap, state = self._heap, (self._heap, self._numerators, self._volumes, self._changes)
        counter = yield from self._new_counter()
        seen = peeled_volume = 0
        while True:
            if counter is None:
                self.work += SLICE - _peel_by_weights(self._index.rows, *state, SLICE)
            else:
                self.work += SLICE - _peel_by_cliques(counter, *state, SLICE)
            fresh = self._volumes[heap.taken[seen : heap.count_taken]]
            self._node_volumes[seen : heap.count_taken] = fresh
            seen, peeled_volume = heap.count_taken, peeled_volume + int(fresh.sum())
            if seen == len(self._nodes):  # the last node has no neighbour left to tell
                return self._trace()
            busy = counter is not None and counter.task["busy"][0]
            unfinished = 1 - counter.share_done() if counter is not None and busy else 0.0
            by_volume = (
                peeled_volume - unfinished * int(self._node_volumes[seen - 1])
            ) / self._total
            yield (by_volume + (seen - unfinished) / len(self._nodes)) / 2, self._trace()

    def _new_counter(self) -> Generator[tuple[float, Trace], None, CliqueCounter | None]:
        if self._index.rows.order <= 3:
            return None
        making = self._index.counters.new(self._index.rows.order, self._scope, self._nodes)
        counter = yield from meanwhile(making, (0.0, self._trace()))
        counter.task["goal"] = LOSSES
        return counter

    def _trace(self) -> Trace:
        heap, steps = self._heap, (self._changes, self._node_volumes)
        return Trace(self._nodes, heap.taken, heap.keys, *steps, self._total).until(
            heap.count_taken
        )
