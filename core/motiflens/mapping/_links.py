"""The links between communities: how strong they are, and which nodes make them."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import View, links_to, runs_of
from motiflens.results import Level, Map, levels_of, mapped_view
from motiflens.runtime import Floats, Int32s, Int64s, Ints, frozen, repeated, silent

MOST_LINKED = 150
"""The communities among which links are summed, since a summary can show no more."""


class Bridges(NamedTuple):
    """The members of one community that have links to another, those with most first."""

    nodes: Int32s
    links: Int64s


def leading(level: Level) -> Int64s:
    """The largest communities that are not minor."""
    return np.flatnonzero(~level.is_minor)[:MOST_LINKED]


def links_among(found: Map, level: Level, communities: Ints) -> Generator[None, None, Floats]:
    """Two symmetric matrices: the edges between each two communities, and their weight."""
    is_first = level.numbers is levels_of(found)[0].numbers
    if is_first and found._links is not None and np.array_equal(communities, leading(level)):
        return found._links
    yield from silent(mapped_view(found).prepare())
    return (yield from sum_links(mapped_view(found), level, communities))


def sum_links(view: View, level: Level, communities: Ints) -> Generator[None, None, Floats]:
    side, adjacency = len(communities) + 1, view.adjacency
    slots = np.full(len(level) + 1, side - 1, np.int32)
    slots[communities] = np.arange(len(communities))
    slots, sums = slots[level.numbers], np.zeros((2, side * side))
    for nodes in runs_of(adjacency, np.flatnonzero(slots < side - 1).astype(np.int32)):
        arcs = adjacency.arcs(nodes)
        pairs = repeated(slots[nodes] * side, adjacency.degrees(nodes))
        pairs += slots.take(adjacency.neighbours.take(arcs))
        sums[0] += (edges := np.bincount(pairs, minlength=side * side))
        sums[1] += (
            np.bincount(pairs, view.weights[arcs], side * side) if len(view.weights) else edges
        )
        yield
    return frozen(sums.reshape(2, side, side)[:, :-1, :-1] * (1 - np.eye(side - 1)))


def bridges(view: View, level: Level, one: int, other: int) -> Generator[None, None, Bridges]:
    """The members of one community with links to the other."""
    yield from silent(view.prepare())
    members = level.members(one)
    links = (yield from links_to(view.plain, members, level.members(other))).astype(np.int64)
    ranking = np.argsort(-links, kind="stable")[: np.count_nonzero(links)]
    return Bridges(members[ranking], links[ranking])
