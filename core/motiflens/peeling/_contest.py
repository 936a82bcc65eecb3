"""Which motif? Peeling by each, beside what the same peel finds in a shuffled graph.

A rare motif splits any graph well, since few instances hold its island together. So a motif is
ranked by how far its conductance lies below that of the shuffled graph. If the shuffle makes it
commoner, that would still favour it, and its lead is cut in proportion.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from motiflens.graph import View, with_shuffled_directions, with_shuffled_edges
from motiflens.motifs import Motif, count_instances, find_islands
from motiflens.peeling._method import PeelSettings
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._stream import run_peel
from motiflens.runtime import meanwhile, silent

_MOST_SHUFFLES = 5
_SHUFFLED_EDGES = 100_000  # in all shuffles together, unless one has more
_COMPARABLE = 0.1  # of the real island's nodes, which a shuffled graph's island must have
PATIENCE = 30.0
"""The seconds after which a peel is given up, with those of the motifs that contain its own."""


@dataclass(frozen=True)
class Entry:
    """How one motif did."""

    settings: PeelSettings
    peeling: Peeling
    conductance: float
    shuffled: float | None  # the shuffled graphs' mean; None if they have too few instances
    abundance: float  # its instances, over the shuffled graphs' mean

    @property
    def lead(self) -> float:
        if self.shuffled is None:
            return -math.inf
        gap = self.shuffled - self.conductance
        return min(gap, gap * self.abundance) if gap > 0 else gap


@dataclass(frozen=True)
class Contest:
    """A snapshot of the ranking."""

    entries: tuple[Entry, ...] = ()  # best first
    too_slow: tuple[Motif, ...] = ()
    peeling_by: Motif | None = None  # None at the end
    progress: float = 0.0


class _TooSlow(Exception):
    pass


def run_contest(view: View, motifs: Sequence[Motif], chosen: PeelSettings) -> Iterator[Contest]:
    """Rank the motifs by peeling each one's largest island, and skip those that do not occur.

    The method in `chosen` must take every motif.
    """
    contest = Contest()
    yield from meanwhile(view.prepare(), contest)
    shuffles = _Shuffles(view, chosen.random_seed)
    for done, motif in enumerate(motifs):
        contest = replace(contest, peeling_by=motif, progress=done / len(motifs))
        try:
            if motif.fallback in contest.too_slow:
                raise _TooSlow
            settings = replace(chosen, motif=motif, scope="largest")
            entry = yield from meanwhile(_entry(view, settings, shuffles), contest)
        except _TooSlow:
            contest = replace(contest, too_slow=(*contest.too_slow, motif))
            continue
        if entry is not None:
            ranked = sorted((*contest.entries, entry), key=lambda it: -it.lead)
            contest = replace(contest, entries=tuple(ranked))
    yield replace(contest, peeling_by=None, progress=1.0)


class _Shuffles:
    """A view's shuffled graphs, which the motifs share."""

    def __init__(self, view: View, random_seed: int) -> None:
        self._view, self._random_seed = view, random_seed
        self._made: dict[bool, list[View]] = {}

    def suited_to(self, motif: Motif) -> Generator[None, None, list[View]]:
        if motif.is_directed not in self._made:
            shuffle = with_shuffled_directions if motif.is_directed else with_shuffled_edges
            chance, made = np.random.default_rng(self._random_seed), []
            for _ in range(min(max(_SHUFFLED_EDGES // self._view.edge_count, 1), _MOST_SHUFFLES)):
                made.append((yield from shuffle(self._view, chance)))
            self._made[motif.is_directed] = made
        return self._made[motif.is_directed]


def _entry(
    view: View, chosen: PeelSettings, shuffles: _Shuffles
) -> Generator[None, None, Entry | None]:
    motif = chosen.motif
    size = yield from _largest_island(view, motif)
    if size == 0:
        return None
    peeling, conductance = yield from _peeled(view, chosen)
    graphs, by_chance, counts = (yield from shuffles.suited_to(motif)), [], []
    for shuffled in graphs:
        if (yield from _largest_island(shuffled, motif)) >= max(_COMPARABLE * size, 3 * motif.size):
            by_chance.append((yield from _peeled(shuffled, chosen))[1])
            counts.append((yield from silent(count_instances(shuffled, motif))))
    if 2 * len(by_chance) <= len(graphs):
        return Entry(chosen, peeling, conductance, None, math.inf)
    count = yield from silent(count_instances(view, motif))
    return Entry(chosen, peeling, conductance, fmean(by_chance), count / fmean(counts))


def _largest_island(view: View, motif: Motif) -> Generator[None, None, int]:
    islands = yield from silent(find_islands(view, motif))
    return int(islands.sizes.max(initial=0))


def _peeled(view: View, chosen: PeelSettings) -> Generator[None, None, tuple[Peeling, float]]:
    for peeling in run_peel(view, chosen):
        if peeling.seconds > PATIENCE and not peeling.final:
            raise _TooSlow
        yield
    assert peeling.cluster is not None
    assert peeling.cluster.conductance is not None
    return peeling, peeling.cluster.conductance
