"""A point of a peeling curve as a set with its exact cut and volume."""

from collections.abc import Generator

import numpy as np

from motiflens.motifs import CliqueCensus, MotifIndex
from motiflens.peeling._trace import Trace
from motiflens.results import Sweep
from motiflens.runtime import Floats, Int32s, frozen, silent

_FIRST_BATCH = 64


def sweep_at(index: MotifIndex, trace: Trace, steps: int) -> Generator[None, None, Sweep]:
    """The smaller side after so many steps. It pauses only where the curve is an estimate."""
    peeled, order = bool(trace.peeled_is_smaller[steps - 1]), index.rows.order
    nodes, scores = trace.side(steps, peeled)
    if trace.estimated:
        others, other_scores = trace.side(steps, not peeled)
        cut, volume, total = yield from _measure(index, trace.scope, nodes, others)
        if 2 * volume > total:
            nodes, scores, volume = others, other_scores, total - volume
        return _alone(order, nodes, scores, cut, volume, total)
    if not peeled and len(trace) < len(trace.scope):
        cut, volume = int(trace.cuts[steps - 1]), int(trace.volumes[steps - 1])
        return _alone(order, nodes, scores, cut, volume, int(trace.total))
    along = slice(steps) if peeled else slice(len(trace) - 2, steps - 2 if steps > 1 else None, -1)
    cuts, volumes = (array[along].astype(np.int64) for array in (trace.cuts, trace.volumes))
    return Sweep(order, 0, nodes, scores, frozen(cuts), frozen(volumes), int(trace.total), False)


def _alone(order: int, nodes: Int32s, scores: Floats, cut: int, volume: int, total: int) -> Sweep:
    """A sweep of which only the whole is known."""
    cuts, volumes = np.zeros((2, len(nodes)), np.int64)
    cuts[-1], volumes[-1] = cut, volume
    arrays = frozen(nodes), frozen(scores), frozen(cuts), frozen(volumes)
    return Sweep(order, 0, *arrays, total, False, smallest=len(nodes))


def _measure(
    index: MotifIndex, scope: Int32s, nodes: Int32s, others: Int32s
) -> Generator[None, None, tuple[int, int, int]]:
    """Cut, volume, and the scope's volume, or enough of it to show that this side is smaller."""
    order = index.rows.order
    within = yield from CliqueCensus.of(index.counters, order, nodes)
    yield from silent(within.count_rest())
    census = yield from CliqueCensus.of(index.counters, order, scope)
    yield from silent(census.count_touching(nodes))
    cut, volume = census.cliques - within.cliques, int(census.volumes[nodes].sum())
    others, batch = others[np.argsort(-index.rows.adjacency.degrees(others))], _FIRST_BATCH
    while len(others) and order * census.cliques < 2 * volume:
        yield from silent(census.count_touching(others[:batch]))
        others, batch = others[batch:], 2 * batch
    return cut, volume, order * census.cliques
