"""What a seeded method is: a way of spreading out from the seeds, and its parameters."""

from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from motiflens.graph import View
from motiflens.local.cuts._cohesion import Cohesion, Surroundings
from motiflens.local.reach._ranking import evened_out, grow
from motiflens.local.reach._reach import reach_of
from motiflens.local.reach._ties import grow_along_ties
from motiflens.local.reach._workspace import Workspace
from motiflens.motifs import Motif, motif_argument
from motiflens.results import Cluster, Sweep, settle, sweep_in_order
from motiflens.runtime import Floats, Int32s

NEARLY = 0.99  # the progress reported while a query runs extra rounds


class Round(NamedTuple):
    """Personalised PageRank so far, at the nodes worth sweeping, with the sources first."""

    nodes: Int32s
    pagerank: Floats
    epsilon: float  # the tolerance that this round meets
    progress: float  # 1 in the last round


class Diffusion(ABC):
    """One query's spread from its sources. The cluster is measured by `motif`."""

    needs_motif = True  # whether it can spread only from seeds that lie in the motif
    cuts_by_cohesion = False  # or else by the motif's conductance and the size alone
    reviews_from = 1.0  # the progress from which rounds are cut even if nobody watches

    def __init__(
        self, view: View, motif: Motif, space: Workspace, sources: Int32s, settings: "QuerySettings"
    ) -> None:
        self._view, self._motif, self._index = view, motif, motif.index(view)
        self._space, self._sources, self._settings = space, sources, settings
        self._start()

    @abstractmethod
    def _start(self) -> None:
        """Put the first mass or walks on the sources."""

    @abstractmethod
    def next_round(self) -> Generator[None, None, Round]:
        """Add a round of work to all earlier ones, pausing after each slice."""

    def sweep(
        self, spread: Round, seed_count: int
    ) -> Generator[None, None, tuple[Sweep, Cohesion | None]]:
        """Rank and sweep a round. Also returns the prefixes' cohesion, if that is to cut it."""
        view, motif, cohesion = self._view, self._motif, None
        reach = yield from reach_of(view, self._space, spread.nodes)
        if self.cuts_by_cohesion and not motif.is_directed:  # cohesion is blind to direction
            ranking = yield from grow_along_ties(view, reach, seed_count, spread.pagerank)
            around = yield from Surroundings.of(view, reach, seed_count, spread.pagerank)
            ranking, cohesion = around.cut(ranking)
            scores = evened_out(spread.pagerank[ranking.places], seed_count)
        else:
            volumes = yield from motif.index(view).volumes(reach.nodes)
            per_volume = spread.pagerank / np.where(volumes > 0, volumes, 1)
            ranking = yield from grow(reach, seed_count, per_volume)
            scores = ranking.scores
        nodes = reach.nodes[ranking.places]
        swept = yield from sweep_in_order(view, motif, nodes, scores, seed_count)
        if spread.progress >= self.reviews_from:
            swept = yield from settle(swept)
        return swept, cohesion

    def review(self, cluster: Cluster) -> Cluster:
        """Look at a round's cluster. A final one may be made unfinished, to get another round."""
        return cluster


@dataclass(frozen=True)
class Method:
    """A seeded method's entry in the registry."""

    name: str
    title: str
    diffusion: type[Diffusion]
    motif: Motif  # the default motif
    alpha: float
    epsilon: float
    takes_any_motif: bool = False
    takes_directed: bool = False  # whether it takes the directed triangles too
    is_random: bool = False  # whether `delta` and `random_seed` matter
    smallest_epsilon: float = 1e-12

    def takes(self, motif: Motif) -> bool:
        is_directed_triangle = motif.is_directed and motif.is_pairwise
        return (
            self.takes_any_motif
            or motif == self.motif
            or (self.takes_directed and is_directed_triangle)
        )


@dataclass(frozen=True)
class QuerySettings:
    """The checked parameters of a query, with defaults filled in.

    Make one with `query_settings`.
    """

    method: Method
    motif: Motif
    cut: str
    alpha: float
    epsilon: float
    delta: float
    random_seed: int
    tighten: bool = False

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments from which `query_settings` would rebuild these settings."""
        others = {
            name: value for name, value in vars(self).items() if name not in ("method", "motif")
        }
        return {"method": self.method.name, **motif_argument(self.motif), **others}
