"""The edge as a motif: every arc weighs 1, and a node's volume is its degree."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View
from motiflens.motifs._motif import Motif, Tally
from motiflens.motifs._pairwise import PairwiseIndex
from motiflens.motifs._rows import UNIT, WEIGHTED_EDGES
from motiflens.runtime import Floats, Int32s, Int64s, Ints, finish


class EdgeIndex(PairwiseIndex):
    """The index for edges, which is complete from the start."""

    source = UNIT

    def __init__(self, view: View, motif: Motif) -> None:
        super().__init__(view, motif)
        self.tally = Tally(self.adjacency.node_count, len(self.adjacency.neighbours))

    def volumes(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        yield from ()
        return self.adjacency.degrees(nodes)

    def known_volumes(self) -> Int64s:
        return self.adjacency.degrees()

    def weights(self, arcs: Int64s | slice) -> Ints:
        return np.ones(arcs.stop - arcs.start if isinstance(arcs, slice) else len(arcs), np.int32)


class WeightedEdgeIndex(PairwiseIndex):
    """A node's volume is its strength: the sum of its edges' weights."""

    source = WEIGHTED_EDGES

    def __init__(self, view: View, motif: Motif) -> None:
        super().__init__(view, motif)
        self.tally = Tally(self.adjacency.node_count, view.subgraph.total)

    def volumes(self, nodes: Int32s) -> Generator[None, None, Floats]:
        return self._count_rows(nodes)

    def known_volumes(self) -> Floats:
        return finish(self.volumes(np.arange(self.adjacency.node_count, dtype=np.int32)))

    def weights(self, arcs: Int64s | slice) -> Floats:
        return self.rows.edge_weights[arcs]


EDGE = Motif(
    "edge",
    "edge",
    2,
    ((0, 1),),
    EdgeIndex,
    fallback=None,
    weighted_index_class=WeightedEdgeIndex,
    summary="pairs of linked nodes",
    caption="2",
)
