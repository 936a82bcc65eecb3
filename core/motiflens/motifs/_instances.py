"""Listing the instances at one node, to show them. Here, None is a pause."""

from collections.abc import Iterator
from itertools import combinations

from motiflens.graph import Adjacency
from motiflens.runtime import Int32s, find

Instances = Iterator[tuple[int, ...] | None]


def cliques_at(
    adjacency: Adjacency, chosen: tuple[int, ...], candidates: Int32s, size: int
) -> Instances:
    """The cliques that add some of these ascending candidates to the chosen nodes."""
    if len(chosen) == size:
        yield chosen
        return
    for at in range(len(candidates) + len(chosen) + 1 - size):
        v, later = int(candidates[at]), candidates[at + 1 :]
        common = later[find(adjacency.around(v), later) >= 0]
        yield from cliques_at(adjacency, (*chosen, v), common, size)
    yield None


def cycles_at(adjacency: Adjacency, u: int, middles: Int32s) -> Instances:
    """The 4-cycles u, v, w, x in which v and x are among these neighbours of u."""
    for v, x in combinations(middles.tolist(), 2):
        few, many = sorted((adjacency.around(v), adjacency.around(x)), key=len)
        yield from ((u, v, w, x) for w in few[find(many, few) >= 0].tolist() if w != u)
        yield None
