"""A degeneracy order: each node has few neighbours after it, however large its degree."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph.structure._adjacency import Adjacency, degree
from motiflens.runtime import (
    SLICE,
    Int32s,
    Int64s,
    as_int,
    frozen,
    kernel,
    prefetch,
    require_memory,
)


class Degeneracy(NamedTuple):
    """A degeneracy order, with the edges oriented along it and the core numbers."""

    nodes: Int32s  # in order: the densest core comes last
    later: Adjacency  # each edge once, at its earlier end
    width: int  # the degeneracy, which bounds the length of those lists
    cores: Int32s  # each node's core number


@kernel
def _shell(
    adjacency: Adjacency, nodes: Int32s, ranks: Int32s, cores: Int32s, starts: Int64s, at: int
) -> int:
    """Find core numbers by Batagelj and Zaversnik's bucket method, for one slice from `at`.

    `nodes` stays sorted by degree as its first ones are removed.
    """
    budget = SLICE
    while at < len(nodes) and budget > 0:
        u = nodes[at]
        prefetch(adjacency.offsets, nodes[min(at + 8, len(nodes) - 1)])
        prefetch(adjacency.neighbours, adjacency.offsets[nodes[min(at + 4, len(nodes) - 1)]])
        soon = nodes[min(at + 1, len(nodes) - 1)]
        for v in adjacency.neighbours[adjacency.offsets[soon] : adjacency.offsets[soon + 1]]:
            prefetch(cores, v)
            prefetch(ranks, v)
        for v in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
            if cores[v] > cores[u]:
                front = starts[cores[v]]
                displaced = nodes[front]
                nodes[ranks[v]], ranks[displaced] = displaced, ranks[v]
                nodes[front], ranks[v] = v, front
                starts[cores[v]] += 1
                cores[v] -= 1
        budget -= 4 * (1 + degree(adjacency, u))
        at += 1
    return at


@kernel
def _keep_later(adjacency: Adjacency, ranks: Int32s, offsets: Int64s, later: Int32s, u: int) -> int:
    budget = SLICE
    while u < len(ranks) and budget > 0:
        end, own = offsets[u], as_int(ranks[u]) << 32 | u
        for v in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
            later[end] = v
            end += (as_int(ranks[v]) << 32 | v) > own
        offsets[u + 1] = end
        budget -= 1 + degree(adjacency, u)
        u += 1
    return u


def ranked_by_degree(adjacency: Adjacency) -> tuple[Int32s, Int32s]:
    """The nodes, lowest degree first, and each node's rank among them."""
    count = adjacency.node_count
    nodes = np.sort(adjacency.degrees() << 32 | np.arange(count)).astype(np.int32)
    ranks = np.empty(count, np.int32)
    ranks[nodes] = np.arange(count, dtype=np.int32)
    return nodes, ranks


def _oriented(adjacency: Adjacency, ranks: Int32s) -> Generator[None, None, Adjacency]:
    """Orient each edge from its end of lower rank or, if those tie, of lower number."""
    count, done = adjacency.node_count, 0
    offsets, later = np.zeros(count + 1, np.int64), np.empty(adjacency.edge_count + 1, np.int32)
    while (done := _keep_later(adjacency, ranks, offsets, later, done)) < count:
        yield
    return Adjacency(frozen(offsets), frozen(later[:-1]))


def upwards(adjacency: Adjacency) -> Generator[None, None, Adjacency]:
    """Orient each edge from its end of lower degree, so that it is listed once."""
    return _oriented(adjacency, adjacency.degrees().astype(np.int32))


def degeneracy(adjacency: Adjacency) -> Generator[None, None, Degeneracy]:
    require_memory(4 * adjacency.edge_count + 60 * adjacency.node_count, "Ordering the nodes")
    count, cores = adjacency.node_count, adjacency.degrees().astype(np.int32)
    nodes, ranks = ranked_by_degree(adjacency)
    starts = np.concatenate([[0], np.cumsum(np.bincount(cores))]).astype(np.int64)
    done = 0
    while (done := _shell(adjacency, nodes, ranks, cores, starts, done)) < count:
        yield
    later = yield from _oriented(adjacency, ranks)
    return Degeneracy(frozen(nodes), later, int(cores.max(initial=0)), frozen(cores))


class LazyDegeneracy:
    """A graph's degeneracy order, found when it is first needed."""

    def __init__(self, adjacency: Adjacency) -> None:
        self._adjacency = adjacency
        self._found: Degeneracy | None = None

    def find(self) -> Generator[None, None, Degeneracy]:
        if self._found is None:
            self._found = yield from degeneracy(self._adjacency)
        return self._found
