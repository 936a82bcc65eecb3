"""How closely each edge ties its ends, for a map: by its weight, and by the motifs around it."""

import math
from collections.abc import Generator

import numpy as np

from motiflens.graph import View, arc_blocks
from motiflens.mapping._network import Network
from motiflens.motifs import Motif

_FAINTEST = 1e-30  # a fainter tie would be lost in single precision


def tied_network(view: View, motif: Motif) -> Generator[None, None, Network]:
    """The view's edges with their ties. The motif's rows must all be known.

    A tie is the geometric mean of the edge's weight and of its ends' similarity, which is
    (companions + 2 × weight) / √((d(u) + 1)(d(v) + 1)). An edge's *companions* are its triangles
    or, for a larger motif, the nodes that its instances would need if those were all linked.
    """
    adjacency, index, others = view.adjacency, motif.index(view), motif.size - 2
    ties, closed = np.empty(len(adjacency.neighbours), np.float32), adjacency.degrees() + 1.0
    is_weighted, scales = len(view.weights) > 0, closed**-0.5
    mean = view.subgraph.total / len(ties) if is_weighted else 1.0
    for block in arc_blocks(adjacency):
        tie = weights = view.weights[block.arcs] / mean if is_weighted else 1.0
        if others:
            companions = index.weights(block.arcs).astype(np.float64)
            if others > 1:
                companions = (companions * math.factorial(others)) ** (1 / others)
            companions *= 1 / mean if motif.uses_weights(view) else weights
            closeness = block.at_tails(scales) * scales.take(block.heads)
            tie = np.sqrt(weights * (companions + 2 * weights) * closeness)
        ties[block.arcs] = np.maximum(tie, _FAINTEST)
        yield
    return Network(adjacency, ties)
