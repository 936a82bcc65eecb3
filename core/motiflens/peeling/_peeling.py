"""A snapshot of a peel."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from motiflens.graph import View, in_users_terms
from motiflens.motifs import Islands, Motif
from motiflens.peeling._points import sweep_at
from motiflens.peeling._trace import Trace
from motiflens.results import Cluster, Sweep
from motiflens.runtime import (
    VERSION,
    Floats,
    InputError,
    finish,
    frozen,
    own_fields,
    pl,
    restore_frozen,
)


@dataclass(frozen=True, eq=False, repr=False)
class Peeling:
    """How far a peel has come: its curve so far, and the best cluster on it.

    Attributes:
        method: The name of the method.
        passes: How many passes are complete. The curve is the best one's.
        progress: The share of the first pass that is done, from 0 to 1.
        final: Whether this is the last snapshot.
        seconds: The time spent in the method, not between its snapshots.
        notes: What the user should know about how it came about.
    """

    _view: View
    _motif: Motif
    method: str
    progress: float = 0.0
    passes: int = 0
    final: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    _activity: str = ""

    _unit: float | None = None  # as in a `Sweep`
    _islands: Islands | None = None
    _trace: Trace | None = None
    _scored: Sweep | None = field(default=None)  # an estimated curve's best split, counted exactly
    _version: str = VERSION  # of the program that made it

    __getstate__, __setstate__ = own_fields, restore_frozen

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
        """The ids of the nodes peeled so far, in that order."""
        return [] if self._trace is None else self._view.nodes.ids_of(self._trace.nodes)

    @property
    def conductances(self) -> Floats:
        """The curve: entry i is the conductance after i + 1 steps; NaN if undefined or unknown."""
        return frozen(np.zeros(0)) if self._trace is None else self._trace.conductances

    @property
    def estimated(self) -> bool:
        """Whether the curve is an estimate. A cluster's own values never are."""
        return self._trace is not None and self._trace.estimated

    @property
    def best(self) -> int | None:
        """The number of steps after which the curve is lowest; None if it has no value yet."""
        return None if self._trace is None else self._trace.best

    @cached_property
    def cluster(self) -> Cluster | None:
        """The cluster at the best step. None until there is one or, if estimated, until the end."""
        if self._scored is not None:
            return self._as_cluster(self._scored)
        return None if self.best is None or self.estimated else self.at(self.best)

    def at(self, steps: int) -> Cluster:
        """Take the split at another point of the curve. On an estimated curve it is counted now.

        Args:
            steps: How many nodes have been peeled.

        Returns:
            The smaller side, with its exact values.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> *_, peeling = motiflens.stream_peel(graph, motif="edge")
            >>> peeling.at(2).size, peeling.at(2).conductance
            (2, 0.5)
        """
        return finish(cluster_after(self, steps))

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the curve.

        Returns:
            A row for each step: `step`, the `node` that goes, how many are `remaining`, and the
            smaller side's `conductance`, `cut` and `volume`. An estimate has no cut or volume.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> *_, peeling = motiflens.stream_peel(graph, motif="edge")
            >>> peeling.to_frame().row(1)
            (2, '2', 4, 0.5, 2, 4)
        """
        nodes, none = np.zeros(0, np.int32), np.zeros(0, np.int64)
        trace = self._trace or Trace(nodes, nodes, np.zeros(0), none, none, 0)
        steps, is_counted = np.arange(1, len(trace) + 1), ~np.isnan(trace.conductances)
        counts = {"cut": trace.cuts, "volume": trace.volumes}
        if self._unit is not None:
            counts = {name: in_users_terms(values, self._unit) for name, values in counts.items()}
        unknown = np.flatnonzero(~is_counted | trace.estimated)
        return pl.DataFrame(
            [
                pl.Series("step", steps),
                self._view.nodes.ids.gather(trace.nodes).alias("node"),
                pl.Series("remaining", len(trace.scope) - steps),
                pl.Series("conductance", trace.conductances, nan_to_null=True),
                *(
                    pl.Series(name, values)
                    .scatter(unknown, None)
                    .cast(pl.Int64 if self._unit is None else pl.Float64)
                    for name, values in counts.items()
                ),
            ]
        )

    def __repr__(self) -> str:
        about = (
            f"Peeling by {self._motif.plural} and {self.method}: {len(self.conductances):,} steps"
        )
        if self.best is not None:
            about += f", conductance {self.conductances[self.best - 1]:.3g} after {self.best:,}"
        return f"<{about}{'' if self.final else ', not final'}>"

    def _as_cluster(self, swept: Sweep) -> Cluster:
        return Cluster(
            swept,
            len(swept),
            self.method,
            progress=self.progress,
            final=self.final,
            seconds=self.seconds,
            notes=self.notes,
            _part_size=None if self._view.part is None else self._view.present_count,
            _version=self._version,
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


def peeled_view(peeling: Peeling) -> View:
    """The view that a peel takes apart. It may not be built."""
    return peeling._view


def peeling_on(peeling: Peeling, view: View) -> Peeling:
    """Return the peel on a view with the same edges as its own, and perhaps more isolated nodes."""
    islands, scored = peeling._islands, peeling._scored
    if islands is not None:
        added = np.arange(len(islands.roots), view.node_count, dtype=np.int32)
        islands = islands._replace(roots=frozen(np.append(islands.roots, added)))
    scored = None if scored is None else replace(scored, view=view)
    return replace(peeling, _view=view, _islands=islands, _scored=scored)


def trace_of(peeling: Peeling) -> Trace | None:
    """The trace of a peel's best pass so far; None before the first step."""
    return peeling._trace


def islands_of(peeling: Peeling) -> Islands | None:
    """The islands that a peel chose its scope from; None until they are found."""
    return peeling._islands


def activity_of(peeling: Peeling) -> str:
    """What the method is doing, for a progress bar."""
    return peeling._activity


def rewound(peeling: Peeling, steps: int) -> Peeling:
    """The snapshot as it was after so many steps of its pass, for animating a quick peel."""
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
