"""Colours for a map: neighbouring regions differ, and children take shades of their parent."""

from collections.abc import Generator

import numpy as np

from motiflens import Map
from motiflens.layout import centres_of
from motiflens.mapping import leading, links_among
from motiflens.results import Level, levels_of
from motiflens.runtime import Bytes, Float32s, Floats, Int64s
from motiflens_app.common.theme import CATEGORY_COLOURS, OTHER_COLOUR
from motiflens_app.document.drawing.atlas import Atlas, ColouredLevel
from motiflens_app.document.drawing.colouring import rgb

_PALETTE = np.array([rgb(colour) for colour in CATEGORY_COLOURS])
_TO_YIQ = np.array([[0.299, 0.587, 0.114], [0.596, -0.274, -0.322], [0.211, -0.523, 0.312]])
# For the largest child, the second and so on: a change of lightness, and a turn of hue.
_SHADES = np.array(
    [(0, 0), (-38, 0.22), (30, -0.3), (-26, -0.42), (22, 0.45), (-52, -0.1), (44, 0.1)]
)
_LIGHTNESS = 70, 205
_FADING = 0.8  # of the shades, from one level to the next
_HABIT = 0.25  # of a clash: what a region would put up with to keep its colour


def coloured(
    found: Map, positions: Float32s | None, before: Atlas | None
) -> Generator[None, None, Atlas]:
    """Colour all levels. `before` is an earlier atlas of the same map, to change little from."""
    first, *finer = levels_of(found)
    leaders = leading(first)
    _, links = yield from links_among(found, first, leaders)
    colours = _PALETTE[np.arange(len(first)) % len(_PALETTE)]
    habits = None if before is None else before.levels[0].colours[leaders]
    colours[leaders] = _unlike_neighbours(_closeness(first, leaders, links, positions), habits)
    colours[first.is_minor] = rgb(OTHER_COLOUR)
    levels = [ColouredLevel(first, colours)]
    for depth, level in enumerate(finer):
        levels.append(ColouredLevel(level, _shades(level, levels[-1], _FADING**depth)))
        yield
    return Atlas(tuple(levels), leaders, links)


def _closeness(level: Level, leaders: Int64s, links: Floats, positions: Float32s | None) -> Floats:
    """How much each two would clash in one colour: by their links, and by lying side by side."""
    shares = links / np.maximum(links.sum(axis=1, keepdims=True), 1e-300)
    closeness = np.maximum(shares, shares.T) + 0.3 / len(leaders)
    if positions is not None:
        centres = centres_of(positions, level.numbers + 1)[leaders + 1].view(np.complex64)[:, 0]
        radii = np.sqrt(level.sizes[leaders])
        gaps = np.abs(centres[:, None] - centres) / (radii[:, None] + radii)
        nearest = np.median(np.sort(gaps, axis=1)[:, :2].max(axis=1))
        closeness += 4 / (1 + (gaps / (1.5 * nearest + 1e-9)) ** 6)
    return np.asarray(closeness)


def _unlike_neighbours(closeness: Floats, habits: Bytes | None) -> Bytes:
    """Give each in turn the colour that clashes least with those before it."""
    clashes, chosen = np.zeros((len(closeness), len(_PALETTE))), []
    if habits is not None:
        clashes -= _HABIT * (habits[:, None] == _PALETTE).all(axis=2)
    for at, row in enumerate(closeness):
        chosen.append(int(clashes[at].argmin()))
        clashes[:, chosen[-1]] += row
    return _PALETTE[chosen]


def _shades(level: Level, coarser: ColouredLevel, strength: float) -> Bytes:
    """Minor communities keep their parent's colour."""
    parents = level.within(coarser.level)
    order = np.argsort(parents, kind="stable")
    ranks = np.empty(len(level), np.int64)
    ranks[order] = np.arange(len(level)) - np.searchsorted(parents[order], parents[order])
    lighter, turn = (strength * _SHADES[np.where(level.is_minor, 0, ranks % len(_SHADES))]).T
    y, i, q = _TO_YIQ @ coarser.colours[parents].T
    low, high = _LIGHTNESS
    y = np.where((y + lighter < low) | (y + lighter > high), y - lighter, y + lighter)
    chroma = (i + 1j * q) * np.exp(1j * turn)
    shades = np.linalg.inv(_TO_YIQ) @ np.array([y, chroma.real, chroma.imag])
    return np.ascontiguousarray(shades.T.round().clip(0, 255), np.uint8)
