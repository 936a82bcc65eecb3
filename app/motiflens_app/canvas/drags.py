"""What a drag on the canvas does: pan, move nodes, or draw a lasso."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from motiflens_app.common import theme
from motiflens_app.document.node_moves import Move
from motiflens_app.document.scene import Picture
from motiflens_app.shell.models import Session

if TYPE_CHECKING:
    from motiflens_app.canvas.widget import Canvas


class Drag:
    """Pans. The other gestures replace what they do differently."""

    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, canvas: "Canvas", session: Session, start: QPointF) -> None:
        self._canvas, self._session, self._last = canvas, session, start

    def move_to(self, at: QPointF) -> None:
        self._canvas.pan(at - self._last)
        self._last = at

    def finish(self) -> None:
        pass

    def paint(self, painter: QPainter) -> None:
        pass


class NodeDrag(Drag):
    """A selected node takes the rest of the selection along."""

    def __init__(
        self, canvas: "Canvas", session: Session, start: QPointF, picture: Picture, node: int
    ) -> None:
        super().__init__(canvas, session, start)
        pointer = session.pointer
        nodes = pointer.selected if pointer.is_selected(node) else np.array([node])
        places = picture.scene.places(nodes)
        before = picture.positions[places]
        self._move = Move(picture.scene, places, before, before)
        self._from = np.array(canvas.viewport.to_layout(start.x(), start.y()))
        canvas.pan(QPointF())  # or the view would keep fitting itself to the picture

    def move_to(self, at: QPointF) -> None:
        shift = self._canvas.viewport.to_layout(at.x(), at.y()) - self._from
        self._move = self._move._replace(after=(self._move.before + shift).astype(np.float32))
        self._session.moving.show(self._move)

    def finish(self) -> None:
        self._session.moving.finish(self._move)


class Lasso(Drag):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, canvas: "Canvas", session: Session, start: QPointF, *, add: bool) -> None:
        super().__init__(canvas, session, start)
        self._outline, self._add = QPolygonF([start]), add

    def move_to(self, at: QPointF) -> None:
        self._outline.append(at)
        self._canvas.update()

    def finish(self) -> None:
        if (frame := self._canvas.frame) is None:
            return
        picture, viewport = frame.request.picture, self._canvas.viewport
        points = viewport.to_screen(picture.positions)
        shown = np.flatnonzero(viewport.shows(points))
        x, y = points[shown].astype(np.int32).T
        inside = shown[self._mask(viewport.width, viewport.height)[y, x] > 0]
        self._session.pointer.select(picture.scene.nodes[inside], add=self._add)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(QPen(QColor(theme.SELECTED_COLOUR), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(theme.faded(theme.SELECTED_COLOUR, 0.1))
        painter.drawPolygon(self._outline, Qt.FillRule.WindingFill)

    def _mask(self, width: int, height: int) -> np.ndarray:
        """Filling the outline once costs far less than testing each node against it."""
        pixels = np.zeros((height, width), np.uint32)
        image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
        with QPainter(image) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawPolygon(self._outline, Qt.FillRule.WindingFill)
        return pixels
