"""Confidence intervals for means of samples in [0, R], valid for all means and rounds at once."""

import math

import numpy as np

from motiflens.runtime import Floats

_LARGEST_BET = 0.75


def _unknown_mean_count(ranges: Floats) -> int:
    """The number of means that share the risk. A mean whose range is 0 is known, and needs none."""
    return max(int(np.count_nonzero(ranges)), 1)


def sample_cap(largest_range: float, epsilon: float, widest: int, eta: float) -> float:
    """Samples that put every mean within epsilon, if one sample feeds at most `widest` of them.

    The functions' pseudo-dimension is then at most ⌊log₂ widest⌋ + 1.
    """
    return (largest_range / epsilon) ** 2 * (widest.bit_length() + math.log(1 / eta))


def samples_needed(ranges: Floats, variances: Floats, epsilons: Floats, eta: float) -> float:
    """Forecast the samples that put every mean within its epsilon, by Bernstein's inequality."""
    each = (2 * variances / epsilons + ranges / _LARGEST_BET) / epsilons
    return float(each.max(initial=0)) * math.log(2 * _unknown_mean_count(ranges) / eta)


class Bernstein:
    """Maurer and Pontil's empirical Bernstein bound. Round i has 1 / i(i + 1) of the risk."""

    def __init__(self, ranges: Floats, eta: float) -> None:
        self._ranges = ranges
        self._risk = eta / _unknown_mean_count(ranges)  # for each mean
        self.count = self._rounds = 0
        self._total, self._squares = np.zeros_like(ranges), np.zeros_like(ranges)

    @property
    def mean(self) -> Floats:
        return self._total / max(self.count, 1)

    @property
    def _spread(self) -> Floats:
        """The sum of squared deviations."""
        return np.maximum(self._squares - self._total * self.mean, 0)

    def add(self, count: int, total: Floats, squares: Floats) -> None:
        self.count, self._rounds = self.count + count, self._rounds + 1
        self._total, self._squares = self._total + total, self._squares + squares

    def bounds(self) -> tuple[Floats, Floats]:
        if self.count < 2:
            return np.zeros_like(self._ranges), self._ranges
        level = math.log(4 * self._rounds * (self._rounds + 1) / self._risk)
        width = np.sqrt(2 * level * self._spread / (self.count * (self.count - 1)))
        width += 7 * self._ranges * level / (3 * (self.count - 1))
        return self.mean - width, self.mean + width


class PlugIn(Bernstein):
    """Waudby-Smith and Ramdas's predictable plug-in bound, as a confidence sequence.

    A round's bet λ and its centre depend on earlier rounds alone, so Ville's inequality covers
    all rounds with no further division of the risk. Bets are tuned for `horizon` samples.
    """

    def __init__(self, ranges: Floats, eta: float, horizon: float) -> None:
        super().__init__(ranges, eta)
        self._horizon, self._level = horizon, math.log(2 / self._risk)
        self._bets, self._won, self._penalty = (np.zeros_like(ranges) for _ in range(3))

    def add(self, count: int, total: Floats, squares: Floats) -> None:
        unit, centre = np.where(self._ranges > 0, self._ranges, 1), self.mean
        variance = (0.25 + self._spread / unit**2) / (self.count + 1)
        ideal = np.sqrt(2 * self._level / (max(self._horizon, self.count + count) * variance))
        bet = np.minimum(ideal / (1 + ideal), _LARGEST_BET)
        deviations = np.maximum(squares - 2 * centre * total + count * centre**2, 0) / unit**2
        self._bets += bet * count
        self._won += bet * total
        self._penalty += (-np.log1p(-bet) - bet) * deviations
        super().add(count, total, squares)

    def bounds(self) -> tuple[Floats, Floats]:
        centre = self._won / self._bets
        width = self._ranges * (self._level + self._penalty) / self._bets
        return centre - width, centre + width
