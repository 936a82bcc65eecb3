"""The lazy motif index that a graph's queries share."""

import threading
from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar

import numpy as np

from motiflens.graph import Adjacency, Graph
from motiflens.motifs._census import balances, count_clique_rows
from motiflens.motifs._counter import PEELED, REMAINING, CliqueCounter, Counters
from motiflens.motifs._names import LARGEST_VOLUME, overflow
from motiflens.motifs._rows import Rows, count_rows, new_marks
from motiflens.motifs._triangles import count_all_rows
from motiflens.runtime import SLICE, Int32s, Int64s, Ints, finish, relay, silent, sparse_zeros

_FIRST_BATCH = 256
_LARGEST_BATCH = 1 << 14
_Result = TypeVar("_Result")


class Tally(NamedTuple):
    """The nodes before `nodes` all have their rows, and together this volume."""

    nodes: int
    volume: int


class MotifIndex:
    """Rows are counted when a query needs them; `complete` counts the rest."""

    def __init__(self, adjacency: Adjacency, order: int, counters: Counters) -> None:
        arcs, nodes = len(adjacency.neighbours), adjacency.node_count
        self.rows = Rows(
            order,
            adjacency,
            sparse_zeros(arcs * (order == 3), np.int32),
            sparse_zeros(arcs * (order > 3), np.int64),
            sparse_zeros(nodes * (order > 2), np.int64),
            sparse_zeros(nodes * (order == 3), np.int64),
        )
        self.tally = Tally(nodes, arcs) if order == 2 else Tally(0, 0)
        self.counters = counters
        self._idle: list[CliqueCounter] = []
        self._lock = threading.Lock()

    @property
    def is_complete(self) -> bool:
        return self.tally.nodes == self.rows.adjacency.node_count

    def volumes(self, nodes: Int32s, marks: Int32s) -> Generator[None, None, Int64s]:
        """These nodes' exact volumes, with a pause after each slice of work."""
        if self.rows.order == 2:
            return self.rows.adjacency.degrees(nodes)
        rows, nodes = self.rows, nodes.astype(np.int32)
        if rows.order > 3:
            yield from self._with_counter(lambda counter: count_clique_rows(counter, rows, nodes))
            volumes = rows.volumes[nodes] - 1
            self._check(volumes.sum(dtype=np.float64))
            return volumes
        volumes, done = np.empty(len(nodes), np.int64), 0
        while True:
            done += count_rows(rows, marks, nodes[done:], volumes[done:], SLICE)
            if done == len(nodes):
                return volumes
            yield

    def clique_cuts(self, nodes: Int32s) -> Generator[None, None, Int64s]:
        """The cut of each prefix of these nodes. From order 4 up, weights do not give it."""

        def count(counter: CliqueCounter) -> Generator[float, None, Int64s]:
            changes = yield from balances(counter, nodes, PEELED)
            counter.sides[nodes] = REMAINING
            return np.cumsum(changes)

        return self._with_counter(count)

    def total_volume(self, nodes: Int32s, volumes: Int64s) -> tuple[int, bool]:
        """A lower bound on the graph's volume, given these nodes', and whether it is exact."""
        tally = self.tally
        exact = tally.nodes == self.rows.adjacency.node_count
        total = tally.volume + (0 if exact else int(volumes[nodes >= tally.nodes].sum()))
        self._check(total)
        return total, exact

    def complete(self, marks: Int32s | None = None) -> Generator[float, None, None]:
        """Count the remaining rows in node order, yielding the share done after each slice."""
        node_count, batch = self.rows.adjacency.node_count, _FIRST_BATCH
        while (before := self.tally).nodes < node_count:
            marks = new_marks(self.rows.adjacency) if marks is None else marks
            nodes = np.arange(before.nodes, min(before.nodes + batch, node_count), dtype=np.int32)
            volumes = yield from relay(
                self.volumes(nodes, marks), lambda _: self.tally.nodes / node_count
            )
            after = Tally(before.nodes + len(nodes), before.volume + int(volumes.sum()))
            with self._lock:
                self.tally = max(self.tally, after)
            batch = min(2 * batch, _LARGEST_BATCH)
            yield self.tally.nodes / node_count

    def fill(self) -> Generator[float, None, None]:
        """`complete`, but for triangles in one pass: quicker, though of no use until it ends."""
        if self.rows.order == 3 and not self.is_complete:
            yield from count_all_rows(self.rows)
            with self._lock:
                self.tally = Tally(len(self.rows.volumes), int(self.known_volumes().sum()))
        yield from self.complete()
        yield 1.0

    def known_volumes(self) -> Int64s:
        """Every node's volume, or -1 where its row is missing."""
        return self.rows.adjacency.degrees() if self.rows.order == 2 else self.rows.volumes - 1

    def weights(self, arcs: Int64s) -> Ints:
        """For arcs whose rows are known."""
        if self.rows.order == 2:
            return np.ones(len(arcs), np.int32)
        return (self.rows.weights if self.rows.order == 3 else self.rows.wide_weights)[arcs]

    def _with_counter(
        self, work: Callable[[CliqueCounter], Generator[float, None, _Result]]
    ) -> Generator[None, None, _Result]:
        """Work leaves its counter as it found it, for the next. If cancelled, that is dropped."""
        try:
            counter = self._idle.pop()
        except IndexError:
            counter = yield from self.counters.new(self.rows.order)
        result = yield from silent(work(counter))
        self._idle.append(counter)
        return result

    def _check(self, volume: float) -> None:
        if volume > LARGEST_VOLUME:
            raise overflow(self.rows.order)


def motif_index(graph: Graph, order: int) -> MotifIndex:
    return graph._part(MotifIndex, order, graph._part(Counters))


def count_triangles(graph: Graph) -> int:
    """The number of triangles. This completes the index, which later queries reuse."""
    index = motif_index(graph, 3)
    finish(index.fill())
    return index.tally.volume // 3
