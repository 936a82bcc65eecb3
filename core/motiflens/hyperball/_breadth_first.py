"""Exact counts, from a breadth-first search around each node."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degeneracy_of, degree
from motiflens.hyperball._ball_graph import BallGraph, Network, replicas
from motiflens.hyperball._counters import DISJOINT, Counter, Layer
from motiflens.hyperball._settings import check_room
from motiflens.motifs import TRIANGLE
from motiflens.runtime import SLICE, Int32s, Int64s, as_int, frozen, inner, kernel, silent

_DISJOINT, _COUNTERS = len(DISJOINT), len(Counter)
_LEAVING, _ENDING, _CLOSED = int(Counter.LEAVING), int(Counter.ENDING), int(Counter.CLOSED)
_TOUCHING, _TRIANGLES = int(Counter.TOUCHING), int(Counter.TRIANGLES)
_MEMBER_COST = 6  # the cost of visiting a member, in arcs scanned
_FIRST_DEPTH = 8
_BATCH_CELLS = 1 << 18


class Scratch(NamedTuple):
    """The working arrays of one breadth-first search."""

    members: Int32s  # nearest first
    ranks: Int32s  # per node: its index in `members` plus one, or 0 if it is no member
    allowed: Int32s  # per member: how many of its steps have been queued
    queue: Int64s  # ranges of steps, as rows of start and end
    sizes: Int64s  # the ball's size at each radius
    marks: Int32s


class SearchTables(NamedTuple):
    """The precomputed tables from which a ball's counts are added up."""

    own: Int64s  # per node: its own count for each DISJOINT counter
    arcs: bool  # whether to count touching arcs
    triangles: Int32s  # triangles per arc, or empty if they are not wanted
    later: Adjacency  # each node's later neighbours in the degeneracy order


@kernel
def grow(network: Network, scratch: Scratch, source: int, radius: int) -> int:
    """Find the balls around a node. Returns the last radius at which there were steps to take.

    With times, reaching a member sooner opens more of its steps, so it may be queued again.
    """
    steps, queue = network.steps, scratch.queue
    scratch.members[0], scratch.ranks[source], scratch.sizes[0] = source, 1, 1
    scratch.allowed[source] = degree(steps, source)
    queue[0, 0], queue[0, 1] = steps.offsets[source], steps.offsets[source + 1]
    head, tail, size, reached = 0, 1, 1, 0
    while head < tail and reached < radius:
        level, head = range(head, tail), tail
        for entry in level:
            for step in range(queue[entry, 0], queue[entry, 1]):
                v = steps.neighbours[step]
                if scratch.ranks[v] == 0:
                    scratch.members[size], scratch.allowed[v] = v, 0
                    size += 1
                    scratch.ranks[v] = size
                elif len(network.onward) == 0:
                    continue
                start = steps.offsets[v]
                usable = (
                    network.onward[step] if len(network.onward) else steps.offsets[v + 1] - start
                )
                if usable > scratch.allowed[v]:
                    queue[tail, 0], queue[tail, 1] = start + scratch.allowed[v], start + usable
                    scratch.allowed[v] = usable
                    tail += 1
        reached += 1
        scratch.sizes[reached] = size
    return reached


@inner
def _is_earlier(scratch: Scratch, v: int, rank: int) -> bool:
    return bool(np.uint32(scratch.ranks[np.uint32(v)] - 1) < np.uint32(rank))


@inner
def _shared_arcs(network: Network, scratch: Scratch, u: int, rank: int) -> int:
    """Count the arcs between u and the members ranked before it."""
    adjacency, shared = network.adjacency, 0
    for arc in range(np.uint64(adjacency.offsets[u]), np.uint64(adjacency.offsets[u + 1])):
        both = replicas(network.outward, arc) + replicas(network.inward, arc)
        shared += both * _is_earlier(scratch, adjacency.neighbours[arc], rank)
    return shared


@inner
def _shared_triangles(
    adjacency: Adjacency, tables: SearchTables, scratch: Scratch, u: int, rank: int
) -> tuple[int, int]:
    """Count the triangles at u that hold an earlier member, by inclusion–exclusion.

    Also returns the work done.
    """
    arcs, later = range(adjacency.offsets[u], adjacency.offsets[u + 1]), tables.later
    shared, work = 0, 3 * len(arcs)
    for arc in arcs:
        v = adjacency.neighbours[arc]
        scratch.marks[v] = _is_earlier(scratch, v, rank)
    for arc in arcs:
        v = adjacency.neighbours[arc]
        if scratch.marks[v] and tables.triangles[arc]:
            shared += tables.triangles[arc]
            for onward in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                shared -= scratch.marks[np.uint32(later.neighbours[onward])]
            work += _MEMBER_COST + later.offsets[v + 1] - later.offsets[v]
    for arc in arcs:
        scratch.marks[adjacency.neighbours[arc]] = 0
    return shared, work


@kernel
def _count(
    network: Network, tables: SearchTables, scratch: Scratch, reached: int, counts: Int64s
) -> int:
    """Fill in one row of `counts` for each radius, and clear the scratch. Returns the work done."""
    rank = work = 0
    for radius in range(len(counts)):
        row = counts[radius]
        for counter in range(_COUNTERS):
            row[counter] = counts[radius - 1, counter] if radius else 0
        while rank < scratch.sizes[min(radius, reached)]:
            u = as_int(scratch.members[rank])
            for counter in range(_DISJOINT):
                row[counter] += tables.own[u, counter]
            work += _MEMBER_COST + degree(network.steps, u) * (radius < reached)
            if tables.arcs:
                row[_TOUCHING] += tables.own[u, _LEAVING] + tables.own[u, _ENDING]
                row[_TOUCHING] -= _shared_arcs(network, scratch, u, rank)
                work += degree(network.adjacency, u)
            if len(tables.triangles) and tables.own[u, _CLOSED]:
                shared, cost = _shared_triangles(network.adjacency, tables, scratch, u, rank)
                row[_TRIANGLES] += tables.own[u, _CLOSED] - shared
                work += cost
            rank += 1
    for u in scratch.members[:rank]:
        scratch.ranks[u] = 0
    return work + len(counts)


@kernel
def _search(
    network: Network, tables: SearchTables, scratch: Scratch, sources: Int32s, counts: Int64s
) -> tuple[int, int, int]:
    """Count the balls around as many sources as fit in one slice of work.

    Returns how many were done, the largest radius reached, and the work.
    """
    done = deepest = work = 0
    while done < min(len(sources), len(counts)) and work < SLICE:
        reached = grow(network, scratch, as_int(sources[done]), counts.shape[1] - 1)
        work += _count(network, tables, scratch, reached, counts[done])
        deepest = max(deepest, reached)
        done += 1
    return done, deepest, work


def new_scratch(network: Network) -> Scratch:
    count = network.adjacency.node_count
    members, ranks, allowed, marks = (np.zeros(count, np.int32) for _ in range(4))
    entries = max(count, len(network.onward)) + 2
    queue, sizes = np.zeros((entries, 2), np.int64), np.zeros(entries, np.int64)
    return Scratch(members, ranks, allowed, queue, sizes, marks)


def ball_around(network: Network, source: int, radius: int) -> tuple[Int32s, Int64s]:
    """A ball's members, nearest first, and its size at each radius that was reached."""
    scratch = new_scratch(network)
    sizes = scratch.sizes[: grow(network, scratch, int(source), int(radius)) + 1].copy()
    return scratch.members[: sizes[-1]].copy(), sizes


def search_tables(
    ball_graph: BallGraph, own: Layer, counters: tuple[Counter, ...]
) -> Generator[None, None, SearchTables]:
    """Build the tables for these counters. `own` holds the counts at radius 0."""
    adjacency = ball_graph.network.adjacency
    table = np.zeros((adjacency.node_count, _DISJOINT), np.int64)
    for counter in own.keys() & set(DISJOINT):
        table[:, counter] = own[counter]
    triangles, later = np.zeros(0, np.int32), adjacency
    if Counter.TRIANGLES in counters:
        index = TRIANGLE.index(ball_graph.simple)
        yield from silent(index.fill())
        triangles, later = index.rows.weights, (yield from degeneracy_of(ball_graph.simple)).later
    return SearchTables(frozen(table), Counter.TOUCHING in counters, triangles, later)


class BreadthFirstSearch:
    """Counts balls exactly, one source at a time. `done` and `work` report its progress."""

    def __init__(
        self, network: Network, tables: SearchTables, counters: tuple[Counter, ...]
    ) -> None:
        self._network, self._tables, self._counters = network, tables, counters
        self._scratch = new_scratch(network)
        self.done = self.work = 0

    def around(self, sources: Int32s, radius: int | None) -> Generator[None, None, list[Int64s]]:
        """Count the balls around the sources, in batches indexed by node, radius and counter.

        Each batch stops at the last radius at which one of its balls grew.
        """
        sources, batches = np.array(sources, np.int32), []
        self.done = self.work = 0
        depth = _FIRST_DEPTH if radius is None else min(radius, _FIRST_DEPTH)
        while self.done < len(sources):
            shape = max(_BATCH_CELLS // ((depth + 1) * _COUNTERS), 1), depth + 1, _COUNTERS
            counts, rest = np.empty(shape, np.int64), sources[self.done :]
            done, deepest, work = _search(self._network, self._tables, self._scratch, rest, counts)
            self.work += work
            sizes = counts[:done, :, Counter.NODES]
            grown = int((sizes < sizes[:, -1:]).any(axis=0).sum())
            check_room(self._network.adjacency.node_count, len(self._counters), grown)
            if deepest == depth != radius:
                depth = 2 * depth if radius is None else min(2 * depth, radius)
            else:
                batches.append(counts[:done, : grown + 1, list(self._counters)])
                self.done += done
            yield
        return batches


def into_layers(shares: list[list[Int64s]], counters: tuple[Counter, ...]) -> list[Layer]:
    """Join the threads' batches into layers. Of k shares, share i has nodes i, i + k, i + 2k…"""
    count = sum(len(batch) for share in shares for batch in share)
    radii = max((batch.shape[1] for share in shares for batch in share), default=1)
    table = np.empty((radii, len(counters), count), np.int64)
    for first, share in enumerate(shares):
        part, at = table[:, :, first :: len(shares)], 0
        for batch in share:
            padded = np.minimum(np.arange(radii), batch.shape[1] - 1)
            part[:, :, at : at + len(batch)] = batch[:, padded].transpose(1, 2, 0)
            at += len(batch)
    return [dict(zip(counters, layer, strict=True)) for layer in frozen(table)]
