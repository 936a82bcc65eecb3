"""The canvas's handling of mouse and keyboard."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication

from motiflens_app.canvas.overlay.marks import Marks
from motiflens_app.canvas.widgets.canvas import ZOOM_PER_NOTCH, Canvas
from motiflens_app.canvas.widgets.drags import Drag, Lasso, NodeDrag
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.node_moves import NodeMover
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.runner import JobRunner

_MOST_IN_VIEW = 1000  # with more nodes there is little background, so dragging one pans too
_KEY_STEP = 60
_PINCH = Qt.NativeGestureType.ZoomNativeGesture
_Key = Qt.Key
_Button = Qt.MouseButton
_Modifier = Qt.KeyboardModifier
_ARROWS = {
    _Key.Key_Left: (1, 0),
    _Key.Key_Right: (-1, 0),
    _Key.Key_Up: (0, 1),
    _Key.Key_Down: (0, -1),
}
_STEPS = {_Key.Key_PageDown: 1, _Key.Key_PageUp: -1}
_KEYS = (
    "Arrow keys pan. Page Down and Page Up step through the nodes in view, and Enter chooses one."
)


class InteractiveCanvas(Canvas):
    """A canvas that the user can pan, zoom, click, select on and drag nodes on."""

    node_clicked = Signal(int, bool)  # the node, and whether Shift was held

    def __init__(
        self,
        jobs: JobRunner,
        marks: Marks,
        appearance: Appearance,
        selection: Selection,
        mover: NodeMover,
        *,
        is_overview: bool,
    ) -> None:
        super().__init__(jobs, marks, appearance, selection, is_overview=is_overview)
        self._mover = mover
        self._pressed: QPointF | None = None
        self._button = _Button.NoButton
        self._drag: Drag | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription(_KEYS)

    def cancel_drag(self) -> None:
        self._pressed = self._drag = None
        self.update()

    def _paint_hover(self, painter: QPainter) -> None:
        super()._paint_hover(painter)
        if self._drag is not None:
            self._drag.paint(painter)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.point_at_edge(None)
            self._selection.hover(None)
        elif isinstance(event, QNativeGestureEvent) and event.gestureType() == _PINCH:
            self.zoom(np.log1p(event.value()) / np.log(ZOOM_PER_NOTCH), event.position())
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (_Button.LeftButton, _Button.MiddleButton):
            self._pressed, self._button, self._drag = event.position(), event.button(), None
            self.point_at_edge(None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, shapes = event.position(), Qt.CursorShape
        if self._pressed is None:
            self._selection.hover(node := self.node_at(at))
            self.point_at_edge(at if node is None else None)
            plain = shapes.CrossCursor if self._appearance.lasso else shapes.ArrowCursor
            self.setCursor(plain if node is None else shapes.PointingHandCursor)
            return
        has_left = (at - self._pressed).manhattanLength() >= QApplication.startDragDistance() / 2
        if self._drag is None and has_left:
            self._selection.hover(None)
            self._drag = self._start_drag(self._pressed, event.modifiers())
            self.setCursor(self._drag.cursor)
        if self._drag is not None:
            self._drag.move_to(at)

    def _start_drag(self, start: QPointF, held: _Modifier) -> Drag:
        if self._button == _Button.MiddleButton or self.frame is None:
            return Drag(self, start)
        node = self.node_at(start, slack=2)
        is_selected = node is not None and self._selection.is_selected(node)
        if held & _Modifier.ControlModifier or (self._appearance.lasso and not is_selected):
            return Lasso(self, start, self._selection, add=bool(held & _Modifier.ShiftModifier))
        drawing, viewport = self.frame.request.drawing, self.viewport
        in_view = np.flatnonzero(viewport.shows(viewport.to_screen(drawing.positions)))
        is_crowded = len(drawing.scene.drawn(in_view)) > _MOST_IN_VIEW
        if node is not None and (is_selected or not is_crowded):
            nodes = self._selection.selected if is_selected else np.array([node])
            return NodeDrag(self, start, self._mover, drawing, nodes)
        return Drag(self, start)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, drag = self._pressed, self._drag
        if event.button() != self._button:
            return
        self.cancel_drag()
        self.unsetCursor()
        if drag is not None:
            drag.finish()
        elif pressed is not None and event.button() == _Button.LeftButton:
            self._click(node := self.node_at(pressed), event.modifiers())
            if node is None and not event.modifiers() and (region := self.region_at(pressed)):
                self._appearance.map.region_clicked.emit(*region, False)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        region = self.region_at(event.position())
        if region and event.button() == _Button.LeftButton and not event.modifiers():
            self._appearance.map.region_clicked.emit(*region, True)
        else:
            self.mousePressEvent(event)

    def _click(self, node: int | None, held: _Modifier) -> None:
        if node is None:
            if not held:
                self._selection.select(())
        elif held & _Modifier.ControlModifier or self._appearance.lasso:
            self._selection.toggle(node)
        else:
            self._selection.hover(None)  # the card would cover the cluster
            self.node_clicked.emit(node, bool(held & _Modifier.ShiftModifier))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        selection, at = self._selection, QPointF(event.pos())
        node = self.node_at(at)
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            node = selection.hovered
            at = (None if node is None else self.point_of(node)) or at
        selection.hover(None)
        selection.menu_requested.emit(-1 if node is None else node, self.mapToGlobal(at).toPoint())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(event.angleDelta().y() / 120, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, selection = Qt.Key(event.key()), self._selection
        if key in _ARROWS:
            self.pan(QPointF(*_ARROWS[key]) * _KEY_STEP)
        elif key in _STEPS:
            self._step(_STEPS[key])
        elif key in (_Key.Key_Return, _Key.Key_Enter) and selection.hovered is not None:
            self._click(selection.hovered, event.modifiers() & ~_Modifier.KeypadModifier)
        elif key == _Key.Key_Escape:
            selection.select(())
        else:
            super().keyPressEvent(event)

    def _step(self, step: int) -> None:
        """Move the hover through the nodes in view, from the largest down."""
        if self.frame is None or len(self.frame.prominent) == 0:
            return
        selection = self._selection
        nodes = self.frame.request.drawing.scene.nodes[self.frame.prominent].tolist()
        at = nodes.index(selection.hovered) + step if selection.hovered in nodes else 0
        selection.hover(nodes[at % len(nodes)])
