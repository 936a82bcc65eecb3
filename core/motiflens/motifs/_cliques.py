"""Cliques of four to eight nodes. Their cuts do not follow from arc weights, so are counted."""

from collections.abc import Callable, Generator
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np

from motiflens.graph import View, degree
from motiflens.motifs._census import CliqueCensus, balances, count_clique_rows
from motiflens.motifs._counter import (
    LOSSES,
    PEELED,
    REMAINING,
    CliqueCounter,
    CliqueCounters,
    count_at,
    gather,
    link,
)
from motiflens.motifs._edge import EDGE
from motiflens.motifs._heap import is_empty, pop
from motiflens.motifs._islands import root_of, unite
from motiflens.motifs._motif import Motif, MotifIndex
from motiflens.motifs._pivoting import explore, pose
from motiflens.motifs._residents import (
    ARC_COST,
    STEP_COST,
    Peeler,
    Residents,
    lower_resident,
    record_step,
)
from motiflens.motifs._triangle import TRIANGLE
from motiflens.runtime import (
    SLICE,
    Int32s,
    Int64s,
    as_int,
    finish,
    kernel,
    meanwhile,
    prefetch,
    silent,
)

_Result = TypeVar("_Result")
_NODE, _MEMBER, _FOUND = range(3)
_FIRST_BATCH = 64  # nodes


@kernel
def _join_by_search(
    counter: CliqueCounter, nodes: Int32s, parents: Int32s, cursors: Int64s, budget: int
) -> None:
    """Unite each node with its later neighbours that share a clique with it.

    Each search stops at the first clique.
    """
    tree, order = counter.tree, counter.task[0]["order"]
    state = tree.state[0]
    while cursors[_NODE] < len(nodes) and budget > 0:
        u, member = as_int(nodes[cursors[_NODE]]), cursors[_MEMBER]
        budget -= 8
        if state["depth"] > 0:
            budget = explore(tree, budget, as_int(1))
            if tree.found[0] > 0:
                unite(parents, u, tree.members[member - 1])
                tree.found[0], cursors[_FOUND] = 0, 1
        elif member == 0 and state["size"] == 0 and degree(counter.later, u) >= order - 1:
            budget -= link(counter, gather(counter, counter.later, u, as_int(-1)))
        elif member < state["size"]:
            if root_of(parents, u) != root_of(parents, tree.members[member]):
                pose(tree, counter.by_side[REMAINING], member, order - 2, as_int(REMAINING))
            cursors[_MEMBER] += 1
        else:
            cursors[_NODE] += 1
            soon = nodes[min(cursors[_NODE] + 2, len(nodes) - 1)]
            prefetch(counter.later.neighbours, counter.later.offsets[soon])
            cursors[_MEMBER] = state["size"] = 0


@kernel
def _peel(counter: CliqueCounter, residents: Residents, budget: int) -> int:
    adjacency, task, heap = counter.adjacency, counter.task[0], residents.heap
    while budget > 0 and (task["busy"] or not is_empty(heap)):
        u = task["centre"] if task["busy"] else pop(heap)
        record_step(residents, u)
        budget = count_at(counter, adjacency, u, budget)
        if task["busy"]:
            break
        counter.sides[u] = PEELED
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = as_int(adjacency.neighbours[arc])
            if counter.credits[v] > 0:
                lower_resident(residents, v, counter.credits[v])
                counter.credits[v] = 0
        budget -= STEP_COST + ARC_COST * degree(adjacency, u)
    return budget


class _Peeler(NamedTuple):
    """The `Peeler` for cliques of four or more nodes."""

    counter: CliqueCounter

    def advance(self, residents: Residents, budget: int) -> int:
        return _peel(self.counter, residents, budget)

    @property
    def unfinished(self) -> float:
        return 1 - self.counter.share_done() if self.counter.task["busy"][0] else 0.0


class CliqueIndex(MotifIndex):
    """The index for cliques of four or more nodes, which counts them by pivoting."""

    sweeps_quickly = False

    def __init__(self, view: View, motif: Motif) -> None:
        super().__init__(view, motif)
        self._counters = view.cached(CliqueCounters)
        self._idle_counters: list[CliqueCounter] = []

    def volumes(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        nodes = nodes.astype(np.int32)
        yield from self._with_counter(lambda counter: count_clique_rows(counter, self.rows, nodes))
        volumes = self.rows.volumes[nodes] - 1
        self._check(volumes.sum(dtype=np.float64))
        return volumes

    def prefix_cuts(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        def count(counter: CliqueCounter) -> Generator[float, None, Int64s]:
            changes = yield from balances(counter, nodes, PEELED)
            counter.sides[nodes] = REMAINING
            return np.cumsum(changes)

        return self._with_counter(count)

    def join_islands(self, parents: Int32s) -> Generator[tuple[float, bool], None, None]:
        counter = yield from meanwhile(self._counters.new(self.motif.size), (0.0, False))
        # Densest first: most of a node's later neighbours are then joined to each other already.
        nodes = finish(self._counters.degeneracy()).nodes[::-1].copy()
        cursors = np.zeros(3, np.int64)
        while cursors[_NODE] < len(nodes):
            _join_by_search(counter, nodes, parents, cursors, SLICE)
            yield int(cursors[_NODE]) / len(nodes), bool(cursors[_FOUND])

    def census(self, scope: Int32s) -> Generator[None, None, CliqueCensus]:
        return CliqueCensus((yield from self._counters.new(self.motif.size, scope)), scope)

    def peeler(self, scope: Int32s, remaining: Int32s) -> Generator[None, None, Peeler]:
        counter = yield from self._counters.new(self.motif.size, scope, remaining)
        counter.task["goal"] = LOSSES
        return _Peeler(counter)

    def balances(
        self, scope: Int32s, remaining: Int32s, volumes: Int64s
    ) -> Generator[None, None, Int64s]:
        counter = yield from self._counters.new(self.motif.size, scope, remaining)
        return (yield from silent(balances(counter, remaining, REMAINING)))

    def count(self) -> Generator[float, None, int]:
        """Count by a census, which meets each clique once."""
        if self.is_complete:
            return (yield from super().count())
        everyone = np.arange(self.adjacency.node_count, dtype=np.int32)
        census = yield from meanwhile(self.census(everyone), 0.0)
        yield from census.count_rest()
        return census.cliques

    def measure_side(
        self, scope: Int32s, side: Int32s, others: Int32s
    ) -> Generator[None, None, tuple[int, int, int]]:
        """Measure by a census, which meets each clique once.

        It stops as soon as this side is known to be the smaller.
        """
        inside = yield from self.census(side)
        yield from silent(inside.count_rest())
        census = yield from self.census(scope)
        yield from silent(census.count_touching(side))
        cut, volume = census.cliques - inside.cliques, int(census.volumes[side].sum())
        others, batch = others[np.argsort(-self.adjacency.degrees(others))], _FIRST_BATCH
        while len(others) and self.motif.size * census.cliques < 2 * volume:
            yield from silent(census.count_touching(others[:batch]))
            others, batch = others[batch:], 2 * batch
        return cut, volume, self.motif.size * census.cliques

    def _with_counter(
        self, work: Callable[[CliqueCounter], Generator[float, None, _Result]]
    ) -> Generator[None, None, _Result]:
        """Run work with a pooled counter, which it must leave as it found it.

        If the work is cancelled, the counter is dropped.
        """
        try:
            counter = self._idle_counters.pop()
        except IndexError:
            counter = yield from self._counters.new(self.motif.size)
        result = yield from silent(work(counter))
        self._idle_counters.append(counter)
        return result


def _cliques(largest: int) -> tuple[Motif, ...]:
    motifs = [EDGE, TRIANGLE]
    for size in range(4, largest + 1):
        drawing = tuple(combinations(range(size), 2))
        motifs.append(
            Motif(
                f"clique{size}",
                f"{size}-clique",
                size,
                drawing,
                CliqueIndex,
                motifs[-1],
                summary=f"groups of {size} nodes that are all linked",
                caption=str(size),
            )
        )
    return tuple(motifs)


CLIQUES = _cliques(8)
"""The clique motifs, from the edge up: those that `order=` can choose."""
