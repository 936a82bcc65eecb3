"""Which way each edge of a view runs. A row is an arc, unless its source says it is undirected."""

from collections.abc import Generator

import numpy as np

from motiflens.graph._dataset import edge_list_of
from motiflens.graph.filters._filtering import kept_rows
from motiflens.graph.structure._adjacency import Adjacency, degree, find_arc
from motiflens.graph.views._view import View
from motiflens.runtime import (
    SLICE,
    Bytes,
    Int32s,
    Int64s,
    Ints,
    as_int,
    finish,
    frozen,
    inner,
    kernel,
    prefetch,
    release_pages,
    require_memory,
)

OUT, IN, MUTUAL = 1, 2, 3
"""An arc's *direction*: its edge runs along it, against it, or both ways."""
NO_DIRECTIONS = frozen(np.zeros(0, np.uint8))
_ROWS_A_SLICE = 1 << 18
_AHEAD = 8  # how many rows ahead to prefetch
_KEY = ("directions",)


@inner
def reversed_direction(direction: int) -> int:
    return (direction >> 1) | ((direction & OUT) << 1)


@kernel
def _mark_rows(
    adjacency: Adjacency, tails: Int32s, heads: Int32s, ways: Bytes, directions: Bytes
) -> None:
    """Record the direction of each row on its arc. `ways` is 0 for a row that is left out."""
    last = len(tails) - 1
    for row in range(len(tails)):
        prefetch(adjacency.offsets, tails[min(row + 2 * _AHEAD, last)])
        prefetch(adjacency.neighbours, adjacency.offsets[tails[min(row + _AHEAD, last)]])
        arc = find_arc(adjacency, as_int(tails[row]), as_int(heads[row]))
        if arc >= 0:
            directions[arc] |= ways[row]


@kernel
def _mirror(adjacency: Adjacency, directions: Bytes, cursors: Int64s, u: int) -> int:
    """Merge the directions that were recorded on an edge's two arcs, so that both arcs agree.

    It starts at node u, and returns the next node. `cursors[v]` is the arc from v back to u.
    """
    budget = SLICE
    while u < len(cursors) and budget > 0:
        for arc in range(cursors[u], adjacency.offsets[u + 1]):  # those to later nodes
            v = adjacency.neighbours[arc]
            directions[arc] |= reversed_direction(directions[cursors[v]])
            directions[cursors[v]] = reversed_direction(directions[arc])
            cursors[v] += 1
        budget -= 2 * (1 + degree(adjacency, u))
        u += 1
    return u


@kernel
def _look_up(
    adjacency: Adjacency, directions: Bytes, tails: Int32s, heads: Int32s, found: Bytes
) -> None:
    for at in range(len(found)):
        arc = find_arc(adjacency, as_int(tails[at]), as_int(heads[at]))
        found[at] = directions[arc] if arc >= 0 else 0


def has_direction(view: View) -> bool:
    """Whether the order of a row's ends can mean anything. If not, every edge is mutual."""
    edges = view.dataset.edge_list
    return edges is not None and edges.data.has_direction


def find_directions(view: View) -> Generator[None, None, Bytes]:
    """Each arc's direction, by the rows that the view keeps. They are found once."""
    indexes = view.indexes()
    if _KEY not in indexes:
        indexes.setdefault(_KEY, frozen((yield from _from_rows(view))))
    directions: Bytes = indexes[_KEY]
    return directions


def known_directions(view: View) -> Bytes | None:
    """The directions, if they have been found."""
    return view.indexes().get(_KEY)


def adopt_directions(view: View, directions: Bytes | None) -> None:
    """Give directions, if there are any, to a view whose dataset has no rows."""
    if directions is not None:
        view.indexes()[_KEY] = frozen(directions)


def directions_between(view: View, tails: Ints, heads: Ints) -> Bytes:
    """The direction from each tail to its head; 0 where the view has no such edge."""
    found, directions = np.empty(len(tails), np.uint8), finish(find_directions(view))
    _look_up(view.adjacency, directions, tails.astype(np.int32), heads.astype(np.int32), found)
    return found


def _from_rows(view: View) -> Generator[None, None, Bytes]:
    adjacency, done = view.adjacency, 0
    require_memory(len(adjacency.neighbours) + 8 * view.node_count, "Finding the edges' directions")
    if not has_direction(view):
        return np.full(len(adjacency.neighbours), MUTUAL, np.uint8)
    edges, directions = edge_list_of(view.dataset), np.zeros(len(adjacency.neighbours), np.uint8)
    kept = yield from kept_rows(edges, view.filters.edges, view.weighting)
    for start in range(0, len(edges.tails), _ROWS_A_SLICE):
        rows = slice(start, start + _ROWS_A_SLICE)
        ways = np.full(len(edges.tails[rows]), OUT, np.uint8)
        if edges.data.both_ways is not None:
            ways[edges.data.both_ways[rows]] = MUTUAL
        if kept is not None:
            ways *= kept[rows]
        _mark_rows(adjacency, edges.tails[rows], edges.heads[rows], ways, directions)
        release_pages(edges.tails, edges.heads)
        yield
    cursors = adjacency.offsets[:-1].copy()
    while (done := _mirror(adjacency, directions, cursors, done)) < view.node_count:
        yield
    return directions
