"""The sets that are counted for each ball, and exact formulas for them at radius 0 and 1."""

from collections.abc import Generator, Iterable
from enum import IntEnum

import numpy as np

from motiflens.hyperball._ball_graph import BallGraph, Network, replicas
from motiflens.motifs import TRIANGLE
from motiflens.runtime import Int64s, frozen, kernel, silent


class Counter(IntEnum):
    """A set that is counted for each ball.

    Each is a union over the members, so a ball's set is the union of the sets of its centre's and
    its neighbours' smaller balls.
    """

    NODES = 0
    LEAVING = 1  # arcs that start at a member
    ENDING = 2  # arcs that end at a member
    WEDGES = 3  # wedges centred at a member
    CLOSED = 4  # closed wedges centred at a member
    TOUCHING = 5  # arcs that start or end at a member
    TRIANGLES = 6  # triangles with a corner at a member


DISJOINT = tuple(Counter)[:5]
"""The counters whose items each belong to one node, so that members' counts simply add up."""
Layer = dict[Counter, Int64s]
"""Every node's exact counts at one radius."""

_NEEDS = {
    "size": (Counter.NODES,),
    "edges": (Counter.TOUCHING,),
    "conductance": (Counter.TOUCHING, Counter.LEAVING),
    "triangles": (Counter.TRIANGLES,),
    "wedges": (Counter.WEDGES,),
    "transitivity": (Counter.WEDGES, Counter.CLOSED),
}


def counters_for(measures: Iterable[str], directed: bool) -> tuple[Counter, ...]:
    counters: list[Counter] = []
    for measure in measures:
        counters += _NEEDS[measure] + (Counter.ENDING,) * (directed and measure == "conductance")
    return tuple(dict.fromkeys(counters))


@kernel
def _add_neighbours(network: Network, own: Int64s, sums: Int64s) -> None:
    adjacency = network.adjacency
    for u in range(len(own)):
        total = own[u]
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            total += own[adjacency.neighbours[arc]] * (replicas(network.outward, arc) > 0)
        sums[u] = total


def _strengths(network: Network, weights: Int64s) -> Int64s:
    if len(weights) == 0:
        return network.adjacency.degrees()
    return np.diff(np.concatenate([[0], np.cumsum(weights)])[network.adjacency.offsets])


def near_layers(
    ball_graph: BallGraph, wanted: tuple[Counter, ...]
) -> Generator[None, None, tuple[Layer, Layer]]:
    """Exact counts at radius 0, and those at radius 1 that follow from degrees and triangles."""
    network, degrees = ball_graph.network, ball_graph.network.adjacency.degrees()
    leaving, ending = _strengths(network, network.outward), _strengths(network, network.inward)
    own = {
        Counter.NODES: np.ones(len(degrees), np.int64),
        Counter.LEAVING: leaving,
        Counter.ENDING: ending,
        Counter.TOUCHING: leaving + ending,
        Counter.WEDGES: degrees * (degrees - 1) // 2,
    }
    has_formula = ball_graph.is_plain and Counter.TOUCHING in wanted
    if has_formula or {Counter.WEDGES, Counter.CLOSED, Counter.TRIANGLES} & set(wanted):
        index = TRIANGLE.index(ball_graph.simple)
        yield from silent(index.fill())
        own[Counter.CLOSED] = own[Counter.TRIANGLES] = index.known_volumes()
    own = {counter: frozen(counts) for counter, counts in own.items()}
    first: Layer = {}
    for counter in DISJOINT:
        if counter in wanted or (has_formula and counter == Counter.LEAVING):
            first[counter] = np.empty(len(degrees), np.int64)
            _add_neighbours(network, own[counter], first[counter])
            yield
    if has_formula:
        # The edges in a 1-ball are the centre's own, plus one for each of its triangles.
        first[Counter.TOUCHING] = 2 * (first[Counter.LEAVING] - degrees - own[Counter.CLOSED])
    return own, {counter: frozen(counts) for counter, counts in first.items()}


def total(own: Layer, counter: Counter) -> int:
    """The count for the whole graph."""
    sharers = {Counter.TOUCHING: 2, Counter.TRIANGLES: 3}.get(counter, 1)
    return int(own[counter].sum()) // sharers
