"""The triangle. A query counts the rows that it reaches, and other methods count all at once."""

from collections.abc import Generator

import numpy as np

from motiflens.motifs._all_triangles import count_all_rows
from motiflens.motifs._edge import EDGE
from motiflens.motifs._motif import Motif, Tally
from motiflens.motifs._pairwise import PairwiseIndex
from motiflens.motifs._rows import TRIANGLES, count_rows
from motiflens.runtime import SLICE, Int32s, Int64s, Ints


class TriangleIndex(PairwiseIndex):
    """The index for triangles, whose rows kernels can count as they reach them."""

    source = TRIANGLES

    def volumes(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        nodes, marks = nodes.astype(np.int32), self._take_marks()
        volumes, done = np.empty(len(nodes), np.int64), 0
        while True:
            done += count_rows(self.rows, marks, nodes[done:], volumes[done:], SLICE)
            if done == len(nodes):
                self._idle_marks.append(marks)
                return volumes
            yield

    def fill(self) -> Generator[float, None, None]:
        if not self.is_complete:
            yield from count_all_rows(self.rows)
            self._advance(Tally(self.adjacency.node_count, int(self.known_volumes().sum())))
        yield 1.0

    def weights(self, arcs: Int64s) -> Ints:
        return self.rows.weights[arcs]


TRIANGLE = Motif(
    "triangle", "triangle", 3, ((0, 1), (0, 2), (1, 2)), TriangleIndex, EDGE, bytes_an_edge=18
)
