"""One comparison of groups: the low-degree filter, then sampling, exact counting, or both."""

import math
from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.runtime import Flags, Floats, frozen, meanwhile, relay
from motiflens.triads._counts import TriangleCensus, filter_threshold, triangle_worth
from motiflens.triads._intervals import Bernstein, PlugIn, sample_cap, samples_needed
from motiflens.triads._sampler import Sampler, best_q
from motiflens.triads._settings import EPSILON, FILTER_BUDGET, TriadSettings
from motiflens.triads._triads import Triads, group_number

PILOT = 500
_INSTANT = 3e8  # work, in entries that the exact count scans: about a tenth of a second
_CHEAP = 40 * _INSTANT
_SAMPLING_COST = 3  # the relative cost of scanning an entry for a sample, on one core
_SETUP_COST = 40  # the cost per edge of the pilot sample and the ranges
_FIRST_ROUND = 64
_GROWTH = 1.4
_DEARER = "Sampling to this tolerance would take longer than counting, so the values are exact."
_Phase = Generator[Triads, None, Triads]


class Comparison:
    """One run of TRIAD. If `watched`, it samples briefly even when it will end on exact values."""

    def __init__(self, start: Triads, chosen: TriadSettings, *, watched: bool) -> None:
        self._start, self._chosen, self._watched = start, chosen, watched
        self._adjacency, self._groups = start._view.adjacency, start._groups
        self._epsilons = np.full((len(self._groups), 1), chosen.epsilon or EPSILON)
        for name, epsilon in chosen.group_epsilon.items():
            self._epsilons[group_number(self._groups, name)] = epsilon
        worths = [triangle_worth(self._adjacency, name) for name in chosen.coefficients]
        self._worth = np.column_stack(worths)
        self._must_sample = chosen.exact is False or chosen.samples is not None
        self._was_asked = chosen.epsilon is not None or bool(chosen.group_epsilon)

    def run(self) -> _Phase:
        latest = self._start
        census = yield from meanwhile(TriangleCensus.of(self._adjacency), latest)
        remains = np.ones(self._adjacency.node_count, np.bool_)
        if self._may_sample(census):
            remains = self._filtered(census)
            yield from meanwhile(census.count(np.flatnonzero(~remains)), latest)
            if census.later.degrees()[remains].any():
                graph = self._adjacency, census.later, remains, self._worth
                latest = yield from self._sample(
                    Sampler(*graph, self._groups, self._chosen.random_seed), census
                )
        if latest.final:
            return latest
        counting = census.count(np.flatnonzero(remains))
        yield from relay(counting, lambda done: replace(latest, progress=done))
        exact = frozen(np.stack([self._means(census)] * 3))
        return replace(latest, _values=exact, samples=0, is_exact=True, q=(), final=True)

    def _means(self, census: TriangleCensus) -> Floats:
        """Each group's mean coefficients, from the triangles counted so far."""
        groups, sizes = self._groups, self._groups.sizes
        values = np.minimum(census.triangles[:, None] * self._worth, 1)[groups.owners]
        sums = [np.bincount(groups.numbers, column, len(groups)) for column in values.T]
        return np.asarray(np.column_stack(sums) / sizes[:, None], np.float64)

    def _filtered(self, census: TriangleCensus) -> Flags:
        """Flag the nodes that the low-degree filter leaves for sampling.

        If samples are wanted, the default budget is halved until more edges than nodes remain,
        since a forest holds no triangle.
        """
        degrees, given = self._adjacency.degrees(), self._chosen.filter_budget
        budget, edges = FILTER_BUDGET if given is None else given, census.later.degrees()
        may_shrink = given is None and (self._must_sample or self._watched)
        while True:
            remains = degrees > filter_threshold(degrees, budget)
            if not (may_shrink and budget) or edges[remains].sum() > remains.sum():
                return remains
            budget //= 2

    def _may_sample(self, census: TriangleCensus) -> bool:
        if self._chosen.exact:
            return False
        setup = _SETUP_COST * self._adjacency.edge_count
        is_slow = census.work_left > max(_INSTANT, setup)
        return self._must_sample or self._watched or self._was_asked or is_slow

    def _allowance(self, forecast: float, exact: float) -> tuple[float, bool]:
        """Decide how much work to spend on samples, and whether their estimate may be the result.

        `forecast` is the work that sampling is expected to take, and `exact` that of counting
        exactly.
        """
        if self._must_sample:
            return math.inf, True
        if self._watched and exact <= _CHEAP:
            return _INSTANT, False
        limit = max(exact, 3 * _INSTANT * self._was_asked)
        return (2 * limit, True) if forecast <= limit else (exact / 10, False)

    def _sample(self, sampler: Sampler, census: TriangleCensus) -> _Phase:
        chosen, epsilons, latest = self._chosen, self._epsilons, self._start
        pilot = yield from meanwhile(sampler.sample(PILOT), latest)
        q = best_q(pilot, epsilons) if chosen.q is None else np.full(self._worth.shape[1], chosen.q)
        ranges, widest = yield from meanwhile(sampler.ranges(q), latest)
        risk = chosen.eta if chosen.samples else chosen.eta / 2  # the sample cap has the other half
        cap = sample_cap(ranges.max(), epsilons.min(), widest * len(q), risk)
        needed = min(samples_needed(ranges, pilot.variance(q), epsilons, risk), cap)
        each = _SAMPLING_COST * sampler.work / PILOT
        allowance, may_answer = self._allowance(needed * each, census.work_left)
        most = chosen.samples or math.ceil(max(min(cap, allowance / each), 2))
        horizon = chosen.samples or max(min(needed, most), 1)
        bound = (
            PlugIn(ranges, risk, horizon)
            if chosen.interval == "plug-in"
            else Bernstein(ranges, risk)
        )

        known = self._means(census)
        low, high = known, np.minimum(known + ranges, 1)
        while bound.count < most:
            count = min(max(int(bound.count * (_GROWTH - 1)), _FIRST_ROUND), most - bound.count)
            batch = yield from meanwhile(sampler.sample(count), latest)
            bound.add(count, batch.total(q), batch.squares(q))
            ends = [bound.bounds()]
            if is_capped := chosen.samples is None and bound.count >= cap:
                ends.append((bound.mean - epsilons.min(), bound.mean + epsilons.min()))
            for below, above in ends:  # all hold at once, so intervals need never widen
                low, high = np.clip(known + below, low, high), np.clip(known + above, low, high)
            middle = np.clip(known + bound.mean, low, high)
            is_met = is_capped or bool((np.maximum(high - middle, middle - low) <= epsilons).all())
            is_done = bound.count == most if chosen.samples else is_met
            latest = replace(
                latest,
                _values=frozen(np.stack([middle, low, high])),
                samples=bound.count,
                q=tuple(q.tolist()),
                progress=min(bound.count / horizon, 0.99),
            )
            if is_done and (may_answer or not self._watched):
                return replace(latest, final=True)
            yield latest
            if is_done:
                break
        is_news = self._was_asked and not self._watched
        return replace(latest, notes=(*latest.notes, *[_DEARER] * is_news))
