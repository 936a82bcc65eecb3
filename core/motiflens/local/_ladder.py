"""The ladder: up to four nested answers, from a tight core to the wider region."""

import numpy as np

from motiflens.runtime import Flags, Floats, Int64s

RUNGS = 4
_APART = 1.5  # rungs differ in size by this factor or more
_DOUBT = 0.15  # a size that costs this much more is taken to be e times less likely
_SLOPE = 0.5  # where the cost stops falling this fast for each factor e, it counts as a dip
_STRETCHES = 8  # sizes are pooled in this many stretches for each factor e


def ladder(size: int, costs: Floats, leaks: Floats) -> tuple[int, ...]:
    """The chosen size, and then the other rungs by rising cost.

    Any size might be the one that the user wants, the more likely the less it costs. Each further
    rung is the dip that most raises the F1 to be expected of the best rung. So no rung is spent
    beside another on a flat stretch. Sizes that cost infinity are ruled out.
    """
    levelling = dips(costs + _SLOPE * np.log(np.arange(1, len(costs) + 1)))
    sizes = np.flatnonzero((dips(costs) | dips(leaks) | levelling) & (leaks < 1)) + 1
    sizes = sizes[np.isfinite(costs[sizes - 1])]
    if len(sizes) == 0:
        return (size,)
    sizes = sizes[costs[sizes - 1].argsort(kind="stable")]
    sizes = sizes[np.sort(np.unique(_stretch(sizes), return_index=True)[1])]
    wanted, chances = _chances(costs)
    overlaps = _f1(sizes[:, None], wanted)
    best, rungs, free = _f1(np.array(size), wanted), [size], np.ones(len(sizes), np.bool_)
    while len(rungs) < RUNGS:
        free &= np.maximum(sizes, rungs[-1]) >= _APART * np.minimum(sizes, rungs[-1])
        if not free.any():
            break
        next_best = int(np.where(free, np.maximum(overlaps, best) @ chances, -1).argmax())
        rungs.append(int(sizes[next_best]))
        best = np.maximum(best, overlaps[next_best])
    return size, *sorted(rungs[1:], key=lambda rung: costs[rung - 1])


def dips(curve: Floats) -> Flags:
    """Flag the local minima of size 2 or more. A flat bottom counts at its start."""
    lowest = np.zeros(len(curve), np.bool_)
    lowest[1:] = curve[1:] < curve[:-1]
    lowest[:-1] &= curve[:-1] <= curve[1:]
    return lowest


def _stretch(sizes: Int64s) -> Int64s:
    return (_STRETCHES * np.log(sizes)).astype(np.int64)


def _chances(costs: Floats) -> tuple[Floats, Floats]:
    """The middle size of each stretch, and how likely it is. Beforehand, all scales are alike."""
    sizes = np.arange(1, len(costs) + 1)
    chances = np.bincount(_stretch(sizes), np.exp((costs.min() - costs) / _DOUBT) / sizes)
    return np.exp((np.arange(len(chances)) + 0.5) / _STRETCHES), chances.astype(np.float64)


def _f1(sizes: Int64s, others: Floats) -> Floats:
    """The F1 between nested sets of these sizes."""
    return np.asarray(2 * np.minimum(sizes, others) / (sizes + others))
