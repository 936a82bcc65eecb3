"""The state of PSMC's peel (Lin et al., "Provable Higher-Order Graph Clustering").

A node's *resident* is (M + Mk - M1) / M. M counts the instances of the motif that it lies in, Mk
those that remain whole, and M1 those in which it alone remains. The lowest resident goes next.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from motiflens.motifs._heap import Heap, lower, steps_taken
from motiflens.runtime import Amounts, inner

STEP_COST = 60  # the heap's work for one peeled node
ARC_COST = 8


class Residents(NamedTuple):
    """The state of a peel: the heap of residents, and the counts that they are computed from."""

    heap: Heap
    numerators: Amounts  # per node: M + Mk - M1
    volumes: Amounts  # per node: M
    cut_changes: Amounts  # per step: the change in the cut


class Peeler(Protocol):
    """Peels nodes for one motif, and lowers the residents of the nodes that remain."""

    def advance(self, residents: Residents, budget: int) -> int:
        """Peel until the heap is empty or the budget is spent. Returns what is left of it."""

    @property
    def unfinished(self) -> float:
        """The share of the latest node's updates that is still to do."""


class KernelPeeler(NamedTuple):
    """A `Peeler` that is one kernel, for motifs where a single node is little of the work."""

    peel: Callable[[Residents, int], int]
    unfinished: float = 0.0

    def advance(self, residents: Residents, budget: int) -> int:
        return self.peel(residents, budget)


@inner
def record_step(residents: Residents, u: int) -> None:
    """Record the change in the cut as u is peeled.

    Its whole instances become cut, and those in which it alone remained are cut no longer.
    """
    change = residents.numerators[u] - residents.volumes[u]
    residents.cut_changes[steps_taken(residents.heap) - 1] = change


@inner
def lower_resident(residents: Residents, v: int, loss: float) -> None:
    """Subtract `loss` from the numerator of v's resident, and update the heap."""
    residents.numerators[v] -= loss
    lower(residents.heap, v, residents.numerators[v] / residents.volumes[v])
