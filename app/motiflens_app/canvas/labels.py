"""Text on the canvas: labels that do not collide, and the card of the node under the pointer.

Everything goes through `drawText`, so users' text is never read as markup.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPolygonF

from motiflens.runtime import Flags, Float32s, Floats, Int64s
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme

_LONGEST_LABEL = 150.0  # pixels
_LONGEST_VALUE = 340.0
_GAP = 2.0
_CARD_PADDING, _CARD_GAP = 8.0, 18.0
_CENTRED = Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip | Qt.AlignmentFlag.AlignCenter
_DIRECTIONS = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)])
_UNIT_DIRECTIONS = _DIRECTIONS / np.hypot(*_DIRECTIONS.T)[:, None]


class Label(NamedTuple):
    """A node's label. `strong` is darker, and `ringed` leaves room for a seed's ring."""

    text: str
    strong: bool
    may_overlap: bool  # whether it may cover nodes if no side is free
    ringed: bool


def elided(metrics: QFontMetricsF, text: str, width: float) -> str:
    return metrics.elidedText(" ".join(text[:200].split()), Qt.TextElideMode.ElideRight, width)


def paint_labels(
    painter: QPainter,
    viewport: Viewport,
    labels: Sequence[Label],
    points: Float32s,
    radii: Float32s,
    taken: Sequence[QRectF],
    *,
    bold: bool = False,
) -> list[QRectF]:
    """Put each label on the best free side of its disc, or leave it out. Return their boxes."""
    if not labels:
        return []
    painter.save()
    font = QFont(painter.font())
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * 0.9)
    painter.setFont(font)
    metrics, colours = QFontMetricsF(font), theme.current()
    height, paper = metrics.height() - 2, theme.faded(colours.canvas, 0.72)
    description = font.toString()
    fitted = [_fitted(description, label.text) for label in labels]
    away = radii[: len(labels)] + _GAP + 3 * np.array([label.ringed for label in labels])
    sizes = np.array([(width + 4, height) for _, width in fitted])
    boxes = _sides(points[: len(labels)], away, sizes)
    costs = _discs_covered(boxes, points, radii).astype(np.float64)
    costs[(costs > 0) & ~np.array([label.may_overlap for label in labels])[:, None]] = np.inf
    left, top, right, bottom = boxes
    costs[(left < 0) | (top < 0) | (right > viewport.width) | (bottom > viewport.height)] = np.inf
    for box in taken:
        covers = (left < box.right()) & (right > box.left())
        costs[covers & (top < box.bottom()) & (bottom > box.top())] = np.inf
    pens, drawn = (QColor(colours.muted), QColor(colours.text)), []
    for at, (label, (text, _)) in enumerate(zip(labels, fitted, strict=True)):
        side = costs[at].argmin()
        if costs[at, side] < np.inf:
            x0, y0, x1, y1 = boxes[:, at, side].tolist()
            costs[(left < x1) & (right > x0) & (top < y1) & (bottom > y0)] = np.inf
            drawn.append(box := QRectF(x0, y0, x1 - x0, y1 - y0))
            painter.fillRect(box, paper)
            painter.setPen(pens[label.strong])
            painter.drawText(box, _CENTRED, text)
    painter.restore()
    return drawn


@lru_cache(maxsize=4096)
def _fitted(font_description: str, text: str) -> tuple[str, float]:
    """A label's text as it is drawn, and its width."""
    font = QFont()
    font.fromString(font_description)
    metrics = QFontMetricsF(font)
    text = elided(metrics, text, _LONGEST_LABEL)
    return text, metrics.horizontalAdvance(text)


def _sides(points: Float32s, away: Floats, sizes: Floats) -> Float32s:
    """Return the left, top, right and bottom of each label on each side of its disc."""
    halves = sizes[:, None] / 2
    middles = points[:, None] + _DIRECTIONS * halves + _UNIT_DIRECTIONS * away[:, None, None]
    boxes = np.concatenate([middles - halves, middles + halves], axis=2)
    return np.ascontiguousarray(boxes.transpose(2, 0, 1), np.float32)


def _discs_covered(boxes: Float32s, points: Float32s, radii: Float32s) -> Int64s:
    """Count the discs under each box. Only those near any of a label's boxes are tested."""
    (x, y), reach = points.T, radii * 0.8
    discs = np.array([x - reach, y - reach, x + reach, y + reach])
    hulls = np.concatenate([boxes[:2].min(axis=2), boxes[2:].max(axis=2)])
    labels, near = np.nonzero(_overlap(hulls[..., None], discs))
    counts = np.zeros(boxes.shape[1:], np.int64)
    np.add.at(counts, labels, _overlap(boxes[:, labels], discs[:, near, None]).astype(np.int64))
    return counts


def _overlap(one: Float32s, other: Float32s) -> Flags:
    """Test rectangles, whose first axis is left, top, right and bottom, against each other."""
    hits: Flags = (
        (other[0] < one[2]) & (other[2] > one[0]) & (other[1] < one[3]) & (other[3] > one[1])
    )
    return hits


def _placed(card: QRectF, viewport: Viewport, around: QRectF, at: QPointF) -> QRectF:
    """The card to the right or left of an area or, if neither has room, beside the point."""
    lefts = (
        left
        for area in (around, QRectF(at, at))
        for left in (area.right() + _CARD_GAP, area.left() - _CARD_GAP - card.width())
    )
    left = next((it for it in lefts if 0 <= it < viewport.width - card.width()), 0.0)
    return card.translated(left, max(0.0, min(at.y() + 12, viewport.height - card.height() - 2)))


def paint_card(
    painter: QPainter,
    viewport: Viewport,
    at: QPointF,
    title: str,
    rows: Sequence[tuple[str, str]],
    clear_of: Sequence[QPointF] = (),
) -> None:
    colours, plain, bold = theme.current(), QFont(painter.font()), QFont(painter.font())
    bold.setBold(True)
    metrics, bold_metrics = QFontMetricsF(plain), QFontMetricsF(bold)
    title = elided(bold_metrics, title, _LONGEST_LABEL + _LONGEST_VALUE)
    names = [elided(metrics, name, _LONGEST_LABEL) for name, _ in rows]
    values = [elided(metrics, value, _LONGEST_VALUE) for _, value in rows]
    indent = max(map(metrics.horizontalAdvance, names)) + _CARD_PADDING
    width = max(
        bold_metrics.horizontalAdvance(title), indent + max(map(metrics.horizontalAdvance, values))
    )
    line = metrics.height() + 1
    card = QRectF(0, 0, width + 2 * _CARD_PADDING, line * (len(rows) + 1) + 1.5 * _CARD_PADDING)
    card = _placed(card, viewport, QPolygonF([at, *clear_of]).boundingRect(), at)
    painter.setPen(QColor(colours.border))
    painter.setBrush(theme.faded(colours.window, 0.97))
    painter.drawRoundedRect(card, 5, 5)

    left, top = card.left() + _CARD_PADDING, card.top() + 0.75 * _CARD_PADDING + metrics.ascent()
    painter.setFont(bold)
    painter.setPen(QColor(colours.text))
    painter.drawText(QPointF(left, top), title)
    painter.setFont(plain)
    for number, (name, value) in enumerate(zip(names, values, strict=True), 1):
        painter.setPen(QColor(colours.muted))
        painter.drawText(QPointF(left, top + number * line), name)
        painter.setPen(QColor(colours.text))
        painter.drawText(QPointF(left + indent, top + number * line), value)
