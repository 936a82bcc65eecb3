"""The tests of enrichment. Chances are natural logarithms, so that tiny ones do not underflow."""

import math

import numpy as np

from motiflens.runtime import Floats, Ints

_NEGLIGIBLE = 1e-17  # a sum ends once its terms are below this share of its first


def log_choose(n: Ints | int, k: Ints | int) -> Floats:
    from scipy.special import gammaln  # slow to import

    return np.asarray(gammaln(n + 1.0) - gammaln(k + 1.0) - gammaln(n - k + 1.0))


def log_hypergeometric_tail(inside: Ints, total: Ints, drawn: int, population: int) -> Floats:
    """For each term, the log chance that a random draw has `inside` or more of its `total` nodes.

    For a count below the mean, it is found from the opposite tail: that of the nodes without the
    term.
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
    """Sum the hypergeometric tail for counts above the mean, where its terms keep falling."""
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
    """Turn log p-values into Benjamini and Hochberg's log q-values.

    `tests` counts all the tests that were made. Those whose p-value is not given are taken to have
    p = 1.
    """
    order = np.argsort(log_chances)[::-1]
    scaled = log_chances[order] + np.log(tests / np.arange(len(order), 0, -1))
    rates = np.empty(len(order))
    rates[order] = np.minimum.accumulate(np.minimum(scaled, 0))
    return rates
