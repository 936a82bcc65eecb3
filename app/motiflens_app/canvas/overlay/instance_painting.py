"""Painting the instances that a member lies in: whole ones in colour, cut ones dashed."""

from itertools import combinations

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen

from motiflens_app.canvas.overlay.projection import Projection
from motiflens_app.common import theme
from motiflens_app.document.selection.pointed_instances import Instances


def paint_instances(
    painter: QPainter, projection: Projection, found: Instances, colour: str | None
) -> list[QPointF]:
    """Return where their nodes are. An instance with a node outside the scene is left out."""
    size, text = found.motif.size, theme.current().text
    is_ring = found.motif.ties == 2
    sides = [(at - 1, at) for at in range(size)] if is_ring else list(combinations(range(size), 2))
    nodes = np.union1d(found.whole, found.cut).tolist()
    points = {
        node: QPointF(*point)
        for node in nodes
        for point in projection.points(projection.places((node,))).tolist()
    }
    for rows, ink, pen in (
        (found.cut, text, QPen(theme.faded(text, 0.55), 1, Qt.PenStyle.DashLine)),
        (found.whole, colour or text, QPen(theme.faded(colour or text, 0.95), 1.8)),
    ):
        shown = [row for row in rows.tolist() if all(node in points for node in row)]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.faded(ink, 0.22 / max(len(shown), 1) ** 0.5))
        for row in shown if is_ring and rows is found.whole else ():
            painter.drawPolygon([points[node] for node in row])
        edges = {frozenset((row[u], row[v])) for row in shown for u, v in sides}
        painter.setPen(pen)
        painter.drawLines([QLineF(points[u], points[v]) for u, v in edges])
    return list(points.values())
