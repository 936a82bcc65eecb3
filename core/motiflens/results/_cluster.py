"""The result of a clustering method."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from motiflens.results._sweep import Sweep
from motiflens.runtime import Floats, InputError, Int32s, counted, frozen


class Curve(NamedTuple):
    """Every cut that was considered: entry i is about the first i + 1 ranked nodes."""

    sizes: Int32s
    conductances: Floats  # NaN where undefined


@dataclass(frozen=True, eq=False, repr=False)
class Cluster:
    """A set of nodes with its exact cut and volume: one point of a sweep curve."""

    _sweep: Sweep
    size: int
    method: str
    epsilon: float | None = None  # the tolerance that the ranking meets so far
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0  # spent in the method, not between its snapshots
    notes: tuple[str, ...] = ()
    _dips: tuple[int, ...] = field(default=())  # sizes worth offering, the rule's own first
    _part_size: int | None = None  # of the part that it was measured in, which a project forgets

    @property
    def members(self) -> list[str]:
        """Node ids: the seeds, then by falling score. After a peel, farthest from the cut first."""
        return self._sweep.view.nodes.ids_of(member_nodes(self))

    @property
    def seeds(self) -> list[str]:
        return self._sweep.view.nodes.ids_of(seed_nodes(self))

    @property
    def scores(self) -> Floats:
        """What the method ranked each member by: for most, its PageRank over its volume."""
        return self._sweep.scores[: self.size]

    @property
    def order(self) -> int:
        """The number of nodes in the motif."""
        return self._sweep.motif.size

    @property
    def motif(self) -> str:
        """The name of the motif that cut, volume and conductance count, such as "triangle"."""
        return self._sweep.motif.name

    @property
    def cut(self) -> int:
        """Motifs with members both inside and outside."""
        return int(self._sweep.cuts[self.size - 1])

    @property
    def volume(self) -> int:
        """The sum over the members of the motifs they lie in."""
        return int(self._sweep.volumes[self.size - 1])

    @property
    def conductance(self) -> float | None:
        """Cut over the smaller side's volume; None where that is zero."""
        value = float(self._sweep.conductances[self.size - 1])
        return None if math.isnan(value) else value

    @property
    def provisional(self) -> bool:
        """Whether the rest of the graph may yet prove the smaller side. Never so once final."""
        return not self._sweep.settled[self.size - 1]

    @property
    def curve(self) -> Curve:
        sizes = np.arange(1, len(self._sweep) + 1, dtype=np.int32)
        return Curve(frozen(sizes), self._sweep.conductances)

    @property
    def alternatives(self) -> list["Cluster"]:
        """Up to three other dips of the curve, best first."""
        return [self.at(size) for size in self._dips if size != self.size][:3]

    def at(self, size: int) -> "Cluster":
        """The same ranking, cut after `size` nodes."""
        if size not in (sizes := self._sweep.sizes):
            limits = f"from {sizes[0]:,} to {sizes[-1]:,}"
            raise InputError(f"The size must be {limits}, not {size}.")
        return replace(self, size=int(size))

    def __len__(self) -> int:
        return self.size

    def __repr__(self) -> str:
        size = counted(self.size, "node")
        return f"<Cluster of {size}, order {self.order}, conductance {self.conductance}>"


def sweep_of(cluster: Cluster) -> Sweep:
    """The ranking that a cluster is cut from, which also holds its view and its motif."""
    return cluster._sweep


def member_nodes(cluster: Cluster) -> Int32s:
    return cluster._sweep.nodes[: cluster.size]


def seed_nodes(cluster: Cluster) -> Int32s:
    return cluster._sweep.nodes[: cluster._sweep.seed_count]


def good_sizes(cluster: Cluster) -> tuple[int, ...]:
    """The cuts worth offering, beginning with the one that the method chose."""
    return cluster._dips


def part_size(cluster: Cluster) -> int | None:
    """How many nodes were split to find it, if those were not the whole graph."""
    return cluster._part_size


def refreshed(cluster: Cluster) -> Cluster:
    """The same cluster, with what the index has learnt since about the view's volume."""
    return replace(cluster, _sweep=cluster._sweep.updated())
