"""The nodes that a diffusion has reached, as a small graph of their own."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, View, degree
from motiflens.local.reach._workspace import Workspace
from motiflens.runtime import SLICE, Int32s, Int64s, as_int, kernel


class Reach(NamedTuple):
    """Some nodes and the arcs among them. A node's index in `nodes` is called its *place*.

    The arcs from place i are the entries `offsets[i]` to `offsets[i + 1]` of `heads` and `arcs`.
    """

    nodes: Int32s
    offsets: Int64s
    heads: Int32s  # places
    arcs: Int64s  # the same arcs in the view's adjacency


@kernel
def _copy_arcs(adjacency: Adjacency, places: Int32s, reach: Reach, done: int, budget: int) -> int:
    """Copy the arcs among the reached nodes, from node number `done` on, until the budget is spent.

    Returns how many nodes are then done.
    """
    count = reach.offsets[done]
    while done < len(reach.nodes) and budget > 0:
        u = as_int(reach.nodes[done])
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            place = places[adjacency.neighbours[arc]]
            reach.heads[count], reach.arcs[count] = place - 1, arc
            count += place > 0
        budget -= 2 * degree(adjacency, u) + 1
        done += 1
        reach.offsets[done] = count
    return done


def reach_of(view: View, space: Workspace, nodes: Int32s) -> Generator[None, None, Reach]:
    adjacency, nodes = view.adjacency, nodes.astype(np.int32)
    most, done = int(adjacency.degrees(nodes).sum()), 0
    offsets = np.zeros(len(nodes) + 1, np.int64)
    reach = Reach(nodes, offsets, np.empty(most, np.int32), np.empty(most, np.int64))
    space.places[nodes] = np.arange(1, len(nodes) + 1)
    try:
        while (done := _copy_arcs(adjacency, space.places, reach, done, SLICE)) < len(nodes):
            yield
    finally:
        space.places[nodes] = 0
    return Reach(nodes, offsets, reach.heads[: offsets[-1]], reach.arcs[: offsets[-1]])
