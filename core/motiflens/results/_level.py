"""One level of a map: a partition of the nodes into communities, with their scores."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motiflens.runtime import (
    Amounts,
    Flags,
    Floats,
    Int32s,
    Int64s,
    frozen,
    own_fields,
    restore_frozen,
)

HUBS = 3  # of each community


@dataclass(frozen=True, eq=False, repr=False)
class Level:
    """One partition of a map, with each community's hubs, cut and volume.

    Communities are numbered from 0, the largest first. Users see those numbers plus one.
    """

    numbers: Int32s  # each node's community; -1 for a node that is not in the view
    hubs: Int32s  # a row for each community: the members with most links inside it, or -1
    cuts: Amounts  # like the volumes, by the map's motif and in its index's unit
    volumes: Amounts
    is_minor: Flags  # one or two nodes, or within a tiny component
    step: int  # which of the method's resolutions gave it, from 0
    surprise: float  # how unlikely it is by chance
    steadiness: Floats | None = None  # the mean Jaccard similarity with other runs' best match

    __getstate__, __setstate__ = own_fields, restore_frozen

    def __len__(self) -> int:
        return len(self.cuts)

    @cached_property
    def sizes(self) -> Int64s:
        return frozen(np.bincount(self.numbers + 1, minlength=len(self) + 1)[1:])

    @cached_property
    def conductances(self) -> Floats:
        """Each community's conductance; NaN where it or the rest has no volume."""
        before = np.cumsum(np.append(0, self.volumes[:-1]))
        after = np.cumsum(np.append(0, self.volumes[:0:-1]))[::-1]  # subtracting would lose digits
        smaller = np.minimum(self.volumes, before + after)
        return frozen(np.divide(self.cuts, smaller, np.full(len(self), np.nan), where=smaller > 0))

    def members(self, community: int) -> Int32s:
        return np.flatnonzero(self.numbers == community).astype(np.int32)

    def within(self, coarser: "Level") -> Int32s:
        """For each community, the one of a coarser level that holds it."""
        return coarser.numbers[self.hubs[:, 0]]
