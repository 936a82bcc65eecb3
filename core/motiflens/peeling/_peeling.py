"""A snapshot of a peel."""

from collections.abc import Generator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from motiflens.graph import View
from motiflens.motifs import Islands, Motif
from motiflens.peeling._points import sweep_at
from motiflens.peeling._trace import Trace
from motiflens.results import Cluster, Sweep
from motiflens.runtime import Floats, InputError, finish, frozen


@dataclass(frozen=True, eq=False, repr=False)
class Peeling:
    """How far a peel has come: its curve so far, and the best cluster on it."""

    _view: View
    _motif: Motif
    method: str
    progress: float = 0.0  # of the first pass
    passes: int = 0  # that are complete; the curve is the best one's
    final: bool = False
    seconds: float = 0.0  # spent in the method, not between its snapshots
    notes: tuple[str, ...] = ()
    _activity: str = ""

    _islands: Islands | None = None
    _trace: Trace | None = None
    _scored: Sweep | None = field(default=None)  # the best point of an estimated curve

    @property
    def motif(self) -> str:
        """The name of the motif that it counts, such as "triangle"."""
        return self._motif.name

    @property
    def order(self) -> int:
        """The number of nodes in the motif."""
        return self._motif.size

    @property
    def peeled(self) -> list[str]:
        """Node ids, in the order in which they have gone so far."""
        return [] if self._trace is None else self._view.nodes.ids_of(self._trace.nodes)

    @property
    def conductances(self) -> Floats:
        """Entry i is for the split after i + 1 steps; NaN where that is undefined or unknown."""
        return frozen(np.zeros(0)) if self._trace is None else self._trace.conductances

    @property
    def estimated(self) -> bool:
        """Whether the curve is an estimate. A cluster's own values never are."""
        return self._trace is not None and self._trace.estimated

    @property
    def best(self) -> int | None:
        """After how many steps the curve is lowest."""
        return None if self._trace is None else self._trace.best

    @cached_property
    def cluster(self) -> Cluster | None:
        """At the best step. None before there is one and, if estimated, until the end."""
        if self._scored is not None:
            return self._as_cluster(self._scored)
        return None if self.best is None or self.estimated else self.at(self.best)

    def at(self, steps: int) -> Cluster:
        """The smaller side after so many steps. On an estimated curve, it has to be counted."""
        return finish(cluster_after(self, steps))

    def __repr__(self) -> str:
        return f"<Peeling of order {self.order} by {self.method}, {len(self.conductances):,} steps>"

    def _as_cluster(self, swept: Sweep) -> Cluster:
        return Cluster(
            swept,
            len(swept),
            self.method,
            progress=self.progress,
            final=self.final,
            seconds=self.seconds,
            notes=self.notes,
            _part_size=None if self._view.part is None else len(self._view.part),
        )


def cluster_after(peeling: Peeling, steps: int) -> Generator[None, None, Cluster]:
    """`Peeling.at`, with pauses while an estimated split is counted."""
    trace = peeling._trace
    if trace is None or not trace.skipped < steps <= min(len(trace), len(trace.scope) - 1):
        raise InputError(f"The curve has no split after {steps} steps.")
    if peeling._scored is not None and steps == trace.best:
        return peeling._as_cluster(peeling._scored)
    swept = yield from sweep_at(peeling._view, peeling._motif, trace, int(steps))
    return peeling._as_cluster(swept)


def trace_of(peeling: Peeling) -> Trace | None:
    """The steps of its best pass so far; None before the first."""
    return peeling._trace


def islands_of(peeling: Peeling) -> Islands | None:
    """The islands that it chose its scope from, once they are found."""
    return peeling._islands


def activity_of(peeling: Peeling) -> str:
    """What the method is doing, for a progress bar."""
    return peeling._activity


def rewound(peeling: Peeling, steps: int) -> Peeling:
    """The snapshot as it was after so many steps of its pass, to show a quick peel in frames."""
    trace = peeling._trace
    assert trace is not None
    return replace(
        peeling,
        progress=min(peeling.progress, steps / len(trace.scope)),
        passes=0,
        final=False,
        _activity="Peeling",
        _trace=trace.until(steps),
        _scored=None,
    )
