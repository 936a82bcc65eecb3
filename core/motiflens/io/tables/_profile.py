"""What one column of a table holds, as far as it bears on whether those are node ids."""

import math
import re
from collections.abc import Iterable
from enum import Enum
from functools import cached_property
from itertools import pairwise

from motiflens.io.parsed._spellings import MISSING_WORDS
from motiflens.io.tables._dialect import is_number

DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}([T ].*)?|\d\d?:\d\d(:[\d.]+)?")
_WHOLE = re.compile(r"([+-]?\d{1,40})(\.0*)?")
_FLAGS = {"true", "false", "yes", "no"}
_FEWEST_ROWS = 6  # from which a pattern is more than chance
_MOST_CLASSES = 30


class Kind(Enum):
    EMPTY, FLAG, DATE, FRACTION, WHOLE, TEXT = range(6)


def kind_of(cells: Iterable[str]) -> Kind:
    filled = set(filter(None, cells))
    values = {cell for cell in filled if cell.lower() not in MISSING_WORDS}
    if not values:
        return Kind.TEXT if filled else Kind.EMPTY
    if all(map(_WHOLE.fullmatch, values)):
        return Kind.WHOLE
    if all(map(is_number, values)):
        return (
            Kind.WHOLE
            if all(it.isdigit() or "e+" in it.lower() for it in values)
            else Kind.FRACTION
        )
    if all(map(DATE.fullmatch, values)):
        return Kind.DATE
    return Kind.FLAG if all(cell.lower() in _FLAGS for cell in values) else Kind.TEXT


class Profile:
    """One column of a sample of rows. Empty cells, and words for missing, are no values."""

    def __init__(self, cells: list[str]) -> None:
        distinct = set(cells)
        self.kind = kind_of(distinct)
        self.has_points = self.kind is Kind.WHOLE and any("." in cell for cell in distinct)
        self.cells = [it.partition(".")[0] for it in cells] if self.has_points else cells
        self.values = {it for it in set(self.cells) if it and it.lower() not in MISSING_WORDS}

    @cached_property
    def numbers(self) -> list[int]:
        """The cells in their order, if they are whole numbers."""
        whole = self.values if self.kind is Kind.WHOLE else ()
        values = {it: int(it) for it in whole if _WHOLE.fullmatch(it)}
        return [values[it] for it in self.cells if it in values]

    @cached_property
    def span(self) -> tuple[int, int]:
        return min(self.numbers, default=0), max(self.numbers, default=0)

    @cached_property
    def rises(self) -> bool:
        """Whether it holds numbers in order, as times and sorted ids do."""
        return bool(self.numbers) and all(a <= b for a, b in pairwise(self.numbers))

    @cached_property
    def step(self) -> int:
        """The greatest common divisor of the numbers' differences, such as a clock's tick.

        It is 0 if the column has three distinct values or fewer.
        """
        if len(self.values) <= 3:
            return 0
        return math.gcd(*(it - self.numbers[0] for it in self.numbers))

    @property
    def is_distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def is_dense(self) -> bool:
        """Whether it holds every number from 0 or 1 to its largest."""
        low, high = self.span
        return bool(self.numbers) and low in (0, 1) and len(self.values) == high - low + 1

    @property
    def is_counter(self) -> bool:
        low, high = self.span
        return self.rises and self.is_distinct and 2 < len(self.cells) == high - low + 1

    @property
    def holds_years(self) -> bool:
        return 1800 <= self.span[0] <= self.span[1] <= 2100

    @property
    def holds_times(self) -> bool:
        """Whether its numbers could all be Unix times of our decades, or dates such as 20240131."""
        low, high = self.span
        ranges = [(19000101, 21001231), *((3e8 * unit, 3e9 * unit) for unit in (1, 1e3, 1e6, 1e9))]
        return any(first <= low and high <= last for first, last in ranges)

    @property
    def has_few_classes(self) -> bool:
        """Whether the column has so few distinct values that they look like classes.

        Rising numbers do not count, because a sample of a sorted table also has few distinct ids.
        """
        rows = len(self.cells)
        is_few = rows >= _FEWEST_ROWS and len(self.values) <= min(rows / 3, _MOST_CLASSES)
        return is_few and not self.rises

    def is_determined_by(self, other: "Profile") -> bool:
        """Whether it is a property of another column's values, as a class is of a pupil."""
        repeats = sum(map(bool, other.cells)) - len(other.values)
        if repeats < _FEWEST_ROWS or not 1 < len(self.values) < len(other.values):
            return False
        seen: dict[str, str] = {}
        pairs = zip(other.cells, self.cells, strict=True)
        return all(seen.setdefault(key, cell) == cell for key, cell in pairs if key)
