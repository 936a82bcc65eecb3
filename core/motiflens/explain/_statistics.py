"""The tests of enrichment. Chances are natural logarithms, so that tiny ones do not underflow."""

import math

import numpy as np

from motiflens.runtime import Floats, Ints

_NEGLIGIBLE = 1e-17  # a term of a sum, as a share of it


def log_choose(n: Ints | int, k: Ints | int) -> Floats:
    from scipy.special import gammaln  # slow to import

    return np.asarray(gammaln(n + 1.0) - gammaln(k + 1.0) - gammaln(n - k + 1.0))


def log_hypergeometric_tail(inside: Ints, total: Ints, drawn: int, population: int) -> Floats:
    """The chance that nodes drawn at random include `inside` or more of each term's `total`.

    Below the mean, it is one less the chance of drawing more of the others than were drawn.
    """
    inside, total = inside.astype(np.int64), total.astype(np.int64)
    chances = np.zeros(len(inside))
    is_above = inside * population > total * drawn
    chances[is_above] = _log_falling_tail(inside[is_above], total[is_above], drawn, population)
    is_below = ~is_above & (inside > np.maximum(drawn + total - population, 0))
    others = drawn - inside[is_below] + 1, population - total[is_below]
    chances[is_below] = np.log1p(-np.exp(_log_falling_tail(*others, drawn, population)))
    return chances


def _log_falling_tail(inside: Ints, total: Ints, drawn: int, population: int) -> Floats:
    """The same for counts above the mean, where each further one is less likely than the last."""
    first = log_choose(total, inside) + log_choose(population - total, drawn - inside)
    sums, terms, k = np.ones(len(inside)), np.ones(len(inside)), inside.astype(np.float64)
    while (terms > _NEGLIGIBLE).any():
        terms *= (total - k) * (drawn - k) / ((k + 1) * (population - total - drawn + k + 1))
        sums += terms
        k += 1
    return np.asarray(np.minimum(first - log_choose(population, drawn) + np.log(sums), 0))


class Ranking:
    """Some nodes' values as ranks. A *level* is a distinct value, and `ties` counts its nodes."""

    def __init__(self, ties: Ints) -> None:
        self.ties, self.count = ties, int(ties.sum())
        self.midranks = np.cumsum(ties) - (ties - 1) / 2
        self._tied = float((ties.astype(np.float64) ** 3 - ties).sum())

    def log_chances(self, levels: Ints) -> tuple[float, float]:
        """The chances of a sum of ranks as high as these levels', and of one as low.

        This is the rank-sum test by the normal approximation, corrected for ties and continuity.
        Where most values tie, that is far too hopeful, so no chance is put below that of drawing
        the very same values.
        """
        from scipy.special import log_ndtr

        drawn, count = len(levels), self.count
        variance = drawn * (count - drawn) / 12
        variance *= count + 1 - self._tied / max(count * (count - 1), 1)
        if variance <= 0:
            return 0.0, 0.0
        excess = float(self.midranks[levels].sum()) - drawn * (count + 1) / 2
        met, times = np.unique(levels, return_counts=True)
        same = float(log_choose(self.ties[met], times).sum() - log_choose(count, drawn))
        high, low = (
            max(float(log_ndtr((0.5 - side) / math.sqrt(variance))), min(same, 0.0))
            for side in (excess, -excess)
        )
        return high, low


def log_false_discovery_rates(log_chances: Floats, tests: int) -> Floats:
    """Benjamini and Hochberg's q for some of so many tests. The others' chances are all 1."""
    order = np.argsort(log_chances)[::-1]
    scaled = log_chances[order] + np.log(tests / np.arange(len(order), 0, -1))
    rates = np.empty(len(order))
    rates[order] = np.minimum.accumulate(np.minimum(scaled, 0))
    return rates
