"""The triangle. A query counts the rows that it reaches, and other methods count all at once."""

from collections.abc import Generator

import numpy as np

from motiflens.motifs._all_triangles import count_all_rows
from motiflens.motifs._edge import EDGE
from motiflens.motifs._motif import Motif, Tally
from motiflens.motifs._pairwise import PairwiseIndex
from motiflens.motifs._rows import TRIANGLES, WEIGHTED_TRIANGLES
from motiflens.runtime import Floats, Int32s, Int64s, Ints


class TriangleIndex(PairwiseIndex):
    """The index for triangles, whose rows kernels can count as they reach them."""

    source = TRIANGLES

    def volumes(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        return (yield from self._count_rows(nodes)).astype(np.int64)

    def fill(self) -> Generator[float, None, None]:
        if not self.is_complete:
            yield from count_all_rows(self.rows)
            self._advance(Tally(self.adjacency.node_count, int(self.known_volumes().sum())))
        yield 1.0

    def weights(self, arcs: Int64s | slice) -> Ints:
        return self.rows.weights[arcs]


class WeightedTriangleIndex(PairwiseIndex):
    """Each triangle weighs the geometric mean of its edges' weights."""

    source = WEIGHTED_TRIANGLES

    def volumes(self, nodes: Int32s) -> Generator[None, None, Floats]:
        return self._count_rows(nodes)

    def known_volumes(self) -> Floats:
        return np.where(self.rows.volumes > 0, self.rows.real_volumes, -1)


TRIANGLE = Motif(
    "triangle",
    "triangle",
    3,
    ((0, 1), (0, 2), (1, 2)),
    TriangleIndex,
    EDGE,
    bytes_an_edge=18,
    weighted_index_class=WeightedTriangleIndex,
    summary="groups of 3 nodes that are all linked",
    caption="3",
)
