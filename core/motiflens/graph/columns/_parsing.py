"""Reading cells of text as numbers and as times, in the ways that people write them."""

from __future__ import annotations

import re
from itertools import product
from typing import NamedTuple

from motiflens.runtime import pl

_THOUSANDS = r"^[+-]?[1-9]\d{0,2}(,\d{3})+$"
_GROUPINGS = (  # the marks between thousands and before decimals
    *((",", "."), (".", ",")),
    *product(" \xa0\u202f'\u2019", ".,"),
)
_NO_NUMBER = "(?i)^(na|n/a|nan|null)$"
_NUMERIC = re.compile(r"[-+]?[\d.,\s'\u2019]+|na|n/a|nan|null", re.IGNORECASE)
_CLOCKS = ("", " %H:%M", " %H:%M:%S%.f", " %H:%M:%S%.f%#z", " %I:%M %p", " %I:%M:%S %p")
_CALENDARS = (
    (r"^\d{4}-", ("%Y-%m-%d",)),
    (r"^\d{1,2}-\d{1,2}-\d{4}", ("%d-%m-%Y", "%m-%d-%Y")),
    (r"^\d{1,2}-\pL+-\d{4}", ("%d-%B-%Y",)),
    (r"^\pL+-\d{1,2}-\d{4}", ("%B-%d-%Y",)),
)


# A column is tried as times only if one of this many cells begins like a date.
_SAMPLE = 100


class Parsing(NamedTuple):
    """A column of text, read as values of one type."""

    values: pl.Series  # null where a cell is empty or is no such value
    rival: pl.Series | None = None  # a second reading that fits just as well, if any


def parse_numbers(text: pl.Series) -> Parsing:
    """Parse numbers, taking a comma for a decimal comma.

    If every comma could separate thousands instead, that reading is the `rival`.
    """
    numbers = text.cast(pl.Float64, strict=False)
    if numbers.count() == text.count():
        return Parsing(numbers)
    if (plain := without_thousands(text := normalised(text))) is not None:
        return Parsing(plain.cast(pl.Float64, strict=False))
    commas = text.str.contains(",", literal=True)
    numbers = text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    if commas.any() and (text.str.contains(_THOUSANDS) == commas).all():
        return Parsing(numbers, text.str.replace_all(",", "").cast(pl.Float64, strict=False))
    return Parsing(numbers)


def without_thousands(text: pl.Series, *, has_decimal_point: bool = False) -> pl.Series | None:
    """Numbers such as 1,234.5 and 1.234,5 and 1 234, written plainly. None if these are not such.

    `1,234` could have a decimal comma, unless the file `has_decimal_point` or other cells tell.
    """
    if not all(map(_NUMERIC.fullmatch, text.head(_SAMPLE).drop_nulls())):
        return None
    for mark, point in _GROUPINGS:
        if not text.str.contains(mark, literal=True).any():
            continue
        fraction, group = rf"(\{point}\d+)?$", rf"[{mark}]\d{{3}}"
        grouped = rf"^[+-]?[1-9]\d{{0,2}}({group})+{fraction}"
        if not (is_grouped := text.str.contains(grouped)).any():
            continue
        rest = text.filter(~is_grouped)
        is_sure = mark not in ",." or text.str.contains(rf"{group}[.,]|\d\{point}\d").any()
        # If other cells are whole numbers, then cells that all have three digits after the comma
        # are more likely thousands than fractions.
        is_among_whole = is_grouped.sum() > 2 and rest.str.contains(r"^\d{2,3}$").any()
        is_sure |= mark == "," and (has_decimal_point or is_among_whole)
        if is_sure and rest.str.contains(rf"^[+-]?\d+{fraction}|{_NO_NUMBER}").all():
            return text.str.replace_all(mark, "", literal=True).str.replace(",", ".", literal=True)
    return None


def parse_times(text: pl.Series) -> Parsing:
    """Parse dates, with or without a time of day.

    If day and month could be swapped, that reading is the `rival`.
    """
    sample = _dashed(text.drop_nulls().head(_SAMPLE))
    if not any(sample.str.contains(start).any() for start, _ in _CALENDARS):
        return Parsing(text.clear(len(text)).cast(pl.Datetime("us")))
    text = _dashed(text)
    readings = [
        _by_calendar(text.zip_with(text.str.contains(start), text.clear(len(text))), calendar)
        for start, calendars in _CALENDARS
        for calendar in calendars
    ]
    readings.sort(key=pl.Series.null_count)
    best, second = (times.cast(pl.Datetime("us")).alias(text.name) for times in readings[:2])
    is_ambiguous = 0 < best.count() == second.count() and not best.equals(second)
    return Parsing(best, second if is_ambiguous else None)


def normalised(text: pl.Series) -> pl.Series:
    """The text with plain digits and minus signs in place of their typographic forms."""
    return text.str.normalize("NFKC").str.replace("\u2212", "-", literal=True)


def _dashed(text: pl.Series) -> pl.Series:
    """Rewrite dates with dashes between their parts, and one space before the time of day."""
    text = normalised(text).str.replace(r"^(\d+)[-/.](\d+)[-/.](\d+)", "${1}-${2}-${3}")
    text = text.str.replace(r"^(\d+|\pL+)\.?[ -](\d+|\pL+)[.,]?[ -](\d{4})", "${1}-${2}-${3}")
    return text.str.replace(r"(\d)(?:T|,? +)(\d)", "${1} ${2}").str.replace(r" ?(Z|UTC)$", "+00:00")


def _by_calendar(text: pl.Series, calendar: str) -> pl.Series:
    """Parse by one date format, to microseconds since 1970. Times with no zone are taken as UTC."""
    readings = [
        text.str.to_datetime(calendar + clock, time_unit="us", strict=False).dt.epoch("us")
        for clock in _CLOCKS
    ]
    return pl.select(pl.coalesce(readings)).to_series()
