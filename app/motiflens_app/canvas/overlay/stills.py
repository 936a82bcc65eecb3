"""Painting all that a canvas shows, but for what follows the mouse, into one image on a worker."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFont, QImage, QPainter

from motiflens_app.canvas.frame.rendering import Frame
from motiflens_app.canvas.overlay.clusters import Overlay
from motiflens_app.canvas.overlay.marks import Marked
from motiflens_app.canvas.overlay.outlines import paint_outlines
from motiflens_app.canvas.overlay.painting import paint_marks
from motiflens_app.canvas.raster.image import RasterImage, draw_whole
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.common.theme import Theme

_INCHES_A_METRE = 1 / 0.0254


@dataclass(frozen=True)
class StillRequest:
    """A frame, and what to paint over it. Two are equal if they would look the same."""

    frame: Frame
    viewport: Viewport  # a frame of another viewport is moved to fit
    ratio: float
    dots_an_inch: int
    font: QFont
    colours: Theme
    marked: Marked
    covered: Sequence[QRectF]  # by widgets, which labels keep clear of


@dataclass(frozen=True, eq=False)
class Still:
    """A frame with its marks and labels, which the GUI thread only has to copy to the screen."""

    request: StillRequest
    image: QImage
    label_boxes: list[QRectF]


def paint_still(request: StillRequest) -> Iterator[Still]:
    viewport, ratio = request.viewport, request.ratio
    sides = np.ceil(np.array([viewport.width, viewport.height]) * ratio).astype(int).tolist()
    image = QImage(sides[0], sides[1], QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.setDotsPerMeterX(dots := round(request.dots_an_inch * _INCHES_A_METRE))
    image.setDotsPerMeterY(dots)
    image.fill(QColor(request.colours.canvas))
    overlay = Overlay(request.marked, request.frame.request, viewport)
    with theme.using(request.colours), QPainter(image) as painter:
        painter.setFont(request.font)
        _paint_layers(painter, request, overlay)
        boxes = paint_marks(painter, request.marked, request.frame, overlay, request.covered)
        overlay.paint_selection(painter, request.frame.request.ratio)
    yield Still(request, image, boxes)


def draw_moved(painter: QPainter, image: QImage, drawn: Viewport, viewport: Viewport) -> None:
    """Draw an image that was `drawn` for one viewport where it belongs in another."""
    if drawn == viewport:
        draw_whole(painter, image)
        return
    zoom = viewport.scale / drawn.scale
    left, top = viewport.to_screen(np.array([drawn.to_layout(0, 0)], np.float32))[0].tolist()
    painter.drawImage(QRectF(left, top, drawn.width * zoom, drawn.height * zoom), image)


def _paint_layers(painter: QPainter, request: StillRequest, overlay: Overlay) -> None:
    """From the bottom up: regions, outlines, halos, the graph, and the clusters' members."""
    frame, viewport = request.frame, request.viewport

    def draw(raster: RasterImage | None, drawn: Viewport) -> None:
        if raster is not None:
            draw_moved(painter, raster.image(), drawn, viewport)

    draw(None if frame.under is None else frame.under.raster, frame.request.viewport)
    paint_outlines(painter, overlay.hulls)
    draw(overlay.halos(request.ratio), viewport)
    painter.setOpacity(request.marked.frame_opacity)
    draw(frame.raster, frame.request.viewport)
    painter.setOpacity(1.0)
    draw(overlay.members(request.ratio), viewport)
