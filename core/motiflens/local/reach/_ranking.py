"""Ranking the nodes that a diffusion has reached, so that every prefix hangs together.

The ranking grows from the seeds. Its next node is always the best of those that have an edge to an
earlier one, so each prefix is joined to the seeds. Nodes that are never linked are left out.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.local.reach._reach import Reach
from motiflens.motifs import Heap, has_keys, holds, lower, new_heap, pop, set_keys
from motiflens.runtime import SLICE, Floats, Int32s, Int64s, as_int, kernel

_NO_SHARES = np.zeros(0)
_STEP_COST, _ARC_COST = 50, 8


class Ranking(NamedTuple):
    """Places in a `Reach`, best first, with scores that never rise after the seeds."""

    places: Int32s
    scores: Floats


@kernel
def _grow(
    reach: Reach,
    heap: Heap,
    seed_count: int,
    merits: Floats,
    shares: Floats,
    inside: Floats,
    budget: int,
) -> bool:
    """Take nodes from the heap, and put their neighbours on it. Returns whether it is done."""
    while has_keys(heap) and budget > 0:
        u = pop(heap)
        for arc in range(reach.offsets[u], reach.offsets[u + 1]):
            v = as_int(reach.heads[arc])
            if v >= seed_count and holds(heap, v) and (len(shares) or inside[v] == 0):
                inside[v] += shares[arc] if len(shares) else 1.0
                lower(heap, v, -merits[v] * inside[v])
        budget -= _STEP_COST + _ARC_COST * (reach.offsets[u + 1] - reach.offsets[u])
    return not has_keys(heap)


def grow(
    reach: Reach, seed_count: int, merits: Floats, shares: Floats = _NO_SHARES
) -> Generator[None, None, Ranking]:
    """Rank the seeds, which lead the reach, and then the linked nodes by their merit.

    With `shares`, which say how much of its head's ties each arc is, a node's merit counts only by
    the share of its ties that lead to earlier nodes.
    """
    count = len(reach.nodes)
    heap, inside = new_heap(count, np.arange(count, dtype=np.int32)), np.zeros(count)
    set_keys(heap, np.arange(seed_count, dtype=np.int32), np.full(seed_count, -np.inf))
    while not _grow(reach, heap, seed_count, merits, shares, inside, SLICE):
        yield
    places, scores = heap.taken[: heap.count_taken], -heap.keys[: heap.count_taken]
    places[:seed_count] = np.lexsort((reach.nodes[:seed_count], -merits[:seed_count]))
    scores[:seed_count] = merits[places[:seed_count]]
    return Ranking(places, never_rising(scores, seed_count))


def never_rising(scores: Floats, seed_count: int) -> Floats:
    """Cap each score after the seeds at the one before it.

    A node that had to wait for a link to the earlier nodes thus scores no more than they do.
    """
    return np.concatenate([scores[:seed_count], np.minimum.accumulate(scores[seed_count:])])


def evened_out(values: Floats, seed_count: int) -> Floats:
    """The nearest values that never rise after the seeds: a run that would rise gets its mean."""
    values = values.copy()
    _pool_rises(values[seed_count:], np.empty(len(values), np.int64))
    return values


@kernel
def _pool_rises(values: Floats, starts: Int64s) -> None:
    """Pool adjacent violators. Until the end, a pool's mean is kept at its start."""
    pools = 0
    for at in range(len(values)):
        start, mean = at, values[at]
        while pools and values[starts[pools - 1]] < mean:
            pools -= 1
            earlier, later = start - starts[pools], at + 1 - start
            start = starts[pools]
            mean = (earlier * values[start] + later * mean) / (earlier + later)
        starts[pools], values[start] = start, mean
        pools += 1
    for at in range(len(values) - 1, -1, -1):
        pools -= at < starts[pools - 1]
        values[at] = values[starts[pools - 1]]
