"""A first picture from graph distances: Brandes and Pich's pivot MDS."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import Adjacency, breadth_first
from motiflens.runtime import Float32s

_PIVOTS = 24
_LARGE = 100_000  # nodes from which half as many pivots are used, to have a picture sooner


def pivot_mds(
    adjacency: Adjacency, start: int, end: int, random: np.random.Generator
) -> Generator[None, None, Float32s]:
    """Positions of unit spread for the component of nodes `start` to `end`."""
    size = end - start
    pivots = start + random.choice(
        size, min(_PIVOTS // (1 + (size >= _LARGE)), size), replace=False
    )
    squares = np.empty((len(pivots), size), np.float32)
    for row, pivot in zip(squares, pivots, strict=True):
        _, hops = yield from breadth_first(adjacency, int(pivot), size)
        row[:] = hops[start:end]
    squares **= 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, axes = np.linalg.eigh(squares @ squares.T)
    positions = squares.T @ axes[:, :-3:-1]
    positions /= max(float(positions.std()), 1e-9)
    # Add jitter, or nodes at equal distances from all pivots would never separate.
    return np.asarray(positions + random.normal(0, 0.02, positions.shape), np.float32)
