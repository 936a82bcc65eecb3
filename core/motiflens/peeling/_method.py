"""What a peeling method is, and the parameters of a peel."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

from motiflens.graph import View
from motiflens.motifs import CLIQUES, Motif, motif_argument
from motiflens.peeling._trace import Step, Trace
from motiflens.runtime import Int32s

Peel = Generator[Step, None, Trace]
"""A running peeling method: it yields a `Step` after each slice, and returns its best trace."""


@dataclass(frozen=True)
class PeelMethod:
    """A peeling method's entry in the registry."""

    name: str
    title: str
    label: str  # in plain words, for a list of methods
    summary: str
    run: Callable[[View, Int32s, "PeelSettings"], Peel]  # given the scope's nodes, ascending
    bytes_an_edge: tuple[int, int]  # for a pairwise motif, and for any other
    tries_starts: bool = False  # whether it makes several passes, from different first nodes
    is_shortcut: bool = False  # whether it stands in for the exact peel, by bounds on cliques

    def takes(self, motif: Motif) -> bool:
        return motif in CLIQUES or not self.is_shortcut


@dataclass(frozen=True)
class PeelSettings:
    """The checked parameters of a peel. Make one with `peel_settings`."""

    motif: Motif
    method: PeelMethod
    scope: str
    starts: int | None  # None: as many as the budget allows
    random_seed: int

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments from which `peel_settings` would rebuild these settings."""
        others = {
            name: value for name, value in vars(self).items() if name not in ("method", "motif")
        }
        return {**motif_argument(self.motif), "method": self.method.name, **others}
