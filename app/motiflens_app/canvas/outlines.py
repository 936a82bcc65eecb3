"""Rounded outlines around sets of nodes: the rungs of a ladder, or modules."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from motiflens.runtime import Float32s, Floats, Int32s
from motiflens_app.common import theme

_ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)
_DIRECTIONS = np.column_stack([np.sin(_ANGLES), -np.cos(_ANGLES)])  # the first points up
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


def paint_outline(painter: QPainter, outline: Outline, corners: Floats) -> None:
    """The current one is solid, and the others are dashed."""
    style = Qt.PenStyle.SolidLine if outline.is_current else Qt.PenStyle.DashLine
    colour = theme.faded(outline.colour, 0.9 if outline.is_current else 0.6)
    painter.setPen(QPen(colour, 1.6 if outline.is_current else 1.0, style))
    painter.setBrush(theme.faded(outline.colour, 0.06 if outline.is_current else 0.03))
    painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in corners.tolist()]))
    if outline.tag:
        # Each level has its tag on another side, as outlines may run close together.
        _paint_tag(painter, outline, QPointF(*corners[-7 * outline.level].tolist()))


def _paint_tag(painter: QPainter, outline: Outline, at: QPointF) -> None:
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
