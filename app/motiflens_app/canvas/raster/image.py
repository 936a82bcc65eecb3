"""A transparent image to draw edges and nodes on."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from motiflens.runtime import Bytes, Flags, Float32s, Ints
from motiflens_app.canvas.raster.kernels import (
    FADED_INK,
    Pixels,
    ink_edges,
    paint_discs,
    paint_heads,
    tint,
)
from motiflens_app.canvas.raster.svg_recorder import SvgRecorder
from motiflens_app.canvas.viewport import Viewport

_ARROWS_OPACITY = 0.8
_WIDENED_FROM = 3  # from this pixel ratio on, a line of one pixel would be too faint


class RasterImage:
    """An RGBA image, addressed in logical pixels, that any thread may draw on.

    Edges are first added up as *ink*, the amount of line in each pixel, and then tinted. A
    `recorder` is told of all that is drawn.
    """

    def __init__(
        self, viewport: Viewport, ratio: float, recorder: SvgRecorder | None = None
    ) -> None:
        self._ratio, self._recorder = ratio, recorder
        self._width, self._height = (
            max(2, math.ceil(side * ratio)) for side in (viewport.width, viewport.height)
        )
        self._pixels = np.zeros(self._width * self._height, np.uint32)

    def new_ink(self) -> Float32s:
        return np.zeros(len(self._pixels), np.float32)

    def ink(
        self,
        ink: Float32s,
        points: Float32s,
        edges: Ints,
        budget: int,
        reach: float = math.inf,
        passing: float = 1.0,
        faded: Flags | None = None,
        widths: Float32s | None = None,
    ) -> int:
        """Add edges to the ink until the budget of pixels ends. Returns how many were drawn."""
        pairs = np.require(edges, np.int32, ["C", "W"])
        device = self._device(points)
        flags = np.zeros(0, np.bool_) if faded is None else faded
        breadths = np.zeros(0, np.float32) if widths is None else widths
        ratio = float(self._ratio)
        done = ink_edges(
            ink, self._width, device, flags, pairs, breadths, ratio, reach * ratio, passing, budget
        )
        if self._recorder is not None:
            drawn = None if widths is None else widths[:done]
            self._recorder.ink(points, edges[:done], passing, faded, FADED_INK, drawn)
        return done

    def tint(self, ink: Float32s, colour: Bytes, gain: float) -> None:
        if self._ratio < _WIDENED_FROM:
            tint(self._pixels, ink, _packed(colour), gain * self._ratio)
        else:
            tint(self._pixels, self._widened(ink), _packed(colour), gain * self._ratio / 9)
        if self._recorder is not None:
            self._recorder.tint(colour, gain)

    def discs(
        self,
        points: Float32s,
        radii: Float32s,
        colours: Bytes,
        opacity: float = 1.0,
        squares: Flags | None = None,
    ) -> None:
        """Paint discs, or `squares`. `colours` is one colour for all, or one for each."""
        paints = colours.reshape(-1, 3)
        if len(points):
            device = self._device(points), self._device(radii)
            flags = np.zeros(0, np.bool_) if squares is None else squares
            paint_discs(self._pixels, self._width, *device, flags, _packed(paints), opacity)
            if self._recorder is not None:
                self._recorder.discs(points, radii, paints, opacity, squares)

    def arrowheads(self, tips: Float32s, along: Float32s, length: float, colour: Bytes) -> None:
        """Paint arrowheads that point along these unit vectors."""
        if len(tips):
            shape = (
                self._device(tips),
                np.ascontiguousarray(along, np.float32),
                length * self._ratio,
            )
            paint_heads(self._pixels, self._width, *shape, _packed(colour), _ARROWS_OPACITY)
            if self._recorder is not None:
                self._recorder.arrowheads(tips, along * length, colour, _ARROWS_OPACITY)

    def image(self) -> QImage:
        """Wrap the pixels in a QImage, which is valid only while this object lives."""
        layout = QImage.Format.Format_RGBA8888_Premultiplied
        image = QImage(self._pixels.data, self._width, self._height, layout)
        image.setDevicePixelRatio(self._ratio)
        return image

    def _widened(self, ink: Float32s) -> Float32s:
        """Sum the ink over three by three pixels, which makes each line three pixels wide."""
        rows = np.pad(ink.reshape(self._height, self._width), 1)
        rows = rows[:-2] + rows[1:-1] + rows[2:]
        return np.ravel(rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:])

    def _device(self, lengths: Float32s) -> Float32s:
        return np.ascontiguousarray(lengths * self._ratio, np.float32)


def _packed(colours: Bytes) -> Pixels:
    """Turn RGB colours into opaque pixels."""
    rows = colours.reshape(-1, 3)
    pixels = np.full((len(rows), 4), 255, np.uint8)
    for channel in range(3):  # several times faster than copying rows of three
        pixels[:, channel] = rows[:, channel]
    return pixels.view(np.uint32).ravel()


def draw_whole(painter: QPainter, image: QImage) -> None:
    """Draw an image from the top left corner. Given only a point, Qt ignores a ratio below 1."""
    painter.drawImage(QRectF(QPointF(), image.deviceIndependentSize()), image)
