"""The bare structure of a simple undirected graph, as sorted CSR."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from motiflens.runtime import (
    Amounts,
    Flags,
    Int32s,
    Int64s,
    Ints,
    find,
    frozen,
    kernel,
    pl,
    ranges,
    repeated,
    require_memory,
    without_repeats,
)

_BYTES_TO_SORT = 52  # for each edge
_FEW_ARCS = 2000
_ARCS_A_BLOCK = 1 << 18


class Adjacency(NamedTuple):
    """A simple undirected graph in CSR form.

    Node u's neighbours, ascending, are `neighbours[offsets[u]:offsets[u + 1]]`. An index into
    `neighbours` is an *arc*; an edge is two arcs.
    """

    offsets: Int64s
    neighbours: Int32s

    @property
    def node_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def edge_count(self) -> int:
        return len(self.neighbours) // 2

    def degrees(self, nodes: Ints | None = None) -> Int64s:
        if nodes is None:
            return np.diff(self.offsets)
        return self.offsets[nodes + 1] - self.offsets[nodes]

    def around(self, node: int) -> Int32s:
        return self.neighbours[self.offsets[node] : self.offsets[node + 1]]

    def arcs(self, nodes: Ints) -> Int64s:
        """The arcs that leave these nodes, node by node."""
        return ranges(self.offsets[nodes], self.degrees(nodes))

    def edges_among(self, nodes: Ints) -> tuple[Int64s, Int64s]:
        """Each edge among these ascending nodes once, as two arrays of indices into `nodes`."""
        tails = repeated(np.arange(len(nodes), dtype=np.int64), self.degrees(nodes))
        heads = find(nodes, self.neighbours[self.arcs(nodes)])
        inside = heads > tails
        return tails[inside], heads[inside]


class ArcBlock(NamedTuple):
    """The arcs of a run of nodes: few enough for numpy to take at once."""

    nodes: slice
    arcs: slice
    degrees: Int64s
    heads: Int32s

    def at_tails(self, values: Amounts) -> Amounts:
        """For each arc, the value of the node that it leaves."""
        return np.repeat(values[self.nodes], self.degrees)

    def leaving(self, parts: Ints) -> Flags:
        """Flags the arcs whose ends are in different parts."""
        return np.asarray(self.at_tails(parts) != parts.take(self.heads))

    def sums(self, values: Amounts | Flags) -> Amounts:
        """For each node, the sum of its arcs' values."""
        kind = np.float64 if values.dtype.kind == "f" else np.int64
        sums, is_linked = np.zeros(len(self.degrees), kind), self.degrees > 0
        starts = (np.cumsum(self.degrees) - self.degrees)[is_linked]
        sums[is_linked] = np.add.reduceat(values, starts, dtype=kind)
        return sums


def arc_blocks(adjacency: Adjacency) -> Iterator[ArcBlock]:
    """All arcs, in order."""
    offsets, neighbours = adjacency
    firsts = np.searchsorted(offsets, np.arange(0, len(neighbours), _ARCS_A_BLOCK))
    for first, last in pairwise(np.unique(np.append(firsts, adjacency.node_count)).tolist()):
        arcs = slice(int(offsets[first]), int(offsets[last]))
        yield ArcBlock(
            slice(first, last), arcs, np.diff(offsets[first : last + 1]), neighbours[arcs]
        )


def runs_of(adjacency: Adjacency, nodes: Int32s) -> list[Int32s]:
    """These nodes in runs, each with few enough arcs for numpy to take at once."""
    steps = np.cumsum(adjacency.degrees(nodes)) // _ARCS_A_BLOCK
    return np.split(nodes, np.flatnonzero(np.diff(steps)) + 1)


def build_adjacency(node_count: int, tails: Ints, heads: Ints) -> Adjacency:
    """The simple graph of these node pairs: no direction, loops or repeats."""
    arcs = sorted_arcs(tails, heads)
    offsets = np.searchsorted(arcs, np.arange(node_count + 1, dtype=np.int64) << 32)
    return Adjacency(frozen(offsets.astype(np.int64)), frozen(arcs.astype(np.int32)))


def sorted_arcs(tails: Ints, heads: Ints) -> Int64s:
    """The distinct arcs of these pairs, both ways and without loops, as sorted tail·2³² + head."""
    proper = tails != heads
    u, v = (tails, heads) if proper.all() else (tails[proper], heads[proper])
    require_memory(_BYTES_TO_SORT * len(u), f"Sorting {len(u):,} edges")
    pairs = np.empty((2, len(u), 2), "<i4")
    pairs[0, :, 1] = pairs[1, :, 0] = u
    pairs[0, :, 0] = pairs[1, :, 1] = v
    return distinct_sorted(pl.Series(pairs.view("<i8").ravel()))


def distinct_sorted(keys: pl.Series) -> Int64s:
    """The distinct keys, ascending."""
    # polars sorts in a third of numpy's time, but can hang after a fork. Tiny graphs use numpy, so
    # that forked processes can still build them.
    ascending = keys.sort().to_numpy() if len(keys) > _FEW_ARCS else np.sort(keys.to_numpy())
    return without_repeats(ascending)


@kernel
def degree(adjacency: Adjacency, u: int) -> int:
    return int(adjacency.offsets[u + 1] - adjacency.offsets[u])


@kernel
def find_arc(adjacency: Adjacency, u: int, v: int) -> int:
    """The index of the arc from u to v, or -1 if there is none."""
    low, length = int(adjacency.offsets[u]), degree(adjacency, u)
    if length == 0:
        return -1
    while length > 1:
        half = length >> 1
        low += half if adjacency.neighbours[low + half] <= v else 0
        length -= half
    return low if adjacency.neighbours[low] == v else -1
