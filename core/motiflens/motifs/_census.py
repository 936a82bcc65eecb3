"""Clique counts for many nodes, in slices. Generators here yield the share done."""

from collections.abc import Callable, Generator

import numpy as np

from motiflens.graph import Adjacency
from motiflens.motifs._counter import (
    ABSENT,
    CREDITS,
    PEELED,
    REMAINING,
    TOTALS,
    CliqueCounter,
    count_at,
)
from motiflens.motifs._rows import Rows, has_row
from motiflens.runtime import SLICE, Int32s, Int64s, as_int, kernel, memory_fence

Slices = Generator[float, None, None]


def _in_slices(
    counter: CliqueCounter, goal: int, count: int, go_on: Callable[[int], int]
) -> Slices:
    counter.task["goal"], done = goal, 0
    while True:
        done += go_on(done)
        counter.check()
        if done == count:
            return
        yield (done + counter.share_done()) / count


@kernel
def _count_rows(counter: CliqueCounter, rows: Rows, nodes: Int32s, budget: int) -> int:
    adjacency = counter.adjacency
    for done in range(len(nodes)):
        u = as_int(nodes[done])
        if counter.task[0]["busy"] or not has_row(rows, u):
            budget = count_at(counter, adjacency, u, budget)
            if counter.task[0]["busy"] or counter.tree.state[0]["overflowed"]:
                return done
            for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
                rows.wide_weights[arc] = counter.credits[adjacency.neighbours[arc]]
                counter.credits[adjacency.neighbours[arc]] = 0
            memory_fence()
            rows.volumes[u] = counter.tree.found[REMAINING] + 1
    return len(nodes)


def count_clique_rows(counter: CliqueCounter, rows: Rows, nodes: Int32s) -> Slices:
    """Fill in these nodes' rows, where they are missing."""
    return _in_slices(
        counter, CREDITS, len(nodes), lambda at: _count_rows(counter, rows, nodes[at:], SLICE)
    )


@kernel
def _balance(
    counter: CliqueCounter, nodes: Int32s, balances: Int64s, afterwards: int, budget: int
) -> int:
    for done in range(len(nodes)):
        budget = count_at(counter, counter.adjacency, as_int(nodes[done]), budget)
        if counter.task[0]["busy"]:
            return done
        balances[done] = counter.tree.found[REMAINING] - counter.tree.found[PEELED]
        counter.sides[nodes[done]] = afterwards
    return len(nodes)


def balances(
    counter: CliqueCounter, nodes: Int32s, afterwards: int
) -> Generator[float, None, Int64s]:
    """For each node in turn, by how much peeling it would raise the cut; it then changes side.

    That is its cliques among the remaining nodes, less its cliques among the peeled ones.
    """
    nodes, result = nodes.astype(np.int32), np.empty(len(nodes), np.int64)
    yield from _in_slices(
        counter,
        TOTALS,
        len(nodes),
        lambda at: _balance(counter, nodes[at:], result[at:], afterwards, SLICE),
    )
    return result


@kernel
def _tally(
    counter: CliqueCounter,
    lists: Adjacency,
    nodes: Int32s,
    afterwards: int,
    total: Int64s,
    budget: int,
) -> int:
    state = counter.tree.state[0]
    for done in range(len(nodes)):
        budget = count_at(counter, lists, as_int(nodes[done]), budget)
        if counter.task[0]["busy"]:
            return done
        counter.credits[nodes[done]] += counter.tree.found[REMAINING]
        counter.sides[nodes[done]] = afterwards
        total[0] += counter.tree.found[REMAINING]
        state["overflowed"] |= total[0] > state["limit"]
    return len(nodes)


class CliqueCensus:
    """Counts each clique within a scope once. `volumes` grows to the cliques at each node."""

    def __init__(self, counter: CliqueCounter, scope: Int32s) -> None:
        self._counter, self._scope, self._total = counter, scope, np.zeros(1, np.int64)
        self.volumes = counter.credits

    @property
    def cliques(self) -> int:
        return int(self._total[0])

    def count_touching(self, nodes: Int32s) -> Slices:
        """Count the cliques at these nodes that were not counted yet, completing their volumes."""
        return self._count(self._counter.adjacency, nodes, ABSENT)

    def count_rest(self) -> Slices:
        rest = self._scope[self._counter.sides[self._scope] == REMAINING]
        return self._count(self._counter.later, rest, REMAINING)

    def _count(self, lists: Adjacency, nodes: Int32s, afterwards: int) -> Slices:
        counter, nodes = self._counter, nodes.astype(np.int32)
        return _in_slices(
            counter,
            CREDITS,
            len(nodes),
            lambda at: _tally(counter, lists, nodes[at:], afterwards, self._total, SLICE),
        )
