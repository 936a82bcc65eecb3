"""`psmc-c`: peel exactly, but only the densest core, doubling it while that helps."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import Adjacency, View, degree
from motiflens.motifs import (
    Bounds,
    Census,
    Heap,
    MotifIndex,
    holds,
    is_empty,
    lower,
    new_heap,
    pop,
    set_keys,
)
from motiflens.peeling._estimated import estimating
from motiflens.peeling._method import Peel, PeelMethod, PeelSettings
from motiflens.peeling._pass import Pass
from motiflens.peeling._trace import Step, Trace
from motiflens.runtime import (
    SLICE,
    Amounts,
    Floats,
    Int32s,
    Int64s,
    as_int,
    frozen,
    kernel,
    meanwhile,
    silent,
)

_FIRST_CORE = 32
_PATIENCE = 2  # doublings in a row without a better cut, after which it stops
_BUDGET = 400_000_000  # work for all the peels; with the counting before them, some seconds


@kernel
def _shell(
    adjacency: Adjacency, heap: Heap, estimates: Floats, left: Int64s, order: int, budget: int
) -> None:
    """Pop the nodes with fewest estimated cliques, as if each had lost neighbours at random."""
    while budget > 0 and not is_empty(heap):
        u = pop(heap)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = as_int(adjacency.neighbours[arc])
            if holds(heap, v):
                left[v] -= 1
                lower(heap, v, estimates[v] * (left[v] / degree(adjacency, v)) ** (order - 1))
        budget -= 60 + 8 * degree(adjacency, u)


def _by_core_number(bounds: Bounds, scope: Int32s) -> Generator[None, None, Int32s]:
    """The scope's nodes, sorted by rising estimated core number."""
    adjacency, estimates = bounds.adjacency, np.zeros(bounds.adjacency.node_count)
    estimates[scope] = bounds.estimates(scope)
    heap, left = new_heap(adjacency.node_count, scope), adjacency.degrees()
    set_keys(heap, scope.astype(np.int32), estimates[scope])
    while heap.count_taken < len(scope):
        _shell(adjacency, heap, estimates, left, bounds.order, SLICE)
        yield
    return heap.taken


class _Cores:
    """Exact counts for a growing core, and a lower bound on the volume around it."""

    def __init__(self, index: MotifIndex, bounds: Bounds, scope: Int32s, ranked: Int32s) -> None:
        self._index, self._scope, self._ranked = index, scope, ranked
        self._fewest = np.maximum(bounds.fewest * (1 - 1e-9), 1).astype(np.int64)
        if index.motif.is_pairwise:  # its volumes are all known, and may be weights, not counts
            self._fewest[:] = 0
        self._census: Census | None = None
        self._size = self.work = 0

    def peel(self, size: int) -> Generator[None, None, Trace]:
        outside, core = self._ranked[:-size], np.sort(self._ranked[-size:])
        volumes = yield from self._volumes(size)
        peeling = Pass(self._index, self._scope, core, volumes)
        if len(outside):
            peeling.start_from((yield from self._index.balances(self._scope, core, volumes)))
        inner = yield from silent(peeling.run())
        self.work += peeling.work
        if len(outside) == 0:
            return inner
        around = np.maximum(volumes[outside], self._fewest[outside]).sum().item()
        return _extended_trace(outside, around, inner, self._scope)

    def _volumes(self, size: int) -> Generator[None, None, Amounts]:
        """Volumes that are exact for the densest `size` nodes, and lower bounds for the others."""
        if self._census is None:
            self._census = yield from self._index.census(self._scope)
        yield from silent(self._census.count_touching(self._ranked[::-1][self._size : size]))
        self._size = size
        return self._census.volumes


def _extended_trace(outside: Int32s, around: float, inner: Trace, scope: Int32s) -> Trace:
    """Extend a core's trace to the whole scope, with the `outside` nodes peeled first.

    Only sets within half the scope's known volume are candidates.
    """
    changes, volumes = np.zeros((2, len(outside)), inner.node_volumes.dtype)
    changes[-1], volumes[-1] = -inner.cut_changes.sum(), around
    total = around + inner.total
    peeled = around + np.append(0, inner.peeled_volumes)
    return Trace(
        scope,
        frozen(np.concatenate([outside, inner.nodes])),
        frozen(np.concatenate([np.full(len(outside), np.nan), inner.scores])),
        frozen(np.concatenate([changes, inner.cut_changes])),
        frozen(np.concatenate([volumes, inner.node_volumes])),
        total,
        skipped=len(outside) - 1 + int((peeled < total - peeled).sum()),
    )


def core_peel(view: View, scope: Int32s, settings: PeelSettings) -> Peel:
    index = settings.motif.index(view)
    bounds = yield from estimating(view, scope, settings.motif)
    if settings.motif.uses_weights(view):
        yield Step("Finding cores", 0.0, note="The densest nodes were chosen without the weights.")
    ranked = yield from meanwhile(_by_core_number(bounds, scope), Step("Finding cores", 0.0))
    cores, size, failures = _Cores(index, bounds, scope, ranked), min(_FIRST_CORE, len(scope)), 0
    best: Trace | None = None
    while True:
        share = float(np.log(size) / np.log(2 * len(scope)))
        waiting = Step(f"Peeling the densest {size:,} nodes", share, best)
        yield waiting
        trace = yield from meanwhile(cores.peel(size), waiting)
        if best is None or trace.lowest < best.lowest:
            best, failures = trace, 0
        else:
            failures += best.best is not None
        spent = failures >= _PATIENCE or cores.work > _BUDGET
        if size == len(scope) or (spent and best.best is not None):
            note = f"Looked only at the densest {size:,} of {len(scope):,} nodes."
            yield Step(waiting.activity, 1.0, best, note=note if size < len(scope) else None)
            return best
        size = min(2 * size, len(scope))


PSMC_C = PeelMethod(
    "psmc-c",
    "PSMC-C",
    "Core only (PSMC-C)",
    "Exact, but it looks only at the densest nodes.",
    core_peel,
    bytes_an_edge=(70, 80),
    is_shortcut=True,
)
