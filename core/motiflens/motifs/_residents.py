"""The state of PSMC's peel (Lin et al., "Provable Higher-Order Graph Clustering").

A node's *resident* is (M + Mk - M1) / M. M counts the instances of the motif that it lies in, Mk
those that remain whole, and M1 those in which it alone remains. The lowest resident goes next.
"""

from typing import NamedTuple, Protocol

from motiflens.motifs._heap import Heap, lower, steps_taken
from motiflens.runtime import Int64s, inner

STEP_COST = 60  # of the heap, for one node
ARC_COST = 8


class Residents(NamedTuple):
    heap: Heap
    numerators: Int64s  # per node: M + Mk - M1
    volumes: Int64s  # per node: M
    cut_changes: Int64s  # per step


class Peeler(Protocol):
    """Peels nodes for one motif, and lowers the residents of the nodes that remain."""

    def advance(self, residents: Residents, budget: int) -> int:
        """Peel until the heap is empty or the budget is spent. Returns what is left of it."""

    @property
    def unfinished(self) -> float:
        """The share of the latest node's updates that is still to do."""


@inner
def record_step(residents: Residents, u: int) -> None:
    """Peeling u cuts its whole instances, and frees those in which it alone remained."""
    change = residents.numerators[u] - residents.volumes[u]
    residents.cut_changes[steps_taken(residents.heap) - 1] = change


@inner
def lower_resident(residents: Residents, v: int, loss: int) -> None:
    residents.numerators[v] -= loss
    lower(residents.heap, v, residents.numerators[v] / residents.volumes[v])
