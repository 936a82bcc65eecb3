"""Where a frame's nodes are on screen, and the marks that follow the mouse."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from motiflens.runtime import Float32s, Int64s, Ints
from motiflens_app.canvas.frame.rendering import (
    RenderRequest,
    radii_on_screen,
)
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme

_SMALLEST_MEMBER = 2.0  # radius in pixels
MOST_RINGS = 200
_MOST_HOVER_EDGES = 150


class Projection:
    """One frame's drawing, seen through one viewport."""

    def __init__(self, request: RenderRequest, viewport: Viewport) -> None:
        self._request, self._drawing, self.viewport = request, request.drawing, viewport

    def places(self, nodes: Ints | tuple[int, ...]) -> Int64s:
        return self._drawing.scene.places(np.asarray(nodes, np.int32))

    def points(self, places: Ints) -> Float32s:
        return self.viewport.to_screen(self._drawing.positions.take(places, axis=0))

    def radii(self, places: Ints) -> Float32s:
        radii = radii_on_screen(self._drawing.radii(places), self.viewport)
        return np.maximum(radii, np.float32(_SMALLEST_MEMBER))

    def paint_hover(self, painter: QPainter, node: int, *, with_edges: bool) -> None:
        """Ring the node under the mouse, and perhaps draw its edges."""
        text = theme.current().text
        for place in self.places((node,) * with_edges):
            around = self._drawing.scene.adjacency.around(int(place))
            around = around[:: 1 + len(around) // _MOST_HOVER_EDGES]
            start, *ends = (QPointF(*p) for p in self.points(np.append(place, around)).tolist())
            painter.setPen(QPen(theme.faded(text, 0.45), 0))
            painter.drawLines([QLineF(start, end) for end in ends])
        self._rings(painter, (node,), theme.faded(text, 0.6), 1.5)

    def paint_edge(self, painter: QPainter, ends: tuple[int, int]) -> None:
        """Mark the edge under the mouse."""
        if len(places := self.places(ends)) == 2:
            colour = theme.faded(theme.current().text, 0.75)
            painter.setPen(QPen(colour, 2))
            painter.drawLine(QLineF(*self.points(places).ravel().tolist()))
            self._rings(painter, ends, colour, 1.5)

    def _rings(
        self, painter: QPainter, nodes: Ints | tuple[int, ...], colour: QColor, width: float
    ) -> None:
        places = self.places(nodes[:MOST_RINGS])
        painter.setPen(QPen(colour, width))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for point, radius in zip(
            self.points(places).tolist(), self.radii(places).tolist(), strict=True
        ):
            painter.drawEllipse(QPointF(*point), radius + 3.5, radius + 3.5)
