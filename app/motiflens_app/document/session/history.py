"""Undo and redo, for the kept clusters, the current one, the view, and dragged nodes."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.results import sweep_of
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptCluster, KeptClusters
from motiflens_app.document.look.node_moves import Move, NodeMover
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Result

_MOST_STEPS = 100


class _Step(NamedTuple):
    """The state after one edit."""

    title: str  # of the edit that led here
    kept: tuple[KeptCluster, ...]
    current: Result | None
    curve: object = None  # moves along one curve make one step
    move: Move | None = None
    view: View | None = None
    hidden_seeds: tuple[int, ...] = ()
    awaits_answer: bool = False  # the cluster that its new view gives will be part of this step


class History(QObject):
    """The undo stack. A cluster becomes a step only once its method has ended or been stopped."""

    steps_changed = Signal()  # what Undo or Redo would do

    def __init__(
        self, document: Document, current: CurrentCluster, kept: KeptClusters, mover: NodeMover
    ) -> None:
        super().__init__(current)
        self._document, self._current, self._kept, self._mover = document, current, kept, mover
        self._steps, self._at, self._is_restoring = [_Step("", (), None)], 0, False
        current.cluster_changed.connect(self._record_cluster)
        current.status_changed.connect(self._record_cluster)
        kept.edited.connect(self._record_edit)
        mover.finished.connect(self._record_move)
        document.view_changed.connect(self._record_view)
        document.wanted_view_changed.connect(self._record_view)

    @property
    def undo_title(self) -> str | None:
        return self._unrecorded or self._steps[self._at].title or None

    @property
    def redo_title(self) -> str | None:
        is_last = self._at + 1 == len(self._steps) or self._unrecorded
        return None if is_last else self._steps[self._at + 1].title

    @property
    def _unrecorded(self) -> str | None:
        """The title of an edit that is still under way, and so is no step yet."""
        step = self._steps[self._at]
        if step.view is not None and step.view != (wanted := self._document.wanted_view):
            return _view_title(step.view, wanted)
        return "Cluster" if self._current.is_busy and not step.awaits_answer else None

    def undo(self) -> None:
        if self.undo_title is not None:
            self._go_to(self._at - (not self._unrecorded))

    def redo(self) -> None:
        if self.redo_title is not None:
            self._go_to(self._at + 1)

    def begin(self) -> None:
        """Start afresh from the present state, with nothing to undo."""
        self._steps, self._at = [self._now("")], 0
        self.steps_changed.emit()

    def _now(self, title: str, curve: object = None) -> _Step:
        current, view = self._current, self._document.view
        return _Step(
            title, self._kept.items, current.result, curve, None, view, current.hidden_seeds
        )

    def _following(self, title: str) -> _Step:
        """A step that is like the last one so far."""
        return self._steps[self._at]._replace(
            title=title, curve=None, move=None, awaits_answer=False
        )

    def _record_edit(self, title: str) -> None:
        last, kept = self._steps[self._at], self._kept.items
        if not (self._is_restoring or title):  # a new name belongs to the step that led to it
            self._steps[self._at] = last._replace(kept=kept)
        elif not self._is_restoring and kept != last.kept:
            current = last.current if self._current.is_busy else self._current.result
            self._push(self._following(title)._replace(kept=kept, current=current))
        self._record_cluster()

    def _record_cluster(self) -> None:
        last, current = self._steps[self._at], self._current
        if self._is_restoring or last.view is None or last.view != self._document.view:
            return
        result = current.result
        is_pending = current.is_busy or (result is None and current.owner is not None)
        if last.awaits_answer:
            if not is_pending and (result is not None or current.hidden_seeds):
                self._steps[self._at] = self._now(last.title)._replace(kept=last.kept)
        elif not is_pending and _differ(result, last.current):
            curve = self._curve(result, last.current)
            if curve is not None and curve is last.curve:
                self._at -= 1
            title = "Clear" if result is None else "Cluster" if curve is None else "Cut"
            is_edit = result is not None and result.provenance.edits is not None
            self._push(self._now("Members" if is_edit else title, curve))
        self.steps_changed.emit()

    def _record_view(self) -> None:
        last, current, document = self._steps[self._at], self._current, self._document
        if self._is_restoring or last.view is None:
            return
        if last.view != document.view and document.wanted_view is document.view:
            had_cluster = last.current is not None or last.awaits_answer
            is_gone = had_cluster and current.is_empty and not current.hidden_seeds
            step = self._now(_view_title(last.view, document.view))
            self._push(step._replace(awaits_answer=current.is_busy or is_gone))
        self._record_cluster()
        self.steps_changed.emit()

    def _record_move(self, move: Move) -> None:
        self._push(self._following("Move")._replace(move=move))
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
        current, view = self._current, step.view or self._document.view
        asks_again = view != self._document.view and (
            step.awaits_answer or current.owner is not None
        )
        if not asks_again:
            if current.is_busy or _differ(step.current, current.result):
                current.replace_with(step.current)
            current.hold_seeds(step.hidden_seeds)
        self._document.show_view(view, keep_cluster=not asks_again)
        self._kept.restore(step.kept)
        self._steps[at] = step._replace(curve=None, awaits_answer=asks_again)
        self._is_restoring = False
        self.steps_changed.emit()


def _view_title(before: View, after: View) -> str:
    return "Weights" if before.filters == after.filters else "Filter"


def _differ(one: Result | None, other: Result | None) -> bool:
    if one is None or other is None:
        return one is not other
    return not one.is_same(other)
