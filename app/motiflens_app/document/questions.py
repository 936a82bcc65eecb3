"""The four things that a user can ask."""

from enum import Enum

from PySide6.QtCore import QObject, Signal


class Question(Enum):
    AROUND = "around"
    SPLIT = "split"
    HEAT = "heat"
    COMPARE = "compare"


class Mode(QObject):
    """A question that passes over the whole graph, and so runs only while it is the one asked.

    Leaving stops it. Coming back shows it again, or runs it if it did not end or is out of date.
    """

    changed = Signal()  # what is asked for, what is known, or whether it is running or active
    active = False

    def activate(self, active: bool) -> None:
        if active != self.active:
            self.active = active
            (self._enter if active else self._leave)()
            self.changed.emit()

    def _enter(self) -> None:
        raise NotImplementedError

    def _leave(self) -> None:
        raise NotImplementedError
