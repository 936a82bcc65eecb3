"""Which cells of a column meet a condition."""

from __future__ import annotations

import operator
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import suppress
from datetime import date
from functools import lru_cache, reduce

import numpy as np

from motiflens.graph.columns._columns import Column, Kind
from motiflens.graph.columns._parsing import parse_numbers, parse_times
from motiflens.graph.filters._conditions import COLUMN, Condition
from motiflens.runtime import Flags, InputError, Ints, listed, pl, quoted

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_DAY = 86_400_000_000  # microseconds
_MOST_REMEMBERED = 1000  # distinct values, for the message about one that does not occur


def matching(
    condition: Condition, column: Column, place: Callable[[int], str]
) -> Generator[None, None, tuple[Flags, int]]:
    """Flag the rows that meet a condition, and count those that fail it for lack of a value.

    A missing value differs from every value, and lies in no range. `place` names a row.
    """
    parts, start, missing = [], 0, 0
    test = _test_for(condition, column.head)
    for block in column.blocks():
        meets = test.meets(block)
        unread = meets.is_null().arg_true()
        is_missing = Column.of(block.text.gather(unread)).is_missing
        if condition.operator in _COMPARISONS:
            missing += len(unread)
            for row in unread.filter(~is_missing).head(1):
                raise InputError(
                    f"{place(start + row)}: {quoted(block.text[row])} in {quoted(column.name)} is "
                    f"not a {test.noun}, so it cannot be compared with {condition.values[0]}."
                )
        parts.append(meets.fill_null(False).to_numpy())
        start += len(meets)
        yield
    test.finish()
    flags = np.concatenate(parts)
    return ~flags if condition.operator == "!=" else flags, missing


def matching_numbers(condition: Condition, values: Ints) -> Flags:
    """Flag the computed numbers, such as degrees, that meet a condition."""
    meets = _NumberTest(condition).compare(pl.Series(values)).to_numpy()
    return np.asarray(~meets if condition.operator == "!=" else meets)


def _test_for(condition: Condition, head: Column) -> _Test:
    is_number = not parse_numbers(pl.Series(condition.values)).values.has_nulls()
    if head.kind is Kind.TIME or (head.unix_scale is not None and not is_number):
        return _TimeTest(condition, head.unix_scale)
    if head.kind is Kind.NUMBER and is_number:
        return _NumberTest(condition)
    if condition.operator not in _COMPARISONS:
        return _TextTest(condition)
    if head.times.values.count() and not is_number:
        return _TimeTest(condition, None)
    if head.numbers.values.count() or not head.text.count():
        return _NumberTest(condition)
    values = listed(head.text.drop_nulls().unique(maintain_order=True).head(50).to_list(), most=3)
    raise InputError(
        f"{quoted(head.name)} holds words such as {values}, which have no order. "
        f"Choose among them, as in {head.name}={head.text.drop_nulls()[0]}."
    )


class _Test(ABC):
    noun = "value"

    def __init__(self, condition: Condition) -> None:
        self._condition = condition

    @abstractmethod
    def meets(self, block: Column) -> pl.Series:
        """Whether each cell is in the range or among the values; null if it cannot be read."""

    def finish(self) -> None:  # noqa: B027 - most tests have nothing to check
        """Check the condition itself, now that every block was seen."""


class _NumberTest(_Test):
    noun = "number"

    def meets(self, block: Column) -> pl.Series:
        numbers, rival = block.numbers
        if rival is not None:
            example = quoted(block.text.filter(numbers.ne_missing(rival))[0])
            raise InputError(
                f"The comma in {example} in {quoted(block.name)} could mark thousands or decimals. "
                "Write the numbers without one."
            )
        return self.compare(numbers.fill_nan(None))

    def compare(self, numbers: pl.Series) -> pl.Series:
        condition = self._condition
        bounds, rival = parse_numbers(pl.Series(condition.values))
        if rival is not None or bounds.fill_nan(None).has_nulls():
            raise InputError(
                f"{quoted(condition.column)} holds numbers, so {quoted(str(condition))} needs a "
                "plain number, such as 1200 or 0.7."
            )
        if condition.operator in _COMPARISONS:
            return pl.Series(_COMPARISONS[condition.operator](numbers, bounds[0]))
        return numbers.cast(pl.Float64).is_in(bounds.implode())


class _TimeTest(_Test):
    """Compares times with a condition's value, which stands for a span.

    The span is a year, a month or a day. A value with a time of day is one instant.
    """

    noun = "time"

    def __init__(self, condition: Condition, unix_scale: float | None) -> None:
        super().__init__(condition)
        self._spans, self._unix_scale = list(map(_span, condition.values)), unix_scale

    def meets(self, block: Column) -> pl.Series:
        times = microseconds(block, self._unix_scale)
        start, end = self._spans[0]
        match self._condition.operator:
            case "<" | ">=" as sign:
                return pl.Series(_COMPARISONS[sign](times, start))
            case "<=":
                return times < end
            case ">":
                return times >= end
        return reduce(operator.or_, (times.is_between(*span, "left") for span in self._spans))


class _TextTest(_Test):
    def __init__(self, condition: Condition) -> None:
        super().__init__(condition)
        self._unseen, self._seen = pl.Series(condition.values), dict[str, None]()

    def meets(self, block: Column) -> pl.Series:
        text = block.text
        meets = text.is_in(pl.Series(self._condition.values).implode())
        self._unseen = self._unseen.filter(~self._unseen.is_in(text.filter(meets).implode()))
        if len(self._unseen) and len(self._seen) < _MOST_REMEMBERED:
            others = text.drop_nulls().unique(maintain_order=True).head(_MOST_REMEMBERED)
            self._seen |= dict.fromkeys(others)
        return meets

    def finish(self) -> None:
        """Refuse a value that never occurs: it is more likely a typo than a wish for no rows."""
        for value in self._unseen.head(1):
            known = sorted(self._seen, key=lambda one: one.casefold() != value.strip().casefold())
            name = quoted(self._condition.column.removeprefix(COLUMN))
            raise InputError(
                f"{name} is never {quoted(value)}. It has {listed(known, most=8) or 'no values'}."
            )


def microseconds(block: Column, unix_scale: float | None) -> pl.Series:
    """A column's times since 1970, from dates or, given their scale, from Unix times."""
    if unix_scale is not None:
        return (block.numbers.values.fill_nan(None) * unix_scale).cast(pl.Int64, strict=False)
    times, rival = block.times
    if rival is not None:
        raise _day_or_month(block.text.drop_nulls()[0])
    return times.dt.epoch("us")


@lru_cache
def _span(value: str) -> tuple[int, int]:
    """The first microsecond of the period that a value names, and the first one after it."""
    if re.fullmatch(r"\d{4}(-(0[1-9]|1[0-2]))?", value):
        period = np.datetime64(value)
        start, end = (
            np.array([period, period + 1]).astype("datetime64[us]").astype(np.int64).tolist()
        )
        return start, end
    # A shortcut for plain dates, since `parse_times` is too slow for a slider that is dragged.
    if re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        with suppress(ValueError):
            start = (date.fromisoformat(value) - date(1970, 1, 1)).days * _DAY
            return start, start + _DAY
    times, rival = parse_times(pl.Series([value]))
    if rival is not None:
        raise _day_or_month(value)
    if (start := times.dt.epoch("us")[0]) is None:
        raise InputError(
            f"{quoted(value)} is no time. Write one like 2024-03-31 or 2024-03-31 14:05."
        )
    return start, start + (1 if ":" in value else _DAY)


def _day_or_month(example: str) -> InputError:
    return InputError(
        f"{quoted(example)} could have the day or the month first. "
        "Write the year first, as in 2024-03-31."
    )
