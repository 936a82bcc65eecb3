"""Many small tasks on one view, on all cores.

A local query is half Python, so threads would mostly wait for each other. The workers are
processes that map the view's arrays. They take a second to start, so they join only long batches.
"""

import itertools
import json
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from time import perf_counter
from typing import IO, Any, Generic, TypeVar

import numpy as np

from motiflens.graph import (
    EdgeList,
    View,
    adopt_directions,
    adopt_second_mode,
    known_directions,
    second_mode,
)
from motiflens.runtime import (
    InputError,
    command_for,
    cores,
    finish,
    free_memory,
    mapped_array,
    meanwhile,
    scratch_folder,
)

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

_LONG = 1.5  # seconds of remaining work from which workers are worth starting
_CHUNK_SECONDS = 0.1  # seconds of work that a worker takes at once
_PAUSE = 0.02  # seconds
_SHARED_FROM = 1 << 16  # arrays of this many bytes or more are memory-mapped by the workers
# A worker's memory: fixed, and per edge once its index is full.
_WORKER_BYTES, _WORKER_BYTES_AN_EDGE = 300_000_000, 24


class _Batch(Generic[_Item, _Answer]):
    """The items that wait and the answers that have arrived, shared between threads."""

    def __init__(self, view: View, items: Sequence[_Item]) -> None:
        self.view, self.items = view, items
        self.waiting = deque(range(len(items)))
        self.answers: dict[int, _Answer] = {}
        self.arrived = threading.Event()

    def take(self, most: int) -> list[int]:
        numbers: list[int] = []
        with suppress(IndexError):
            while len(numbers) < most:
                numbers.append(self.waiting.popleft())
        return numbers


def run_batch(
    view: View,
    task: Callable[[View, _Item], Generator[None, None, _Answer]],
    items: Sequence[_Item],
) -> Iterator[list[_Answer]]:
    """Run the task on every item. At each pause, yield the new answers, in the items' order.

    The task, the items and the answers must all pickle.
    """
    batch, given, began, has_workers = _Batch[_Item, _Answer](view, items), 0, 0.0, False
    with ExitStack() as stack:
        while given < len(items):
            if numbers := batch.take(1):
                batch.answers[numbers[0]] = yield from meanwhile(task(view, items[numbers[0]]), [])
            elif batch.arrived.wait(_PAUSE):
                batch.arrived.clear()
            began = began or perf_counter()  # the first task also loads the kernels
            each = (perf_counter() - began) / max(given, 1)
            if not has_workers and each * given > _PAUSE and each * len(batch.waiting) > _LONG:
                has_workers = True
                with suppress(InputError, OSError):  # then this process does it all
                    stack.enter_context(_workers(batch, task, max(1, int(_CHUNK_SECONDS / each))))
            ready = []
            while given in batch.answers:
                ready.append(batch.answers.pop(given))
                given += 1
            yield ready


@contextmanager
def _workers(batch: _Batch[Any, Any], task: object, chunk_size: int) -> Iterator[None]:
    view = batch.view
    fitting = free_memory() // (_WORKER_BYTES + _WORKER_BYTES_AN_EDGE * view.edge_count)
    with ExitStack() as stack:
        if count := min(cores() - 1, fitting):
            folder = stack.enter_context(scratch_folder())
            _hand_over(view, task, folder)
        for _ in range(count):
            command = command_for(Path(__file__).with_name("_batch_process.py"), folder)
            pipe = subprocess.PIPE
            process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
            feeder = threading.Thread(target=_feed, args=(batch, process, chunk_size))
            feeder.start()
            stack.callback(feeder.join)
            stack.callback(process.kill)
        yield


def _feed(batch: _Batch[Any, Any], process: "subprocess.Popen[bytes]", chunk_size: int) -> None:
    """Keep one worker busy.

    If it fails, its items are queued again, so that any error is raised in this process.
    """
    assert process.stdin is not None
    assert process.stdout is not None
    numbers: list[int] = []
    with suppress(OSError, EOFError, pickle.PickleError), process:
        _receive(process.stdout, batch.view)  # wait until the worker is ready
        while numbers := batch.take(min(chunk_size, 1 + len(batch.waiting) // (2 * cores()))):
            _send([batch.items[number] for number in numbers], process.stdin, batch.view)
            batch.answers.update(zip(numbers, _receive(process.stdout, batch.view), strict=True))
            batch.arrived.set()
    batch.waiting.extendleft(reversed(numbers))


def _hand_over(view: View, task: object, folder: Path) -> None:
    """Write the view and the task for the workers.

    Large arrays go into files that they map. The edge list is left out, so what the first task
    has found from it is written too.
    """
    places = itertools.count()

    class Sharing(pickle.Pickler):
        def persistent_id(self, part: object) -> tuple[Any, ...] | None:
            if not isinstance(part, np.ndarray) or part.nbytes < _SHARED_FROM:
                return () if isinstance(part, EdgeList) else None
            base = part.base
            if (
                isinstance(base, np.memmap)
                and base.size == part.size
                and Path(str(base.filename)).exists()
            ):
                return str(base.filename), part.dtype, part.shape
            part.tofile(path := folder / str(next(places)))
            return str(path), part.dtype, part.shape

    (folder / "path.json").write_text(json.dumps(list(map(str, sys.path))))
    with (folder / "work").open("wb") as file:
        from_rows = view.subgraph, known_directions(view), finish(second_mode(view))
        Sharing(file, pickle.HIGHEST_PROTOCOL).dump((view, from_rows, task))


def serve(folder: Path) -> None:
    """Run as a worker process: answer the items that come in, until the input ends."""

    class Sharing(pickle.Unpickler):
        def persistent_load(self, place: tuple[Any, ...]) -> object:
            return mapped_array(Path(place[0]), place[1]).reshape(place[2]) if place else None

    with (folder / "work").open("rb") as file:
        view, (subgraph, directions, modes), task = Sharing(file).load()
    view.adopt(subgraph)
    adopt_directions(view, directions)
    adopt_second_mode(view, modes)
    _send(None, sys.stdout.buffer, view)
    while True:
        items = _receive(sys.stdin.buffer, view)
        _send([finish(task(view, item)) for item in items], sys.stdout.buffer, view)


def _send(value: object, stream: IO[bytes], view: View) -> None:
    """Pickle a value to a stream, leaving out the view, which both processes already have."""

    class WithoutView(pickle.Pickler):
        def persistent_id(self, part: object) -> str | None:
            return "view" if part is view else None

    WithoutView(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    stream.flush()


def _receive(stream: IO[bytes], view: View) -> Any:
    class WithView(pickle.Unpickler):
        def persistent_load(self, _name: object) -> View:
            return view

    return WithView(stream).load()
