"""A snapshot of a peel."""

from collections.abc import Generator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from motiflens.graph import Graph
from motiflens.motifs import Islands, motif_index
from motiflens.peeling._points import sweep_at
from motiflens.peeling._trace import Trace
from motiflens.results import Cluster, Sweep
from motiflens.runtime import Floats, InputError, finish, frozen


@dataclass(frozen=True, eq=False, repr=False)
class Peeling:
    """How far a peel has come: its curve so far, and the best cluster on it."""

    _graph: Graph
    order: int
    method: str
    progress: float = 0.0  # of the first pass
    passes: int = 0  # that are complete; the curve is the best one's
    final: bool = False
    seconds: float = 0.0  # spent in the method, not between its snapshots
    notes: tuple[str, ...] = ()
    _activity: str = ""
    _within: int | None = None  # how many nodes the graph was restricted to
    _islands: Islands | None = None
    _trace: Trace | None = None
    _scored: Sweep | None = field(default=None)  # the best point of an estimated curve

    @property
    def peeled(self) -> list[str]:
        """Node ids, in the order in which they have gone so far."""
        return [] if self._trace is None else self._graph._nodes.ids_of(self._trace.nodes)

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
        return finish(self._counting_at(steps))

    def __repr__(self) -> str:
        return f"<Peeling of order {self.order} by {self.method}, {len(self.conductances):,} steps>"

    def _counting_at(self, steps: int) -> Generator[None, None, Cluster]:
        trace = self._trace
        if trace is None or not trace.skipped < steps <= min(len(trace), len(trace.scope) - 1):
            raise InputError(f"The curve has no split after {steps} steps.")
        if self._scored is not None and steps == trace.best:
            return self._as_cluster(self._scored)
        swept = yield from sweep_at(motif_index(self._graph, self.order), trace, int(steps))
        return self._as_cluster(swept)

    def _as_cluster(self, swept: Sweep) -> Cluster:
        return Cluster(
            self._graph,
            swept,
            len(swept),
            self.method,
            progress=self.progress,
            final=self.final,
            seconds=self.seconds,
            notes=self.notes,
            _within=self._within,
        )
