"""Bounds on the cliques of `size` nodes in a subgraph, from its nodes, edges and colours."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, Degeneracy, View, degeneracy_of, degree
from motiflens.motifs._motif import Motif
from motiflens.motifs._triangle import TRIANGLE
from motiflens.runtime import SLICE, Floats, Int32s, Int64s, kernel, silent


class Colouring(NamedTuple):
    """A proper colouring, so a clique's nodes differ in colour. The other arrays are scratch."""

    colours: Int32s
    classes: Int64s  # nodes of each colour; all zero between uses
    ways: Floats


@kernel
def _choose(top: float, size: int) -> float:
    """The binomial coefficient for a real top, and 0 if that is below size - 1."""
    result = 1.0
    for taken in range(size):
        result *= max(top - taken, 0.0) / (taken + 1)
    return result


@kernel
def fewest_cliques(nodes: int, edges: int, size: int) -> float:
    """Moon and Moser's lower bound on cliques: C(t, size)·(n/t)^size, with t = n² / (n² - 2m)."""
    if nodes < size:
        return 0.0
    parts = nodes * nodes / (nodes * nodes - 2 * edges)
    return float(_choose(parts, size) * math.pow(nodes / parts, float(size)))


@kernel
def most_cliques(colouring: Colouring, nodes: Int32s, edges: int, size: int) -> float:
    """An upper bound on the cliques of `size` among these nodes, which have so many edges.

    It is the number of sets of `size` different colours (colourful stars or wedges), capped by
    Kruskal and Katona's bound: edges hold the most cliques when they form one.
    """
    classes, ways = colouring.classes, colouring.ways
    for taken in range(size + 1):
        ways[taken] = taken == 0
    for v in nodes:
        classes[colouring.colours[v]] += 1
    for v in nodes:
        alike, classes[colouring.colours[v]] = classes[colouring.colours[v]], 0
        for taken in range(size if alike else 0, 0, -1):
            ways[taken] += alike * ways[taken - 1]
    packed = _choose((1 + math.sqrt(1 + 8 * edges)) / 2, size)
    return float(min(ways[size], packed) if size > 1 else ways[size])


@kernel
def _colour(later: Adjacency, nodes: Int32s, colours: Int32s, used: Int32s, left: int) -> int:
    """Give each node, last first, the lowest colour that no later neighbour has."""
    budget = SLICE
    while left > 0 and budget > 0:
        left -= 1
        u, colour = nodes[left], 0
        for v in later.neighbours[later.offsets[u] : later.offsets[u + 1]]:
            used[colours[v]] = u + 1
        while used[colour] == u + 1:
            colour += 1
        colours[u] = colour
        budget -= 8 + 2 * degree(later, u)
    return left


def _colouring(ordered: Degeneracy, order: int) -> Generator[None, None, Colouring]:
    left = len(ordered.nodes)
    colours, used = np.zeros(left, np.int32), np.zeros(ordered.width + 1, np.int32)
    while left := _colour(ordered.later, ordered.nodes, colours, used, left):
        yield
    return Colouring(colours, np.zeros(len(used), np.int64), np.zeros(order + 1))


@kernel
def _star_bounds(
    adjacency: Adjacency, colouring: Colouring, triangles: Int64s, bounds: Floats, u: int
) -> int:
    size, budget = len(colouring.ways) - 2, SLICE
    while u < len(triangles) and budget > 0:
        around = adjacency.neighbours[adjacency.offsets[u] : adjacency.offsets[u + 1]]
        bounds[0, u] = fewest_cliques(len(around), triangles[u], size)
        bounds[1, u] = most_cliques(colouring, around, triangles[u], size)
        budget -= 20 + 4 * len(around)
        u += 1
    return u


class Bounds(NamedTuple):
    """Lower and upper bounds on each node's cliques of `order` nodes, and the data behind them."""

    order: int
    adjacency: Adjacency
    later: Adjacency
    colouring: Colouring
    fewest: Floats
    most: Floats

    def estimates(self, nodes: Int32s) -> Floats:
        """The middle of the bounds, for nodes that are known to lie in a clique."""
        return np.maximum((self.fewest[nodes] + self.most[nodes]) / 2, 1)


def bound_volumes(view: View, clique: Motif) -> Generator[None, None, Bounds]:
    """Bound each node's volume from its degree, its triangles and a colouring.

    Its k-cliques are the (k - 1)-cliques among its neighbours, which have an edge for each of its
    triangles.
    """
    adjacency, index, order = view.adjacency, TRIANGLE.index(view.plain), clique.size
    yield from silent(index.fill())
    ordered = yield from degeneracy_of(view)
    colouring = yield from _colouring(ordered, order)
    triangles, both, done = index.known_volumes(), np.empty((2, view.node_count)), 0
    while (done := _star_bounds(adjacency, colouring, triangles, both, done)) < len(triangles):
        yield
    return Bounds(order, adjacency, ordered.later, colouring, both[0], both[1])
