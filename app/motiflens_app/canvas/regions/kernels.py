"""Kernels that turn points of several communities into regions, on a grid of cells."""

import numpy as np

from motiflens.runtime import Flags, Float32s, Int32s, Int64s, as_int, inner, kernel

THRESHOLD = 0.03  # nodes a square layout unit, below which a cell is in no region


@kernel
def claim_cells(
    points: Float32s,
    starts: Int64s,
    reaches: Float32s,
    weights: Float32s,
    density: Float32s,
    owners: Int32s,
    best: Float32s,
    second: Float32s,
) -> None:
    """Blur each group of points, and give each cell to the group that is densest there.

    `best` and `second` get the two highest densities. `density` is scratch space, and stays clear.
    """
    rows, columns = owners.shape
    for group in range(len(reaches)):
        reach, left, top, right, bottom = reaches[group], columns, rows, 0, 0
        for at in range(starts[group], starts[group + 1]):
            x, y = points[at, 0], points[at, 1]
            i0, i1 = max(int(x - reach) + 1, 1), min(int(x + reach) + 1, columns - 1)
            j0, j1 = max(int(y - reach) + 1, 1), min(int(y + reach) + 1, rows - 1)
            left, top, right, bottom = min(left, i0), min(top, j0), max(right, i1), max(bottom, j1)
            for j in range(j0, j1):
                for i in range(i0, i1):
                    near = max(1 - ((i - x) ** 2 + (j - y) ** 2) / reach**2, 0.0)
                    density[j, i] += weights[group] * near * near
        for j in range(top, bottom):
            for i in range(left, right):
                own, density[j, i] = density[j, i], 0
                second[j, i] = max(second[j, i], min(own, best[j, i]))
                if own > best[j, i]:
                    best[j, i], owners[j, i] = own, group if own > THRESHOLD else -1


@inner
def _follow(
    owners: Int32s, margins: Float32s, seen: Flags, corners: Float32s, j: int, i: int, count: int
) -> int:
    """Walk clockwise round the region from a cell's top side, with a corner on each side met."""
    own, di, dj = owners[j, i], 0, -1  # the direction that leads out of the region
    while not (dj == -1 and seen[j, i]):
        seen[j, i] |= dj == -1
        share = margins[j, i] / (margins[j, i] + margins[j + dj, i + di] + 1e-12)
        corners[count, 0], corners[count, 1] = i + share * di, j + share * dj
        count += 1
        if owners[j + di, i - dj] != own:
            di, dj = -dj, di
        elif owners[j + di + dj, i - dj + di] != own:
            i, j = i - dj, j + di
        else:
            i, j, di, dj = i - dj + di, j + di + dj, dj, -di
    return count


@kernel
def trace_borders(
    owners: Int32s, margins: Float32s, seen: Flags, corners: Float32s, loops: Int64s
) -> int:
    """Write each closed border's corners, and in `loops` its owner and end. Returns their number.

    The outermost cells must have no owner. `margins` say how sure each cell's owner is.
    """
    count = found = as_int(0)
    for j in range(1, owners.shape[0] - 1):
        for i in range(1, owners.shape[1] - 1):
            if owners[j, i] >= 0 and owners[j - 1, i] != owners[j, i] and not seen[j, i]:
                count = _follow(owners, margins, seen, corners, as_int(j), as_int(i), count)
                loops[found, 0], loops[found, 1] = owners[j, i], count
                found += 1
    return found


def borders(owners: Int32s, margins: Float32s) -> list[tuple[int, Float32s]]:
    """Each closed border, in cells, after the group that it encloses."""
    corners, loops = (
        np.empty((4 * owners.size, 2), np.float32),
        np.empty((owners.size, 2), np.int64),
    )
    found = trace_borders(owners, margins, np.zeros(owners.shape, np.bool_), corners, loops)
    return list(zip(loops[:found, 0].tolist(), np.split(corners, loops[:found, 1]), strict=False))
