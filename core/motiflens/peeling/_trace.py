"""One way of taking a scope apart, node by node, and the curve that it gives."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motiflens.runtime import Amounts, Floats, Int32s, frozen, own_fields, restore_frozen

_NOISE = 1e-13  # what rounding can leave of a cut of 0, as a share of the volume


def _sums_after(values: Amounts) -> Amounts:
    return np.append(np.cumsum(values[:0:-1])[::-1], 0)


@dataclass(frozen=True, eq=False)
class Trace:
    """The record of a peel: entry i of each array is about the step that peels `nodes[i]`.

    The arrays are views of a peel that goes on, whose past steps never change.
    """

    scope: Int32s  # ascending
    nodes: Int32s
    scores: Floats  # what each node was chosen by
    cut_changes: Amounts
    node_volumes: Amounts
    total: float  # the scope's volume; a lower bound, if some steps are skipped
    skipped: int = 0  # leading steps that are not candidates, since only their sum is known
    estimated: bool = False

    __getstate__, __setstate__ = own_fields, restore_frozen

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def cuts(self) -> Amounts:
        cuts = np.cumsum(self.cut_changes)
        if self._sums_from_both_ends:
            cuts = np.where(self.peeled_is_smaller, cuts, -_sums_after(self.cut_changes))
        cuts[
            cuts < (_NOISE * self.volumes if cuts.dtype == np.float64 and not self.estimated else 0)
        ] = 0
        return frozen(cuts)

    @property
    def _sums_from_both_ends(self) -> bool:
        """Real numbers are summed from the nearer end, or rounding would swamp a small side."""
        return self.cut_changes.dtype == np.float64 and len(self) == len(self.scope)

    @cached_property
    def peeled_volumes(self) -> Amounts:
        return frozen(np.cumsum(self.node_volumes))

    @cached_property
    def peeled_is_smaller(self) -> np.ndarray:
        """Per step, whether the peeled side has less volume.

        As in the paper, a tie goes to the remaining side.
        """
        return np.asarray(self.peeled_volumes < self.total - self.peeled_volumes)

    @cached_property
    def volumes(self) -> Amounts:
        """The smaller side's volume after each step."""
        rest = self.total - self.peeled_volumes
        if self._sums_from_both_ends and not self.estimated:
            rest = _sums_after(self.node_volumes)
        return frozen(np.minimum(self.peeled_volumes, rest))

    @cached_property
    def conductances(self) -> Floats:
        """The conductance after each step; NaN where a side is empty or the step was skipped."""
        defined = self.volumes > 0
        defined[: self.skipped] = defined[len(self.scope) - 1 :] = False
        curve = np.divide(self.cuts, self.volumes, out=np.full(len(self), np.nan), where=defined)
        return frozen(np.minimum(curve, 1, out=curve))

    @cached_property
    def best(self) -> int | None:
        """The number of steps after which the curve is lowest; None if it has no value."""
        heights = np.nan_to_num(self.conductances, nan=np.inf)
        return int(heights.argmin()) + 1 if heights.min(initial=np.inf) < np.inf else None

    @property
    def lowest(self) -> float:
        return np.inf if self.best is None else float(self.conductances[self.best - 1])

    def until(self, steps: int) -> "Trace":
        """The trace as it was after so many steps."""
        names = ("nodes", "scores", "cut_changes", "node_volumes")
        return replace(self, **{name: frozen(getattr(self, name)[:steps]) for name in names})

    def side(self, steps: int, peeled: bool) -> tuple[Int32s, Floats]:
        """One side's nodes and scores, those farthest from the cut first."""
        if peeled:
            return self.nodes[:steps], self.scores[:steps]
        nodes, scores = self.nodes[steps:][::-1], self.scores[steps:][::-1]
        if len(self) < len(self.scope):
            waiting = np.setdiff1d(self.scope, self.nodes, assume_unique=True)
            nodes = np.concatenate([waiting, nodes])
            scores = np.concatenate([np.full(len(waiting), np.nan), scores])
        return nodes, scores


class Step(NamedTuple):
    """What a method reports after a slice of work."""

    activity: str
    progress: float  # the share of the first pass that is done
    trace: Trace | None = None  # the trace to show, if that has changed
    passes: int = 0  # the number of complete passes
    note: str | None = None
