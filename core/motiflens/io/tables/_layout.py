"""Deciding what an edge table's columns mean, or that the user must say."""

import math
import re
from dataclasses import dataclass, replace
from itertools import groupby

from motiflens.io._options import ReadOptions, Unclear
from motiflens.io.tables._ends import Ends
from motiflens.io.tables._first_row import header_note, is_header, names_in_comment
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._names import NEVER_AN_END, distinct_names, simplified
from motiflens.io.tables._profile import Kind
from motiflens.io.tables._scoring import Sample, Score
from motiflens.io.tables._shapes import (
    are_numbered_alike,
    has_two_modes,
    is_node_table,
    list_readings,
    wide_readings,
    with_marks,
)
from motiflens.runtime import listed, quoted

# Leads in points: below the first, two readings tie; the second beats the customary pair of
# columns; and the third makes a reading obvious.
_CLOSE, _ENOUGH, _CLEAR = 0.5, 1.0, 1.5
_MOST_OFFERED = 4
_MANY_ROWS = 20
_NUMBERS = (Kind.WHOLE, Kind.FRACTION)
_NODE_TABLE = (
    "this looks like a table of nodes, which goes with --nodes beside a file of edges. "
    "Does it hold edges after all?"
)


@dataclass(frozen=True)
class Offer:
    """One way to read a table, for the user to choose."""

    ends: Ends
    two_mode: bool = False

    def applied(self, options: ReadOptions) -> ReadOptions:
        """The options with which the table is read in this offer's way."""
        source, target = (
            end[0] + 1 if len(end) == 1 else _ranges(end)
            for end in (self.ends.sources, self.ends.targets)
        )
        split = self.ends.marks[0] or self.ends.marks[1]
        return replace(options, source=source, target=target, split=split, two_mode=self.two_mode)

    @property
    def flags(self) -> str:
        given = self.applied(ReadOptions())
        words = f"--source {given.source} --target {given.target}" + " --two-mode" * self.two_mode
        return words if given.split is None else f"--split {quoted(given.split)} {words}"


@dataclass(frozen=True)
class Layout:
    """An edge table's header, column names and ends, with how sure those are."""

    has_header: bool
    names: list[str]  # distinct, and one for each column
    sample: Sample
    offers: tuple[Offer, ...]  # the reading that was chosen, and then its rivals
    is_obvious: bool = True
    doubt: str = ""  # why the user must choose
    is_checked: bool = True  # False if a flaw in the sample must be looked for in all rows

    @property
    def ends(self) -> Ends:
        return self.offers[0].ends

    @property
    def others(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.names) if at not in self.ends.columns}

    @property
    def note(self) -> str:
        if self.is_obvious:
            return ""
        if len(self.names) == 2 and self.has_header and self.ends.is_plain:
            return header_note(self.sample.names) + self._of_modes
        chosen = listed([self.names[at] for at in self.ends.columns]) + " as the edges' ends"
        chosen = chosen if self.ends.is_plain else f"edges as {self.ends.description(self.names)}"
        return f"Read {chosen}. --source and --target choose others.{self._of_modes}"

    @property
    def _of_modes(self) -> str:
        """Suggest --two-mode if the ends are named columns of numbers in overlapping ranges.

        Only the user can tell whether those numbers are two kinds of node.
        """
        ends = self.ends.columns
        may_be = self.has_header and len(ends) == 2 and are_numbered_alike(self.sample, *ends)
        if may_be and not self.offers[0].two_mode:
            return " If they are two kinds of node, use --two-mode."
        return ""

    def title(self, offer: Offer) -> str:
        return offer.ends.description(self.names) + ", as two kinds of node" * offer.two_mode

    def refusal(self, grid: Grid, doubt: str) -> Unclear:
        """Make the error that states the doubt, and each reading's options and resulting graph."""
        ways = ", or ".join(
            f"{offer.flags} ({self.title(offer)}: "
            f"{self.sample.outcome(offer.ends, is_two_mode=offer.two_mode)})"
            for offer in self.offers
        )
        partial = ""
        if not self.sample.is_whole:
            partial = f" The counts are of the first {len(self.sample.rows):,} rows."
        first, *others = self.sample.columns
        if (
            first.kind is Kind.TEXT
            and first.is_distinct
            and len(others) > 2
            and all(it.kind in _NUMBERS for it in others)
        ):
            ways += ", or --two-mode alone if it is a matrix"
        return Unclear(f"{grid.origin.name}: {doubt} Use {ways}.{partial}")


def layout_of(
    grid: Grid, options: ReadOptions, known: list[str] | None, *, is_thorough: bool
) -> Layout:
    """Decide on a table's header and ends. `known` gives names that the format fixes.

    A longer sample is taken if the first leaves any doubt, or if it `is_thorough`.
    """
    first, header = grid.sample[0], options.header
    has_header = (not known and is_header(grid.sample, options)) if header is None else header
    names = first if has_header else known or names_in_comment(grid, options)
    titles = distinct_names(names or [""] * grid.width)
    given = [
        None if it is None else _places(grid, titles, it) for it in (options.source, options.target)
    ]

    def judged(rows: list[list[str]], is_whole: bool) -> Layout:
        sample = Sample(rows[has_header:], names, grid.width, is_whole=is_whole)
        return _Judge(grid, options, Layout(has_header, titles, sample, ())).layout(*given)

    layout = judged(grid.sample, grid.is_whole)
    is_plain = not layout.doubt and (grid.width == 2 or layout.is_obvious)
    return layout if grid.is_whole or (is_plain and not is_thorough) else judged(*grid.survey())


def _ranges(columns: tuple[int, ...]) -> str:
    """Columns as `_places` reads them, such as 2-5,7."""
    runs = (list(run) for _, run in groupby(enumerate(columns), lambda it: it[1] - it[0]))
    return ",".join(f"{it[0][1] + 1}" + f"-{it[-1][1] + 1}" * (len(it) > 1) for it in runs)


def _places(grid: Grid, titles: list[str], wanted: str | int) -> tuple[int, ...]:
    """The columns given by a name, a number from 1, a range such as 2-5, or a list of these."""
    keys, wanted = list(map(simplified, titles)), str(wanted)
    if wanted in titles:
        return (titles.index(wanted),)
    if numbers := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", wanted):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        if 1 <= first <= last <= len(titles):
            return tuple(range(first - 1, last))
    elif "," in wanted.strip(","):
        parts = (_places(grid, titles, part.strip()) for part in wanted.split(",") if part)
        return tuple(dict.fromkeys(at for part in parts for at in part))
    if (key := simplified(wanted)) and key in keys:
        return (keys.index(key),)
    raise grid.origin.error(f"there is no column {quoted(wanted)}, only {listed(titles, 10)}.")


class _Judge:
    """Weighs the best-scoring pair of columns against its rivals and the table's other shapes."""

    def __init__(self, grid: Grid, options: ReadOptions, blank: Layout) -> None:
        self._grid, self._options, self._blank = grid, options, blank
        self._sample, self._mark = blank.sample, options.list_mark

    def layout(self, sources: tuple[int, ...] | None, targets: tuple[int, ...] | None) -> Layout:
        if sources and targets:
            if len(sources) == 1 and sources == targets and self._mark is None:
                name = quoted(self._blank.names[sources[0]])
                problem = (
                    f"{name} cannot be both ends of an edge, unless --split makes lists of it."
                )
                raise self._grid.origin.error(problem)
            return self._of([with_marks(self._sample, Ends(sources, targets), self._mark)])
        given = (sources[0] if sources else None), (targets[0] if targets else None)
        ranking = self._sample.ranking(given, is_two_mode=self._options.two_mode)
        if not ranking:
            return self._of_one_column()
        if len(sources or targets or ()) > 1:
            return self._of_group(ranking, sources, targets)
        lists = list_readings(self._sample, ranking[0], self._mark)
        lists = [it for it in lists if it.sources == (sources or it.sources)]
        lists = [it for it in lists if it.targets == (targets or it.targets)]
        if self._mark is not None:
            return self._of_lists(ranking[0], lists)
        if all(it.is_within for it in lists) and is_node_table(self._sample, ranking[0]):
            return self._of([*lists, *(it.ends for it in ranking[:2])], _NODE_TABLE)
        if lists:
            return self._of([*lists, ranking[0].ends], self._holds_lists(lists[0]))
        return self._of_pairs(ranking, is_free=given == (None, None))

    def _of(self, readings: list[Ends], doubt: str = "", *, is_obvious: bool = True) -> Layout:
        offers = [Offer(ends, self._options.two_mode) for ends in dict.fromkeys(readings)]
        return replace(
            self._blank,
            offers=tuple(offers[:_MOST_OFFERED]),
            doubt=doubt,
            is_obvious=is_obvious and not doubt,
        )

    def _holds_lists(self, ends: Ends) -> str:
        cells = [cell for at in ends.columns for cell in self._sample.columns[at].cells]
        mark = ends.marks[0] or ends.marks[1] or ""
        return f"cells such as {quoted(next((it for it in cells if mark in it), ''))} hold lists."

    def _of_one_column(self) -> Layout:
        if self._mark is not None:
            return self._of([Ends((0,), (0,), (self._mark, self._mark))])
        if lists := list_readings(self._sample, None):
            return self._of(lists, self._holds_lists(lists[0]))
        found = quoted(self._grid.sample[0][0])
        problem = f"an edge needs two node ids, but this row holds only {found}."
        raise self._grid.origin.error(problem, self._grid.first_line)

    def _of_group(
        self, ranking: list[Score], sources: tuple[int, ...] | None, targets: tuple[int, ...] | None
    ) -> Layout:
        """Make the layout when the user gave several columns for one end.

        Unless the other end was given too, it is the best-ranked column outside those.
        """
        group = sources or targets or ()
        others = [it.target if sources else it.source for it in ranking]
        other = tuple(at for at in others if at not in group)[:1] or group
        ends = with_marks(self._sample, Ends(sources or other, targets or other), self._mark)
        return self._of([ends], is_obvious=False)

    def _of_lists(self, best: Score, lists: list[Ends]) -> Layout:
        pair = with_marks(self._sample, best.ends, self._mark)
        if self._options.is_two_mode:
            is_end = any(set(it.columns) <= set(pair.columns) for it in lists)
            lists = [it for it in lists if not (it.is_within and is_end)]
        ends = [*lists, pair][0]
        return self._of([*lists, pair], is_obvious=ends.columns == self._sample.named)

    def _of_pairs(self, ranking: list[Score], *, is_free: bool) -> Layout:
        sample, best = self._sample, ranking[0]
        wide, is_plain = wide_readings(sample, best) if is_free else ([], False)
        if wide:
            doubt = "each row names more than two nodes." * (not is_plain)
            return self._of([*wide, best.ends], doubt, is_obvious=False)
        rivals = self._rivals(ranking)
        custom = sample.customary(ranking)
        lead = best.total - max((it.total for it in rivals), default=-math.inf)
        is_named = (best.source, best.target) == sample.named
        is_unrivalled = lead >= _CLEAR or best.sharing > 0 == sum(it.sharing for it in rivals)
        is_first_two = best.ends.columns == (0, 1) and not sample.names and is_unrivalled
        is_first_two &= sample.columns[0].kind is sample.columns[1].kind or len(sample.keys) == 2
        is_first_two |= len(sample.keys) == 2 and self._options.header is not None
        offered = [it for it in rivals if it is custom or it.total > best.total - 2 * _CLEAR]
        layout = self._of(
            [it.ends for it in (best, *offered)],
            self._doubt(best, custom, rivals),
            is_obvious=is_named or is_first_two,
        )
        if not self._options.is_two_mode and has_two_modes(sample, best.source, best.target):
            names = " and ".join(quoted(layout.names[at]) for at in best.ends.columns)
            doubt = f"{names} seem to be two kinds of node that are numbered alike."
            offers = Offer(best.ends, two_mode=True), Offer(best.ends)
            return replace(layout, offers=offers, doubt=doubt, is_obvious=False)
        return layout if is_named or layout.doubt else self._checked(layout)

    def _rivals(self, ranking: list[Score]) -> list[Score]:
        """The pairs after the best, without those that give its graph under other names."""
        best, *rest = ranking
        near = [it for it in rest if it.total > best.total - _CLEAR and it.sharing > 0]
        graph = self._sample.outcome(best.ends) if near else None
        return [it for it in rest if it not in near or self._sample.outcome(it.ends) != graph]

    def _doubt(self, best: Score, custom: Score, rivals: list[Score]) -> str:
        sample, names = self._sample, self._blank.names
        if any(sample.keys[at] in NEVER_AN_END for at in best.ends.columns) and not best.sharing:
            return f"the header ({listed(names)}) does not name two columns of ids."
        near = (it for it in rivals if it.total > best.total - _CLOSE)
        is_close = any(sample.name_alike(it.source, it.target) for it in near)
        if custom in rivals and (
            (custom.source, custom.target) == sample.named
            or not best.sharing
            or best.total - custom.total < _ENOUGH
        ):
            is_close = True
        return "it is unclear which columns hold the edges' ends." * is_close

    def _checked(self, layout: Layout) -> Layout:
        """Mark a guessed layout as doubtful if it gives no sensible graph.

        A table of just two unnamed columns of one kind is not doubted, as it has no other reading.
        """
        sample = self._sample
        outcome = sample.outcome(layout.ends, is_two_mode=self._options.is_two_mode)
        kinds = {sample.columns[at].kind for at in layout.ends.columns}
        is_guess = bool(sample.names) or len(kinds) > 1
        is_guess |= len(sample.keys) > 2 and outcome.rows >= _MANY_ROWS
        spare = max((len(sample.columns[at].values) for at in layout.others.values()), default=0)
        is_all_there_is = outcome.is_handful and not outcome.is_loops and spare <= outcome.nodes
        if not outcome.flaw or not is_guess or is_all_there_is or self._options.two_mode:
            return layout
        if not sample.is_whole:
            return replace(layout, is_checked=False)
        return replace(layout, doubt=flawed(layout, outcome.flaw), is_obvious=False)


def flawed(layout: Layout, flaw: str) -> str:
    return f"with edges from {layout.ends.description(layout.names)}, {flaw}, so that may be wrong."
