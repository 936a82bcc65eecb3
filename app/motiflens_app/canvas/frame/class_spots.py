"""Where to label the classes of a colouring that has more of them than colours."""

import numpy as np

from motiflens.runtime import Float32s, Int32s, Int64s

_CELL = 36  # pixels
_MOST_SAMPLED = 20_000
_MOST_SPOTS = 60
_PUREST = 0.3  # the least share of a cell that a class must have to be named there


def class_spots(codes: Int32s, points: Float32s) -> Int64s:
    """The index of one point for each class, where it is densest among the cells that it leads.

    A class that leads nowhere gets none, since a label would say that the nodes there have it.
    """
    sample = np.flatnonzero(codes >= 0)
    if len(sample := sample[:: 1 + len(sample) // _MOST_SAMPLED]) == 0:
        return sample
    x, y = (points[sample] // _CELL).astype(np.int64).T
    cells = np.unique(x << 16 | y, return_inverse=True)[1]
    keys, firsts, counts = np.unique(
        cells << 32 | codes[sample], return_index=True, return_counts=True
    )
    most = np.zeros(cells.max() + 1, np.int64)
    np.maximum.at(most, keys >> 32, counts)
    leads = (counts == most[keys >> 32]) & (counts >= _PUREST * np.bincount(cells)[keys >> 32])
    spots = sample[firsts[leads][np.argsort(-counts[leads], kind="stable")]]
    densest = np.sort(np.unique(codes[spots], return_index=True)[1])
    return np.asarray(spots[densest[:_MOST_SPOTS]])
