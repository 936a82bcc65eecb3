"""The motifs that are 4-cycles: the butterfly, which is any, and the bifan.

An arc weighs the instances that its edge lies in. Opposite nodes share no edge, so cuts and peels
do not follow from those weights, and are counted from wedges.
"""

from collections.abc import Callable, Generator
from functools import partial

import numpy as np

from motiflens.graph import MUTUAL, View, degree, ranked_by_degree
from motiflens.motifs._edge import EDGE
from motiflens.motifs._filled import FilledIndex
from motiflens.motifs._heap import holds, is_empty, pop
from motiflens.motifs._instances import Instances, cycles_at
from motiflens.motifs._motif import Motif, Tally
from motiflens.motifs._residents import (
    ARC_COST,
    STEP_COST,
    KernelPeeler,
    Peeler,
    Residents,
    lower_resident,
    record_step,
)
from motiflens.motifs._rows import Rows, has_row
from motiflens.motifs._wedges import (
    ALL_ROWS,
    BALANCE,
    LOSSES,
    PEELED,
    ROW,
    Wedges,
    count_at,
    new_wedges,
)
from motiflens.runtime import (
    SLICE,
    Int32s,
    Int64s,
    as_int,
    inner,
    kernel,
    memory_fence,
    require_memory,
)

_BYTES_AN_EDGE = 48


@kernel
def _count_rows(wedges: Wedges, rows: Rows, nodes: Int32s, budget: int) -> int:
    """Fill in the nodes' rows until the budget is spent. Returns how many are done."""
    adjacency, task = wedges.adjacency, wedges.task[0]
    for done in range(len(nodes)):
        u = as_int(nodes[done])
        if task["busy"] or not has_row(rows, u):
            budget = count_at(wedges, u, budget)
            if task["busy"]:
                return done
            for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
                rows.wide_weights[arc] = wedges.credits[adjacency.neighbours[arc]]
                wedges.credits[adjacency.neighbours[arc]] = 0
            memory_fence()
            rows.volumes[u] = task["total"] // 2 + 1
    return len(nodes)


@kernel
def _count_changes(wedges: Wedges, rows: Rows, nodes: Int32s, changes: Int64s, budget: int) -> int:
    """Peel the nodes in turn, and record by how much each raises the cut."""
    for done in range(len(nodes)):
        u, changes[done] = as_int(nodes[done]), 0
        if rows.volumes[u] > 1:
            budget = count_at(wedges, u, budget)
            if wedges.task[0]["busy"]:
                return done
            changes[done] = wedges.task[0]["total"] // 2
        wedges.sides[u] = PEELED
    return len(nodes)


@kernel
def _credit_arcs(wedges: Wedges, u: int, budget: int) -> int:
    """Meet each cycle once, at its node of highest degree. Returns the next node."""
    while u < len(wedges.sides):
        budget = count_at(wedges, u, budget)
        if wedges.task[0]["busy"]:
            break
        u += 1
    return u


@kernel
def _spread(rows: Rows, credits: Int64s, cursors: Int64s, u: int) -> int:
    """Give both arcs of an edge the credits of both. `cursors[v]` is the arc from v back to u."""
    adjacency, budget = rows.adjacency, SLICE
    while u < len(cursors) and budget > 0:
        total = 0
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            v = adjacency.neighbours[arc]
            rows.wide_weights[arc] = both = credits[arc] + credits[cursors[v]]
            cursors[v] += 1
            total += both
        memory_fence()
        rows.volumes[u] = total // 2 + 1
        budget -= 4 * (1 + degree(adjacency, u))
        u += 1
    return u


@inner
def _take_losses(wedges: Wedges, residents: Residents, nodes: Int32s) -> None:
    for v in nodes:
        if wedges.credits[v] > 0:
            if holds(residents.heap, v):
                lower_resident(residents, as_int(v), wedges.credits[v] // 2)
            wedges.credits[v] = 0


@kernel
def _peel(wedges: Wedges, residents: Residents, budget: int) -> int:
    """Peel nodes until the heap is empty or the budget is spent, and return the budget left.

    A peeled node lowers the residents of its neighbours, and of the nodes two steps away.
    """
    adjacency, task, heap = wedges.adjacency, wedges.task[0], residents.heap
    while budget > 0 and (task["busy"] or not is_empty(heap)):
        u = task["centre"] if task["busy"] else pop(heap)
        record_step(residents, u)
        budget = count_at(wedges, u, budget)
        if task["busy"]:
            break
        wedges.sides[u] = PEELED
        around = adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]
        _take_losses(wedges, residents, around)
        _take_losses(wedges, residents, wedges.met[: task["met"]])
        budget -= STEP_COST + ARC_COST * len(around) + 2 * task["met"]
    return budget


class CycleIndex(FilledIndex):
    """The index for butterflies or, if the motif is directed, for bifans."""

    def __init__(self, view: View, motif: Motif) -> None:
        super().__init__(view, motif)
        self._idle: list[Wedges] = []

    def volumes(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        nodes = nodes.astype(np.int32)
        yield from self._in_slices(
            ROW, nodes, lambda wedges, at: _count_rows(wedges, self.rows, nodes[at:], SLICE)
        )
        return self.rows.volumes[nodes] - 1

    def prefix_cuts(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        nodes, changes = nodes.astype(np.int32), np.empty(len(nodes), np.int64)
        yield from self._in_slices(
            BALANCE,
            nodes,
            lambda wedges, at: _count_changes(wedges, self.rows, nodes[at:], changes[at:], SLICE),
        )
        return np.cumsum(changes)

    def fill(self) -> Generator[float, None, None]:
        adjacency, count, at = self.adjacency, self.adjacency.node_count, 0
        if not self.is_complete:
            work = f"Counting all {self.motif.plural}"
            require_memory(_BYTES_AN_EDGE * adjacency.edge_count + 60 * count, work)
            wedges = new_wedges(adjacency, self.rows.directions, ranked_by_degree(adjacency)[1])
            wedges.task["goal"] = ALL_ROWS
            while (at := _credit_arcs(wedges, at, SLICE)) < count:
                yield 0.9 * int(adjacency.offsets[at]) / len(adjacency.neighbours)
            cursors, at = adjacency.offsets[:-1].copy(), 0
            while (at := _spread(self.rows, wedges.credits, cursors, at)) < count:
                yield 0.9 + 0.1 * at / count
            self._advance(Tally(count, int(self.known_volumes().sum())))
        yield 1.0

    def peeler(self, scope: Int32s, remaining: Int32s) -> Generator[None, None, Peeler]:
        yield from ()
        wedges = new_wedges(self.adjacency, self.rows.directions)
        wedges.task["goal"] = LOSSES
        wedges.sides[scope] = PEELED
        wedges.sides[remaining] = 0
        return KernelPeeler(partial(_peel, wedges))

    def instances_at(self, node: int) -> Instances:
        for corners in cycles_at(self.adjacency, node, self.partners(node)):
            is_ruled_out = corners and self.motif.is_directed and not self._is_bifan(*corners)
            yield None if is_ruled_out else corners

    def _is_bifan(self, u: int, v: int, w: int, x: int) -> bool:
        ways = {self.direction(end, middle) for end in (u, w) for middle in (v, x)}
        has_diagonal = self.direction(u, w) or self.direction(v, x)
        return len(ways) == 1 and MUTUAL not in ways and not has_diagonal

    def _in_slices(
        self, goal: int, nodes: Int32s, go_on: Callable[[Wedges, int], int]
    ) -> Generator[None, None, None]:
        """Run a kernel over the nodes with pooled scratch space, which cancelled work drops."""
        try:
            wedges = self._idle.pop()
        except IndexError:
            wedges = new_wedges(self.adjacency, self.rows.directions)
        wedges.task["goal"], done = goal, 0
        while (done := done + go_on(wedges, done)) < len(nodes):
            yield
        wedges.sides[nodes] = 0
        self._idle.append(wedges)


BUTTERFLY = Motif(
    "butterfly",
    "butterfly",
    4,
    ((0, 1), (0, 2), (3, 1), (3, 2)),
    CycleIndex,
    EDGE,
    bytes_an_edge=_BYTES_AN_EDGE,
    summary="rings of 4 nodes, such as two people who both go to two events",
    caption="Ring",
)
BIFAN = Motif(
    "bifan",
    "bifan",
    4,
    ((1, 0), (1, 3), (2, 0), (2, 3)),
    CycleIndex,
    BUTTERFLY,
    bytes_an_edge=_BYTES_AN_EDGE,
    is_directed=True,
    summary="a and b both → c and d, with no other link among them",
    caption="Bifan",
)
