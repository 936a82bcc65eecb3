"""Merging a burst of signals into one call."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer


def throttled(parent: QObject, milliseconds: int, action: Callable[[], None]) -> Callable[[], None]:
    """Return a slot that runs the action after a delay, once for all calls in that time."""
    timer = QTimer(parent, singleShot=True, interval=milliseconds)
    timer.timeout.connect(action)
    return lambda: None if timer.isActive() else timer.start()
