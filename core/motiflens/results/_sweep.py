"""A ranking of nodes, with the cut and volume of each of its prefixes."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from motiflens.graph import View, in_users_terms
from motiflens.motifs import Motif
from motiflens.runtime import Amounts, Flags, Floats, Int32s, frozen, own_fields, restore_frozen

_NOISE = 1e-13  # what rounding can leave of a total volume, as a share of it


@dataclass(frozen=True, eq=False)
class Sweep:
    """A ranking with each prefix's cut and volume.

    Entry i of each array is about `nodes[i]`, or about the set `nodes[:i + 1]`.
    """

    view: View
    motif: Motif  # what the cuts and volumes count
    seed_count: int  # the seeds come first, and no cut separates them
    nodes: Int32s
    scores: Floats
    cuts: Amounts
    volumes: Amounts
    total: float  # the view's volume, or a lower bound on it
    total_is_exact: bool
    smallest: int = 1  # the shortest prefix whose cut and volume are known
    unit: float | None = None  # the weight that cuts and volumes are multiples of; None: counts

    __getstate__, __setstate__ = own_fields, restore_frozen

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def sizes(self) -> range:
        """The prefix sizes at which the sweep can be cut."""
        return range(max(self.seed_count, self.smallest), len(self) + 1)

    @cached_property
    def own_volumes(self) -> Amounts:
        """The volume of each single node."""
        own = self.volumes.copy()
        own[1:] -= self.volumes[:-1]
        return frozen(own)

    @cached_property
    def settled(self) -> Flags:
        """Flags the prefixes whose conductance is exact.

        That holds if `total` is exact, or if the prefix has at most half of it.
        """
        return frozen(self.total_is_exact | (2 * self.volumes <= self.total))

    @property
    def rest(self) -> Amounts:
        """The volume outside each prefix, as far as `total` knows."""
        rest = self.total - self.volumes
        return rest if self.unit is None else np.where(rest > _NOISE * self.total, rest, 0)

    def in_users_terms(self, amount: Any) -> float:
        """A cut or volume as a count or, with weights, as a sum of the user's."""
        return int(amount) if self.unit is None else float(in_users_terms(amount, self.unit))

    @cached_property
    def conductances(self) -> Floats:
        """Each prefix's conductance, or NaN. One not `settled` is taken to be the smaller side."""
        smaller = np.minimum(self.volumes, self.rest)
        smaller = np.where(self.settled, smaller, self.volumes)
        undefined = np.full(len(self), np.nan)
        return frozen(np.divide(self.cuts, smaller, out=undefined, where=smaller > 0))

    def updated(self) -> "Sweep":
        """The sweep with the index's latest bound on the view's total volume."""
        if self.settled[-1]:
            return self
        total, exact = self.motif.index(self.view).total_volume(self.nodes, self.own_volumes)
        return replace(self, total=max(total, self.total), total_is_exact=exact)


def sweep_in_order(
    view: View, motif: Motif, nodes: Int32s, scores: Floats, seed_count: int
) -> Generator[None, None, Sweep]:
    """Count the exact cut and volume of every prefix of these nodes."""
    index, nodes = motif.index(view), nodes.astype(np.int32)
    volumes = yield from index.volumes(nodes)
    cuts = yield from index.prefix_cuts(nodes)
    arrays = frozen(nodes), frozen(scores), frozen(cuts), frozen(volumes.cumsum())
    return Sweep(
        view, motif, seed_count, *arrays, *index.total_volume(nodes, volumes), unit=motif.unit(view)
    )


def settle(swept: Sweep) -> Generator[None, None, Sweep]:
    """Count just enough more of the view to know the smaller side of every cut."""
    while not (swept := swept.updated()).settled[-1]:
        for _ in swept.motif.index(swept.view).complete():
            if (swept := swept.updated()).settled[-1]:
                break
            yield
    return swept
