"""What a seeded method is: a way of spreading out from the seeds, and its parameters."""

from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, NamedTuple

from motiflens.graph import View
from motiflens.local._ranking import sweep_by_score
from motiflens.local._workspace import Workspace
from motiflens.motifs import Motif, motif_argument
from motiflens.results import Sweep, settle
from motiflens.runtime import Floats, Int32s


class Round(NamedTuple):
    """Personalised PageRank so far, at the nodes worth sweeping, with the sources first."""

    nodes: Int32s
    pagerank: Floats
    epsilon: float  # the tolerance that this round meets
    progress: float  # 1 in the last round


class Diffusion(ABC):
    """One query's spread from its sources. The cluster is measured by `motif`."""

    needs_motif = True  # whether it can spread only from seeds that lie in the motif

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
    ) -> Generator[None, None, tuple[Sweep, Floats | None]]:
        """Rank and sweep a round. Also returns each prefix's cost, if the method has its own."""
        view, motif = self._view, self._motif
        swept = yield from sweep_by_score(view, motif, seed_count, spread.nodes, spread.pagerank)
        return ((yield from settle(swept)) if spread.progress >= 1 else swept), None

    def goes_on(self, swept: Sweep) -> bool:
        """Whether to add a round after the last that was planned, having seen its sweep."""
        return False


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
    is_random: bool = False  # whether `delta` and `random_seed` matter
    smallest_epsilon: float = 1e-12

    def takes(self, motif: Motif) -> bool:
        return self.takes_any_motif or motif == self.motif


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
