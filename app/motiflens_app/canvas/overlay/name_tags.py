"""Kept clusters' names, on the canvas beside their members."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from motiflens.runtime import Float32s
from motiflens_app.canvas.overlay.clusters import Overlay
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened

_WIDEST = 140.0  # pixels, from which a name takes more lines
_LONGEST = 60  # characters
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
_MOST_TAGS = 40
_ENOUGH = 10  # members in view
_MOST_HIDDEN = 2  # members of any cluster under a tag
_AWAY = 12.0  # pixels from the outermost member's rim
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])


def paint_name_tags(
    painter: QPainter, overlay: Overlay, others: Float32s, taken: Sequence[QRectF]
) -> list[QRectF]:
    """Put each name on the side that covers fewest of the `others`. Return the tags' boxes."""
    painter.save()
    font = QFont(painter.font())
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * 0.9)
    painter.setFont(font)
    metrics, viewport, boxes = QFontMetricsF(font), overlay.viewport, list[QRectF]()
    kept = [it for it in overlay.overlaid if it[0].is_kept][::-1][:_MOST_TAGS]
    members = overlay.points(np.concatenate([np.zeros(0, np.int64), *(it for _, it in kept)]))
    view = QRectF(1, 1, viewport.width - 2, viewport.height - 2)
    for cluster, places in kept:
        places = places[viewport.shows(overlay.points(places))]
        if len(places) < min(len(cluster.members) / 3, _ENOUGH):  # strays do not stand for it
            continue
        text = shortened(cluster.name, _LONGEST)
        needed = metrics.boundingRect(QRectF(0, 0, _WIDEST, 0), _WRAPPED, text)
        box = QRectF(0, 0, needed.width() + 10, needed.height() + 3)
        sides = _sides(box, overlay.points(places), overlay.radii(places), view)
        free = [it for it in sides if not any(map(it.intersects, (*taken, *boxes)))]
        free = [it for it in free if _covered(it, members) <= _MOST_HIDDEN]
        if free:
            boxes.append(box := min(free, key=lambda it: _covered(it, others)))
            painter.setPen(QPen(QColor(cluster.colour), 1.2))
            painter.setBrush(theme.faded(theme.tinted(cluster.colour, 0.14), 0.92))
            painter.drawRoundedRect(box, 4, 4)
            painter.setPen(QColor(theme.current().text))
            painter.drawText(box.adjusted(4, 0, -4, 0), _WRAPPED, text)
    painter.restore()
    return boxes


def _sides(box: QRectF, points: Float32s, radii: Float32s, view: QRectF) -> list[QRectF]:
    """The box beyond the outermost point on each side, but within the view."""
    outermost, half = (points @ _SIDES.T).argmax(axis=0), np.array([box.width(), box.height()]) / 2
    away = (radii[outermost, None] + _AWAY) / np.hypot(*_SIDES.T)[:, None]
    middles = points[outermost] + _SIDES * (half + away)
    corners = (middles - half).clip(1, np.array([view.right(), view.bottom()]) - 2 * half)
    return [box.translated(QPointF(x, y)) for x, y in corners.tolist()]


def _covered(box: QRectF, points: Float32s) -> int:
    x, y = points.T
    near = box.adjusted(-6, -6, 6, 6)
    return int(
        ((x > near.left()) & (x < near.right()) & (y > near.top()) & (y < near.bottom())).sum()
    )
