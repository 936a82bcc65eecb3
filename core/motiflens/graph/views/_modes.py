"""Telling from a dataset's rows whether it has two kinds of node, or edges with a direction."""

from collections.abc import Generator

import numpy as np

from motiflens.graph.views._directions import MUTUAL, find_directions, has_direction
from motiflens.graph.views._view import View
from motiflens.runtime import Flags, frozen, release_pages

MODE = "mode"
"""The attribute that gives each node's kind, in a graph that was read as two-mode."""
_ROWS_A_SLICE = 1 << 18
_KEY = ("second mode",)
_SLIP = 0.005  # the share of edges that may be listed twice, or only once, by accident


def second_mode(view: View) -> Generator[None, None, Flags | None]:
    """Flag the nodes of the second kind in a two-mode graph. None if the graph has one mode.

    A graph has two modes if no node is both a source and a target. Small trees often meet that test
    by accident, so a graph with fewer edges than linked nodes must also have been read as two-mode.
    """
    indexes = view.unfiltered.indexes()
    if _KEY not in indexes:
        indexes[_KEY] = yield from _targets_if_apart(view)
    flags: Flags | None = indexes[_KEY]
    return flags


def adopt_second_mode(view: View, flags: Flags | None) -> None:
    """Set the result of `second_mode` for a view whose dataset has no rows to find it from."""
    view.unfiltered.indexes()[_KEY] = flags


def _targets_if_apart(view: View) -> Generator[None, None, Flags | None]:
    edges, nodes = view.dataset.edge_list, view.dataset.nodes
    if edges is None or len(edges.tails) == 0:
        return None
    is_source, is_target = np.zeros((2, view.node_count), np.bool_)
    for start in range(0, len(edges.tails), _ROWS_A_SLICE):
        tails, heads = (end[start : start + _ROWS_A_SLICE] for end in (edges.tails, edges.heads))
        is_source[tails], is_target[heads] = True, True
        if is_source[heads].any() or is_target[tails].any():
            return None
        release_pages(edges.tails, edges.heads)
        yield
    if (kinds := nodes.attributes.get(MODE)) is not None:
        is_second = (kinds == kinds[int(edges.heads[0])]).fill_null(False).to_numpy()
        if is_second[is_target].all() and not is_second[is_source].any():
            return frozen(np.asarray(is_second, np.bool_))
    has_cycle = view.dataset.adjacency.edge_count >= np.count_nonzero(is_source | is_target)
    return frozen(is_target) if has_cycle else None


def looks_directed(view: View) -> Generator[None, None, bool]:
    """Whether the source says that it is directed, or has some pairs both ways and some not.

    An undirected table lists all its edges once, or all twice.
    """
    edges = view.dataset.edge_list
    if edges is None or not has_direction(view) or view.dataset.adjacency.edge_count == 0:
        return False
    if edges.data.is_directed:
        return True
    directions = yield from find_directions(view.unfiltered)
    return bool(_SLIP < np.count_nonzero(directions == MUTUAL) / len(directions) < 1 - _SLIP)
