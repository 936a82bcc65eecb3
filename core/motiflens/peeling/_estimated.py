"""`psmc+`: the peel with every count replaced by the middle of its bounds."""

from collections.abc import Generator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, View, degree, find_arc
from motiflens.motifs import (
    LARGEST_VOLUME,
    SEARCH_COST,
    Bounds,
    Colouring,
    Heap,
    Motif,
    bound_volumes,
    fewest_cliques,
    holds,
    is_empty,
    lower,
    most_cliques,
    new_heap,
    overflow,
    pop,
    steps_taken,
)
from motiflens.peeling._exact import exact_peel
from motiflens.peeling._method import Peel, PeelMethod, PeelSettings
from motiflens.peeling._trace import Step, Trace
from motiflens.runtime import SLICE, Floats, Int32s, Int64s, as_int, inner, kernel, meanwhile

_CENTRE, _ARC = range(2)


class _Estimates(NamedTuple):
    """The state of a peel by estimated clique counts."""

    order: int
    adjacency: Adjacency
    later: Adjacency
    colouring: Colouring
    volumes: Floats  # per node
    numerators: Floats  # per node: its resident's numerator
    inward: Floats  # per node: its weight towards peeled nodes
    outward: Floats  # per step: the node's weight towards remaining ones
    near: Int32s  # per node: the node being peeled plus one, if adjacent to it and in scope
    sides: Int32s  # per node: 1 remaining or 2 peeled, while it is a common neighbour
    common: Int32s
    cursors: Int64s


@kernel
def _gather_common(state: _Estimates, heap: Heap, u: int, v: int) -> tuple[int, int]:
    """List the common neighbours, remaining ones first. Returns the remaining and peeled counts."""
    adjacency, common, size, remaining = state.adjacency, state.common, 0, 0
    scanned = v if degree(adjacency, v) <= SEARCH_COST * degree(adjacency, u) else u
    for x in adjacency.neighbours[adjacency.offsets[scanned] : adjacency.offsets[scanned + 1]]:
        if state.near[x] == u + 1 and (scanned == v or find_arc(adjacency, v, x) >= 0):
            common[size] = x
            if holds(heap, x):
                common[size], common[remaining] = common[remaining], x
                remaining += 1
            size += 1
    return remaining, size - remaining


@kernel
def _count_edges(state: _Estimates, remaining: int, size: int) -> tuple[int, int, int, int]:
    """Count edges among the remaining, the peeled and all common neighbours; then the work done."""
    later, common, work = state.later, state.common, size
    among_remaining = among_peeled = edges = 0
    for at in range(size):
        state.sides[common[at]] = 1 if at < remaining else 2
    for at in range(size):
        to_remaining = to_peeled = 0
        for y in later.neighbours[later.offsets[common[at]] : later.offsets[common[at] + 1]]:
            to_remaining += state.sides[np.uint32(y)] & 1
            to_peeled += state.sides[np.uint32(y)] >> 1
        among_remaining += to_remaining if at < remaining else 0
        among_peeled += 0 if at < remaining else to_peeled
        edges += to_remaining + to_peeled
        work += 8 + degree(later, common[at])
    for at in range(size):
        state.sides[common[at]] = 0
    return among_remaining, among_peeled, edges, work


@inner
def _wedge_estimate(state: _Estimates, nodes: Int32s, edges: int) -> float:
    size = state.order - 2
    if len(nodes) < size:
        return 0.0
    most = most_cliques(state.colouring, nodes, edges, size)
    return (fewest_cliques(len(nodes), edges, size) + most) / 2


@kernel
def _update_neighbour(state: _Estimates, heap: Heap, u: int, v: int) -> int:
    """Lower v's resident by its cliques with u whose other nodes are all on one side."""
    remaining, peeled = _gather_common(state, heap, u, v)
    common = state.common[: remaining + peeled]
    work = min(degree(state.adjacency, v), SEARCH_COST * degree(state.adjacency, u))
    if len(common) < state.order - 2:
        return work
    among_remaining, among_peeled, edges, counting = _count_edges(state, remaining, len(common))
    loss = _wedge_estimate(state, common[:remaining], among_remaining)
    loss += _wedge_estimate(state, common[remaining:], among_peeled)
    weight = _wedge_estimate(state, common, edges)
    state.inward[v] += weight
    state.outward[steps_taken(heap) - 1] += weight
    if loss > 0:
        state.numerators[v] -= loss
        lower(heap, v, state.numerators[v] / state.volumes[v])
    return work + counting + 40


@kernel
def _peel(state: _Estimates, heap: Heap, budget: int) -> None:
    adjacency, cursors = state.adjacency, state.cursors
    while budget > 0:
        u = cursors[_CENTRE]
        if u >= 0 and cursors[_ARC] < adjacency.offsets[u + 1]:
            v = as_int(adjacency.neighbours[cursors[_ARC]])
            cursors[_ARC] += 1
            budget -= _update_neighbour(state, heap, u, v) if holds(heap, v) else 1
            continue
        if is_empty(heap):
            return
        u = pop(heap)
        cursors[_CENTRE], cursors[_ARC] = u, adjacency.offsets[u]
        for x in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
            state.near[x] = u + 1 if state.volumes[x] > 0 else 0
        budget -= 60 + degree(adjacency, u)


def estimating(view: View, scope: Int32s, clique: Motif) -> Generator[Step, None, Bounds]:
    """Bounds on each node's cliques. It refuses a scope whose volume is sure to overflow."""
    bounds = yield from meanwhile(bound_volumes(view, clique), Step("Estimating", 0.0))
    if float(bounds.fewest[scope].sum()) > LARGEST_VOLUME:
        raise overflow(clique.plural)
    return bounds


def estimated_peel(view: View, scope: Int32s, settings: PeelSettings) -> Peel:
    if settings.motif.is_pairwise:
        note = "At this order the bounds are exact, so this is psmc's peel."
        yield Step("Peeling", 0.0, note=note)
        return (yield from exact_peel(view, scope, replace(settings, starts=1)))
    bounds = yield from estimating(view, scope, settings.motif)
    return (yield from _peel_by_bounds(bounds, scope))


def _peel_by_bounds(bounds: Bounds, scope: Int32s) -> Peel:
    """Peel by estimated counts.

    The curve is that of a graph whose edges weigh their estimated cliques. Summing estimated
    residents instead, as the paper does, drifts far below zero.
    """
    adjacency, count = bounds.adjacency, bounds.adjacency.node_count
    volumes = np.zeros(count)
    volumes[scope] = bounds.estimates(scope)
    state = _Estimates(
        bounds.order,
        adjacency,
        bounds.later,
        bounds.colouring,
        volumes,
        2 * volumes,
        np.zeros(count),
        np.zeros(len(scope)),
        np.zeros(count, np.int32),
        np.zeros(count, np.int32),
        np.zeros(count, np.int32),
        np.array([-1, 0], np.int64),
    )
    heap, arcs, seen, arcs_done = new_heap(count, scope), int(adjacency.degrees(scope).sum()), 0, 0
    changes, weights = np.zeros(len(scope)), np.zeros(len(scope))

    def trace(total: float) -> Trace:
        return Trace(scope, heap.taken, heap.keys, changes, weights, total, estimated=True).until(
            seen
        )

    while True:
        _peel(state, heap, SLICE)
        finished = heap.count_taken == len(scope)
        fresh = slice(seen, heap.count_taken - (not finished))  # the last node may be half done
        inward, outward = state.inward[heap.taken[fresh]], state.outward[fresh]
        changes[fresh], weights[fresh] = outward - inward, outward + inward
        seen, arcs_done = fresh.stop, arcs_done + int(adjacency.degrees(heap.taken[fresh]).sum())
        if finished:
            return trace(float(weights.sum()))
        # The total weight is known only at the end. Until then, the peeled side is the smaller.
        yield Step("Peeling", arcs_done / arcs, trace(np.inf))


PSMC_PLUS = PeelMethod(
    "psmc+",
    "PSMC+",
    "Estimate (PSMC+)",
    "From order 4 up, its curve is an estimate.",
    estimated_peel,
    bytes_an_edge=(0, 24),
    is_shortcut=True,
)
