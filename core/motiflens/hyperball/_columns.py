"""Weights and times, from the text of an edge column."""

import math

import numpy as np
import polars as pl

from motiflens.graph import EdgeData
from motiflens.runtime import Floats, InputError, Int64s, quoted

_LARGEST_TOTAL = 1e15  # twice this is still exact as a float
_DIGITS = 6  # that scaling keeps of the largest weight
_THOUSANDS = r"^[+-]?[1-9]\d{0,2}(,\d{3})+$"
_CLOCKS = ("", " %H:%M", " %H:%M:%S%.f", " %H:%M:%S%.f%#z", " %I:%M %p", " %I:%M:%S %p")
_CALENDARS = (
    (r"^\d{4}-", ("%Y-%m-%d",)),
    (r"^\d{1,2}-\d{1,2}-\d{4}", ("%d-%m-%Y", "%m-%d-%Y")),
    (r"^\d{1,2}-\pL+-\d{4}", ("%d-%B-%Y",)),
    (r"^\pL+-\d{1,2}-\d{4}", ("%B-%d-%Y",)),
)


class WeightError(InputError):
    """The weights would serve once they are scaled."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(f"{problem} Scale them with --scale-weights: that {remedy}.")
        self.problem, self.remedy = problem, remedy


def read_weights(data: EdgeData, name: str, scale: bool) -> tuple[Int64s, tuple[str, ...]]:
    """Whole numbers from 0 up, and a note if they were scaled to be that."""
    column = _filled(data, name, "weight")
    numbers = _numbers(data, column)
    if not (known := numbers.is_finite().fill_null(False)).all():
        raise _error(data, column, ~known, "weight", "is not a number.")
    values = numbers.to_numpy()
    unfit = (values < 0) | (values != np.rint(values))
    if not unfit.any() and (values / _LARGEST_TOTAL).sum() <= 1:
        return values.astype(np.int64), ()
    power = _power_of_ten(np.abs(values))
    steps = [f"multiplies them by {10.0**power:,.15g} and rounds"] if power else []
    steps += ["drops their minus signs"] * bool((values < 0).any())
    remedy = ", and ".join(steps) or "rounds them"
    if scale:
        scaled = np.maximum(np.rint(np.abs(values) * 10.0**power), values != 0)
        return scaled.astype(np.int64), (f"Scaled the weights: that {remedy}.",)
    if not unfit.any():
        raise WeightError(f"The weights add up to more than {_LARGEST_TOTAL:g}.", remedy)
    problem = "is not a whole number from 0 up, as weights must be."
    raise WeightError(str(_error(data, column, pl.Series(unfit), "weight", problem)), remedy)


def _power_of_ten(sizes: Floats) -> int:
    """The smallest that makes every weight whole, or else one that keeps enough digits."""
    magnitude = math.floor(math.log10(sizes.max()))
    roomy = math.floor(math.log10(_LARGEST_TOTAL / len(sizes))) - 1 - magnitude
    most = min(max(_DIGITS - magnitude, 0), roomy, 300)
    for power in range(most):
        scaled = sizes * 10.0**power
        if np.allclose(scaled, np.rint(scaled), rtol=1e-12, atol=0):
            return power
    return most


def read_times(data: EdgeData, name: str) -> Int64s:
    """Each edge's place in time, from 0. Only the order matters."""
    column = _filled(data, name, "time")
    times = column.cast(pl.Int64, strict=False)  # as floats, nanoseconds would run together
    if times.has_nulls():
        numbers = _numbers(data, column)
        times = numbers.zip_with(numbers.is_finite().fill_null(False), numbers.clear(len(numbers)))
    if len(times) and times[0] is None:
        times = _dates(column)
    if times.has_nulls():
        problem = "cannot be read. Times are all numbers, or all dates such as 2024-03-31 14:05."
        raise _error(data, column, times.is_null(), "time", problem)
    return times.rank("dense").to_numpy().astype(np.int64) - 1


def _dates(column: pl.Series) -> pl.Series:
    text = column.str.replace(r"^(\d+)[-/.](\d+)[-/.](\d+)", "${1}-${2}-${3}")
    text = text.str.replace(r"^(\d+|\pL+)\.?[ -](\d+|\pL+)[.,]?[ -](\d{4})", "${1}-${2}-${3}")
    text = text.str.replace(r"(\d)(?:T|,? +)(\d)", "${1} ${2}").str.replace(r" ?(Z|UTC)$", "+00:00")
    readings = [
        _parsed(text.zip_with(text.str.contains(start), text.clear(len(text))), calendar)
        for start, calendars in _CALENDARS
        for calendar in calendars
    ]
    whole = [times for times in readings if not times.has_nulls()]
    if len(whole) > 1 and not whole[0].rank("dense").equals(whole[1].rank("dense")):
        raise InputError(
            f"The times in {quoted(column.name)}, such as {quoted(column[0])}, could have the day "
            "or the month first. Write the year first, as in 2024-03-31."
        )
    return min(readings, key=lambda times: times.null_count())


def _parsed(text: pl.Series, calendar: str) -> pl.Series:
    """Times with no zone are taken for UTC."""
    readings = [
        text.str.to_datetime(calendar + clock, time_unit="us", strict=False).dt.epoch("us")
        for clock in _CLOCKS
    ]
    return pl.select(pl.coalesce(readings)).to_series()


def _filled(data: EdgeData, name: str, noun: str) -> pl.Series:
    column = data.column(name)
    if column.has_nulls():
        place = data.place(column.is_null().arg_true()[0])
        raise InputError(f"{place}: this edge has no {noun} in {quoted(column.name)}.")
    return column.str.normalize("NFKC").str.replace("\u2212", "-", literal=True)


def _numbers(data: EdgeData, column: pl.Series) -> pl.Series:
    """Null where there is none. A comma is a decimal comma, unless it could mark thousands."""
    commas = column.str.contains(",", literal=True)
    grouped = column.str.contains(_THOUSANDS)
    if commas.any() and (grouped == commas).all():
        problem = "is unclear: its comma could mark thousands or decimals. Write it without one."
        raise _error(data, column, grouped, "number", problem)
    return column.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)


def _error(
    data: EdgeData, column: pl.Series, faulty: pl.Series, noun: str, problem: str
) -> InputError:
    row = faulty.arg_true()[0]
    return InputError(
        f"{data.place(row)}: the {noun} {quoted(column[row])} in {quoted(column.name)} {problem}"
    )
