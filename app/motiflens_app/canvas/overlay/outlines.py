"""Rounded outlines around sets of nodes: the rungs of a ladder, or modules."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from motiflens.runtime import Float32s, Floats, Int32s
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme

_ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)
_DIRECTIONS = np.column_stack([np.sin(_ANGLES), -np.cos(_ANGLES)])  # the first points up
_CLEAR = 40.0  # pixels of free room that are enough for a tag
_HALF_TAG = (22.0, 9.0)  # pixels across and down
_MARGIN, _STEP = 8.0, 7.0  # pixels around the tightest outline, and from each to the next


class Outline(NamedTuple):
    """What to outline. One of a higher `level` keeps farther from its nodes, so that they nest."""

    nodes: Int32s
    colour: str
    is_current: bool
    level: int = 0
    tag: str = ""


def hull(points: Float32s, radii: Float32s, level: int) -> Floats:
    """The convex hull of some discs with a margin, as its farthest point in each direction."""
    reaches = radii + _MARGIN + _STEP * level
    farthest = (points @ _DIRECTIONS.T + reaches[:, None]).argmax(axis=0)
    return np.asarray(points[farthest] + reaches[farthest, None] * _DIRECTIONS)


def paint_outlines(painter: QPainter, outlines: Sequence[tuple[Outline, Floats]]) -> None:
    """Paint outlines with their hulls, the widest first. All but the current one are dashed."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for outline, corners in outlines:
        style = Qt.PenStyle.SolidLine if outline.is_current else Qt.PenStyle.DashLine
        colour = theme.faded(outline.colour, 0.9 if outline.is_current else 0.6)
        painter.setPen(QPen(colour, 1.6 if outline.is_current else 1.0, style))
        painter.setBrush(theme.faded(outline.colour, 0.06 if outline.is_current else 0.025))
        painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in corners.tolist()]))
    painter.restore()


def paint_tags(
    painter: QPainter, outlines: Sequence[tuple[Outline, Floats]], viewport: Viewport
) -> list[QRectF]:
    """Paint each outline's tag on its hull, and return the tags' boxes."""
    tagged = [(outline, corners) for outline, corners in outlines if outline.tag]
    places = _tag_places([corners for _, corners in tagged], viewport)
    return [
        _paint_tag(painter, outline, QPointF(*place.tolist()))
        for (outline, _), place in zip(tagged, places, strict=True)
    ]


def _tag_places(hulls: Sequence[Floats], viewport: Viewport) -> list[Floats]:
    """For each of some nested hulls, the corner in view that is clearest of others and tags."""
    middle = np.array([viewport.width, viewport.height]) / 2
    extents = np.array([(corners * _DIRECTIONS).sum(axis=1) for corners in hulls])
    places: list[Floats] = []
    for at, corners in enumerate(hulls):
        gaps = np.abs(np.delete(extents, at, axis=0) - extents[at])
        apart = [np.hypot(*(corners - place).T) / 2 for place in places]
        in_view = (np.abs(corners - middle) <= middle - _HALF_TAG).all(axis=1)
        room = np.vstack([gaps, *apart]).min(axis=0, initial=_CLEAR)
        places.append(corners[np.where(in_view, room, -1).argmax()])
    return places


def _paint_tag(painter: QPainter, outline: Outline, at: QPointF) -> QRectF:
    painter.save()
    font = QFont(painter.font())
    font.setPointSizeF(font.pointSizeF() * 0.8)
    painter.setFont(font)
    metrics, paper = QFontMetricsF(font), QColor(theme.current().canvas)
    box = QRectF(0, 0, metrics.horizontalAdvance(outline.tag) + 9, metrics.height())
    box.moveCenter(at)
    painter.setPen(QPen(QColor(outline.colour), 1))
    painter.setBrush(QColor(outline.colour) if outline.is_current else paper)
    painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
    painter.setPen(paper if outline.is_current else QColor(outline.colour))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, outline.tag)
    painter.restore()
    return box
