"""Many small tasks on one graph, on all cores.

A local query is half Python, so threads would mostly wait for each other. Workers are processes
that map the graph's arrays. They take a second to start, so they join only long batches.
"""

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

from motiflens.graph import Adjacency, Graph
from motiflens.runtime import (
    InputError,
    command_for,
    cores,
    finish,
    free_memory,
    meanwhile,
    scratch_folder,
)

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

_LONG = 1.5  # seconds of work left that make workers worth starting
_CHUNK_SECONDS = 0.1  # seconds of work that a worker takes at once
_PAUSE = 0.02  # seconds
_WORKER_BYTES, _WORKER_BYTES_AN_EDGE = 300_000_000, 24  # the second once its index is full


class _Batch(Generic[_Item, _Answer]):
    def __init__(self, graph: Graph, items: Sequence[_Item]) -> None:
        self.graph, self.items = graph, items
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
    graph: Graph,
    task: Callable[[Graph, _Item], Generator[None, None, _Answer]],
    items: Sequence[_Item],
) -> Iterator[list[_Answer]]:
    """At each pause, the answers that are new, in the items' order. All of it must pickle."""
    batch, given, began, has_workers = _Batch[_Item, _Answer](graph, items), 0, 0.0, False
    with ExitStack() as stack:
        while given < len(items):
            if numbers := batch.take(1):
                batch.answers[numbers[0]] = yield from meanwhile(task(graph, items[numbers[0]]), [])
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
    graph = batch.graph
    fitting = free_memory() // (_WORKER_BYTES + _WORKER_BYTES_AN_EDGE * graph.edge_count)
    with ExitStack() as stack:
        if count := min(cores() - 1, fitting):
            folder = stack.enter_context(scratch_folder())
            _hand_over(graph, task, folder)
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
    """What a worker fails at goes back to the queue, so that the error is raised at home."""
    assert process.stdin is not None
    assert process.stdout is not None
    numbers: list[int] = []
    with suppress(OSError, EOFError, pickle.PickleError), process:
        _receive(process.stdout, batch.graph)  # it is ready
        while numbers := batch.take(min(chunk_size, 1 + len(batch.waiting) // (2 * cores()))):
            _send([batch.items[number] for number in numbers], process.stdin)
            batch.answers.update(zip(numbers, _receive(process.stdout, batch.graph), strict=True))
            batch.arrived.set()
    batch.waiting.extendleft(reversed(numbers))


def _hand_over(graph: Graph, task: object, folder: Path) -> None:
    places = []
    for name, array in graph._adjacency._asdict().items():
        if isinstance(array.base, np.memmap) and Path(str(array.base.filename)).exists():
            places.append((str(array.base.filename), array.dtype))
        else:
            array.tofile(folder / name)
            places.append((str(folder / name), array.dtype))
    (folder / "path.json").write_text(json.dumps(list(map(str, sys.path))))
    with (folder / "work").open("wb") as file:
        pickle.dump((places, graph._nodes), file)
        _send(task, file)


def serve(folder: Path) -> None:
    """The life of a worker. It ends when its input does."""
    with (folder / "work").open("rb") as file:
        places, nodes = pickle.load(file)
        arrays = (np.asarray(np.memmap(path, kind, "r")) for path, kind in places)
        graph = Graph(Adjacency(*arrays), nodes)
        task = _receive(file, graph)
    _send(None, sys.stdout.buffer)
    while True:
        items = _receive(sys.stdin.buffer, graph)
        _send([finish(task(graph, item)) for item in items], sys.stdout.buffer)


def _send(value: object, stream: IO[bytes]) -> None:
    """Results refer to their graph, which each side has already."""

    class WithoutGraph(pickle.Pickler):
        def persistent_id(self, part: object) -> str | None:
            return "graph" if isinstance(part, Graph) else None

    WithoutGraph(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    stream.flush()


def _receive(stream: IO[bytes], graph: Graph) -> Any:
    class WithGraph(pickle.Unpickler):
        def persistent_load(self, _name: object) -> Graph:
            return graph

    return WithGraph(stream).load()
