"""The ladder: up to four nested answers, from a tight core to the wider region."""

import math

import numpy as np

from motiflens.runtime import Flags, Floats, Int64s, inner, kernel

RUNGS = 4
_APART = 1.5  # rungs differ in size by this factor or more
_WINDOW = 0.25  # a clear dip is the lowest point within this share of its size, either way
_DOUBT = 0.15  # a size that costs this much more is taken to be e times less likely
_STRETCHES = 8  # sizes are pooled in this many stretches for each factor e


@kernel
def flag_clear_dips(curve: Floats, flags: Flags) -> None:
    """Set the flags at a curve's clear dips. A flat bottom counts at its start."""
    for at in range(1, len(curve)):
        width, step = max(int((_WINDOW) * at), 1), 1
        while step <= width and curve[max(at - step, 0)] > curve[at]:
            if curve[min(at + step, len(curve) - 1)] < curve[at]:
                break
            step += 1
        flags[at] |= step > width


def ladder(size: int, costs: Floats, candidates: Flags) -> tuple[int, ...]:
    """The chosen size, and then the other rungs by rising cost.

    Any size might be the one that the user wants, the more likely the less it costs. Each further
    rung is the candidate that most raises the F1 to be expected of the best rung. So no rung is
    spent beside another on a flat stretch.
    """
    chances = np.zeros(_stretch(len(costs)) + 1)
    _pool_chances(costs, float(costs.min()), chances)
    rungs = np.full(RUNGS, size, np.int64)
    count = _add_rungs(costs, candidates, chances, rungs)
    return size, *sorted(rungs[1:count].tolist(), key=lambda rung: costs[rung - 1])


@kernel
def _stretch(size: int) -> int:
    return int(_STRETCHES * math.log(size))


@kernel
def _pool_chances(costs: Floats, lowest: float, chances: Floats) -> None:
    """Add up, for each stretch of sizes, the chance that the user wants a size in it.

    The prior is uniform in the logarithm of the size, and a higher cost makes a size less likely.
    """
    for size in range(1, len(costs) + 1):
        if costs[size - 1] < math.inf:
            chances[_stretch(size)] += math.exp((lowest - costs[size - 1]) / _DOUBT) / size


@kernel
def _add_rungs(costs: Floats, candidates: Flags, chances: Floats, rungs: Int64s) -> int:
    """Fill `rungs` after its first entry, each time with the size that most raises the expected F1.

    It stops when no candidate is far enough from all the rungs, and returns their number.
    """
    for count in range(1, len(rungs)):
        best, highest = 0, -1.0
        for size in range(2, len(costs) + 1):
            if candidates[size - 1] and costs[size - 1] < math.inf:
                rungs[count] = size
                expected = _expected_f1(rungs[: count + 1], chances)
                if expected > highest and _is_apart(size, rungs[:count]):
                    best, highest = size, expected
        if best == 0:
            return count
        rungs[count] = best
    return len(rungs)


@inner
def _is_apart(size: int, others: Int64s) -> bool:
    is_apart = True
    for other in others:
        is_apart &= max(size, other) >= _APART * min(size, other)
    return is_apart


@inner
def _expected_f1(rungs: Int64s, chances: Floats) -> float:
    """The expected F1 between the wanted set, whose size has these chances, and its best rung."""
    total, wanted = 0.0, math.exp(0.5 / _STRETCHES)
    for chance in chances:
        best = 0.0
        for rung in rungs:
            best = max(best, 2 * min(rung, wanted) / (rung + wanted))
        total += chance * best
        wanted *= math.exp(1 / _STRETCHES)
    return total
