"""A ranking of nodes, with the cut and volume of each of its prefixes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motiflens.motifs import MotifIndex
from motiflens.runtime import Flags, Floats, Int32s, Int64s, frozen


@dataclass(frozen=True, eq=False)
class Sweep:
    """Entry i of each array is about `nodes[i]`, or about the set `nodes[:i + 1]`."""

    order: int
    seed_count: int  # the seeds come first, and no cut parts them
    nodes: Int32s
    scores: Floats
    cuts: Int64s
    volumes: Int64s
    total: int  # the graph's volume, or a lower bound on it
    total_is_exact: bool
    smallest: int = 1  # shorter prefixes were not counted

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def sizes(self) -> range:
        """Where it can be cut."""
        return range(max(self.seed_count, self.smallest), len(self) + 1)

    @cached_property
    def own_volumes(self) -> Int64s:
        """Each node's own."""
        own = self.volumes.copy()
        own[1:] -= self.volumes[:-1]
        return frozen(own)

    @cached_property
    def settled(self) -> Flags:
        """Where the conductance is exact. The bound settles any set with under half of it."""
        return frozen(self.total_is_exact | (2 * self.volumes <= self.total))

    @cached_property
    def conductances(self) -> Floats:
        """NaN where undefined. Where not settled, the set is taken to be the smaller side."""
        smaller = np.minimum(self.volumes, self.total - self.volumes)
        smaller = np.where(self.settled, smaller, self.volumes)
        undefined = np.full(len(self), np.nan)
        return frozen(np.divide(self.cuts, smaller, out=undefined, where=smaller > 0))

    def updated(self, index: MotifIndex) -> "Sweep":
        """The same sweep, with what the index now knows of the graph's volume."""
        if self.settled[-1]:
            return self
        total, exact = index.total_volume(self.nodes, self.own_volumes)
        return replace(self, total=total, total_is_exact=exact)
