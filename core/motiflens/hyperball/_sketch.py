"""HyperBall for one counter, a block of registers at a time."""

from collections.abc import Callable, Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degeneracy_of
from motiflens.hyperball._ball_graph import BallGraph, Network
from motiflens.hyperball._counters import Counter, Layer
from motiflens.hyperball._registers import (
    WIDTH,
    Block,
    add_arcs,
    add_nodes,
    add_triangles,
    copy_row,
    estimate,
    merge_row,
    new_rows,
    tally,
)
from motiflens.hyperball._settings import check_room
from motiflens.runtime import (
    Bytes,
    Float32s,
    Int64s,
    StreamPool,
    frozen,
    kernel,
    prefetch,
    random_state,
    repeated,
)

_AHEAD = 16  # how many steps ahead to prefetch
_CHUNK = 100_000  # arcs in one call of a kernel
_NODE_COST = 4  # the overhead of one node, in arcs


@kernel
def _spread(steps: Adjacency, old: Bytes, new: Bytes, start: int, end: int) -> bool:
    """Grow balls a step, by merging each node's row with its neighbours'. True if any grew."""
    grew, last = False, len(steps.neighbours) - 1
    for u in range(start, end):
        copy_row(new, u, old, u)
        for step in range(steps.offsets[u], steps.offsets[u + 1]):
            prefetch(old, WIDTH * steps.neighbours[min(step + _AHEAD, last)])
            grew |= merge_row(new, u, old, steps.neighbours[step])
    return grew


@kernel
def _spread_in_time(network: Network, old: Bytes, new: Bytes, start: int, end: int) -> bool:
    """`_spread` for time-respecting paths, in one pass over each node's events, latest first.

    A node has a row for each number k of its latest events: its ball if it may use only those.
    An event leads to the row of its other end that holds just the events after it.
    """
    offsets, grew = network.steps.offsets, False
    for u in range(start, end):
        copy_row(new, offsets[u] + u, old, offsets[u] + u)
        for step in range(offsets[u], offsets[u + 1]):
            v, row = network.steps.neighbours[step], step + u + 1
            copy_row(new, row, old, row)
            grew |= merge_row(new, row, new, row - 1)
            grew |= merge_row(new, row, old, offsets[v] + v + network.onward[step])
    return grew


@kernel
def _unite(rows: Bytes, whole: Bytes) -> None:
    for u in range(len(rows)):
        merge_row(whole, 0, rows, u)


class Estimate(NamedTuple):
    """A counter's estimates, from the registers so far."""

    layers: dict[int, Float32s]  # by radius; larger radii equal the last
    whole: float  # the whole graph's count, estimated with the same hashes
    registers: int
    share: float  # the share of all registers done, and so of the items seen


class RegisterBank:
    """The rows of registers and the threads, which a run's counters use in turn."""

    def __init__(self, ball_graph: BallGraph, own: Layer, pool: StreamPool) -> None:
        self.ball_graph, self._own, self._pool = ball_graph, own, pool
        network = self._network = ball_graph.network
        count = self.node_count = network.adjacency.node_count
        self._rows = [new_rows(count), new_rows(count)]
        self._timed = [
            new_rows(count + len(network.onward)) for _ in range(2 * ball_graph.has_times)
        ]
        cost = network.steps.offsets + network.adjacency.offsets
        cost = cost // 2 + _NODE_COST * np.arange(count + 1)
        self._threads = pool.threads_for(cost[-1])
        pieces = max(self._threads, int(cost[-1]) // _CHUNK)
        ends = np.searchsorted(cost, np.linspace(0, cost[-1], pieces + 1)).tolist()
        self._chunks = list(zip(ends, ends[1:], strict=False))  # noqa: RUF007

    def balls(self, counter: Counter, block: Block) -> Generator[Bytes | None, None, None]:
        """Yield all nodes' rows at radius 0, 1, 2… until they stop growing, and None at pauses."""
        old, new = self._rows
        old.fill(0)
        yield from self._fill(old, counter, block)
        yield old
        spread: Callable[[Bytes, Bytes, int, int], bool] = partial(_spread, self._network.steps)
        finals: Int64s | None = None
        if self._timed:
            offsets, own = self._network.steps.offsets, old
            (old, new), spread = self._timed, partial(_spread_in_time, self._network)
            finals = offsets[1:] + np.arange(self.node_count)
            own.take(repeated(np.arange(self.node_count), np.diff(offsets) + 1), 0, old, "clip")
        while (yield from self.over_nodes(partial(spread, old, new))):
            old, new = new, old
            yield old if finals is None else old.take(finals, 0, self._rows[0], "clip")

    def over_nodes(self, *works: Callable[[int, int], object]) -> Generator[None, None, bool]:
        """Call `work(start, end)` on all chunks of nodes, in parallel.

        Returns whether any call returned true. One function is shared by all threads; several get
        one thread each.
        """
        chunks = iter(self._chunks)

        def take_chunks(work: Callable[[int, int], object]) -> Generator[None, None, bool]:
            any_true = False
            for start, end in chunks:
                any_true |= bool(work(start, end))
                yield
            return any_true

        threads = works * self._threads if len(works) == 1 else works[: self._threads]
        return any(
            (yield from self._pool.advance_together([take_chunks(work) for work in threads]))
        )

    def _fill(self, rows: Bytes, counter: Counter, block: Block) -> Generator[None, None, None]:
        """Hash each node's own items. A subset gets its superset's hashes, so errors cancel."""
        network, own = self._network, self._own
        if counter == Counter.TRIANGLES:
            yield from self._fill_triangles(rows, block)
        if counter in (Counter.LEAVING, Counter.TOUCHING):
            arcs = partial(add_arcs, rows, network.adjacency, network.outward, False, block)
            yield from self.over_nodes(arcs)
        if counter in (Counter.ENDING, Counter.TOUCHING):
            arcs = partial(add_arcs, rows, network.adjacency, network.inward, True, block)
            yield from self.over_nodes(arcs)
        if counter in (Counter.NODES, Counter.CLOSED):
            yield from self.over_nodes(partial(add_nodes, rows, own[counter], int(counter), block))
        if counter == Counter.WEDGES:
            yield from self._fill(rows, Counter.CLOSED, block)
            still_open = frozen(own[counter] - own[Counter.CLOSED])
            yield from self.over_nodes(partial(add_nodes, rows, still_open, int(counter), block))

    def _fill_triangles(self, rows: Bytes, block: Block) -> Generator[None, None, None]:
        """Hash the triangles.

        Each goes to three arbitrary rows, so each thread has its own rows.
        """
        later = (yield from degeneracy_of(self.ball_graph.simple)).later
        spare = self._rows[1]
        spare.fill(0)
        works = [
            partial(add_triangles, target, later, np.zeros(self.node_count, np.bool_), block)
            for target in (rows, spare)
        ]
        yield from self.over_nodes(*works)
        np.maximum(rows, spare, out=rows)


class Sketch:
    """One counter's estimates, accumulated a block of registers at a time.

    Registers are independent, so only two sums per node and radius are kept from each block.
    """

    def __init__(
        self, counter: Counter, registers: int, radii: tuple[int, int | None], random_seed: int
    ) -> None:
        """`radii` holds the first and the last radius to estimate."""
        self._counter, (self._first, self._last) = counter, radii
        salt, width = int(random_state(random_seed)[0] >> np.uint64(1)), min(registers, WIDTH)
        self._block = Block(salt, 0, registers // width, width)
        self._sums: dict[int, Float32s] = {}
        self._beyond: Float32s | None = None  # the sums for radii that no block has reached yet
        self._whole = np.zeros((2, 1), np.float32)

    def add_block(self, bank: RegisterBank, counters: int) -> Generator[None, None, None]:
        """Run the next block of registers. `counters` is how many sketches share the memory."""
        block, radius, rows = self._block, -1, new_rows(0)
        for step in bank.balls(self._counter, block):
            if step is None:
                yield
                continue
            radius, rows = radius + 1, step
            if radius == 0:
                whole = new_rows(1)
                _unite(rows, whole)
                tally(whole, block.width, self._whole, 0, 1)
            if radius >= self._first:
                check_room(bank.node_count, counters, radius)
                yield from self._tally(bank, rows, self._sums_at(radius, bank.node_count))
            if radius == self._last:
                break
        else:  # this block has stopped growing, and counts the same at every larger radius
            final = np.zeros((2, bank.node_count), np.float32)
            yield from self._tally(bank, rows, final)
            self._sums_at(self._first, bank.node_count)
            for larger in (sums for at, sums in self._sums.items() if at > radius):
                larger += final
            self._beyond = final if self._beyond is None else self._beyond + final
        self._block = block._replace(number=block.number + 1)

    def estimate(self) -> Estimate:
        done = self._block.number
        registers, share = done * self._block.width, done / self._block.blocks
        layers = {at: frozen(estimate(sums, registers) / share) for at, sums in self._sums.items()}
        whole = float((estimate(self._whole, registers) / share)[0])
        return Estimate(layers, whole, registers, share)

    def _sums_at(self, radius: int, node_count: int) -> Float32s:
        if radius not in self._sums:
            before = np.zeros((2, node_count), np.float32) if self._beyond is None else self._beyond
            self._sums[radius] = before.copy()
        return self._sums[radius]

    def _tally(
        self, bank: RegisterBank, rows: Bytes, sums: Float32s
    ) -> Generator[None, None, bool]:
        return bank.over_nodes(partial(tally, rows, self._block.width, sums))
