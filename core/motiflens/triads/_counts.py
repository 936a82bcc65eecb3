"""Exact triangles at each node, and the wedges that turn them into coefficients."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import Adjacency, View, degree, upwards
from motiflens.runtime import (
    SLICE,
    Floats,
    Int32s,
    Int64s,
    Ints,
    StreamPool,
    kernel,
    prefetch,
    relay,
)

_LIST_COST = 12  # the cost of starting on a node's list, in entries scanned
_AHEAD = 8  # how many arcs ahead to prefetch
_STRIPE = 256  # nodes that a thread takes together


@kernel
def _count(later: Adjacency, nodes: Int32s, tallies: Int32s, counts: Int64s) -> tuple[int, int]:
    """Credit each triangle that begins at one of these nodes to all three of its corners.

    Returns how many nodes it reached, and the work done.
    """
    done, work, last = 0, 0, len(later.neighbours) - 1
    while done < len(nodes) and work < SLICE:
        u = nodes[done]
        arcs, found = range(later.offsets[u], later.offsets[u + 1]), 0
        for arc in arcs:
            tallies[later.neighbours[arc]] = 1
            prefetch(later.offsets, later.neighbours[min(arc + 2 * _AHEAD, last)])
            prefetch(later.neighbours, later.offsets[later.neighbours[min(arc + _AHEAD, last)]])
        for arc in arcs:
            v, closed = later.neighbours[arc], 0
            for onward in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                w = np.uint32(later.neighbours[onward])
                closes = tallies[w] > 0
                tallies[w] += closes
                closed += closes
            tallies[v] += closed
            found += closed
            work += _LIST_COST + degree(later, v)
        for arc in arcs:
            v = later.neighbours[arc]
            counts[v] += tallies[v] - 1
            tallies[v] = 0
        counts[u] += found
        done += 1
    return done, work


@kernel
def _paths_from(adjacency: Adjacency, nodes: Int32s, paths: Int64s) -> None:
    """Count the paths of two edges that start at each node."""
    for at, u in enumerate(nodes):
        total = 0
        for v in adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]:
            total += degree(adjacency, v) - 1
        paths[at] = total


def triangle_worth(adjacency: Adjacency, coefficient: str, nodes: Ints | None = None) -> Floats:
    """What one triangle adds to each node's coefficient; 0 where it could have none."""
    nodes = np.arange(adjacency.node_count) if nodes is None else nodes
    if coefficient == "clustering":
        degrees = adjacency.degrees(nodes)
        paths = degrees * (degrees - 1)
    else:
        paths = np.empty(len(nodes), np.int64)
        _paths_from(adjacency, nodes.astype(np.int32), paths)
    return np.asarray(2 * (paths > 0) / np.maximum(paths, 1), np.float64)


class TriangleCensus:
    """Counts each node's triangles exactly, in stages.

    A triangle begins at its corner of lowest degree, so the low-degree nodes can be counted first.
    """

    def __init__(self, adjacency: Adjacency, later: Adjacency) -> None:
        self.later = later
        self.triangles = np.zeros(adjacency.node_count, np.int64)
        lengths = later.degrees()
        self._whole = int((adjacency.degrees() - lengths) @ (lengths + _LIST_COST))
        self.work_left = self._whole

    @classmethod
    def of(cls, adjacency: Adjacency) -> Generator[None, None, "TriangleCensus"]:
        return cls(adjacency, (yield from upwards(adjacency)))

    def count(self, nodes: Ints) -> Generator[float, None, None]:
        """Add the triangles that begin at these nodes. Yields the share of all work done."""
        works: list[int] = []
        with StreamPool() as pool:
            threads = pool.threads_for(self.work_left * len(nodes) / max(len(self.triangles), 1))
            stripes = np.arange(len(nodes)) // min(_STRIPE, 1 + len(nodes) // _STRIPE) % threads
            shares = [
                self._share(nodes[stripes == at].astype(np.int32), works) for at in range(threads)
            ]
            counts = yield from relay(
                pool.advance_together(shares),
                lambda _: 1 - (self.work_left - sum(works)) / max(self._whole, 1),
            )
        self.triangles += sum(counts)
        self.work_left -= sum(works)

    def _share(self, nodes: Int32s, works: list[int]) -> Generator[None, None, Int64s]:
        counts, tallies = np.zeros_like(self.triangles), np.zeros(len(self.triangles), np.int32)
        while len(nodes):
            done, work = _count(self.later, nodes, tallies, counts)
            nodes = nodes[done:]
            works.append(work)
            yield
        return counts


def count_coefficients(view: View, coefficient: str) -> Generator[object, None, Floats]:
    """Every node's exact clustering or closure coefficient, by node number."""
    view.require_memory("Counting every node's triangles", 6, 120)
    census = yield from TriangleCensus.of(view.adjacency)
    yield from census.count(np.arange(view.node_count))
    return np.minimum(census.triangles * triangle_worth(view.adjacency, coefficient), 1)


def filter_threshold(degrees: Int64s, budget: int) -> int:
    """The low-degree filter's threshold.

    It is the largest degree such that the squared degrees up to it sum to at most `budget` per node
    of the graph.
    """
    squares = np.cumsum(np.bincount(degrees) * np.arange(degrees.max(initial=-1) + 1.0) ** 2)
    return int(np.searchsorted(squares, float(budget) * len(degrees), side="right")) - 1
