"""The regions of a map's communities in one viewport. They are found on a worker."""

from typing import NamedTuple

import numpy as np

from motiflens.runtime import Flags, Float32s, Floats, Int32s, sums_by
from motiflens_app.canvas.regions.kernels import THRESHOLD, borders, claim_cells
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.document.drawing.atlas import Atlas
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.jobs.turns import between_turns

_CELL, _LARGEST_CELL = 3.0, 9.0  # pixels
_REACH, _REACH_A_ROOT = 2.3, 0.27  # layout units round a member, and more for larger communities
_LEAST_AREA, _LEAST_NAMED = 90.0, 420.0  # square pixels of a region
_LEAST_CORNERS = 10  # of a border; shorter ones are specks
_MOST_REGIONS, _MOST_NAMED = 400, 45
_RIBBONS_EACH, _MOST_RIBBONS = 2, 130
_RIM = 3  # cells round the viewport, so that no border shows along its sides


class Region(NamedTuple):
    """One community's area on screen."""

    community: int
    colour: str
    loops: list[Float32s]  # its borders, and those of its holes
    spot: tuple[float, float]  # for its name
    area: float
    is_faded: bool


class Regions(NamedTuple):
    """The regions in a viewport, the largest first."""

    level: int
    items: list[Region]
    ribbons: Floats  # rows of two ends and a strength from 0 to 1, where edges are too many to see
    owners: Int32s  # each cell's community, or -1
    cell: float

    @property
    def named(self) -> list[Region]:
        """Those that are large enough for a name."""
        return [it for it in self.items if it.area >= _LEAST_NAMED and not it.is_faded][
            :_MOST_NAMED
        ]

    def community_at(self, x: float, y: float) -> int | None:
        j, i = (round(value / self.cell) + _RIM for value in (y, x))
        is_inside = 0 <= j < self.owners.shape[0] and 0 <= i < self.owners.shape[1]
        return int(self.owners[j, i]) if is_inside and self.owners[j, i] >= 0 else None


def find_regions(
    atlas: Atlas,
    level: int,
    drawing: Drawing,
    viewport: Viewport,
    faded: Flags | None,
    *,
    with_ribbons: bool,
) -> Regions:
    coloured = atlas.levels[level]
    numbers, sizes = coloured.level.numbers[coloured.sample], coloured.level.sizes
    points = viewport.to_screen(drawing.positions.take(coloured.sample, axis=0))
    drawn = np.bincount(numbers, minlength=len(sizes)).clip(min=1)
    ribbons = _ribbons(atlas, numbers, points, drawn) if with_ribbons else np.zeros((0, 5))
    cell = float(np.clip(viewport.scale * 0.6, _CELL, _LARGEST_CELL))
    reaches = (_REACH + _REACH_A_ROOT * np.sqrt(sizes)).clip(min=1.6 * cell / viewport.scale)
    away = np.abs(points - (viewport.width / 2, viewport.height / 2)) - (
        viewport.width / 2,
        viewport.height / 2,
    )
    near = np.maximum(*away.T) < reaches[numbers] * viewport.scale
    communities, starts = np.unique(numbers[near], return_index=True)
    shape = [int(side / cell) + 2 * _RIM + 1 for side in (viewport.height, viewport.width)]
    owners, (density, best, second) = np.full(shape, -1, np.int32), np.zeros((3, *shape), "f4")
    claim_cells(
        points[near] / np.float32(cell) + np.float32(_RIM),
        np.append(starts, near.sum()).astype(np.int64),
        (reaches[communities] * viewport.scale / cell).astype(np.float32),
        (sizes / drawn / reaches**2)[communities].astype(np.float32),
        density,
        owners,
        best,
        second,
    )
    loops: dict[int, list[Float32s]] = {}
    for group, corners in borders(owners, np.abs(best - np.maximum(second, THRESHOLD))):
        if len(corners) >= _LEAST_CORNERS:
            loops.setdefault(group, []).append(corners)
    areas, spots = _areas_and_spots(owners, len(communities))
    items = [
        Region(
            int(communities[group]),
            coloured.colour_of(communities[group]),
            [(_smoothed(corners) - _RIM) * np.float32(cell) for corners in loops[group]],
            tuple(((spots[group] - _RIM) * cell).tolist()),
            float(areas[group]) * cell**2,
            faded is not None and bool(faded[coloured.level.hubs[communities[group], 0]]),
        )
        for group in between_turns(np.argsort(-areas, kind="stable")[:_MOST_REGIONS].tolist())
        if group in loops and areas[group] * cell**2 >= _LEAST_AREA
    ]
    return Regions(level, items, ribbons, np.append(communities, -1)[owners], cell)


def _smoothed(corners: Float32s) -> Float32s:
    ring = np.concatenate([corners[-2:], corners, corners[:2]])
    return np.asarray((ring[:-4] + 2 * (ring[1:-3] + ring[2:-2] + ring[3:-1]) + ring[4:])[::2] / 8)


def _areas_and_spots(owners: Int32s, count: int) -> tuple[Floats, Floats]:
    """Each group's cells, and the one of those that is nearest to their middle."""
    cells = np.argwhere(owners >= 0)[:, ::-1].astype(np.float64)
    groups = owners[owners >= 0]
    areas = np.bincount(groups, minlength=count).astype(np.float64)
    middles = np.column_stack([sums_by(groups, axis, count) for axis in cells.T])
    gaps = np.hypot(*(cells - (middles / areas.clip(min=1)[:, None])[groups]).T)
    least, spots = np.full(count, np.inf), np.zeros((count, 2))
    np.minimum.at(least, groups, gaps)
    spots[groups[gaps == least[groups]]] = cells[gaps == least[groups]]
    return areas, spots


def _ribbons(atlas: Atlas, numbers: Int32s, points: Float32s, drawn: Floats) -> Floats:
    """The first level's strongest links, from middle to middle."""
    sums = [sums_by(numbers, axis.astype(np.float64), len(drawn)) for axis in points.T]
    middles = (np.column_stack(sums) / drawn[:, None])[atlas.leaders]
    ones, others = strongest_pairs(atlas.links, _RIBBONS_EACH, _MOST_RIBBONS)
    weights = atlas.links[ones, others]
    return np.column_stack([middles[ones], middles[others], weights / weights.max(initial=0)])


def strongest_pairs(weights: Floats, each: int, most: int) -> tuple[Int32s, Int32s]:
    """The heaviest pairs of a symmetric matrix, and each row's own few; the lightest first."""
    is_chosen = weights >= np.sort(weights, axis=1)[:, -each:][:, :1]
    is_chosen |= weights >= np.sort(weights, axis=None)[-2 * most :][0]
    ones, others = np.nonzero(np.triu((is_chosen | is_chosen.T) & (weights > 0)))
    order = np.argsort(weights[ones, others], kind="stable")[-2 * most :]
    return ones[order].astype(np.int32), others[order].astype(np.int32)
