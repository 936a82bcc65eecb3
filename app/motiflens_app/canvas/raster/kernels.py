"""Kernels that draw antialiased lines, discs and arrowheads.

A pixel or a colour is one integer, which holds its four bytes of premultiplied RGBA.
"""

import math

import numpy as np
from numpy.typing import NDArray

from motiflens.runtime import Flags, Float32s, Int32s, as_int, inner, kernel

FADED_INK = 0.14
SQUARE = 0.89  # half the side of a square, over the radius of a disc of its area
ARROW_SPREAD = 0.36  # half an arrowhead's breadth, over its length
_CHANNELS, _HALVES = np.uint64(0x00FF_00FF_00FF_00FF), np.uint64(0x0080_0080_0080_0080)

Pixels = NDArray[np.uint32]


@kernel
def _trace(
    ink: Float32s,
    a0: float,
    b0: float,
    a1: float,
    b1: float,
    amount: float,
    across: int,
    down: int,
    length: int,
    breadth: int,
) -> int:
    """Wu's line along its longer axis a, clipped to the image. Returns the steps taken."""
    if a0 > a1:
        a0, b0, a1, b1 = a1, b1, a0, b0
    slope = (b1 - b0) / (a1 - a0 + 1e-9)
    first, last = max(a0, 0.0), min(a1, length - 1.0)
    if slope != 0:
        enters, leaves = a0 - b0 / slope, a0 + (breadth - 1 - b0) / slope
        first, last = max(first, min(enters, leaves)), min(last, max(enters, leaves))
    if first > last:
        return 0
    amount *= math.sqrt(1 + slope * slope)
    for a in range(math.ceil(first), int(last) + 1):
        b = b0 + (a - a0) * slope
        if 0 <= b < breadth - 1:
            pixel, share = a * across + int(b) * down, b - int(b)
            ink[np.uint64(pixel)] += amount * (1 - share)
            ink[np.uint64(pixel + down)] += amount * share
    return int(last - first) + 1


@kernel
def ink_edges(
    ink: Float32s,
    width: int,
    points: Float32s,
    faded: Flags,
    edges: Int32s,
    breadths: Float32s,
    ratio: float,
    reach: float,
    passing: float,
    budget: int,
) -> int:
    """Add lines to a flat image until the budget of pixels ends. Returns the edges done.

    Edges longer than `reach` fade, so that local structure shows through them. One that only
    passes through the image gets `passing` times the ink. `breadths` has each line's width in
    logical pixels, of which one is `ratio` of the image's. It and `faded` may be empty.
    """
    step = as_int(1)
    height, done = len(ink) // width, 0
    while done < len(edges) and budget > 0:
        u, v = edges[done, 0], edges[done, 1]
        x0, y0, x1, y1 = (
            points[u, 0] - 0.5,
            points[u, 1] - 0.5,
            points[v, 0] - 0.5,
            points[v, 1] - 0.5,
        )
        done += 1
        budget -= 2
        ends_here = (0 <= x0 < width and 0 <= y0 < height) or (0 <= x1 < width and 0 <= y1 < height)
        if not ends_here and passing == 0:
            continue
        amount = min(1.0, reach / (math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2) + 1e-6))
        amount *= 1.0 if ends_here else passing
        if len(faded) and (faded[u] or faded[v]):
            amount *= FADED_INK if faded[u] and faded[v] else 3 * FADED_INK
        across, down, strands = abs(x1 - x0), abs(y1 - y0), 1
        if len(breadths):  # a broad line is several strands side by side, and darker too
            breadth = breadths[done - 1]
            slant = math.sqrt(across**2 + down**2) / (max(across, down) + 1e-6)
            strands = max(1, int(1.5 + (breadth - 1) * ratio * slant))
            amount *= breadth * max(breadth, 1.0) / strands
        for strand in range(strands):
            by = strand - (strands - 1) / 2
            if across >= down:
                steps = _trace(ink, x0, y0 + by, x1, y1 + by, amount, step, width, width, height)
            else:
                steps = _trace(ink, y0, x0 + by, y1, x1 + by, amount, width, step, height, width)
            budget -= 8 + steps

    return done


@inner
def _spread(colour: np.uint32) -> np.uint64:
    """Move a colour's four bytes apart, so that one multiplication scales them all."""
    return (np.uint64(colour) | np.uint64(colour) << np.uint64(24)) & _CHANNELS


@inner
def _blend(image: Pixels, pixel: int, paint: np.uint64, opacity: float) -> None:
    """Lay paint that is spread out over a pixel. The opacity is rounded to 256ths."""
    share, at = int(256 * min(opacity, 1.0) + 0.5), np.uint64(pixel)
    mixed = _spread(image[at]) * np.uint64(256 - share) + paint * np.uint64(share) + _HALVES
    mixed = mixed >> np.uint64(8) & _CHANNELS
    image[at] = np.uint32(mixed | mixed >> np.uint64(24))


@inner
def _paint(colours: Pixels, row: int) -> np.uint64:
    """Return a row's colour, or the only one, ready for blending."""
    return _spread(colours[min(row, len(colours) - 1)])


@kernel
def tint(image: Pixels, ink: Float32s, colours: Pixels, gain: float) -> None:
    """Paint the ink in one colour, with an opacity that saturates where lines pile up."""
    paint = _paint(colours, 0)
    for pixel in range(len(ink)):
        if ink[pixel] > 0:
            _blend(image, pixel, paint, 1 - 1 / (1 + gain * ink[pixel]))


@kernel
def paint_discs(
    image: Pixels,
    width: int,
    points: Float32s,
    radii: Float32s,
    squares: Flags,
    colours: Pixels,
    opacity: float,
) -> None:
    """Paint discs, or squares where flagged. `colours` has a row for each, or one row for all."""
    height = len(image) // width
    for disc in range(len(points)):
        x, y, reach = points[disc, 0] - 0.5, points[disc, 1] - 0.5, radii[disc] + 0.5
        paint = _paint(colours, disc)
        for row in range(max(0, math.ceil(y - reach)), min(height, math.ceil(y + reach))):
            for column in range(max(0, math.ceil(x - reach)), min(width, math.ceil(x + reach))):
                cover = min(reach - math.sqrt((column - x) ** 2 + (row - y) ** 2), 1.0)
                if len(squares) and squares[disc]:
                    cover = min(
                        SQUARE * radii[disc] + 0.5 - max(abs(column - x), abs(row - y)), 1.0
                    )
                if cover > 0:
                    _blend(image, row * width + column, paint, cover * opacity)


@kernel
def paint_heads(
    image: Pixels,
    width: int,
    tips: Float32s,
    along: Float32s,
    length: float,
    colours: Pixels,
    opacity: float,
) -> None:
    """Paint arrowheads, given their tips and the unit vectors along which they point."""
    height, reach = len(image) // width, 1.1 * length + 1
    for head in range(len(tips)):
        x, y, dx, dy = tips[head, 0] - 0.5, tips[head, 1] - 0.5, along[head, 0], along[head, 1]
        for row in range(max(0, math.ceil(y - reach)), min(height, math.ceil(y + reach))):
            for column in range(max(0, math.ceil(x - reach)), min(width, math.ceil(x + reach))):
                behind = (x - column) * dx + (y - row) * dy
                aside = abs((x - column) * dy - (y - row) * dx)
                cover = min(ARROW_SPREAD * behind - aside, length - behind, 0.5) + 0.5
                if cover > 0:
                    _blend(image, row * width + column, _paint(colours, 0), cover * opacity)
