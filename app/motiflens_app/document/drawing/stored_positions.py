"""The positions that a file came with, on the scale of a layout."""

import numpy as np

from motiflens.runtime import Float32s, Floats, distinct, frozen

_SAMPLE = 2000
_APART = 1.6  # layout units from a typical node to the nearest
_WIDEST = 1e5


def as_layout(positions: Floats | None) -> Float32s | None:
    """Scale a file's positions to layout units. Return None if most nodes would overlap."""
    if positions is None or len(positions) < 2 or not 0 < np.abs(positions).max() < 1e100:
        return None
    from scipy.spatial import KDTree  # slow to import

    centred = positions - np.median(positions, axis=0)
    pairs = np.ascontiguousarray(centred).view(np.complex128)
    points = distinct(pairs).view(np.float64).reshape(-1, 2)
    if 2 * len(points) <= len(positions):
        return None
    nearest, _ = KDTree(points).query(points[:: 1 + len(points) // _SAMPLE], k=[2])
    unit = max(float(np.median(nearest)) / _APART, float(np.abs(centred).max()) / _WIDEST)
    return frozen((centred / unit).astype(np.float32))
