"""Motifs whose rows are quick to count all at once, and then give the islands and the volumes."""

from collections.abc import Generator
from dataclasses import dataclass

from motiflens.graph import degree
from motiflens.motifs._islands import unite
from motiflens.motifs._motif import Census, MotifIndex
from motiflens.motifs._rows import Rows, weight
from motiflens.runtime import SLICE, Amounts, Int32s, kernel, relay, silent


@kernel
def _join_by_weights(rows: Rows, parents: Int32s, u: int, budget: int) -> int:
    adjacency = rows.adjacency
    while u < len(parents) and budget > 0:
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            if adjacency.neighbours[arc] > u:
                break
            if weight(rows, arc) > 0:
                unite(parents, u, adjacency.neighbours[arc])
        budget -= 2 * (1 + degree(adjacency, u))
        u += 1
    return u


@dataclass
class _FullCensus:
    """The census of a full index, which has nothing left to count."""

    volumes: Amounts

    def count_touching(self, nodes: Int32s) -> Generator[float, None, None]:
        yield from ()

    def count_rest(self) -> Generator[float, None, None]:
        yield from ()


class FilledIndex(MotifIndex):
    """An index that fills itself before a peel."""

    def join_islands(self, parents: Int32s) -> Generator[tuple[float, bool], None, None]:
        yield from relay(self.fill(), lambda share: (0.9 * share, self.tally.volume > 0))
        done = 0
        while done < len(parents):
            done = _join_by_weights(self.rows, parents, done, SLICE)
            yield 0.9 + 0.1 * done / len(parents), self.tally.volume > 0

    def census(self, scope: Int32s) -> Generator[None, None, Census]:
        yield from silent(self.fill())
        return _FullCensus(self.known_volumes())
