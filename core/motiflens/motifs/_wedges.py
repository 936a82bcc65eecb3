"""Counting the 4-cycles at one node, the *centre*, from its wedges.

A *wedge* runs from the centre through a *middle* to a *far end*. Two wedges with the same far end
are *partners*, and make a cycle. For a bifan, the edges of both must run from the centre and the
far end to the middles, or all the other way, and neither diagonal may be an edge.

Only one centre's wedges are held at a time, so memory is linear however large the hubs are.
"""

from typing import NamedTuple

import numpy as np

from motiflens.graph import IN, MUTUAL, Adjacency, degree, find_arc
from motiflens.motifs._rows import SEARCH_COST
from motiflens.runtime import (
    Bytes,
    Int32s,
    Int64s,
    Records,
    as_index,
    as_int,
    inner,
    kernel,
    sparse_zeros,
)

ROW, BALANCE, LOSSES, ALL_ROWS = range(4)
"""What the cycles are counted for. See `_credit`."""
PEELED = 1
_LANES = 4  # wedges are counted apart by their middle's side, and by the way that they run
_TASK = np.dtype(
    [(name, np.int64) for name in ("goal", "busy", "centre", "slot", "met", "total")], align=True
)


class Wedges(NamedTuple):
    """One thread's scratch space. A middle's *slot* is its place in the centre's list."""

    adjacency: Adjacency
    directions: Bytes  # per arc, for bifans
    ranks: Int32s  # per node, for ALL_ROWS: only nodes of lower rank than the centre are used
    task: Records
    sides: Bytes  # per node: 0 or PEELED
    counts: Int32s  # per far end and lane: the wedges. Clear between centres
    met: Int32s  # the far ends
    arcs: Int64s  # per wedge: the arc from its middle to its far end
    starts: Int64s  # per slot: where its wedges lie in `arcs`
    stops: Int64s
    credits: Int64s  # per node or, for ALL_ROWS, per arc


def new_wedges(adjacency: Adjacency, directions: Bytes, ranks: Int32s | None = None) -> Wedges:
    nodes, arcs = adjacency.node_count, len(adjacency.neighbours)
    return Wedges(
        adjacency,
        directions,
        np.zeros(0, np.int32) if ranks is None else ranks,
        np.zeros(1, _TASK),
        sparse_zeros(nodes, np.uint8),
        sparse_zeros(_LANES * nodes, np.int32),
        sparse_zeros(nodes + 1, np.int32),
        sparse_zeros(arcs + 1, np.int64),
        sparse_zeros(nodes, np.int64),
        sparse_zeros(nodes, np.int64),
        sparse_zeros(nodes if ranks is None else arcs, np.int64),
    )


@inner
def _lane(wedges: Wedges, uv: int) -> int:
    runs_in = len(wedges.directions) > 0 and wedges.directions[uv] == IN
    return int(2 * runs_in + wedges.sides[wedges.adjacency.neighbours[uv]])


@inner
def _cell(w: int, lane: int) -> int:
    return as_index(_LANES * as_int(w) + lane)


@inner
def _wedges_to(wedges: Wedges, w: int) -> int:
    counts = wedges.counts
    return int(
        counts[_cell(w, 0)] + counts[_cell(w, 1)] + counts[_cell(w, 2)] + counts[_cell(w, 3)]
    )


@inner
def _is_middle(wedges: Wedges, u: int, uv: int) -> bool:
    if len(wedges.ranks) and wedges.ranks[wedges.adjacency.neighbours[uv]] > wedges.ranks[u]:
        return False
    return len(wedges.directions) == 0 or wedges.directions[uv] != MUTUAL


@inner
def _add_wedge(
    wedges: Wedges, u: int, uv: int, vw: int, lane: int, count: int, met: int
) -> tuple[int, int]:
    """Record the wedge on two arcs if it can be in an instance. Returns the wedges and far ends."""
    w = wedges.adjacency.neighbours[vw]
    if w == u or (len(wedges.ranks) and wedges.ranks[np.uint32(w)] > wedges.ranks[u]):
        return count, met
    if len(wedges.directions) and wedges.directions[uv] + wedges.directions[vw] != MUTUAL:
        return count, met
    wedges.arcs[np.uint64(count)], wedges.met[np.uint64(met)] = vw, w
    met += _wedges_to(wedges, w) == 0
    wedges.counts[_cell(w, lane)] += 1
    return count + 1, met


@kernel
def _gather(wedges: Wedges, u: int) -> int:
    """List and count u's wedges. Returns the work done.

    The largest middle comes last. It can pair only with far ends that are met by then, so if those
    are few it is searched for them, and a hub's list is not read for each of its leaves.
    """
    adjacency, first, size = (
        wedges.adjacency,
        wedges.adjacency.offsets[u],
        degree(wedges.adjacency, u),
    )
    hub = largest = count = met = work = 0
    for slot in range(size):
        own = degree(adjacency, as_int(adjacency.neighbours[first + slot]))
        if own > largest and _is_middle(wedges, u, first + slot):
            hub, largest = slot, own
    for turn in range(size):
        slot = (hub + 1 + turn) % size
        uv, wedges.starts[slot] = first + slot, count
        v, lane = as_int(adjacency.neighbours[uv]), _lane(wedges, uv)
        if not _is_middle(wedges, u, uv):
            work += 1
        elif slot == hub and SEARCH_COST * met < largest:
            work += SEARCH_COST * met
            for w in wedges.met[:met]:
                vw = find_arc(adjacency, v, as_int(w))
                if vw >= 0:
                    count, met = _add_wedge(wedges, u, uv, as_index(vw), lane, count, met)
        else:
            work += 3 * degree(adjacency, v)
            for onward in range(
                np.uint64(adjacency.offsets[v]), np.uint64(adjacency.offsets[v + 1])
            ):
                count, met = _add_wedge(wedges, u, uv, onward, lane, count, met)
        wedges.stops[slot] = count
    wedges.task[0]["met"] = met
    return work


@inner
def _forget(wedges: Wedges, w: int) -> None:
    for lane in range(_LANES):
        wedges.counts[_cell(w, lane)] = 0


@kernel
def _drop_unpaired(wedges: Wedges, u: int) -> None:
    """For bifans: drop the wedges whose far end has no other, or is the centre's neighbour."""
    adjacency, task, met = wedges.adjacency, wedges.task[0], 0
    for w in wedges.met[: task["met"]]:
        if _wedges_to(wedges, w) > 1 and find_arc(adjacency, u, as_int(w)) < 0:
            wedges.met[met] = w
            met += 1
        else:
            _forget(wedges, w)
    task["met"] = met
    for slot in range(degree(adjacency, u)):
        stop = wedges.starts[slot]
        for vw in wedges.arcs[wedges.starts[slot] : wedges.stops[slot]]:
            wedges.arcs[stop] = vw
            stop += _wedges_to(wedges, adjacency.neighbours[vw]) > 0
        wedges.stops[slot] = stop


@kernel
def _add_linked_middles(wedges: Wedges, u: int, v: int, amount: int) -> int:
    """Add to the counts for each wedge whose middle is v's neighbour. Returns the work done."""
    adjacency, first, work = wedges.adjacency, wedges.adjacency.offsets[u], 0
    few, many = (u, v) if degree(adjacency, u) <= degree(adjacency, v) else (v, u)
    for arc in range(adjacency.offsets[few], adjacency.offsets[few + 1]):
        if few == u and wedges.starts[arc - first] == wedges.stops[arc - first]:
            continue
        other = find_arc(adjacency, many, as_int(adjacency.neighbours[arc]))
        if other >= 0:
            ux = arc if few == u else other
            lane, start, stop = (
                _lane(wedges, ux),
                wedges.starts[ux - first],
                wedges.stops[ux - first],
            )
            for xw in wedges.arcs[start:stop]:
                wedges.counts[_cell(adjacency.neighbours[np.uint64(xw)], lane)] += amount
            work += stop - start
    return work + SEARCH_COST * degree(adjacency, few)


@kernel
def _credit(wedges: Wedges, uv: int, start: int, stop: int) -> None:
    """Count the cycles through one middle. Each cycle is met at both its middles.

    ROW credits the middle with its cycles, and ALL_ROWS the arcs with theirs. BALANCE adds twice
    the cycles whose other nodes all remain, less those where all are peeled. LOSSES credits each
    node with twice the cycles in which the other two, besides the centre, are on one side.
    """
    neighbours, task, lane = wedges.adjacency.neighbours, wedges.task[0], _lane(wedges, uv)
    goal, side, total = task["goal"], lane & PEELED, 0
    for at in range(np.uint64(start), np.uint64(stop)):
        vw = np.uint64(wedges.arcs[at])
        w = as_index(np.uint32(neighbours[vw]))
        alike = wedges.counts[_cell(w, lane)] - 1  # the partners on this middle's side
        if goal == ROW:
            total += alike
        elif goal == BALANCE:
            total += alike * (wedges.sides[w] == side)
        elif goal == LOSSES:
            total += alike if wedges.sides[w] == side else wedges.counts[_cell(w, lane ^ PEELED)]
            wedges.credits[w] += alike
        else:
            total += alike
            wedges.credits[vw] += alike
    task["total"] += -total if side else total
    if goal != BALANCE:
        wedges.credits[uv if goal == ALL_ROWS else neighbours[uv]] += (1 + (goal == LOSSES)) * total


@kernel
def count_at(wedges: Wedges, u: int, budget: int) -> int:
    """Count the cycles at u, or go on with them. Returns what is left of the budget.

    If the task is `busy` afterwards, call it again with the same node.
    """
    adjacency, task, is_induced = wedges.adjacency, wedges.task[0], len(wedges.directions) > 0
    if not task["busy"]:
        task["busy"], task["centre"], task["slot"], task["total"] = 1, u, 0, 0
        budget -= 16 + _gather(wedges, u)
        if is_induced:
            _drop_unpaired(wedges, u)
    while task["slot"] < degree(adjacency, u):
        if budget <= 0:
            return budget
        uv = adjacency.offsets[u] + task["slot"]
        v, start, stop = (
            as_int(adjacency.neighbours[uv]),
            wedges.starts[task["slot"]],
            wedges.stops[task["slot"]],
        )
        if start < stop:
            if is_induced:  # linked middles are no partners
                budget -= 2 * _add_linked_middles(wedges, u, v, as_int(-1))
            _credit(wedges, uv, start, stop)
            if is_induced:
                _add_linked_middles(wedges, u, v, as_int(1))
        budget -= 4 + 2 * (stop - start)
        task["slot"] += 1
    for w in wedges.met[: task["met"]]:
        _forget(wedges, w)
    task["busy"] = 0
    return budget
