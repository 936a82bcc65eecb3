"""From counts to measures, and to intervals around them.

For a set A within a set B, hashed alike, each estimate has a standard error of s times its size,
and the estimate of B - A is nearly independent of A's, with variance s²(B² - A²). Every interval
holds the true values from which the estimate would be at most so many standard errors away.
"""

import math
from dataclasses import dataclass

import numpy as np

from motiflens.hyperball._counters import Counter, counters_for
from motiflens.runtime import Floats, fraction, one_of

INEQUALITIES = {"vp": "Vysochanskij–Petunin", "chebyshev": "Chebyshev"}
CONFIDENCE = 0.95
RATIOS = ("conductance", "transitivity")
_LEAST_CONFIDENCE = 0.85  # Vysochanskij and Petunin's bound holds from 5/6 up
Interval = tuple[Floats, Floats]


@dataclass(frozen=True)
class Counts:
    """The counts behind a measure, for some nodes at one radius: all exact, or all estimated."""

    values: dict[Counter, Floats]
    wholes: dict[Counter, float]  # the whole graph's counts, obtained in the same way
    totals: dict[Counter, int]  # the whole graph's exact counts
    floors: dict[Counter, Floats]  # lower bounds: exact counts at a smaller radius
    directed: bool
    registers: int = 0  # 0 if the counts are exact
    share: float = 1.0  # the share of the items that the registers so far have seen

    @property
    def cut(self) -> Floats:
        inward = self.values[Counter.ENDING if self.directed else Counter.LEAVING]
        return np.clip(self.values[Counter.TOUCHING] - inward, 0, self.values[Counter.LEAVING])

    @property
    def rest(self) -> Floats:
        """The volume outside the ball."""
        return np.maximum(self.wholes[Counter.LEAVING] - self.values[Counter.LEAVING], 0)

    @property
    def variance(self) -> float:
        """The relative variance of a count's estimate: its variance over the count squared."""
        return (1.04 + 1.1 / self.registers) ** 2 / self.registers

    @property
    def unseen(self) -> float:
        """The extra variance per item that is due to blocks of registers still to come."""
        return 1 / self.share - 1


def standard_errors(confidence: float, inequality: str) -> float:
    """How many standard errors an interval spans on each side, for this confidence."""
    risk = 1 - fraction("The confidence", confidence, _LEAST_CONFIDENCE)
    is_unimodal = one_of("inequality", inequality, tuple(INEQUALITIES)) == "vp"
    return math.sqrt((4 / 9 if is_unimodal else 1) / risk)


def value(measure: str, counts: Counts) -> Floats:
    """A measure's values: NaN where undefined, or too nearly so for the registers to tell."""
    values = counts.values
    if measure == "transitivity":
        return np.minimum(_ratio(values[Counter.CLOSED], values[Counter.WEDGES]), 1)
    if measure == "conductance":
        ratio = _ratio(counts.cut, np.minimum(values[Counter.LEAVING], counts.rest))
        return ratio if counts.directed else np.minimum(ratio, 1)
    (counter,) = counters_for([measure], counts.directed)
    count, whole = values[counter], counts.wholes[counter]
    # The estimate's error for the whole graph is known. A large ball shares it, so correct for it.
    if counts.registers and whole:
        count = count - (count / whole) ** 2 * (whole - counts.totals[counter])
    return np.rint(_as_measure(count, counter, counts))


def interval(measure: str, counts: Counts, errors: float) -> Interval:
    middle = value(measure, counts)
    if not counts.registers:
        return middle, middle
    if measure == "transitivity":
        low, high = _transitivity_interval(counts, errors)
    elif measure == "conductance":
        bounds = _directed_interval if counts.directed else _conductance_interval
        low, high = bounds(counts, errors)
    else:
        (counter,) = counters_for([measure], counts.directed)
        ends = _gap_interval(counts.values[counter], 0.0, counts, errors)
        low, high = (_as_measure(end, counter, counts) for end in ends)
        low, high = np.floor(low), np.ceil(high)
    return np.fmin(low, middle), np.fmax(high, middle)


def _as_measure(count: Floats, counter: Counter, counts: Counts) -> Floats:
    count = np.clip(count, counts.floors[counter], counts.totals[counter])
    return count / 2 if counter == Counter.TOUCHING and not counts.directed else count


def _ratio(above: Floats | float, below: Floats, otherwise: float = np.nan) -> Floats:
    ratio = np.full(len(below), otherwise)
    np.divide(above, below, out=ratio, where=below > 0)
    return ratio


def _compatible(estimate: Floats, linear: Floats | float, square: Floats | float) -> Interval:
    """The interval of all x ≥ 0 with (x - estimate)² ≤ linear·x + square·x²."""
    half = estimate + linear / 2
    far = half + np.sqrt(np.maximum(half**2 - (1 - square) * estimate**2, 0))
    return _ratio(estimate**2, far, 0.0), _ratio(far, 1 - square + np.zeros_like(far), np.inf)


def _gap_interval(gap: Floats, base: Floats | float, counts: Counts, errors: float) -> Interval:
    """The interval for `gap`, the number of items that a set has beyond a subset of size `base`."""
    linear = errors**2 * (2 * base * counts.variance + counts.unseen)
    return _compatible(gap, linear, errors**2 * counts.variance)


def _excess_interval(gap: Floats, base: Floats, counts: Counts, errors: float) -> Interval:
    """The interval for the ratio gap / base.

    The ratio's variance is in proportion to ratio × (1 + ratio), so it vanishes with the gap.
    """
    spread = errors**2 * (2 * counts.variance + _ratio(counts.unseen, base, 1.0))
    return _compatible(_ratio(gap, base, 0.0), spread, spread)


def _conductance_interval(counts: Counts, errors: float) -> Interval:
    """The interval for conductance, the larger of cut / volume and cut / the rest's volume."""
    cut, rest, whole = counts.cut, counts.rest, counts.wholes[Counter.LEAVING]
    low, high = _excess_interval(cut, counts.values[Counter.LEAVING], counts, errors)
    spread = errors**2 * _ratio(2 * whole * counts.variance + counts.unseen, rest, 1e9)
    other_low, other_high = _compatible(np.minimum(_ratio(cut, rest, 0.0), 1), spread, -spread)
    high = np.where(rest > 0, np.maximum(high, other_high), 1)
    return np.minimum(np.maximum(low, other_low), 1), np.minimum(high, 1)


def _directed_interval(counts: Counts, errors: float) -> Interval:
    """The interval for directed conductance.

    The cut is not the excess of a superset over the volume here, so the two are bounded separately,
    each with half the risk.
    """
    volume, errors = counts.values[Counter.LEAVING], errors * math.sqrt(2)
    cuts = _gap_interval(counts.cut, counts.values[Counter.ENDING], counts, errors)
    volumes = _gap_interval(volume, 0.0, counts, errors)
    rests = _gap_interval(counts.rest, volume, counts, errors)
    low = _ratio(cuts[0], np.minimum(volumes[1], rests[1]), 0.0)
    most = np.minimum(cuts[1], counts.totals[Counter.LEAVING])
    high = np.minimum(_ratio(most, volumes[0], 1.0), 1)
    return low, np.maximum(high, most / np.maximum(rests[0], 1))


def _transitivity_interval(counts: Counts, errors: float) -> Interval:
    closed, wedges = counts.values[Counter.CLOSED], counts.values[Counter.WEDGES]
    low, high = _excess_interval(np.maximum(wedges - closed, 0), closed, counts, errors)
    if counts.share < 1:
        return 1 / (1 + high), 1 / (1 + low)
    none = np.where(wedges > 0, 0.0, np.nan)  # registers are empty only if there are no items
    return np.where(closed > 0, 1 / (1 + high), none), np.where(closed > 0, 1 / (1 + low), none)
