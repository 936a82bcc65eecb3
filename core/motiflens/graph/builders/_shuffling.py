"""Random graphs that keep a view's degrees, to tell its structure from what chance would give."""

from collections.abc import Generator

import numpy as np

from motiflens.graph._dataset import Dataset
from motiflens.graph.filters._merging import arcs_of_rows
from motiflens.graph.filters._weighting import Weighting
from motiflens.graph.structure._adjacency import Adjacency, build_adjacency
from motiflens.graph.views._directions import IN, MUTUAL, OUT, adopt_directions, find_directions
from motiflens.graph.views._modes import second_mode
from motiflens.graph.views._view import View
from motiflens.runtime import Floats, Int32s, Int64s, Ints, find, frozen, repeated

_SWAPS_AN_EDGE = 3
_MOST_ROUNDS = 24  # in a dense graph few swaps succeed


def with_shuffled_directions(
    view: View, chance: np.random.Generator
) -> Generator[None, None, View]:
    """Make a view with the same edges and weights, but with random directions.

    The number of mutual edges stays the same. Each other edge points either way with equal chance.
    """
    directions = yield from find_directions(view)
    view.require_memory("Shuffling this graph", 80, 16)
    arcs = arcs_of_rows(view.adjacency, *_edges(view.adjacency)[:2])
    yield
    is_mutual = chance.permutation(directions[arcs[:, 0]] == MUTUAL)
    along = np.where(is_mutual, MUTUAL, chance.choice([OUT, IN], len(arcs)))
    shuffled = np.empty_like(directions)
    shuffled[arcs[:, 0]], shuffled[arcs[:, 1]] = along, np.where(is_mutual, MUTUAL, MUTUAL - along)
    alike = _like(view, view.adjacency, view.weights)
    adopt_directions(alike, shuffled)
    return alike


def with_shuffled_edges(view: View, chance: np.random.Generator) -> Generator[None, None, View]:
    """Make a view with randomly rewired edges, in which every node keeps its degree.

    A two-mode graph stays two-mode, and each weight moves with its edge. In each round all edges
    are paired, and each pair swaps its heads (Maslov and Sneppen).
    """
    view.require_memory("Shuffling this graph", 160, 16)
    tails, heads, own = _edges(view.adjacency)
    is_second = yield from second_mode(view)
    swapped = 0
    for _ in range(_MOST_ROUNDS):
        turn = chance.random(len(tails)) < 0.5 if is_second is None else is_second[tails]
        tails, heads = np.where(turn, heads, tails), np.where(turn, tails, heads)
        swapped += yield from _swap_heads(tails, heads, chance)
        if swapped >= _SWAPS_AN_EDGE * len(tails):
            break
    adjacency, weights = build_adjacency(view.node_count, tails, heads), view.weights
    if len(weights):
        weights = np.empty_like(weights)
        weights[arcs_of_rows(adjacency, tails, heads)] = view.weights[own, None]
    return _like(view, adjacency, weights)


def _swap_heads(
    tails: Int32s, heads: Int32s, chance: np.random.Generator
) -> Generator[None, None, int]:
    """Make the swaps that give no loop and no edge twice. Returns how many edges have changed."""
    pairs = chance.permutation(len(tails))[: len(tails) // 2 * 2].reshape(-1, 2)
    starts, ends = tails[pairs], heads[pairs[:, ::-1]]
    keys = _keys(starts, ends).ravel()
    yield
    order = np.argsort(keys)
    keys, is_new = keys[order], np.empty(len(keys), np.bool_)
    yield
    is_single = (np.diff(keys, prepend=-1) > 0) & (np.diff(keys, append=-1) != 0)
    is_new[order] = is_single & (find(np.sort(_keys(tails, heads)), keys) < 0)
    yield
    is_fine = (is_new.reshape(-1, 2) & (starts != ends)).all(axis=1)
    heads[pairs[is_fine]] = ends[is_fine]
    return 2 * int(is_fine.sum())


def _keys(tails: Ints, heads: Ints) -> Int64s:
    return np.asarray(np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads))


def _edges(adjacency: Adjacency) -> tuple[Int32s, Int32s, Int64s]:
    """Each edge's lower end, its higher end, and the arc between."""
    tails = repeated(np.arange(adjacency.node_count, dtype=np.int32), adjacency.degrees())
    arcs = np.flatnonzero(tails < adjacency.neighbours)
    return tails[arcs], adjacency.neighbours[arcs], arcs


def _like(view: View, adjacency: Adjacency, weights: Floats) -> View:
    """A view of the same nodes with these edges, and with weights in the view's unit."""
    alike = View(Dataset(adjacency, view.dataset.nodes))
    if len(weights):
        alike, roots = alike.weighted(Weighting()), frozen(np.cbrt(weights))
        alike.adopt(
            view.subgraph._replace(adjacency=adjacency, weights=frozen(weights), roots=roots)
        )
    return alike
