"""Sizes for the nodes from a node column."""

import numpy as np

from motiflens.graph import Column, Kind, View
from motiflens.runtime import Float32s

_SMALLEST, _LARGEST, _UNKNOWN = 0.17, 0.6, 0.12  # radii, in layout units


def size_by_column(view: View, column: Column) -> Float32s:
    """Each node's radius. Areas grow evenly with numbers and times, and with the order of text."""
    keys = column.sort_keys
    keys = (
        keys.to_physical() if column.is_numeric or column.kind is Kind.TIME else keys.rank("dense")
    )
    values = keys.cast(float).to_numpy()
    known = np.isfinite(values) if view.present is None else np.isfinite(values) & view.present
    radii = np.full(len(values), _UNKNOWN, np.float32)
    if known.any():
        halves = values[known] / 2  # so that their range cannot overflow
        shares = (halves - halves.min()) / (np.ptp(halves) or 1)
        radii[known] = np.sqrt(_SMALLEST**2 + shares * (_LARGEST**2 - _SMALLEST**2))
    return radii
