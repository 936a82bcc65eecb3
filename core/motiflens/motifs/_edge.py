"""The edge as a motif: every arc weighs 1, and a node's volume is its degree."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View
from motiflens.motifs._motif import Motif, Tally
from motiflens.motifs._pairwise import PairwiseIndex
from motiflens.motifs._rows import UNIT
from motiflens.runtime import Int32s, Int64s, Ints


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

    def weights(self, arcs: Int64s) -> Ints:
        return np.ones(len(arcs), np.int32)


EDGE = Motif("edge", "edge", 2, ((0, 1),), EdgeIndex, fallback=None)
