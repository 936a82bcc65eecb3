"""TRIAD's estimators: what one sampled edge adds to each group, and the most that any edge can.

An edge in t triangles gives a group `(1 - 2q)·apex + q·base`. The apex sums the worth of its
common neighbours in the group; the base is t times the worth of its ends in the group.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degree, find_arc
from motiflens.motifs import SEARCH_COST
from motiflens.results import Cover
from motiflens.runtime import (
    SLICE,
    Flags,
    Floats,
    Int32s,
    Int64s,
    as_int,
    frozen,
    inner,
    kernel,
    random_state,
    scramble,
)

_APEX, _BASE = range(2)
_EDGE_COST = 250  # the cost of drawing an edge and finding its lists, in entries scanned
_CORNER_COST = 4
_SEARCH_STEPS = 40


class SampledGraph(NamedTuple):
    """The graph that the filter left, and its groups."""

    adjacency: Adjacency
    later: Adjacency  # each edge at its end of lower degree
    remains: Flags  # per node: whether the filter left it
    edges_before: Int64s  # per node: the remaining edges at earlier nodes
    worth: Floats  # what one triangle adds, by node and coefficient
    starts: Int64s  # where each node's groups start in `groups`
    groups: Int32s


class Scratch(NamedTuple):
    """Working arrays for weighing one edge."""

    parts: Floats  # by group, coefficient, and apex or base
    touched: Int32s  # the groups whose parts are in use
    is_touched: Flags
    marks: Int32s  # `marks[x] == z + 1` only ever holds for a remaining neighbour of z


@inner
def _touch(scratch: Scratch, group: int, used: int) -> int:
    if scratch.is_touched[group]:
        return used
    scratch.is_touched[group], scratch.touched[used] = True, group
    return used + 1


@inner
def _credit(
    graph: SampledGraph, scratch: Scratch, node: int, part: int, times: int, used: int
) -> int:
    """Add a node's worth to its groups. Takes and returns `used`, the number of groups touched."""
    for entry in range(graph.starts[node], graph.starts[node + 1]):
        group = graph.groups[entry]
        used = _touch(scratch, group, used)
        for kind in range(graph.worth.shape[1]):
            scratch.parts[group, kind, part] += times * graph.worth[node, kind]
    return used


@inner
def _weigh_edge(graph: SampledGraph, scratch: Scratch, z: int, v: int) -> tuple[int, int]:
    """Compute one edge's apex and base for each group. Returns the groups touched, and the work."""
    adjacency, used, triangles = graph.adjacency, 0, 0
    near = adjacency.neighbours[adjacency.offsets[z] : adjacency.offsets[z + 1]]
    if degree(adjacency, v) > SEARCH_COST * len(near):
        for w in near:
            if graph.remains[w] and find_arc(adjacency, v, w) >= 0:
                used, triangles = _credit(graph, scratch, w, _APEX, 1, used), triangles + 1
    else:
        for w in near:
            scratch.marks[np.uint32(w)] = (z + 1) * graph.remains[np.uint32(w)]
        for w in adjacency.neighbours[adjacency.offsets[v] : adjacency.offsets[v + 1]]:
            if scratch.marks[np.uint32(w)] == z + 1:
                used, triangles = _credit(graph, scratch, w, _APEX, 1, used), triangles + 1
    used = _credit(graph, scratch, z, _BASE, triangles, used)
    used = _credit(graph, scratch, v, _BASE, triangles, used)
    scanned = len(near) + min(degree(adjacency, v), SEARCH_COST * len(near))
    return used, _EDGE_COST + scanned + _CORNER_COST * (triangles + used)


@kernel
def _add_moments(
    graph: SampledGraph, scratch: Scratch, tails: Int64s, arcs: Int64s, sums: Floats
) -> tuple[int, int]:
    """Sum apex, base, apex², apex·base and base² over edges. Returns how many, and the work."""
    done = work = 0
    while done < len(arcs) and work < SLICE:
        used, cost = _weigh_edge(
            graph, scratch, tails[done], as_int(graph.later.neighbours[arcs[done]])
        )
        for group in scratch.touched[:used]:
            scratch.is_touched[group] = False
            for kind in range(graph.worth.shape[1]):
                parts, total = scratch.parts[group, kind], sums[group, kind]
                apex, base = parts[_APEX], parts[_BASE]
                for moment, value in enumerate((apex, base, apex**2, apex * base, base**2)):
                    total[moment] += value
                parts[_APEX] = parts[_BASE] = 0
        done, work = done + 1, work + cost
    return done, work


@kernel
def _raise_ranges(
    graph: SampledGraph, scratch: Scratch, q: Floats, ranges: Floats, z: int
) -> tuple[int, int]:
    """Raise `ranges` to bound the edges of each node from z on, for one slice of work.

    The bound takes all of z's neighbours as common ones, and the other end as the one of greatest
    worth. Returns the next node, and the most groups that one edge can touch.
    """
    adjacency, later, budget, widest = graph.adjacency, graph.later, SLICE, 0
    while z < len(graph.remains) and budget > 0:
        if graph.edges_before[z + 1] > graph.edges_before[z]:
            used, others = 0, -1
            for w in adjacency.neighbours[adjacency.offsets[z] : adjacency.offsets[z + 1]]:
                if graph.remains[w]:
                    used, others = _credit(graph, scratch, w, _APEX, 1, used), others + 1
            for v in later.neighbours[later.offsets[z] : later.offsets[z + 1]]:
                for group in graph.groups[graph.starts[v] : graph.starts[v + 1]]:
                    for kind in range(len(q)):
                        best = max(scratch.parts[group, kind, _BASE], graph.worth[v, kind])
                        scratch.parts[group, kind, _BASE] = best
            used = _credit(graph, scratch, z, _BASE, 1, used)
            for group in scratch.touched[:used]:
                scratch.is_touched[group] = False
                for kind in range(len(q)):
                    parts = scratch.parts[group, kind]
                    most = (1 - 2 * q[kind]) * parts[_APEX] + q[kind] * others * parts[_BASE]
                    ranges[group, kind] = max(ranges[group, kind], most * (others > 0))
                    parts[_APEX] = parts[_BASE] = 0
            widest, budget = max(widest, used), budget - _CORNER_COST * degree(adjacency, z)
        z, budget = z + 1, budget - 1
    return z, widest


@kernel
def _draw(seed: int, first: int, count: int, numbers: Int64s) -> None:
    """Draw edge numbers below `count`. Sample i is the same edge however samples are batched."""
    for at in range(len(numbers)):
        numbers[at] = (scramble(seed, first + at) & (1 << 62) - 1) % count


class Moments(NamedTuple):
    """Over some edges, the sums that give each estimator's mean and variance, for any q."""

    edges: int
    sums: Floats  # by group, coefficient and moment

    def total(self, q: Floats) -> Floats:
        return (1 - 2 * q) * self.sums[..., 0] + q * self.sums[..., 1]

    def squares(self, q: Floats) -> Floats:
        apex, cross, base = (self.sums[..., at] for at in (2, 3, 4))
        return (1 - 2 * q) ** 2 * apex + 2 * q * (1 - 2 * q) * cross + q**2 * base

    def variance(self, q: Floats) -> Floats:
        spread = self.squares(q) - self.total(q) ** 2 / self.edges
        return np.maximum(spread, 0) / max(self.edges - 1, 1)


class Sampler:
    """Draws remaining edges uniformly, with replacement. Arrays are by group and coefficient."""

    def __init__(
        self,
        adjacency: Adjacency,
        later: Adjacency,
        remains: Flags,
        worth: Floats,
        groups: Cover,
        random_seed: int,
    ) -> None:
        before = np.concatenate([[0], np.cumsum(later.degrees() * remains)]).astype(np.int64)
        arrays = frozen(remains.copy()), frozen(before), frozen(np.array(worth, order="C"))
        self._graph = SampledGraph(adjacency, later, *arrays, groups.starts, groups.numbers)
        self._shape = len(groups), worth.shape[1]
        self._scratch = Scratch(
            np.zeros((*self._shape, 2)),
            np.zeros(len(groups), np.int32),
            np.zeros(len(groups), np.bool_),
            np.zeros(adjacency.node_count, np.int32),
        )
        self.edge_count = int(before[-1])
        self._scale = self.edge_count / np.maximum(groups.sizes, 1)[:, None]
        self._seed = int(random_state(random_seed)[0] >> np.uint64(1))
        self.drawn = self.work = 0

    def sample(self, count: int) -> Generator[None, None, Moments]:
        """Draw `count` further edges, independently of earlier ones, and sum their moments."""
        sums, end = np.zeros((*self._shape, 5)), self.drawn + count
        while self.drawn < end:
            numbers = np.empty(min(end - self.drawn, SLICE // _EDGE_COST), np.int64)
            _draw(self._seed, self.drawn, self.edge_count, numbers)
            yield from self._add(np.sort(numbers), sums)
            self.drawn += len(numbers)
        return self._moments(count, sums)

    def ranges(self, q: Floats) -> Generator[None, None, tuple[Floats, int]]:
        """The most that one edge can give each group, and how many groups it can give to."""
        ranges, done, widest = np.zeros(self._shape), 0, 0
        while done < len(self._graph.remains):
            done, groups = _raise_ranges(self._graph, self._scratch, q, ranges, done)
            widest = max(widest, groups)
            yield
        # The margin covers rounding in sums of another order.
        return ranges * self._scale * (1 + 1e-12), widest

    def _add(self, numbers: Int64s, sums: Floats) -> Generator[None, None, None]:
        graph = self._graph
        tails = np.searchsorted(graph.edges_before, numbers, side="right").astype(np.int64) - 1
        arcs, done = graph.later.offsets[tails] + numbers - graph.edges_before[tails], 0
        while done < len(arcs):
            count, work = _add_moments(graph, self._scratch, tails[done:], arcs[done:], sums)
            done, self.work = done + count, self.work + work
            yield

    def _moments(self, count: int, sums: Floats) -> Moments:
        return Moments(count, sums * self._scale[..., None] ** np.array([1, 1, 2, 2, 2]))


def best_q(pilot: Moments, epsilons: Floats) -> Floats:
    """For each coefficient, the q at which the largest variance, over ε², is least.

    Each variance is a convex quadratic in q, so their maximum is convex: a ternary search does.
    """
    seen = pilot.sums.any(axis=(1, 2))
    pilot, weights = Moments(pilot.edges, pilot.sums[seen]), epsilons[seen] ** -2
    low, high = np.zeros(pilot.sums.shape[1]), np.full(pilot.sums.shape[1], 0.5)
    for _ in range(_SEARCH_STEPS):
        thirds = (2 * low + high) / 3, (low + 2 * high) / 3
        left, right = ((pilot.variance(q) * weights).max(axis=0, initial=0) for q in thirds)
        low, high = (
            np.where(left >= right, thirds[0], low),
            np.where(left <= right, thirds[1], high),
        )
    return np.asarray((low + high) / 2, np.float64)
