"""Painting a map's regions under the graph, and their names over it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from motiflens.runtime import Flags, Float32s
from motiflens_app.canvas.labels import elided
from motiflens_app.canvas.raster.image import RasterImage
from motiflens_app.canvas.regions.finding import Regions, find_regions
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.common.theme import Theme
from motiflens_app.document.drawing.atlas import Atlas
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.jobs.turns import between_turns

_WIDEST_NAME = 170.0  # pixels


class RegionStyle(NamedTuple):
    """How regions look."""

    colours: Theme
    is_faint: bool  # they are only landmarks behind a cluster
    is_grey: bool  # the nodes have colours that mean something else


class DrawnRegions(NamedTuple):
    """The regions of a `MapLayer`, and their picture."""

    regions: Regions
    raster: RasterImage


class MapLayer(NamedTuple):
    """The level of a map whose regions go under the graph."""

    atlas: Atlas
    level: int
    style: RegionStyle

    def drawn(
        self,
        drawing: Drawing,
        viewport: Viewport,
        ratio: float,
        faded: Flags | None,
        is_crowded: bool,
    ) -> DrawnRegions:
        """If the drawing `is_crowded` with edges, ribbons stand for those between regions."""
        raster, with_ribbons = RasterImage(viewport, ratio), is_crowded and self.level == 0
        regions = find_regions(
            self.atlas, self.level, drawing, viewport, faded, with_ribbons=with_ribbons
        )
        image = raster.image()
        with QPainter(image) as painter:
            paint_regions(painter, regions, self.style)
        return DrawnRegions(regions, raster)


def paint_regions(painter: QPainter, regions: Regions, style: RegionStyle) -> None:
    """Any thread may do this."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    strength = 0.5 if style.is_faint or style.is_grey else 1.0
    for *ends, share in between_turns(regions.ribbons.tolist()):
        ink = theme.faded(style.colours.edge, strength * (0.16 + 0.34 * share**0.5))
        painter.setPen(QPen(ink, 0.6 + 5 * share, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(QLineF(*ends))
    for region in between_turns(regions.items):
        colour, path = style.colours.edge if style.is_grey else region.colour, QPainterPath()
        for corners in region.loops:
            path.addPolygon(_polygon(corners))
            path.closeSubpath()
        own = 0.4 * strength if region.is_faded else strength
        fill = theme.mixed(colour, style.colours.canvas, 0.2 * own)
        painter.setBrush(theme.faded(fill, 0.8 if len(regions.ribbons) else 1))
        painter.setPen(QPen(theme.faded(colour, 0.75 * own), 1))
        painter.drawPath(path)


def _polygon(corners: Float32s) -> QPolygonF:
    import pyqtgraph as pg  # slow to import

    polygon: QPolygonF = pg.functions.create_qpolygonf(len(corners))
    pg.functions.ndarray_from_qpolygonf(polygon)[:] = corners.round(2)
    return polygon


class Name(NamedTuple):
    """A community's name, to be centred on a point."""

    text: str
    at: QPointF
    colour: str
    area: float  # of the community, which sets the size of the text


def region_names(
    regions: Regions, drawn: Viewport, viewport: Viewport, texts: Sequence[str]
) -> list[Name]:
    """The largest regions' `texts`, moved from the viewport that they were `drawn` for."""
    named = regions.named
    spots = np.array([drawn.to_layout(*it.spot) for it in named], np.float32).reshape(-1, 2)
    return [
        Name(text, QPointF(*point), it.colour, it.area)
        for it, text, point in zip(named, texts, viewport.to_screen(spots).tolist(), strict=True)
    ]


def paint_names(
    painter: QPainter, names: Iterable[Name], view: QRectF, taken: Sequence[QRectF]
) -> list[QRectF]:
    """Paint each name that finds room at its point, or just above or below. Return their boxes."""
    painter.save()
    colours, font, boxes = theme.current(), QFont(painter.font()), list[QRectF]()
    font.setBold(True)
    points = font.pointSizeF()
    for name in names:
        font.setPointSizeF(
            points * (1.1 if name.area > 9000 else 0.95 if name.area > 2200 else 0.8)
        )
        metrics = QFontMetricsF(font)
        text = elided(metrics, name.text, _WIDEST_NAME)
        box = QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height())
        box.moveCenter(name.at)
        box.moveLeft(min(max(box.left(), view.left()), view.right() - box.width()))
        places = (box.translated(0, step * box.height()) for step in (0, -1, 1))
        free = (
            it
            for it in places
            if view.contains(it) and not any(map(it.intersects, (*taken, *boxes)))
        )
        if view.contains(name.at) and (place := next(free, None)) is not None:
            boxes.append(place.adjusted(-2, -1, 2, 1))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.faded(colours.canvas, 0.8))
            painter.drawRoundedRect(place, 4, 4)
            painter.setFont(font)
            painter.setPen(QColor(theme.mixed(name.colour, colours.text, 0.4)))
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()
    return boxes
