"""Undo and redo, for the kept clusters, the current one, and nodes that were dragged."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.results import sweep_of
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.kept import KeptCluster, KeptClusters
from motiflens_app.document.node_moves import Move, NodeMover
from motiflens_app.document.provenance import Result

_MOST_STEPS = 100


class _Step(NamedTuple):
    """The state after one edit."""

    title: str  # of the edit that led here
    kept: tuple[KeptCluster, ...]
    current: Result | None
    curve: object = None  # moves along one curve make one step
    move: Move | None = None


class History(QObject):
    """The undo stack. A cluster becomes a step only once its method has ended or been stopped."""

    steps_changed = Signal()  # what Undo or Redo would do

    def __init__(self, current: CurrentCluster, kept: KeptClusters, mover: NodeMover) -> None:
        super().__init__(current)
        self._current, self._kept, self._mover = current, kept, mover
        self._steps, self._at, self._is_restoring = [_Step("", (), None)], 0, False
        current.cluster_changed.connect(self._record_cluster)
        current.status_changed.connect(self._record_cluster)
        kept.edited.connect(self._record_edit)
        mover.finished.connect(self._record_move)

    @property
    def undo_title(self) -> str | None:
        return "Cluster" if self._current.is_busy else self._steps[self._at].title or None

    @property
    def redo_title(self) -> str | None:
        is_last = self._at + 1 == len(self._steps) or self._current.is_busy
        return None if is_last else self._steps[self._at + 1].title

    def undo(self) -> None:
        if self.undo_title is not None:
            self._go_to(self._at - (not self._current.is_busy))

    def redo(self) -> None:
        if self.redo_title is not None:
            self._go_to(self._at + 1)

    def begin(self) -> None:
        """Start afresh from the present state, with nothing to undo."""
        self._steps, self._at = [_Step("", self._kept.items, self._current.result)], 0
        self.steps_changed.emit()

    def _record_edit(self, title: str) -> None:
        last, kept = self._steps[self._at], self._kept.items
        if not self._is_restoring and kept != last.kept:
            current = last.current if self._current.is_busy else self._current.result
            self._push(_Step(title, kept, current))
        self._record_cluster()

    def _record_cluster(self) -> None:
        if self._is_restoring:
            return
        last, result = self._steps[self._at], self._current.result
        is_pending = self._current.is_busy or (result is None and self._current.owner is not None)
        if not is_pending and _differ(result, last.current):
            curve = self._curve(result, last.current)
            if curve is not None and curve is last.curve:
                self._at -= 1
            title = "Clear" if result is None else "Cluster" if curve is None else "Cut"
            self._push(_Step(title, self._kept.items, result, curve))
        self.steps_changed.emit()

    def _record_move(self, move: Move) -> None:
        self._push(self._steps[self._at]._replace(title="Move", curve=None, move=move))
        self.steps_changed.emit()

    def _curve(self, now: Result | None, before: Result | None) -> object:
        """Identify the curve that both results are cuts of, or return None if there is none."""
        if now is None or before is None:
            return None
        owner = self._current.owner
        if owner is not None and now.provenance.settings is before.provenance.settings:
            return owner.curve
        nodes = sweep_of(now.cluster).nodes
        return nodes if nodes is sweep_of(before.cluster).nodes else None

    def _push(self, step: _Step) -> None:
        self._steps = [*self._steps[: self._at + 1], step][-_MOST_STEPS:]
        self._steps[0] = self._steps[0]._replace(title="", curve=None)
        self._at = len(self._steps) - 1

    def _go_to(self, at: int) -> None:
        if at != self._at and (move := self._steps[max(at, self._at)].move) is not None:
            self._mover.make(move if at > self._at else move.undone())
        self._at, step, self._is_restoring = at, self._steps[at], True
        if self._current.is_busy or _differ(step.current, self._current.result):
            self._current.replace_with(step.current)
        self._kept.restore(step.kept)
        self._steps[at], self._is_restoring = step._replace(curve=None), False
        self.steps_changed.emit()


def _differ(one: Result | None, other: Result | None) -> bool:
    if one is None or other is None:
        return one is not other
    return not one.is_same(other)
