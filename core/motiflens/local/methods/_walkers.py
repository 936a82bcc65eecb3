"""The Multi-Walker Chain: walkers that pull each other back, in place of a fixed restart."""

import math
from collections.abc import Generator

import numpy as np

from motiflens.graph import degree
from motiflens.local.methods._diffusion import Diffusion, Method, Round
from motiflens.local.reach._workspace import Workspace, deposit, start_at
from motiflens.motifs import EDGE, Rows, strength, weight
from motiflens.runtime import SLICE, Floats, Int32s, kernel

WALKERS = 5
_FORGOTTEN = 0.02  # the chain ends when the chance that a walker has never jumped falls to this
_ROUNDS = 3
_REFINEMENT = 4


@kernel
def _walk(rows: Rows, space: Workspace, nodes: Int32s, masses: Floats, budget: int) -> int:
    """Send each node's mass one step on. Returns how many nodes were done within the budget."""
    adjacency, done = rows.adjacency, 0
    while done < len(nodes) and budget > 0:
        u = nodes[done]
        share = masses[done] / strength(rows, u)
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            if weight(rows, arc) > 0:
                deposit(space, adjacency.neighbours[arc], share * weight(rows, arc))
        budget -= 4 * degree(adjacency, u)
        done += 1
    return done


def _influential(chances: Floats) -> Floats:
    """The uniform distribution on a walker's most likely nodes, its *influential* nodes."""
    likeliest = chances >= chances.max() * (1 - 1e-9)
    return np.asarray(likeliest / likeliest.sum(), np.float64)


def _mean(vectors: list[Floats], length: int) -> Floats:
    total = np.zeros(length)
    for vector in vectors:
        total[: len(vector)] += vector
    return total / len(vectors)


class WalkerChain(Diffusion):
    """In turn, each walker takes a step or, with chance α, jumps to the others' likeliest nodes.

    A walker is its chance of being at each node, in the order in which nodes were reached.
    """

    def _start(self) -> None:
        adjacency, sources, settings = self._view.adjacency, self._sources, self._settings
        self._alpha = settings.alpha
        start_at(self._space, sources, 0.0)
        self._walkers = [np.full(len(sources), 1 / len(sources))] * WALKERS
        self._pulls = list(self._walkers)
        self._moved = np.ones(len(sources), np.bool_)
        steps = math.log(_FORGOTTEN) / math.log(1 - settings.alpha)
        self._steps, self._rounds = math.ceil(steps / _ROUNDS), 0
        # A hub spreads its mass thin: its neighbours must still be able to pass theirs on.
        nearest = adjacency.degrees(adjacency.neighbours[adjacency.arcs(sources)])
        thinnest = (1 - settings.alpha) / (len(nearest) * float(np.median(nearest)))
        self._tolerance = min(settings.epsilon, thinnest / _REFINEMENT)

    def next_round(self) -> Generator[None, None, Round]:
        """Run a round.

        A score is the walkers' mean over the last two turns, as a walk may oscillate.
        """
        turns: list[Floats] = []
        for _ in range(max(self._steps, 2)):
            for walker in range(WALKERS):
                yield from self._step(walker)
            turns = [*turns[-WALKERS:], *self._walkers]
        self._rounds += 1
        moved = np.flatnonzero(self._moved)
        scores = _mean(turns, len(self._space.reached()))[moved]
        return Round(self._space.reached()[moved], scores, self._tolerance, self._rounds / _ROUNDS)

    def _step(self, walker: int) -> Generator[None, None, None]:
        """Move one walker by a step.

        Mass below the tolerance times its node's degree stays in place.
        """
        space, rows, chances = self._space, self._index.rows, self._walkers[walker]
        nodes = space.reached()[: len(chances)]
        moves = chances >= self._tolerance * rows.adjacency.degrees(nodes)
        movers, masses, done = nodes[moves], chances[moves], 0
        if not self._index.is_complete:
            yield from self._index.volumes(movers)
        while done < len(movers):
            done += _walk(rows, space, movers[done:], masses[done:], SLICE)
            yield
        reached = space.reached()
        walked = space.state["waiting"][reached]
        space.state["waiting"][reached] = 0
        walked[: len(chances)] += chances * ~moves
        pull = _mean(self._pulls[:walker] + self._pulls[walker + 1 :], len(reached))
        self._walkers[walker] = (1 - self._alpha) * walked + self._alpha * pull
        self._pulls[walker] = _influential(self._walkers[walker])
        self._moved = np.pad(self._moved, (0, len(reached) - len(self._moved)))
        self._moved[: len(moves)] |= moves


WALKER_CHAIN = Method(
    "walkers",
    "Multi-Walker Chain",
    WalkerChain,
    EDGE,
    alpha=0.2,
    epsilon=1e-4,
    takes_any_motif=True,
)
