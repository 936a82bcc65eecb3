"""Undo and redo, for the kept clusters, the current one, and nodes that were dragged."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens_app.document.current import Current, Query
from motiflens_app.document.document import Document
from motiflens_app.document.kept import Kept, KeptClusters, same_result
from motiflens_app.document.node_moves import Move, Moving
from motiflens_app.features.split.model import Split

_MOST_STEPS = 100


class _Step(NamedTuple):
    title: str  # of the edit that led here
    kept: tuple[Kept, ...]
    current: Current | None
    curve: object = None  # moves along one curve make one step
    move: Move | None = None


class History(QObject):
    """A cluster that is still being found is no step yet."""

    changed = Signal()

    def __init__(
        self, document: Document, query: Query, kept: KeptClusters, split: Split, moving: Moving
    ) -> None:
        super().__init__(document)
        self._query, self._kept, self._split = query, kept, split
        self._moving = moving
        moving.finished.connect(self._record_move)
        self._steps, self._at, self._is_moving = [_Step("", (), None)], 0, False
        for changed in (query.changed, split.changed, kept.changed):
            changed.connect(self._record)

    @property
    def undo_title(self) -> str | None:
        return "Cluster" if self._is_unsettled else self._steps[self._at].title or None

    @property
    def redo_title(self) -> str | None:
        is_last = self._at + 1 == len(self._steps) or self._is_unsettled
        return None if is_last else self._steps[self._at + 1].title

    def undo(self) -> None:
        if self.undo_title is not None:
            self._go_to(self._at - (not self._is_unsettled))

    def redo(self) -> None:
        if self.redo_title is not None:
            self._go_to(self._at + 1)

    def begin(self) -> None:
        """From what there is now, with nothing to go back to."""
        self._steps, self._at = [_Step("", self._kept.items, self._query.current)], 0
        self.changed.emit()

    @property
    def _is_unsettled(self) -> bool:
        split = self._split
        return self._query.lane.running or split.lane.running or split.counting.running

    def _record(self) -> None:
        if self._is_moving:
            return
        last, kept = self._steps[self._at], self._kept.items
        current = last.current if self._is_unsettled else self._query.current
        if kept != last.kept:
            self._push(_Step(self._kept.last_edit, kept, current))
        elif _differ(current, last.current) and not (current is None and self._split.active):
            curve = self._curve(current, last.current)
            if curve is not None and curve is last.curve:
                self._at -= 1
            title = "Clear" if current is None else "Cluster" if curve is None else "Cut"
            self._push(_Step(title, kept, current, curve))
        self.changed.emit()

    def _record_move(self, move: Move) -> None:
        self._push(self._steps[self._at]._replace(title="Move", curve=None, move=move))
        self.changed.emit()

    def _curve(self, now: Current | None, before: Current | None) -> object:
        if now is None or before is None:
            return None
        if self._split.active and now.origin.settings is before.origin.settings:
            return self._split.peel
        nodes = now.cluster._sweep.nodes
        return nodes if nodes is before.cluster._sweep.nodes else None

    def _push(self, step: _Step) -> None:
        self._steps = [*self._steps[: self._at + 1], step][-_MOST_STEPS:]
        self._steps[0] = self._steps[0]._replace(title="", curve=None)
        self._at = len(self._steps) - 1

    def _go_to(self, at: int) -> None:
        if at != self._at and (move := self._steps[max(at, self._at)].move) is not None:
            self._moving.make(move if at > self._at else move.undone())
        self._at, step, self._is_moving = at, self._steps[at], True
        if self._is_unsettled or _differ(step.current, self._query.current):
            self._split.activate(False)
            self._query.restore(step.current)
        self._kept.restore(step.kept)
        self._steps[at], self._is_moving = step._replace(curve=None), False
        self.changed.emit()


def _differ(one: Current | None, other: Current | None) -> bool:
    if one is None or other is None:
        return one is not other
    return not same_result(one.cluster, other.cluster)
