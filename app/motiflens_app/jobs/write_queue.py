"""A queue of files to write in the background."""

import logging
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from motiflens import InputError
from motiflens.runtime import stopped_when
from motiflens_app.jobs.runner import Job, JobRunner


class _Write(NamedTuple):
    """One file to write, what to call afterwards, and the title for the status bar."""

    write: Callable[[], None]
    done: Callable[[], None]
    title: str


class WriteQueue:
    """Writes files one after another. A write is never cancelled."""

    def __init__(self, jobs: JobRunner) -> None:
        self._jobs, self._waiting = jobs, deque[_Write]()
        self.job: Job[_Write] = Job(jobs, lambda item: item.done(), self._next)

    def add(self, write: Callable[[], None], done: Callable[[], None], title: str) -> None:
        """Queue a write. `done` is called only if it succeeds."""
        self._waiting.append(_Write(write, done, title))
        self._next()

    def close(self) -> None:
        """Write what still waits, after all jobs have ended. Errors can only go to the log."""
        while self._waiting:
            try:
                self._waiting.popleft().write()
            except InputError as error:
                logging.getLogger(__name__).error("%s", error)

    def _next(self) -> None:
        if self._waiting and not (self.job.running or self._jobs.closed):
            item = self._waiting.popleft()

            def write() -> list[_Write]:
                with stopped_when(lambda: False):
                    item.write()
                return [item]

            self.job.start(write, item.title)
