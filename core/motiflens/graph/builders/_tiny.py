"""Tiny graphs for methods to run on once, so that their kernels compile before they are timed."""

from itertools import combinations

import numpy as np

from motiflens.graph._dataset import assemble
from motiflens.graph.columns._edge_list import EdgeData
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.filters._weighting import Weighting
from motiflens.graph.structure._subgraph import Subgraph
from motiflens.graph.views._view import View
from motiflens.runtime import frozen, pl


def tiny_clique(size: int, has_weights: bool = False) -> View:
    return tiny_view(list(combinations(range(size), 2)), has_weights)


def tiny_view(rows: list[tuple[int, int]], has_weights: bool) -> View:
    """A view of these rows, which have a column "time"."""
    tails, heads = np.array(rows).T
    nodes = NodeTable(pl.Series("id", list(map(str, range(1 + max(map(max, rows)))))))
    data = EdgeData({"time": pl.Series(list(map(str, range(len(tails)))))})
    view = View(assemble(nodes, tails, heads, data), weighting=Weighting() if has_weights else None)
    if has_weights:  # any will do, as long as they differ
        adjacency = view.dataset.adjacency
        weights = np.repeat(np.arange(1.0, len(nodes) + 1), adjacency.degrees()).astype(np.float64)
        weights += adjacency.neighbours
        arrays = frozen(weights), frozen(np.cbrt(weights))
        view.adopt(Subgraph(adjacency, *arrays, 1.0, float(weights.sum()), float(weights.max())))
    return view
