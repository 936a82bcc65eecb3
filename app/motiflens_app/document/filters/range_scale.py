"""Between the places of a histogram's handles and the conditions that they stand for."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from motiflens.graph import Column, Condition, Histogram
from motiflens.runtime import pl

LOW, HIGH = SIDES = 0, 1
_OPERATORS = (">=", ">"), ("<=", "<")
_MICROSECONDS = {"D": 86_400e6, "m": 60e6, "s": 1e6, "ms": 1e3}
_STEPS_A_BIN = 4  # at least, between which a handle's value is rounded


class RangeScale:
    """A *place* runs from 0 to the number of bins. A handle at its own end sets no bound.

    Bounds are inclusive, so the upper handle stands at the end of its whole number or its day.
    """

    def __init__(self, column: str, histogram: Histogram) -> None:
        self._column, self._histogram, self._bounds = column, histogram, histogram.bounds
        self.end = len(histogram.counts)
        span = float(self._bounds[-1] - self._bounds[0])
        fitting = (unit for unit, length in _MICROSECONDS.items() if span >= 20 * length)
        self._time_unit = next(fitting, "ms") if histogram.is_time else None
        self._grain = _MICROSECONDS["D"] if self._time_unit == "D" else float(histogram.is_whole)

    def condition(self, side: int, text: str) -> Condition | None:
        return Condition(self._column, _OPERATORS[side][0], (text,)) if text else None

    def condition_at(self, side: int, place: float) -> Condition | None:
        is_open = place <= 0 if side == LOW else place >= self.end
        return None if is_open else self.condition(side, self.text_at(side, place))

    def text_at(self, side: int, place: float) -> str:
        """The value at a place, with no more digits than a handle can tell apart."""
        bounds = self._bounds
        value = float(np.interp(place, np.arange(self.end + 1), bounds))
        if self._time_unit is not None:
            step = _MICROSECONDS[self._time_unit]
            rounded = math.floor if place <= 0 else math.ceil if place >= self.end else round
            instant = np.datetime64(int(rounded(value / step) * step - side * self._grain), "us")
            return str(instant.astype(f"datetime64[{self._time_unit}]")).replace("T", " ")
        if place <= 0 or place >= self.end:
            value -= side * self._grain
            return f"{value:.0f}" if self._grain else f"{value:.6g}"
        digits = -math.floor(
            math.log10((bounds[int(place) + 1] - bounds[int(place)]) / _STEPS_A_BIN)
        )
        if self._grain:
            return f"{round(value, min(digits, 0)) - side * (digits >= 0):.0f}"
        return f"{round(value, digits) + 0.0:.15g}"

    def place_of(self, side: int, condition: Condition | None) -> float:
        if condition is None or (value := self._value(condition.values[0])) is None:
            return side * self.end
        value += self._grain * (condition.operator in ("<=", ">"))
        return float(np.interp(value, self._bounds, np.arange(self.end + 1)))

    def count_between(self, low: float, high: float) -> float:
        """An estimate of the number of values between two places."""
        sums = np.append(0, np.cumsum(self._histogram.counts))
        return float(np.diff(np.interp([low, high], np.arange(self.end + 1), sums))[0])

    def _value(self, text: str) -> float | None:
        with suppress(ValueError):  # what a handle writes, without the slower general way
            if self._time_unit is None:
                return float(text) if math.isfinite(float(text)) else None
            if re.fullmatch(r"\d{4}(-[\d :.-]+)?", text):
                return float(np.datetime64(text, "us").astype(np.int64))
        cell = Column.of(pl.Series([text]))
        number: float | None = cell.numbers.values[0]
        if self._time_unit is None:
            return number
        if number is not None and cell.unix_scale is not None:
            return number * cell.unix_scale
        time: float | None = cell.times.values.dt.epoch("us")[0]
        return time


def bound_among(conditions: Iterable[Condition], side: int) -> Condition | None:
    """The condition that one of the two handles shows."""
    return next((one for one in conditions if one.operator in _OPERATORS[side]), None)
