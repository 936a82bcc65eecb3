"""Streams: slow work is a generator of snapshots, of which the last is the answer."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from time import perf_counter
from typing import Final, TypeVar

SLICE: Final = 4_000_000
"""The simple operations in a *slice*, after which a kernel returns to Python: some 5 to 30 ms."""


_Step = TypeVar("_Step")
_Snapshot = TypeVar("_Snapshot")
_Result = TypeVar("_Result")


def last(snapshots: Iterable[_Snapshot]) -> _Snapshot:
    """Run a stream to its end and return its answer."""
    return deque(snapshots, maxlen=1)[0]


def finish(steps: Generator[object, None, _Result]) -> _Result:
    """Run a generator to its end, and return its return value."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            result: _Result = end.value
            return result


def relay(
    steps: Generator[_Step, None, _Result], report: Callable[[_Step], _Snapshot]
) -> Generator[_Snapshot, None, _Result]:
    """`yield from steps`, with each step turned into the caller's kind of snapshot."""
    with closing(steps):
        while True:
            try:
                step = next(steps)
            except StopIteration as end:
                result: _Result = end.value
                return result
            yield report(step)


def meanwhile(
    steps: Generator[object, None, _Result], snapshot: _Snapshot
) -> Generator[_Snapshot, None, _Result]:
    """`yield from steps`, repeating one snapshot at each pause."""
    return relay(steps, lambda _: snapshot)


def silent(steps: Generator[object, None, _Result]) -> Generator[None, None, _Result]:
    """`yield from steps`, yielding None at each pause."""
    return meanwhile(steps, None)


def timed(snapshots: Generator[_Snapshot, None, None]) -> Iterator[tuple[_Snapshot, float]]:
    """Each snapshot with the seconds spent in the stream so far, pauses left out."""
    with closing(snapshots):
        seconds, resumed = 0.0, perf_counter()
        for snapshot in snapshots:
            seconds += perf_counter() - resumed
            yield snapshot, seconds
            resumed = perf_counter()
