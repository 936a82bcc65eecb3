"""Turning edge columns into the integers that balls need: whole weights, and ranks in time."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from motiflens.graph import UNCLEAR_COMMA, Column, EdgeData, column_weights
from motiflens.runtime import Floats, InputError, Int64s, pl, quoted, require_polars

_LARGEST_TOTAL = 1e15  # twice this is still exact as a float
_DIGITS = 6  # significant digits of the largest weight that scaling keeps


class WeightError(InputError):
    """The weights cannot be used as they are, but could be if they were scaled."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(f"{problem} Scale them with --scale-weights: that {remedy}.")
        self.problem, self.remedy = problem, remedy

    def __reduce__(self) -> tuple[Any, ...]:
        return WeightError, (self.problem, self.remedy)


def read_weights(data: EdgeData, name: str, scale: bool) -> tuple[Int64s, tuple[str, ...]]:
    """Give a column's weights as whole numbers from 0 up, and a note if they had to be scaled."""
    require_polars("Reading weights")
    column = data.column(name)
    (values,) = column_weights(data, [column], signed=True)
    unfit = (values < 0) | (values != np.rint(values))
    if not unfit.any() and (values / _LARGEST_TOTAL).sum() <= 1:
        return values.astype(np.int64), ()
    power = _power_of_ten(np.abs(values))
    steps = [f"multiplies them by {10.0**power:,.15g} and rounds"] if power else []
    if (values < 0).any():
        steps.append("drops their minus signs")
    remedy = ", and ".join(steps) or "rounds them"
    if scale:
        scaled = np.maximum(np.rint(np.abs(values) * 10.0**power), values != 0)
        return scaled.astype(np.int64), (f"Scaled the weights: that {remedy}.",)
    if not unfit.any():
        raise WeightError(f"The weights add up to more than {_LARGEST_TOTAL:g}.", remedy)
    cell = _cell_text(data, column, int(unfit.argmax()), "weight")
    raise WeightError(f"{cell} is not a whole number from 0 up, as weights must be.", remedy)


def _power_of_ten(sizes: Floats) -> int:
    """The least power of ten that makes all weights whole, or else one that keeps enough digits."""
    magnitude = math.floor(math.log10(sizes.max()))
    roomy = math.floor(math.log10(_LARGEST_TOTAL / len(sizes))) - 1 - magnitude
    most = min(max(_DIGITS - magnitude, 0), roomy, 300)
    for power in range(most):
        scaled = sizes * 10.0**power
        if np.allclose(scaled, np.rint(scaled), rtol=1e-12, atol=0):
            return power
    return most


def read_times(data: EdgeData, name: str) -> Int64s:
    """Each edge's rank in time, from 0, since only the order of the times matters."""
    require_polars("Reading times")
    column = data.column(name)
    if column.text.has_nulls():
        place = data.place(column.text.is_null().arg_true()[0])
        raise InputError(f"{place}: this edge has no time in {quoted(column.name)}.")
    times = column.text.cast(pl.Int64, strict=False)  # as floats, nanoseconds would run together
    if times.has_nulls():
        numbers, rival = column.numbers
        if rival is not None:
            cell = _cell_text(data, column, numbers.ne_missing(rival).arg_true()[0], "number")
            raise InputError(f"{cell} {UNCLEAR_COMMA}")
        times = numbers.zip_with(numbers.is_finite().fill_null(False), numbers.clear(len(numbers)))
    rival = None
    if len(times) and times[0] is None:
        times, rival = column.times
    if times.has_nulls():
        cell = _cell_text(data, column, times.is_null().arg_true()[0], "time")
        raise InputError(
            f"{cell} cannot be read. Times are all numbers, or all dates such as 2024-03-31 14:05."
        )
    places = times.rank("dense")
    if rival is not None and not places.equals(rival.rank("dense")):
        raise InputError(
            f"The times in {quoted(column.name)}, such as {quoted(column.text[0])}, could have the "
            "day or the month first. Write the year first, as in 2024-03-31."
        )
    return places.to_numpy().astype(np.int64) - 1


def _cell_text(data: EdgeData, column: Column, row: int, noun: str) -> str:
    """Name a cell at the start of an error, as in 'a.csv, line 3: the time "x" in "when"'."""
    return f"{data.place(row)}: the {noun} {quoted(column.text[row])} in {quoted(column.name)}"
