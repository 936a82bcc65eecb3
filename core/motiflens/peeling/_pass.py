"""One pass of PSMC's peel: take the node with the lowest resident, again and again."""

from collections.abc import Generator

import numpy as np

from motiflens.motifs import MotifIndex, Residents, new_heap, set_keys
from motiflens.peeling._trace import Trace
from motiflens.runtime import SLICE, Amounts, Int32s, meanwhile


class Pass:
    """One peel of some of a scope's nodes, whose volumes are known. The others count as peeled."""

    def __init__(self, index: MotifIndex, scope: Int32s, nodes: Int32s, volumes: Amounts) -> None:
        self._index, self._scope, self._nodes, self._volumes = index, scope, nodes, volumes
        self._heap = new_heap(len(volumes), nodes)
        self._numerators = 2 * volumes
        self._changes = np.zeros(len(nodes), volumes.dtype)
        self._node_volumes = np.zeros(len(nodes), volumes.dtype)
        self._total = volumes[nodes].sum().item()
        self.work = 0  # the work done, which does not depend on the slicing

    def start_at(self, node: int) -> None:
        """Make this node the first to be peeled. All residents start at 2, so any node may be."""
        set_keys(self._heap, np.array([node], np.int32), np.array([2.0]))

    def start_from(self, balances: Amounts) -> None:
        """Set the initial residents from each node's Mk - M1, if part of the scope is peeled."""
        nodes, volumes = self._nodes, self._volumes[self._nodes]
        self._numerators[nodes] = volumes + balances
        set_keys(self._heap, nodes.astype(np.int32), self._numerators[nodes] / volumes)

    def run(self) -> Generator[tuple[float, Trace], None, Trace]:
        """Run the pass, yielding the share done and the trace so far."""
        heap = self._heap
        residents = Residents(heap, self._numerators, self._volumes, self._changes)
        making = self._index.peeler(self._scope, self._nodes)
        peeler = yield from meanwhile(making, (0.0, self._trace()))
        seen = peeled_volume = 0
        while True:
            self.work += SLICE - peeler.advance(residents, SLICE)
            fresh = self._volumes[heap.taken[seen : heap.count_taken]]
            self._node_volumes[seen : heap.count_taken] = fresh
            seen, peeled_volume = heap.count_taken, peeled_volume + fresh.sum().item()
            if seen == len(self._nodes):  # the last node has no neighbour left to update
                return self._trace()
            unfinished = peeler.unfinished
            volume_done = peeled_volume - unfinished * float(self._node_volumes[seen - 1])
            yield (
                (volume_done / self._total + (seen - unfinished) / len(self._nodes)) / 2,
                self._trace(),
            )

    def _trace(self) -> Trace:
        heap, steps = self._heap, (self._changes, self._node_volumes)
        return Trace(self._nodes, heap.taken, heap.keys, *steps, self._total).until(
            heap.count_taken
        )
