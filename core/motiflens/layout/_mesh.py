"""Forces for large components: t-SNE's, with the repulsion summed on a mesh by FFT.

An epoch is linear in the edges, and leaves gaps between communities where a spring layout
would leave a ball.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from motiflens.graph import Adjacency, degree
from motiflens.runtime import SLICE, Float32s, kernel

_SIDES = (96, 128, 160, 192, 256, 320, 384)  # side lengths of the mesh whose FFT is quick
_MOMENTUM = 0.85
_FIRST_EXAGGERATION = 12.0  # attraction starts this much stronger, to gather communities
_CELL_STEP = 1.25  # cell sizes are powers of this, so that the kernel's FFT is reused


@kernel
def _spread(places: Float32s, density: Float32s) -> None:
    """Add each node to the density at the four mesh points around it, with bilinear weights."""
    for u in range(len(places)):
        i, j = int(places[u, 0]), int(places[u, 1])
        a, b = places[u, 0] - i, places[u, 1] - j
        density[i, j] += (1 - a) * (1 - b)
        density[i + 1, j] += a * (1 - b)
        density[i, j + 1] += (1 - a) * b
        density[i + 1, j + 1] += a * b


@kernel
def _repel(places: Float32s, slopes: Float32s, strength: float, velocities: Float32s) -> None:
    """Accelerate each node down the gradient of the repulsive potential."""
    for u in range(len(places)):
        i, j = int(places[u, 0]), int(places[u, 1])
        a, b = places[u, 0] - i, places[u, 1] - j
        for axis in range(2):
            near = (1 - b) * slopes[axis, i, j] + b * slopes[axis, i, j + 1]
            far = (1 - b) * slopes[axis, i + 1, j] + b * slopes[axis, i + 1, j + 1]
            velocities[u, axis] -= strength * ((1 - a) * near + a * far)


@kernel
def _attract(
    adjacency: Adjacency,
    pulls: Float32s,
    positions: Float32s,
    velocities: Float32s,
    u: int,
    end: int,
    budget: int,
) -> int:
    """Accelerate nodes from u on towards their neighbours. Returns the next node to do."""
    while u < end and budget > 0:
        x, y = positions[u, 0], positions[u, 1]
        pull_x = pull_y = np.float32(0)
        for arc in range(np.uint64(adjacency.offsets[u]), np.uint64(adjacency.offsets[u + 1])):
            v = np.uint32(adjacency.neighbours[arc])
            dx, dy = positions[v, 0] - x, positions[v, 1] - y
            pull = pulls[arc] / (np.float32(1) + dx * dx + dy * dy)
            pull_x += dx * pull
            pull_y += dy * pull
        velocities[u, 0] += pull_x
        velocities[u, 1] += pull_y
        budget -= 2 + degree(adjacency, u)
        u += 1
    return u


class Mesh:
    """Applies t-SNE forces, in place, to one component: the nodes from `start` to `end`."""

    def __init__(self, start: int, end: int) -> None:
        self._start, self._end = start, end
        self._side = next((side for side in _SIDES if side**2 >= end - start), _SIDES[-1])
        # Left to plain t-SNE forces, a very large graph crumbles into an even dust of cliques.
        self._last_exaggeration = float(np.clip(((end - start) / 1000) ** 0.29, 1.3, 6))
        self._cell = 0.0
        self._kernel: NDArray[Any] = np.zeros(0, np.complex64)

    def epoch(
        self,
        adjacency: Adjacency,
        pulls: Float32s,
        positions: Float32s,
        velocities: Float32s,
        progress: float,
    ) -> Iterator[None]:
        own, speed = positions[self._start : self._end], velocities[self._start : self._end]
        speed *= _MOMENTUM
        u = self._start
        while u < self._end:
            u = _attract(adjacency, pulls, positions, velocities, u, self._end, SLICE)
            yield
        easing = np.interp(progress, [0.25, 0.75], [1, 0])
        exaggeration = _FIRST_EXAGGERATION**easing * self._last_exaggeration ** (1 - easing)
        self._repel(own, speed, 1 / float(exaggeration))
        own += speed

    def _repel(self, positions: Float32s, velocities: Float32s, strength: float) -> None:
        side, low = self._side, positions.min()
        self._fit(float(positions.max() - low))
        places = (positions - low) * np.float32(1 / self._cell)
        density = np.zeros((side, side), np.float32)
        _spread(places, density)
        potential = _convolved(density, self._kernel)
        slopes = np.array(np.gradient(potential, self._cell), np.float32)
        similarity = float((potential * density).sum())
        _repel(places, slopes, strength * len(positions) / (2 * similarity), velocities)

    def _fit(self, extent: float) -> None:
        """Choose a cell size with which the mesh covers the extent, and update the kernel's FFT."""
        from scipy import fft  # slow to import

        cell = _CELL_STEP ** math.ceil(math.log(max(extent, 1) / (self._side - 2), _CELL_STEP))
        if cell != self._cell:
            steps = np.arange(2 * self._side, dtype=np.float32)
            squares = (np.minimum(steps, 2 * self._side - steps) * cell) ** 2
            self._cell, self._kernel = cell, fft.rfft2(1 / (1 + squares[:, None] + squares))


def _convolved(density: Float32s, spectrum: NDArray[Any]) -> Float32s:
    """Convolve the density with a kernel, given by its spectrum.

    The density is padded to twice its side, so that nothing wraps around, and the rows of padding
    are skipped.
    """
    from scipy import fft

    side = len(density)
    product = fft.fft(fft.rfft(density, 2 * side), 2 * side, axis=0) * spectrum
    return np.asarray(fft.irfft(fft.ifft(product, axis=0)[:side], 2 * side)[:, :side], np.float32)
