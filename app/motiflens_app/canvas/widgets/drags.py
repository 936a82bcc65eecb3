"""What a drag on the canvas does: pan, move nodes, or draw a lasso."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from motiflens.runtime import Ints
from motiflens_app.canvas.widgets.canvas import Canvas
from motiflens_app.common import theme
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.document.look.node_moves import Move, NodeMover
from motiflens_app.document.selection.selection import Selection


class Drag:
    """A drag that pans the view. Subclasses override what they do instead."""

    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, canvas: Canvas, start: QPointF) -> None:
        self._canvas, self._last = canvas, start

    def move_to(self, at: QPointF) -> None:
        self._canvas.pan(at - self._last)
        self._last = at

    def finish(self) -> None:
        pass

    def paint(self, painter: QPainter) -> None:
        pass


class NodeDrag(Drag):
    """A drag that moves some nodes."""

    def __init__(
        self, canvas: Canvas, start: QPointF, mover: NodeMover, drawing: Drawing, nodes: Ints
    ) -> None:
        super().__init__(canvas, start)
        self._mover = mover
        places = drawing.scene.places(nodes)
        before = drawing.positions.take(places, axis=0)
        self._move = Move(drawing.scene.nodes, places, before, before)
        self._from = np.array(canvas.viewport.to_layout(start.x(), start.y()))
        canvas.pan(QPointF())  # stops the view from fitting itself to the changing drawing

    def move_to(self, at: QPointF) -> None:
        shift = self._canvas.viewport.to_layout(at.x(), at.y()) - self._from
        after = self._move.before.view(np.complex64) + np.complex64(complex(*shift))
        self._move = self._move._replace(after=after.view(np.float32))
        self._mover.show(self._move, in_passing=True)

    def finish(self) -> None:
        self._mover.show(self._move, in_passing=False)


class Lasso(Drag):
    """A drag that selects the nodes inside its outline."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, canvas: Canvas, start: QPointF, selection: Selection, *, add: bool) -> None:
        super().__init__(canvas, start)
        self._selection = selection
        self._outline, self._add = QPolygonF([start]), add

    def move_to(self, at: QPointF) -> None:
        self._outline.append(at)
        self._canvas.update()

    def finish(self) -> None:
        if (frame := self._canvas.frame) is None:
            return
        drawing, viewport = frame.request.drawing, self._canvas.viewport
        points = viewport.to_screen(drawing.positions)
        shown = drawing.scene.drawn(np.flatnonzero(viewport.shows(points)))
        x, y = points[shown].astype(np.int32).T
        inside = shown[self._mask(viewport.width, viewport.height)[y, x] > 0]
        self._selection.select(drawing.scene.nodes[inside], add=self._add)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(QPen(QColor(theme.SELECTED_COLOUR), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(theme.faded(theme.SELECTED_COLOUR, 0.1))
        painter.drawPolygon(self._outline, Qt.FillRule.WindingFill)

    def _mask(self, width: int, height: int) -> np.ndarray:
        """Fill the outline into an image. That is far faster than testing each node."""
        pixels = np.zeros((height, width), np.uint32)
        image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
        with QPainter(image) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawPolygon(self._outline, Qt.FillRule.WindingFill)
        return pixels
