"""Files that are waiting to be written."""

import logging
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from motiflens import InputError
from motiflens_app.jobs.runner import Jobs, Lane


class _Order(NamedTuple):
    write: Callable[[], None]
    done: Callable[[], None]
    title: str


class Outbox:
    """They are written in turn, and none is ever cancelled."""

    def __init__(self, jobs: Jobs) -> None:
        self._jobs, self._waiting = jobs, deque[_Order]()
        self.lane: Lane[_Order] = Lane(jobs, lambda order: order.done(), self._next)

    def send(self, write: Callable[[], None], done: Callable[[], None], title: str) -> None:
        """`done` is called only if the writing succeeds."""
        self._waiting.append(_Order(write, done, title))
        self._next()

    def close(self) -> None:
        """Once no job is running. There is no window left to show an error in."""
        while self._waiting:
            try:
                self._waiting.popleft().write()
            except InputError as error:
                logging.getLogger(__name__).error("%s", error)

    def _next(self) -> None:
        if self._waiting and not (self.lane.running or self._jobs.closed):
            order = self._waiting.popleft()

            def write() -> list[_Order]:
                order.write()
                return [order]

            self.lane.start(write, order.title)
