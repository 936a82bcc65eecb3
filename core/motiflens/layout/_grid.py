"""A uniform grid over positions: it finds the node under the pointer, and overlapping nodes."""

import math
from typing import NamedTuple

import numpy as np

from motiflens.runtime import Float32s, Int32s, Int64s, kernel, ranges

# The most nodes compared in three adjacent cells, so that a pile-up is not quadratic.
_MOST_PER_ROW = 48


class SpatialGrid(NamedTuple):
    """Cell (column, row) holds `nodes[starts[c]:starts[c + 1]]`, with c = row * side + column."""

    origin: float
    cell: float
    side: int
    starts: Int64s
    nodes: Int32s

    def around(self, x: float, y: float, radius: float) -> Int32s:
        """The nodes in every cell within the radius of a point."""
        corners = (
            np.array([x, x, y, y]) + np.array([-radius, radius] * 2) - self.origin
        ) / self.cell
        left, right, top, bottom = np.clip(corners, 0, self.side - 1).astype(np.int64)
        rows = np.arange(top, bottom + 1) * self.side
        first = self.starts[rows + left]
        return self.nodes[ranges(first, self.starts[rows + right + 1] - first)]


@kernel
def _cell_of(grid: SpatialGrid, positions: Float32s, u: int) -> int:
    column = int((positions[u, 0] - grid.origin) / grid.cell)
    return int((positions[u, 1] - grid.origin) / grid.cell) * grid.side + column


@kernel
def _fill(grid: SpatialGrid, positions: Float32s) -> None:
    """Sort the nodes into their cells, by a counting sort."""
    for u in range(len(positions)):
        grid.starts[_cell_of(grid, positions, u)] += 1
    for cell in range(1, len(grid.starts)):
        grid.starts[cell] += grid.starts[cell - 1]
    for u in range(len(positions)):
        cell = _cell_of(grid, positions, u)
        grid.starts[cell] -= 1
        grid.nodes[grid.starts[cell]] = u


def build_grid(positions: Float32s) -> SpatialGrid:
    """Sort positions into a grid whose cells are at least one unit wide, with an empty border."""
    low, high = float(positions.min()), float(positions.max())
    cell = max(1.0, (high - low) / (2 * math.sqrt(len(positions))))
    side = int((high - low) / cell) + 4
    starts, nodes = np.zeros(side * side + 1, np.int64), np.empty(len(positions), np.int32)
    grid = SpatialGrid(low - 1.5 * cell, cell, side, starts, nodes)
    _fill(grid, np.require(positions, np.float32, ["C", "W"]))
    return grid


@kernel
def _part(grid: SpatialGrid, placed: Float32s, first: int, last: int) -> int:
    """Push apart each pair closer than one unit. `placed` is in the grid's order."""
    overlaps = 0
    for cell in range(first, last):
        for u in range(grid.starts[cell], grid.starts[cell + 1]):
            for middle in (cell, cell + grid.side):
                begin = u + 1 if middle == cell else grid.starts[middle - 1]
                for v in range(begin, min(grid.starts[middle + 2], begin + _MOST_PER_ROW)):
                    dx, dy = placed[u, 0] - placed[v, 0] + 1e-3, placed[u, 1] - placed[v, 1]
                    squared = dx * dx + dy * dy
                    if squared < 1:
                        overlaps += squared < 0.9
                        push = 0.5 * (1.02 / math.sqrt(squared + 1e-9) - 1)
                        placed[u, 0] += dx * push
                        placed[u, 1] += dy * push
                        placed[v, 0] -= dx * push
                        placed[v, 1] -= dy * push
    return overlaps


def part_overlaps(positions: Float32s) -> int:
    """Push overlapping nodes towards one unit apart, in one pass in place. Returns the overlaps."""
    grid = build_grid(positions)
    placed = np.take(positions, grid.nodes, axis=0)
    overlaps = _part(grid, placed, 0, grid.side * (grid.side - 1))
    positions.view(np.complex64)[grid.nodes, 0] = placed.view(np.complex64)[:, 0]
    return overlaps
