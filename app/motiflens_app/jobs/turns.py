"""Spreading the GUI thread's work over turns of the event loop, so that none is long.

One change, such as a new cluster, concerns the canvas, a plot and several panels. Each gets a turn
of its own, and is painted before the next one is touched. Input is handled in between.
"""

import math
import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cache, wraps
from time import perf_counter
from typing import Any, NamedTuple, TypeVar
from weakref import WeakMethod, ref

import shiboken6
from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer

Action = Callable[[], None]
_Item = TypeVar("_Item")
_View = TypeVar("_View", bound=QObject)

_AFTER_CANVAS_MS = 25
_LONGEST_TURN = 0.04  # seconds
_AFTER_PAINTING = Qt.EventPriority.LowEventPriority.value - 1


class _Turn(NamedTuple):
    due: float  # in ms
    delay: int
    owner: ref[QObject]


_turns: dict[WeakMethod[Action], _Turn] = {}  # weak, so that they keep no closed window alive
_at_end_of_turn: dict[tuple[QObject, Callable[[Any], None]], None] = {}  # an ordered set
_between_turns = threading.Event()
_between_turns.set()


def ask_for_turn(owner: QObject, action: Action, delay: int = 0) -> None:
    """Call a method after so many ms, once for all who ask by then, unless its owner is gone."""
    method, due = WeakMethod(action), 1000 * perf_counter() + delay
    if method not in _turns or due < _turns[method].due:
        _turns[method] = _Turn(due, delay, ref(owner))
        _schedule()


def throttled(owner: QObject, milliseconds: int, action: Action) -> Action:
    """Return a slot that asks for a turn for the action."""
    return lambda: ask_for_turn(owner, action, milliseconds)


def in_turn(owner: QObject, action: Action) -> Action:
    """Return a slot for a view that follows every change, but lets the canvas go first."""
    return throttled(owner, _AFTER_CANVAS_MS, action)


def once_a_turn(refresh: Callable[[_View], None]) -> Callable[[_View], None]:
    """Decorate the method of a view that must be up to date before any input, such as a menu.

    Calls made during a turn become one call at its end. Other calls go through at once.
    """

    @wraps(refresh)
    def call(view: _View) -> None:
        if _clock().is_in_turn:
            _at_end_of_turn[view, refresh] = None
        else:
            refresh(view)

    return call


def are_turns_waiting() -> bool:
    """Whether any view has yet to catch up, apart from those that take their time."""
    return any(turn.delay <= _AFTER_CANVAS_MS for turn in _turns.values())


def let_turn_end() -> None:
    """On a worker: leave the GIL alone until the GUI thread's turn, if it has one, is painted."""
    if not _between_turns.is_set() and threading.current_thread() is not threading.main_thread():
        _between_turns.wait(_LONGEST_TURN)


def release_workers() -> None:
    """Let the workers go on during this turn. The GUI thread must, before it waits for them."""
    _between_turns.set()


def between_turns(items: Iterable[_Item]) -> Iterator[_Item]:
    """For a worker's long loop in Python: each item waits for the end of any turn."""
    for item in items:
        let_turn_end()
        yield item


class _Clock(QTimer):
    """Gives the turns. On Windows a timer can overtake the painting, so this one waits for that."""

    def __init__(self) -> None:
        super().__init__(singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._awaits_painting = self.is_in_turn = False
        self.timeout.connect(self._tick)

    def _tick(self) -> None:
        if self._awaits_painting or not _turns:
            return
        _between_turns.clear()
        self.is_in_turn = True
        try:
            _take_turn()
        finally:
            self._awaits_painting, self.is_in_turn = True, False
            QCoreApplication.postEvent(self, QEvent(QEvent.Type.User), _AFTER_PAINTING)
            _end_turn()

    def customEvent(self, event: QEvent) -> None:
        self._awaits_painting = False
        _between_turns.set()
        _schedule()


_clock = cache(_Clock)


def _schedule() -> None:
    if _turns:
        wait = min(turn.due for turn in _turns.values()) - 1000 * perf_counter()
        _clock().start(max(0, math.ceil(wait)))


def _end_turn() -> None:
    while _at_end_of_turn:
        view, refresh = next(iter(_at_end_of_turn))
        del _at_end_of_turn[view, refresh]
        if shiboken6.isValid(view):
            refresh(view)


def _take_turn() -> None:
    owner = _turns.pop(method := min(_turns, key=lambda it: _turns[it].due)).owner()
    _schedule()  # now, since the action may run an event loop of its own
    if (action := method()) is not None and owner is not None and shiboken6.isValid(owner):
        action()
