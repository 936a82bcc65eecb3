"""Each component gets a tile of its own, so that the picture keeps its bounds as it settles."""

import numpy as np

from motiflens.runtime import Float32s, Floats, Int64s

_SIDE_PER_ROOT = 2.4  # a component of n nodes is this times √n high
_MARGIN = 1.5
WIDTH = 1.45  # of a tile, over its height: screens are wide, and so are labels
_WIDENING = np.array([WIDTH, 1.0])


class Tiles:
    """A tile for each component, with an area in proportion to its nodes."""

    def __init__(self, starts: Int64s) -> None:
        self._starts, self._sizes = starts[:-1], np.diff(starts)
        self._spans = _SIDE_PER_ROOT * np.sqrt(self._sizes) * (1 - 1 / self._sizes)
        self._centres = _shelves(self._spans + _MARGIN) * _WIDENING

    def place(self, positions: Float32s) -> Float32s:
        """The positions with each component scaled and moved into its tile."""
        low = np.minimum.reduceat(positions, self._starts)
        high = np.maximum.reduceat(positions, self._starts)
        scales = (self._spans / np.maximum((high - low).max(axis=1), 1e-6))[:, None] * _WIDENING
        shifts = self._centres - scales * (low + high) / 2
        placed: Float32s = positions * np.repeat(scales.astype(np.float32), self._sizes, axis=0)
        placed += np.repeat(shifts.astype(np.float32), self._sizes, axis=0)
        return placed


def _shelves(sides: Floats) -> Floats:
    """Centres for squares of falling size, stacked in columns from left to right."""
    height = max(float(sides[0]), float(np.sqrt((sides**2).sum())))
    bottoms, centres = np.cumsum(sides), np.empty((len(sides), 2))
    first, left = 0, 0.0
    while first < len(sides):
        top = bottoms[first] - sides[first]
        last = max(first + 1, int(np.searchsorted(bottoms, top + height, side="right")))
        column = slice(first, last)
        centres[column, 0] = left + sides[first] / 2
        centres[column, 1] = bottoms[column] - sides[column] / 2 - (top + bottoms[last - 1]) / 2
        first, left = last, left + sides[first]
    centres[:, 0] -= left / 2
    return centres
