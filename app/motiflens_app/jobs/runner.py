"""The one way to run anything slow: a generator on a thread, its snapshots on the GUI thread."""

import logging
import os
import sys
import threading
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from motiflens import InputError
from motiflens_app.common.wording import OUT_OF_MEMORY

_Snapshot = TypeVar("_Snapshot")
Work = Callable[[], Iterable[_Snapshot | None]]
"""Makes the stream. A None in it is no news, only a chance to cancel."""

_LOG = logging.getLogger(__name__)
_FRAME_MS = 30
_NICENESS = 6  # on few cores, background work gives way to the GUI thread and to a click


def throttled(parent: QObject, milliseconds: int, action: Callable[[], None]) -> Callable[[], None]:
    """A slot that has the action done a little later, once for however many calls came."""
    timer = QTimer(parent, singleShot=True, interval=milliseconds)
    timer.timeout.connect(action)
    return lambda: None if timer.isActive() else timer.start()


class _Worker(threading.Thread):
    """Runs one request, and keeps only its newest snapshot."""

    def __init__(self, work: Work[Any], wake: Callable[[], None], paced: bool) -> None:
        super().__init__(name="motiflens-worker")
        self._work, self._wake, self._paced = work, wake, paced
        self._lock = threading.Lock()
        self._newest: Any = None
        self._ended = False
        self.error: str | None = None
        self.cancelled = False
        self.may_publish = threading.Event()
        self.may_publish.set()

    def run(self) -> None:
        if sys.platform == "linux" and not self._paced:  # there, priority is per thread
            with suppress(OSError):
                os.nice(_NICENESS)
        try:
            self._iterate()
        except InputError as error:
            self.error = str(error)
        except MemoryError:
            self.error = OUT_OF_MEMORY
        except BaseException as error:  # a panic in polars is no Exception
            _LOG.exception("A job failed")
            self.error = f"Something unexpected went wrong: {type(error).__name__}: {error}"
        with self._lock:
            self._ended = True
        self._wake()

    def _iterate(self) -> None:
        snapshots = self._work()
        try:
            for snapshot in snapshots:
                if snapshot is not None and self._paced:
                    self.may_publish.wait()
                    self.may_publish.clear()
                if self.cancelled:
                    return
                if snapshot is not None:
                    with self._lock:
                        unread, self._newest = self._newest, snapshot
                    if unread is None:
                        self._wake()
        finally:
            if isinstance(snapshots, Generator):
                snapshots.close()

    def take(self) -> tuple[Any, bool]:
        """The newest snapshot, if unread, and whether the stream has ended."""
        with self._lock:
            newest, self._newest = self._newest, None
            return newest, self._ended

    def cancel(self) -> None:
        self.cancelled = True
        self.may_publish.set()


class Lane(Generic[_Snapshot]):
    """One kind of job. A new request replaces the one before it, whose late snapshots are dropped.

    A `paced` lane shows every snapshot, one a frame; the others show only the newest.
    """

    def __init__(
        self,
        jobs: "Jobs",
        on_snapshot: Callable[[_Snapshot], None],
        on_end: Callable[[], None] = lambda: None,
        *,
        paced: bool = False,
    ) -> None:
        self._jobs, self._on_snapshot, self._on_end, self._paced = jobs, on_snapshot, on_end, paced
        self._worker: _Worker | None = None
        self.title = ""  # for the status bar; lanes without one are not shown there
        self.progress: float | None = None
        jobs.lanes.append(self)

    @property
    def running(self) -> bool:
        return self._worker is not None

    def start(self, work: Work[_Snapshot], title: str = "") -> None:
        if self._worker is not None:
            self._worker.cancel()
        self._worker = self._jobs.launch(work, self._paced)
        self.title, self.progress = title, None
        self._announce()

    def stop(self) -> None:
        if self._worker is not None:
            self._worker.cancel()
            self._end()

    def close(self) -> None:
        """For a lane whose owner goes before the window does."""
        self.stop()
        self._jobs.lanes = [lane for lane in self._jobs.lanes if lane is not self]

    def deliver(self) -> None:
        if (worker := self._worker) is None:
            return
        snapshot, ended = worker.take()
        try:
            if snapshot is not None:
                self._show(worker, snapshot)
        finally:  # an error in showing must not leave the lane running for ever
            if ended and worker is self._worker:
                self._end()
                if worker.error is not None:
                    self._jobs.failed.emit(worker.error)

    def _show(self, worker: _Worker, snapshot: _Snapshot) -> None:
        self.progress = getattr(snapshot, "progress", None)
        if self._paced:
            QTimer.singleShot(_FRAME_MS, self._jobs, lambda: worker.may_publish.set())
        self._on_snapshot(snapshot)
        self._announce()

    def _end(self) -> None:
        self._worker = None
        self._on_end()
        self._announce()

    def _announce(self) -> None:
        if self.title:
            self._jobs.changed.emit()


class Jobs(QObject):
    """All lanes and their threads. Each request has its own thread, so none queues."""

    changed = Signal()
    failed = Signal(str)
    _woken = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.lanes: list[Lane[Any]] = []
        self._workers: list[_Worker] = []
        self.closed = False
        self._woken.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not any(lane.running for lane in self.lanes)

    def launch(self, work: Work[Any], paced: bool) -> _Worker | None:
        if self.closed:
            return None
        worker = _Worker(work, self._woken.emit, paced)
        self._workers = [*(other for other in self._workers if other.is_alive()), worker]
        worker.start()
        return worker

    def close(self) -> None:
        """Cancel everything and wait for the threads."""
        self.closed = True
        for lane in self.lanes:
            lane.stop()
        for worker in self._workers:
            worker.join()

    def _deliver(self) -> None:
        try:
            for lane in self.lanes:
                lane.deliver()
        except Exception:
            self._woken.emit()  # for the lanes that come after it
            raise
