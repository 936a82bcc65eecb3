"""Packing nested communities as discs, each near where the forces have put it.

Forces alone draw a tight group into a dot, however many nodes it has. Here nodes are packed into
their finest communities, those into their parents, and so on, so that area follows size.
"""

import math
from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from motiflens.layout._communities import centres_of
from motiflens.runtime import (
    SLICE,
    Float32s,
    Floats,
    Int32s,
    Int64s,
    as_int,
    inner,
    kernel,
    renumbered,
)

_NODE_RADIUS = 0.62
# Only this many of a parent's children are pushed apart. Smaller ones go round them in a spiral.
_MOST_JOSTLED = 300
_ROUNDS = 50
_FULL = 0.8  # the share of a parent's area that its children cover
_LEEWAY = 0.35  # the share of its children's overhang that a parent's radius takes in
_GAPS = (1.08, 1.04)  # factors for the radii at the first levels, to leave gaps between discs
_GOLDEN_ANGLE = 2.399963


class _Discs(NamedTuple):
    """Discs by parent, the largest of each first. `centres` are relative to their parent."""

    centres: Floats
    radii: Floats
    starts: Int64s  # parent p has the discs from `starts[p]` to `starts[p + 1]`


@inner
def _centre(discs: _Discs, first: int, last: int) -> tuple[float, float]:
    """Put the discs' centre of area at the origin. Returns their area and spread, over π."""
    area = x = y = spread = 0.0
    for i in range(first, last):
        own = discs.radii[i] ** 2
        area, x, y = area + own, x + own * discs.centres[i, 0], y + own * discs.centres[i, 1]
    for i in range(first, last):
        discs.centres[i, 0] -= x / area
        discs.centres[i, 1] -= y / area
        spread += discs.radii[i] ** 2 * (discs.centres[i, 0] ** 2 + discs.centres[i, 1] ** 2)
    return area, spread


@inner
def _confine(
    discs: _Discs, first: int, last: int, scale: float, wall: float, width: float, firmness: float
) -> None:
    """Scale the discs' places, and draw those that cross an ellipse of this area back inside."""
    for i in range(first, last):
        x, y = scale * discs.centres[i, 0], scale * discs.centres[i, 1]
        away = math.sqrt(x * x / width + y * y * width) + 1e-9
        shrink = 1 - firmness * max(away - max(wall - discs.radii[i], 0.0), 0.0) / away
        discs.centres[i, 0], discs.centres[i, 1] = shrink * x, shrink * y


@inner
def _jostle(discs: _Discs, first: int, last: int) -> None:
    """Push each two discs that overlap apart. The smaller gives way more."""
    centres, radii = discs.centres, discs.radii
    for i in range(first, last):
        for j in range(i + 1, last):
            dx, dy = centres[j, 0] - centres[i, 0] + 1e-4, centres[j, 1] - centres[i, 1] + 1e-6 * j
            if dx * dx + dy * dy < (radii[i] + radii[j]) ** 2:
                overlap = (radii[i] + radii[j]) / math.sqrt(dx * dx + dy * dy + 1e-18) - 1
                share = radii[j] ** 2 / (radii[i] ** 2 + radii[j] ** 2)
                centres[i, 0] -= dx * overlap * share
                centres[i, 1] -= dy * overlap * share
                centres[j, 0] += dx * overlap * (1 - share)
                centres[j, 1] += dy * overlap * (1 - share)


@kernel
def _pack(discs: _Discs, outer: Floats, width: float, parent: int) -> int:
    """Pack the children of each parent from this one on, and note its radius in `outer`.

    They come out about `width` times as wide as high. Returns the next parent to do.
    """
    centres, radii, budget = discs.centres, discs.radii, SLICE
    while parent < len(outer) and budget > 0:
        first, end = as_int(discs.starts[parent]), as_int(discs.starts[parent + 1])
        last = min(end, first + _MOST_JOSTLED)
        area, spread = _centre(discs, first, last)
        scale, wall = area / math.sqrt(2 * spread + 1e-12), math.sqrt(area / _FULL)
        for done in range(_ROUNDS if last > first + 1 else 0):
            _confine(discs, first, last, 1.0 if done else scale, wall, width, 1 - done / _ROUNDS)
            _jostle(discs, first, last)
        _centre(discs, first, last)
        reach = 0.0
        for i in range(first, last):
            reach = max(reach, math.hypot(centres[i, 0], centres[i, 1]) + radii[i])
        squared = min(reach, wall + _LEEWAY * (reach - wall)) ** 2
        for i in range(last, end):
            squared += radii[i] ** 2 / _FULL
            away = math.sqrt(squared) + radii[i]
            centres[i, 0] = away * math.cos(i * _GOLDEN_ANGLE)
            centres[i, 1] = away * math.sin(i * _GOLDEN_ANGLE)
        outer[parent] = math.sqrt(squared)
        budget -= _ROUNDS * (last - first) ** 2 + end - last
        parent += 1
    return parent


def packed(
    positions: Float32s, levels: Sequence[Int32s], width: float
) -> Generator[None, None, Float32s]:
    """New positions, about the origin, for the nodes of one component."""
    result, radii = np.zeros(positions.shape), np.full(len(positions), _NODE_RADIUS)
    own: Int32s = np.arange(len(positions), dtype=np.int32)  # each node's disc
    centres = positions
    for depth in range(len(levels), -1, -1):
        numbers = levels[depth - 1] if depth else np.zeros(len(positions), np.int32)
        numbers, _ = renumbered(numbers)
        parents = np.empty(len(radii), np.int32)
        parents[own] = numbers
        order, starts = np.lexsort((-radii, parents)), np.append(0, np.bincount(parents).cumsum())
        discs = _Discs(centres[order].astype(np.float64), radii[order], starts.astype(np.int64))
        outer, done = np.empty(len(starts) - 1), 0
        while (done := _pack(discs, outer, 1.0 if depth else width, done)) < len(outer):
            yield
        offsets = np.empty_like(discs.centres)
        offsets[order] = discs.centres
        result += offsets.take(own, axis=0)
        own, centres = numbers, centres_of(positions, numbers)
        radii = outer * (_GAPS[depth - 1] if 0 < depth <= len(_GAPS) else 1)
        yield
    return result.astype(np.float32)


def packed_discs(centres: Floats, radii: Floats, width: float) -> Floats:
    """Centres at which discs, the largest first, lie close together but do not overlap."""
    discs = _Discs(
        np.array(centres, np.float64, order="C"), radii.copy(), np.array([0, len(radii)])
    )
    _pack(discs, np.empty(1), float(width), 0)
    return discs.centres
