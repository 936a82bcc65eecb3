"""Undo and redo, as a list of sessions."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.results import sweep_of
from motiflens_app.document.opened.loading import Occasion, OpenGraph
from motiflens_app.document.results.provenance import Result
from motiflens_app.document.session.keeper import SessionKeeper
from motiflens_app.document.session.session import Session

_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class _Step:
    """The session after one edit. It has the features' states only next to a change of graph."""

    title: str  # of the edit that led here
    opened: OpenGraph
    session: Session
    curve: object = None  # moves along one curve make one step
    awaits_answer: bool = False  # the cluster that its new view gives will be part of this step

    @property
    def view(self) -> View:
        return self.session.work.view


class History(QObject):
    """The undo stack. A cluster becomes a step only once its method has ended or been stopped."""

    steps_changed = Signal()  # what Undo or Redo would do

    def __init__(self, keeper: SessionKeeper) -> None:
        super().__init__(keeper.current)
        self._keeper, self._document, self._current = keeper, keeper.document, keeper.current
        self._steps: list[_Step] = []
        self._at = 0
        self._is_paused = True  # until a graph is open, and while a session is being restored
        for changed in (self._current.cluster_changed, self._current.status_changed):
            changed.connect(self._record_cluster)
        for edited in keeper.edits:
            edited.connect(self._record_edit)
        for changed in (self._document.view_changed, self._document.wanted_view_changed):
            changed.connect(self._record_view)
        self._document.columns_changed.connect(self._record_columns)

    @property
    def undo_title(self) -> str | None:
        return None if not self._steps else self._unrecorded or self._last.title or None

    @property
    def redo_title(self) -> str | None:
        is_last = self._at + 1 >= len(self._steps) or self._unrecorded
        return None if is_last else self._steps[self._at + 1].title

    @property
    def _last(self) -> _Step:
        return self._steps[self._at]

    @property
    def _unrecorded(self) -> str | None:
        """The title of an edit that is still under way, and so is no step yet."""
        if self._last.view != (wanted := self._document.wanted_view):
            return _view_title(self._last.view, wanted)
        return "Cluster" if self._current.is_busy and not self._last.awaits_answer else None

    def undo(self) -> None:
        if self.undo_title is not None:
            self._go_to(self._at - (not self._unrecorded))

    def redo(self) -> None:
        if self.redo_title is not None:
            self._go_to(self._at + 1)

    def can_return_to(self, opened: OpenGraph) -> bool:
        """Whether one step of Undo or Redo still leads to this graph."""
        near = self._steps[max(self._at - 1, 0) : self._at + 2]
        return opened is not self._document.opened and any(it.opened is opened for it in near)

    def leave_graph(self) -> None:
        """Record nothing until `enter_graph`, and remember all that coming back would need."""
        if self._steps:
            session = self._keeper.now()
            if self._last.view != session.work.view:  # an undone filter was still being built
                session = replace(self._last.session, features={})
            self._amend(session=session, curve=None, awaits_answer=False)
        self._is_paused = True

    def enter_graph(self, occasion: Occasion) -> None:
        """A node table is one more step. Any other new graph starts afresh."""
        now = self._now("Node Table" if occasion is Occasion.NODE_TABLE else "")
        if occasion is Occasion.NODE_TABLE:
            self._push(now)
        elif occasion is Occasion.UNDO:
            is_undo = self._at > 0 and self._steps[self._at - 1].opened is now.opened
            self._at += -1 if is_undo else 1
            self._amend(session=now.session)
        else:
            self._steps, self._at = [now], 0
        self._is_paused = False
        self.steps_changed.emit()

    def _now(self, title: str) -> _Step:
        assert self._document.opened is not None
        return _Step(title, self._document.opened, self._keeper.now(with_features=False))

    def _amend(self, **changes: Any) -> None:
        self._steps[self._at] = replace(self._last, **changes)

    def _record_edit(self, title: str) -> None:
        """An edit with no title, such as an automatic name, belongs to the step that led to it."""
        if self._is_paused:
            return
        self._note_automatic_layout()
        last, work = self._last, replace(self._keeper.work(), view=self._last.view)
        if not title:
            self._amend(session=replace(last.session, work=work))
        elif work != last.session.work:
            current = last.session.current if self._current.is_busy else self._current.result
            self._push(_Step(title, last.opened, replace(last.session, work=work, current=current)))
        self._record_cluster()

    def _note_automatic_layout(self) -> None:
        """A layout may come to rest after its step, which must have it to undo a later move."""
        session = self._last.session
        if session.work.layout is None:
            screen = replace(session.screen, layout=self._document.layout.automatic)
            self._amend(session=replace(session, screen=screen))

    def _record_cluster(self) -> None:
        if self._is_paused or self._last.view != self._document.view:
            return
        last, current, result = self._last, self._current, self._current.result
        is_pending = current.is_busy or (result is None and current.owner is not None)
        if last.awaits_answer:
            if not is_pending and (result is not None or current.hidden_seeds):
                session = replace(self._now("").session, work=last.session.work)
                self._amend(session=session, awaits_answer=False)
        elif not is_pending and _differ(result, last.session.current):
            curve = self._curve(result, last.session.current)
            if curve is not None and curve is last.curve:
                self._at -= 1
            title = "Clear" if result is None else "Cluster" if curve is None else "Cut"
            is_edit = result is not None and result.provenance.edits is not None
            self._push(replace(self._now("Members" if is_edit else title), curve=curve))
        self.steps_changed.emit()

    def _record_view(self) -> None:
        if self._is_paused:
            return
        last, current, document = self._last, self._current, self._document
        if last.view != document.view and document.wanted_view is document.view:
            had_cluster = last.session.current is not None or last.awaits_answer
            is_gone = had_cluster and current.is_empty and not current.hidden_seeds
            step = self._now(_view_title(last.view, document.view))
            self._push(replace(step, awaits_answer=current.is_busy or is_gone))
        self._record_cluster()
        self.steps_changed.emit()

    def _record_columns(self) -> None:
        """Undoing a later filter brings the view back with the columns that it has by then."""
        if not self._is_paused and self._last.view == self._document.view:
            work = replace(self._last.session.work, view=self._document.view)
            self._amend(session=replace(self._last.session, work=work))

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
        self._steps[0] = replace(self._steps[0], title="", curve=None)
        self._at = len(self._steps) - 1
        self.steps_changed.emit()

    def _go_to(self, at: int) -> None:
        self._note_automatic_layout()
        step, current, document = self._steps[at], self._current, self._document
        if step.opened is not document.opened:
            document.return_to(step.opened, step.view, step.session)
            return
        self._at, self._is_paused = at, True
        asks_again = step.view != document.view and (
            step.awaits_answer or current.owner is not None
        )
        if not asks_again:
            if current.is_busy or _differ(step.session.current, current.result):
                current.replace_with(step.session.current)
            current.hold_seeds(step.session.hidden_seeds)
        document.show_view(step.view, keep_cluster=not asks_again)
        self._keeper.restore_work(step.session)
        self._amend(curve=None, awaits_answer=asks_again)
        self._is_paused = False
        self.steps_changed.emit()


def _view_title(before: View, after: View) -> str:
    return "Weights" if before.filters == after.filters else "Filter"


def _differ(one: Result | None, other: Result | None) -> bool:
    if one is None or other is None:
        return one is not other
    return not one.is_same(other)
