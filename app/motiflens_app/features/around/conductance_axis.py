"""A logarithmic axis for conductance, on which a dip to 0.03 differs from one to 0.14."""

import math
from typing import NamedTuple

import numpy as np

from motiflens.runtime import Floats

_HEADROOM = 1.15
_ZERO_GAP = 2.0  # zero is drawn this factor below the lowest positive value


class ConductanceAxis(NamedTuple):
    """Runs from `bottom` to 1. Heights are log10 of the conductance, and zero is at the bottom."""

    bottom: float = 0.1
    has_zero: bool = False

    @classmethod
    def fitting(cls, conductances: Floats) -> "ConductanceAxis":
        lowest = float(conductances.min(where=conductances > 0, initial=0.6))
        has_zero = bool((conductances == 0).any())
        return cls(lowest / (_ZERO_GAP if has_zero else _HEADROOM), has_zero)

    @property
    def limits(self) -> tuple[float, float]:
        low = math.log10(self.bottom)
        return 1.06 * low, -0.06 * low

    def heights(self, conductances: Floats) -> Floats:
        return np.asarray(np.log10(np.maximum(conductances, self.bottom)))

    def ticks(self) -> list[tuple[float, str]]:
        decades = -math.log10(self.bottom)
        steps = (2, 3, 5, 7) if decades < 0.8 else (2, 5) if decades < 1.8 else (3,) * (decades < 3)
        powers = range(0, -math.ceil(decades) - 1, -math.ceil(decades / 6))
        lowest = self.bottom * (_ZERO_GAP**0.8 if self.has_zero else 1)
        values = [step * 10.0**power for power in powers for step in (1, *steps)]
        ticks = [(math.log10(it), f"{it:g}") for it in values if lowest <= it <= 1]
        return ticks + [(math.log10(self.bottom), "0")] * self.has_zero
