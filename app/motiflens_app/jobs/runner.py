"""Runs anything slow as a generator on a thread, and hands its snapshots to the GUI thread."""

import logging
import os
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from enum import IntEnum, auto
from time import monotonic, sleep
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from motiflens import InputError
from motiflens.runtime import Stopped, stopped_when
from motiflens_app.common.wording import OUT_OF_MEMORY
from motiflens_app.jobs.turns import are_turns_waiting, ask_for_turn, let_turn_end, release_workers

_Snapshot = TypeVar("_Snapshot")
StreamFactory = Callable[[], Iterable[_Snapshot | None]]
"""Makes a job's stream. The stream yields None when it has nothing new but may be cancelled."""

_LOG = logging.getLogger(__name__)
_FRAME_MS = 30
_NAP = 0.02  # seconds
_MOST_THREADS = 10_000  # never reached: a thread starts only when none is idle
_NICENESS = 6  # on few cores, background work gives way to the GUI thread and to a click


class Urgency(IntEnum):
    """How much the user waits for a job. Stop ends the running job that comes first here."""

    OPENING = auto()
    FILTERING = auto()
    CLUSTERING = auto()
    MEASURING = auto()
    READING = auto()
    ESTIMATING = auto()
    MAPPING = auto()
    LAYOUT = auto()


class _Worker:
    """One run of a job. It keeps only the newest snapshot."""

    def __init__(
        self, make_stream: StreamFactory[Any], wake: Callable[[], None], paced: bool, yields: bool
    ) -> None:
        self._make_stream, self._wake, self._paced = make_stream, wake, paced
        self.yields = yields  # whether it gives way to other threads
        self._lock = threading.Lock()
        self._newest: Any = None
        self._ended = False
        self.error: str | None = None
        self.cancelled = False
        self.may_publish = threading.Event()
        self.may_publish.set()

    def run(self) -> None:
        try:
            with suppress(Stopped), stopped_when(lambda: self.cancelled):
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
        self._give_way_to_turn()
        snapshots = self._make_stream()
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
                self._give_way_to_turn()
        finally:
            if isinstance(snapshots, Generator):
                snapshots.close()

    def _give_way_to_turn(self) -> None:
        if self.yields:
            let_turn_end()

    @property
    def has_news(self) -> bool:
        return self._newest is not None or self._ended

    def take(self) -> tuple[Any, bool]:
        """Return the newest snapshot, if unread, and whether the stream has ended."""
        with self._lock:
            newest, self._newest = self._newest, None
            return newest, self._ended

    def cancel(self) -> None:
        self.cancelled = True
        self.may_publish.set()


def _give_way() -> None:
    if sys.platform == "linux":  # there, priority is per thread
        with suppress(OSError):
            os.nice(_NICENESS)
            # A batch thread that wakes, as it does for each turn at the GIL, preempts no other.
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


def waiting(must_wait: Callable[[], bool] = bool, seconds: float = 0) -> Iterator[None]:
    """On a worker: pause for so many seconds, and then for as long as `must_wait` says."""
    until = monotonic() + seconds
    while monotonic() < until or must_wait():
        sleep(_NAP)
        yield None


class Job(Generic[_Snapshot]):
    """A background task that can be started again and again, with at most one run at a time.

    Starting it cancels the run before, whose late snapshots are dropped. `on_snapshot` and `on_end`
    are called on the GUI thread. A `paced` job delivers every snapshot, one each frame; any other
    skips to the newest. The user can stop only a job that has an `urgency`.
    """

    def __init__(
        self,
        runner: "JobRunner",
        on_snapshot: Callable[[_Snapshot], None],
        on_end: Callable[[], None] = lambda: None,
        *,
        paced: bool = False,
        urgency: Urgency | None = None,
    ) -> None:
        self._runner, self._on_snapshot, self._on_end, self._paced = (
            runner,
            on_snapshot,
            on_end,
            paced,
        )

        self._worker: _Worker | None = None
        self.urgency = urgency
        self.title = ""  # for the status bar, which does not show a job that has none
        self.progress: float | None = None
        runner.add(self)

    @property
    def running(self) -> bool:
        return self._worker is not None

    def start(
        self, make_stream: StreamFactory[_Snapshot], title: str = "", *, awaited: bool = False
    ) -> None:
        """A run gives way to other threads, unless it is paced or `awaited` by the user."""
        if self._worker is not None:
            self._worker.cancel()
        self._worker = self._runner.launch(make_stream, self._paced, not (self._paced or awaited))
        self.title, self.progress = title, None
        self._announce()

    def stop(self) -> None:
        if self._worker is not None:
            self._worker.cancel()
            self._end()

    def close(self) -> None:
        """Stop the job for good. An owner that does not last as long as the window calls this."""
        self.stop()
        self._runner.remove(self)

    def ask_to_deliver(self) -> None:
        if (worker := self._worker) is not None and worker.has_news:
            ask_for_turn(self._runner, self._deliver)

    def _deliver(self) -> None:
        if (worker := self._worker) is None:
            return
        snapshot, ended = worker.take()
        try:
            if snapshot is not None:
                self._show(worker, snapshot)
        finally:  # an error in showing must not leave the job running for ever
            if ended and worker is self._worker:
                self._end()
                if worker.error is not None:
                    self._runner.failed.emit(worker.error)

    def _show(self, worker: _Worker, snapshot: _Snapshot) -> None:
        self.progress = getattr(snapshot, "progress", None)
        if self._paced:
            QTimer.singleShot(_FRAME_MS, self._runner, lambda: worker.may_publish.set())
        self._on_snapshot(snapshot)
        self._announce()

    def _end(self) -> None:
        self._worker = None
        self._on_end()
        self._announce()

    def _announce(self) -> None:
        if self.title:
            self._runner.progress_changed.emit()


class JobRunner(QObject):
    """Owns a window's jobs and their threads. Each run has its own thread, so none waits."""

    progress_changed = Signal()  # a job with a title started, advanced or ended
    failed = Signal(str)
    _woken = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs: list[Job[Any]] = []
        self._threads = {  # by whether they give way. They are reused, since each loads its fonts
            yields: ThreadPoolExecutor(
                _MOST_THREADS, "motiflens-worker", _give_way if yields else None
            )
            for yields in (False, True)
        }
        self.closed = False
        self._woken.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not (any(job.running for job in self._jobs) or are_turns_waiting())

    @property
    def stoppable(self) -> Job[Any] | None:
        """The job that Stop would end: the most urgent of those that the status bar can show."""
        shown = [job for job in self._jobs if job.running and job.title and job.urgency]
        return min(shown, key=lambda job: job.urgency or 0, default=None)

    def stop_most_urgent(self) -> None:
        if (job := self.stoppable) is not None:
            job.stop()

    def add(self, job: Job[Any]) -> None:
        self._jobs.append(job)

    def remove(self, job: Job[Any]) -> None:
        self._jobs = [other for other in self._jobs if other is not job]

    def launch(self, make_stream: StreamFactory[Any], paced: bool, yields: bool) -> _Worker | None:
        if self.closed:
            return None
        worker = _Worker(make_stream, self._woken.emit, paced, yields)
        self._threads[yields].submit(worker.run)
        return worker

    def close(self) -> None:
        """Cancel everything and wait for the threads."""
        self.closed = True
        for job in self._jobs:
            job.stop()
        release_workers()
        for threads in self._threads.values():
            threads.shutdown()

    def _deliver(self) -> None:
        for job in self._jobs:
            job.ask_to_deliver()
