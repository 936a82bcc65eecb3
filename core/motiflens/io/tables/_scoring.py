"""Scoring each pair of a table's columns as the edges' ends. No other module ranks readings.

Ends are usually the first two columns that could hold ids, and they name the same nodes. So a pair
gains points for the values that it shares, and loses them for each column that it passes over and
each way in which it is unlike ids. Names tip the balance, but cannot carry a pair alone.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from motiflens.io.tables._ends import Ends, Outcome, cells_at
from motiflens.io.tables._names import NEVER_AN_END, ROW_NAMES, named_ends, simplified
from motiflens.io.tables._profile import Kind, Profile

_SAME_NUMBERS = 0.2  # the sharing from which two columns of numbers plainly name the same nodes
_MOST_CANDIDATES = 14
_SHARING = 4.0  # for two columns with all their values in common
_NAMED = 3.0  # for names such as source and target; half if the target comes first
_PASSED_OVER, _PASSED_OVER_POOR = 2.0, 0.5  # a column that could be an end, and one that could not
_UNLIKE_IDS = {Kind.EMPTY: 8.0, Kind.FLAG: 5.0, Kind.DATE: 5.0, Kind.FRACTION: 4.0}
_TIMES, _YEARS, _RELATION, _MILD = 3.0, 2.0, 2.5, 1.0
_CLASSES, _DETERMINED, _MIXED_KINDS = 2.0, 2.0, 1.5
_NAMED_OTHERWISE, _NAMED_AS_ROW = 4.0, 1.5
_LOOPS, _MATCHING = 4.0, 2.5


@dataclass(frozen=True)
class Score:
    """A pair of columns, with its points in three parts."""

    source: int
    target: int
    convention: float  # by the columns' places, names and kinds of value
    sharing: float  # from 0 to 1
    faults: float  # as ends of this table's rows

    @property
    def total(self) -> float:
        return self.convention + _SHARING * self.sharing - self.faults

    @property
    def ends(self) -> Ends:
        return Ends((self.source,), (self.target,))


class Sample:
    """A table's first rows below any header, and how well its columns would serve as ends."""

    def __init__(
        self, rows: list[list[str]], names: list[str], width: int, *, is_whole: bool
    ) -> None:
        """`names` is empty if the columns have none."""
        self.rows, self.names, self.is_whole = rows, names, is_whole
        self.columns = [Profile(cells_at(rows, at)) for at in range(width)]
        self.keys = list(map(simplified, names)) or ["?"] * width
        self.named = named_ends(names)

    def ranking(self, given: tuple[int | None, int | None], *, is_two_mode: bool) -> list[Score]:
        """The pairs that agree with the ends that the user gave, best first."""
        others = [at for at in self._candidates if at not in given]
        source, target = given
        pairs = list(combinations(others, 2))
        if source is not None or target is not None:
            pairs = [
                (at if source is None else source, at if target is None else target)
                for at in others
            ]
        elif self.named:
            pairs = [self.named, *(pair for pair in pairs if set(pair) != set(self.named))]
        scores = [self._score(*pair, is_two_mode=is_two_mode) for pair in pairs]
        return sorted(scores, key=lambda score: -score.total)

    def customary(self, ranking: list[Score]) -> Score:
        """The pair that custom would choose: the named one, or the first that could be ids."""
        first, second = self.columns[:2]
        is_index = first.is_counter and second.kind is Kind.TEXT and len(self.columns) > 2
        ids = [at for at in self._candidates[is_index:] if self._unlike_ids[at] <= _MILD]
        pair = self.named or tuple(ids[:2])
        return next((it for it in ranking if (it.source, it.target) == pair), ranking[0])

    def outcome(self, ends: Ends, *, is_two_mode: bool = False) -> Outcome:
        if ends.is_plain:
            source, target = (self.columns[end[0]].cells for end in (ends.sources, ends.targets))
            edges = (pair for pair in zip(source, target, strict=True) if all(pair))
            return Outcome.of(edges, is_two_mode=is_two_mode)
        return Outcome.of(ends.edges(self.rows), is_two_mode=is_two_mode and not ends.is_within)

    def sharing(self, one: int, other: int) -> float:
        """How far two columns name the same things, beyond chance, from 0 to 1.

        Words are hardly ever shared by chance. Small numbers often are, so those must be many, and
        cover both columns.
        """
        a, b = self.columns[one], self.columns[other]
        if not (shared := len(a.values & b.values)):
            return 0.0
        if Kind.TEXT in (a.kind, b.kind):
            return math.sqrt(shared / min(len(a.values), len(b.values))) * shared / (shared + 0.5)
        is_small = min(a.span[0], b.span[0]) <= shared
        share = shared / (len(a.values) + len(b.values) - shared)
        # A sample of a sorted column shows only its lowest ids.
        is_partial = not self.is_whole and (a.rises or b.rises)
        return math.pow(share, 1.5) * shared / (shared + (8 if is_small else 2)) / (1 + is_partial)

    def name_alike(self, one: int, other: int) -> bool:
        """Whether two columns plainly name the same nodes."""
        are_words = self.columns[one].kind is self.columns[other].kind is Kind.TEXT
        return self.sharing(one, other) > (0 if are_words else _SAME_NUMBERS)

    @cached_property
    def _candidates(self) -> list[int]:
        """The columns that are most like ids, since a table may have thousands."""
        best = sorted(range(len(self.columns)), key=lambda at: self._unlike_ids[at] >= _TIMES)
        return sorted(best[:_MOST_CANDIDATES])

    def _score(self, source: int, target: int, *, is_two_mode: bool) -> Score:
        ends = self.columns[source], self.columns[target]
        sharing = 0.0 if is_two_mode else self.sharing(source, target)
        convention = -max(self._unlike_ids[source], self._unlike_ids[target])
        convention -= _MIXED_KINDS * (ends[0].kind is not ends[1].kind) / (1 + is_two_mode)
        if (source, target) == self.named:
            convention += _NAMED / (1 + (target < source))
        else:
            passed = set(range(max(source, target))) - {source, target}
            convention -= sum(self._passing(at, source, target) for at in passed)
        faults = self._classes(source, target) + self._classes(target, source)
        return Score(source, target, convention, sharing, faults + self._flaws(*ends, is_two_mode))

    @cached_property
    def _unlike_ids(self) -> list[float]:
        return [self._by_name(at) + self._by_form(at) for at in range(len(self.columns))]

    def _by_name(self, at: int) -> float:
        key = self.keys[at]
        return _NAMED_OTHERWISE * (key in NEVER_AN_END) + _NAMED_AS_ROW * (key in ROW_NAMES)

    def _by_form(self, at: int) -> float:
        column = self.columns[at]
        if column.kind is Kind.TEXT:  # as in `a likes b`
            is_relation = (
                len(set(column.cells)) == 1 < len(self.rows) and at == 1 < len(self.keys) - 1
            )
            return _RELATION * is_relation
        if column.kind is not Kind.WHOLE:
            return _UNLIKE_IDS[column.kind]
        ticks = column.rises and any(
            it.step == 1 < column.step for it in self.columns[at + 1 :][:1]
        )
        return max(
            _TIMES * (column.holds_times or ticks),
            _YEARS * column.holds_years,
            _RELATION * (at > 1 and len(column.values) == 1),
            _MILD * (column.has_points or (at == 0 and column.is_counter)),
        )

    def _passing(self, at: int, source: int, target: int) -> float:
        """The points that a pair of ends loses for skipping a column; more if it is like them."""
        column, ends = self.columns[at], (source, target)
        if self.named and at in self.named:
            return _PASSED_OVER
        is_unrelated = column.kind is Kind.TEXT and (
            self.name_alike(*ends) and not any(self.sharing(at, end) for end in ends)
        )
        is_unlike = all(column.kind is not self.columns[end].kind for end in ends)
        is_unlike &= self.name_alike(*ends)
        is_class = column.has_few_classes and not any(
            self.columns[it].has_few_classes for it in ends
        )
        if is_unrelated or is_unlike or is_class:
            return _PASSED_OVER_POOR
        is_clock = column.rises and all(
            column.values.isdisjoint(self.columns[it].values) for it in ends
        )
        is_clock &= self.name_alike(*ends)
        return max(_PASSED_OVER - self._unlike_ids[at] - _MILD * is_clock, _PASSED_OVER_POOR)

    def _classes(self, at: int, partner: int) -> float:
        """The points that an end loses if its column looks like a property, and not like ids."""
        column, other = self.columns[at], self.columns[partner]
        are_hubs = column.kind is Kind.TEXT and not (
            other.has_few_classes or column.values.isdisjoint(other.values)
        )
        determiners = self._determiners[at] - {partner} if at in self._determiners else set()
        return _CLASSES * (column.has_few_classes and not are_hubs) + _DETERMINED * bool(
            determiners
        )

    @cached_property
    def _determiners(self) -> dict[int, set[int]]:
        """For each column, the columns of ids that determine it."""
        ids = [at for at in self._candidates if self._unlike_ids[at] < _YEARS]
        return {
            at: {key for key in ids if self.columns[at].is_determined_by(self.columns[key])}
            for at in self._candidates
        }

    def _flaws(self, source: Profile, target: Profile, is_two_mode: bool) -> float:
        """The points that a pair loses if its edges are often loops, or never share a node."""
        pairs = set(zip(source.cells, target.cells, strict=True))
        loops = sum(u == v != "" for u, v in zip(source.cells, target.cells, strict=True))
        is_matching = 2 < len(pairs) == len(source.values) == len(target.values)
        is_matching &= source.values.isdisjoint(target.values)
        # The first rows of a large, sparse graph may not meet yet.
        is_labelled = self.is_whole and Kind.TEXT in (source.kind, target.kind)
        is_matching &= is_labelled or 2 * len(pairs) < len(self.rows)
        has_loops = 3 * loops > len(self.rows) > 2 and not is_two_mode
        return _LOOPS * has_loops + _MATCHING * is_matching
