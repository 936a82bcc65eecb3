"""Using several cores: streams that advance side by side, and still pause as one."""

import os
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter
from typing import Any, TypeVar

from motiflens.runtime._compiling import stop_test, stopped_when

_Result = TypeVar("_Result")
_TURN = 0.025  # seconds between pauses
_MOST_THREADS = 8  # more would only wait for memory
_WORTH_A_THREAD = 50_000  # simple operations


def cores() -> int:
    """The number of cores to use: those available to this process, up to a limit."""
    usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    return min(len(usable) if usable else os.cpu_count() or 1, _MOST_THREADS)


class StreamPool(ThreadPoolExecutor):
    """A thread pool for one stream. Use it in a `with`, so that its threads end with the stream."""

    def __init__(self) -> None:
        self.size = cores()
        super().__init__(max(self.size - 1, 1), "motiflens-pool")
        self._owner_is_stopped, self._is_left = stop_test(), False

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._is_left = True  # perhaps by Ctrl-C, which only the main thread hears of
        super().shutdown(wait, cancel_futures=cancel_futures)

    def threads_for(self, work: float) -> int:
        return int(max(1, min(self.size, work // _WORTH_A_THREAD)))

    def advance_together(
        self, streams: Sequence[Generator[object, None, _Result]]
    ) -> Generator[None, None, list[_Result]]:
        """Run the streams in parallel, and return their results. No thread works during a pause."""
        results: dict[int, _Result] = {}
        while waiting := [at for at in range(len(streams)) if at not in results]:
            until = perf_counter() + _TURN
            others = [self.submit(self._advance_apart, streams[at], until) for at in waiting[1:]]
            ends = [_advance(streams[waiting[0]], until), *(other.result() for other in others)]
            results |= {at: end.value for at, end in zip(waiting, ends, strict=True) if end}
            yield
        return [results[at] for at in range(len(streams))]

    def _advance_apart(
        self, stream: Generator[object, None, Any], until: float
    ) -> StopIteration | None:
        with stopped_when(lambda: self._is_left or self._owner_is_stopped()):
            return _advance(stream, until)


def _advance(stream: Generator[object, None, Any], until: float) -> StopIteration | None:
    try:
        while perf_counter() < until:
            next(stream)
    except StopIteration as end:
        return end.with_traceback(None)
    return None
