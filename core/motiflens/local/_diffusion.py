"""What the sweep needs from a way of spreading out from the seeds."""

from collections.abc import Generator
from typing import NamedTuple, Protocol

from motiflens.runtime import Floats, Int32s


class Round(NamedTuple):
    """Personalised PageRank so far, at the nodes worth sweeping, with the sources first."""

    nodes: Int32s
    pagerank: Floats
    epsilon: float  # the tolerance that this round meets
    progress: float  # 1 in the last round


class Diffusion(Protocol):
    def next_round(self) -> Generator[None, None, Round]:
        """Add a round of work to all earlier ones, pausing after each slice."""
