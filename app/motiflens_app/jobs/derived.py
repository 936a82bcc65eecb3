"""A value that a worker computes from declared inputs, and computes again when they change."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, Final, Generic, TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal, SignalInstance

from motiflens.runtime import pl
from motiflens_app.jobs.runner import Job, JobRunner

_Value = TypeVar("_Value")

Inputs = tuple[Any, ...] | None
"""The arguments of a computation, or None if there is nothing to compute."""

NOT_YET: Final[Inputs] = (object(),)
"""Given as the inputs, this says that they are not known yet. A value that lingers then stays."""


class Derived(QObject, Generic[_Value]):
    """Keeps `value` equal to `compute(*inputs())`, and drops answers that come too late.

    `inputs` is called on the GUI thread whenever one of the signals in `on` is emitted. If it gives
    other arguments than before, `compute` runs on a worker. That is a plain function, or a
    generator that yields None to pause and may yield early values before it returns the last.

    Until the new value comes, `value` is None. With `lingers_until`, it is the old value instead,
    so that nothing blinks, unless that signal has been emitted since.
    """

    changed = Signal()  # `value` came or went
    arrived = Signal()  # `value` came
    ended = Signal()  # `job` is no longer running

    def __init__(
        self,
        jobs: JobRunner,
        inputs: Callable[[], Inputs],
        compute: Callable[..., Any],
        on: Iterable[SignalInstance],
        *,
        lingers_until: SignalInstance | None = None,
        awaited: bool = False,
    ) -> None:
        super().__init__(jobs)
        self._inputs, self._compute = inputs, compute
        self._lingers, self._is_awaited = lingers_until is not None, awaited
        self._given: Inputs = None
        self._value: _Value | None = None
        self.job: Job[_Value] = Job(jobs, self._receive, self.ended.emit)
        for signal in on:
            signal.connect(self.refresh)
        if lingers_until is not None:
            lingers_until.connect(self.forget)

    @property
    def value(self) -> _Value | None:
        if self._value is None or self._lingers or _are_same(self._inputs(), self._given):
            return self._value
        return None

    def refresh(self) -> None:
        """Start computing if the inputs have changed."""
        inputs, compute = self._inputs(), self._compute
        if _are_same(inputs, self._given):
            return
        self._given = inputs
        if inputs is None or inputs is NOT_YET:
            self.job.stop()
        else:
            self.job.start(lambda: _snapshots(compute(*inputs)), awaited=self._is_awaited)
        if inputs is None or not self._lingers:
            self._drop()

    def forget(self) -> None:
        """Stop computing, and let go of the inputs and the value."""
        self._given = None
        self.job.stop()
        self._drop()

    def close(self) -> None:
        """Stop for good. An owner that does not last as long as the window calls this."""
        self._inputs = lambda: None
        self.job.close()
        self.deleteLater()

    def _drop(self) -> None:
        if self._value is not None:
            self._value = None
            self.changed.emit()

    def _receive(self, value: _Value) -> None:
        self._value = value
        self.changed.emit()
        self.arrived.emit()


def _snapshots(outcome: Any) -> Iterator[Any]:
    yield (yield from outcome) if isinstance(outcome, Generator) else outcome


def _are_same(one: Any, other: Any) -> bool:
    """Compare inputs. Arrays and columns are compared by identity, since they may be huge."""
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if isinstance(one, tuple):
        return len(one) == len(other) and all(map(_are_same, one, other))
    return not isinstance(one, np.ndarray | pl.Series) and bool(one == other)
