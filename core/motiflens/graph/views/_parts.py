"""Some of a view's nodes: as a small graph of their own, and their links to others."""

from collections.abc import Generator

import numpy as np

from motiflens.graph._dataset import Dataset
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.structure._adjacency import Adjacency, runs_of
from motiflens.graph.structure._subgraph import Subgraph
from motiflens.graph.views._directions import NO_DIRECTIONS, adopt_directions
from motiflens.graph.views._view import View
from motiflens.runtime import Bytes, Floats, Int32s, find, flags_at, frozen, repeated


def on_its_own(view: View, nodes: Int32s, directions: Bytes = NO_DIRECTIONS) -> View:
    """These ascending nodes as a dataset of their own, with the view's edges and weights.

    Unlike `View.within`, it takes time only for these nodes' edges, and numbers them from 0.
    Its edges are mutual, unless the view's `directions` are given.
    """
    arcs = view.adjacency.arcs(nodes)
    heads = find(nodes, view.adjacency.neighbours[arcs])
    before = np.append(0, np.cumsum(heads >= 0))
    offsets = before[np.append(0, np.cumsum(view.adjacency.degrees(nodes)))]
    adjacency = Adjacency(frozen(offsets), frozen(heads[heads >= 0].astype(np.int32)))
    alone = View(Dataset(adjacency, NodeTable(view.nodes.ids.gather(nodes))))
    whole, arcs = view.subgraph, arcs[heads >= 0]
    if len(view.weights) and len(arcs):
        weights, roots = frozen(whole.weights[arcs]), frozen(whole.roots[arcs])
        alone = alone.weighted(view.weighting)
        alone.adopt(Subgraph(adjacency, weights, roots, whole.unit, weights.sum(), weights.max()))
    adopt_directions(alone, directions[arcs] if len(directions) else None)
    return alone


def links_to(view: View, members: Int32s, targets: Int32s) -> Generator[None, None, Floats]:
    """Each member's links to the targets or, with weights, the sum of theirs."""
    adjacency, is_target, sums = view.adjacency, flags_at(targets, view.node_count), []
    for nodes in runs_of(adjacency, members):
        arcs = adjacency.arcs(nodes)
        weights = view.weights[arcs] if len(view.weights) else np.ones(len(arcs))
        weights = weights * is_target[adjacency.neighbours[arcs]]
        tails = repeated(np.arange(len(nodes)), adjacency.degrees(nodes))
        sums.append(np.bincount(tails, weights, len(nodes)).astype(np.float64))
        yield
    return np.concatenate(sums)
