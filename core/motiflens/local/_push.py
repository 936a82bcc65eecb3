"""Deterministic PageRank push: MAPPR on motif weights, and PageRank-Nibble on edges."""

from collections.abc import Generator

from motiflens._adjacency import degree
from motiflens._arrays import Int32s
from motiflens._jit import kernel
from motiflens._streams import SLICE
from motiflens.local._diffusion import Round
from motiflens.local._settings import Settings
from motiflens.local._workspace import Workspace, deposit, dequeue, enqueue, peek, start_at
from motiflens.motifs._index import MotifIndex
from motiflens.motifs._rows import Rows, ensure_row, has_row, volume, weight

_ARC_COST = 4
_COARSEST = 2e-3
_REFINEMENT = 4  # each round divides the tolerance by this


@kernel
def push_mass(rows: Rows, space: Workspace, alpha: float, tolerance: float, budget: int) -> bool:
    """Push until each node's residual is below tolerance times its degree, or the budget ends.

    The test uses the plain degree so that a row is counted only for a node that is pushed.
    Triangles are counted here; at a row of larger cliques that is missing, it stops early.
    """
    adjacency = rows.adjacency
    while budget > 0:
        u = peek(space)
        if u < 0 or (rows.order > 3 and not has_row(rows, u)):
            return u < 0
        dequeue(space)
        budget -= ensure_row(rows, space.marks, u) + _ARC_COST * degree(adjacency, u)
        node = space.state[u]
        share = (1 - alpha) * node["waiting"] / ((rows.order - 1) * volume(rows, u))
        node["settled"] += alpha * node["waiting"]
        node["waiting"] = 0
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            if weight(rows, arc) > 0:
                v = adjacency.neighbours[arc]
                deposit(space, v, share * weight(rows, arc))
                if space.state[v]["waiting"] >= tolerance * degree(adjacency, v):
                    enqueue(space, v)
    return False


class Push:
    """Each round pushes the residual of the last one to a finer tolerance."""

    def __init__(
        self, index: MotifIndex, space: Workspace, sources: Int32s, settings: Settings
    ) -> None:
        self._index, self._rows, self._space, self._sources = index, index.rows, space, sources
        # A lazy walk that restarts with probability a has the PageRank of a plain walk that
        # restarts with 2a / (1 + a), which needs half the pushes.
        self._alpha = 2 * settings.alpha / (1 + settings.alpha)
        self._goal = self._tolerance = settings.epsilon
        while self._tolerance * _REFINEMENT <= _COARSEST:
            self._tolerance *= _REFINEMENT
        start_at(space, sources, 1 / len(sources))

    def next_round(self) -> Generator[None, None, Round]:
        yield from self._push()
        while self._stuck_at_sources():  # a hub spreads its mass too thin for the tolerance
            self._tolerance /= _REFINEMENT
            yield from self._push()
        nodes, reached = self._pushed(), self._tolerance
        self._tolerance /= _REFINEMENT
        pagerank = self._space.state["settled"][nodes]
        return Round(nodes, pagerank, reached, min(1.0, self._goal / reached))

    def _push(self) -> Generator[None, None, None]:
        space = self._space
        reached = space.reached()
        limits = self._tolerance * self._rows.adjacency.degrees(reached)
        start_at(space, reached[space.state["waiting"][reached] >= limits], 0.0)
        while not push_mass(self._rows, space, self._alpha, self._tolerance, SLICE):
            yield
            if self._rows.order > 3:  # all that are queued will be pushed
                yield from self._index.volumes(space.queued(), space.marks)

    def _pushed(self) -> Int32s:
        reached = self._space.reached()
        return reached[self._space.state["settled"][reached] > 0]

    def _stuck_at_sources(self) -> bool:
        return len(self._pushed()) == len(self._sources) < len(self._space.reached())
