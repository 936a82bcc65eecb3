"""The canvas under mouse and keyboard."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication

from motiflens_app.canvas.drags import Drag, Lasso, NodeDrag
from motiflens_app.canvas.widget import ZOOM_PER_NOTCH, Canvas
from motiflens_app.shell.models import Session

_MOST_IN_VIEW = 1000  # nodes. With more there is little background to pan by, so a node pans too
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


class SteeredCanvas(Canvas):
    def __init__(self, session: Session, *, is_overview: bool) -> None:
        super().__init__(session, is_overview=is_overview)
        self._pressed: QPointF | None = None
        self._button = _Button.NoButton
        self._drag: Drag | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription(_KEYS)
        session.document.leaving.connect(self._let_go)

    def _let_go(self) -> None:
        self._pressed = self._drag = None
        self.update()

    def _paint_pointer(self, painter: QPainter) -> None:
        super()._paint_pointer(painter)
        if self._drag is not None:
            self._drag.paint(painter)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._session.pointer.hover(None)
        elif isinstance(event, QNativeGestureEvent) and event.gestureType() == _PINCH:
            self.zoom(np.log1p(event.value()) / np.log(ZOOM_PER_NOTCH), event.position())
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (_Button.LeftButton, _Button.MiddleButton):
            self._pressed, self._button, self._drag = event.position(), event.button(), None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, shapes = event.position(), Qt.CursorShape
        if self._pressed is None:
            self._session.pointer.hover(node := self.node_at(at))
            plain = shapes.CrossCursor if self._session.appearance.lasso else shapes.ArrowCursor
            self.setCursor(plain if node is None else shapes.PointingHandCursor)
            return
        has_left = (at - self._pressed).manhattanLength() >= QApplication.startDragDistance() / 2
        if self._drag is None and has_left:
            self._session.pointer.hover(None)
            self._drag = self._gesture(self._pressed, event.modifiers())
            self.setCursor(self._drag.cursor)
        if self._drag is not None:
            self._drag.move_to(at)

    def _gesture(self, start: QPointF, held: _Modifier) -> Drag:
        session = self._session
        if self._button == _Button.MiddleButton or self.frame is None:
            return Drag(self, session, start)
        node = self.node_at(start, slack=2)
        is_selected = node is not None and session.pointer.is_selected(node)
        if held & _Modifier.ControlModifier or (session.appearance.lasso and not is_selected):
            return Lasso(self, session, start, add=bool(held & _Modifier.ShiftModifier))
        picture, viewport = self.frame.request.picture, self.viewport
        is_crowded = viewport.shows(viewport.to_screen(picture.positions)).sum() > _MOST_IN_VIEW
        if node is not None and (is_selected or not is_crowded):
            return NodeDrag(self, session, start, picture, node)
        return Drag(self, session, start)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, drag = self._pressed, self._drag
        if event.button() != self._button:
            return
        self._let_go()
        self.unsetCursor()
        if drag is not None:
            drag.finish()
        elif pressed is not None and event.button() == _Button.LeftButton:
            self._click(self.node_at(pressed), event.modifiers())

    def _click(self, node: int | None, held: _Modifier) -> None:
        session = self._session
        if node is None:
            if not held:
                session.pointer.select(())
        elif held & _Modifier.ControlModifier or session.appearance.lasso:
            session.pointer.toggle(node)
        else:
            session.pointer.hover(None)  # the card would cover the cluster
            session.choose(node, add=bool(held & _Modifier.ShiftModifier))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        pointer, at = self._session.pointer, QPointF(event.pos())
        node = self.node_at(at)
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            node = pointer.hovered
            at = (None if node is None else self.point_of(node)) or at
        pointer.hover(None)
        pointer.menu_wanted.emit(-1 if node is None else node, self.mapToGlobal(at).toPoint())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(event.angleDelta().y() / 120, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, pointer = Qt.Key(event.key()), self._session.pointer
        if key in _ARROWS:
            self.pan(QPointF(*_ARROWS[key]) * _KEY_STEP)
        elif key in _STEPS:
            self._step(_STEPS[key])
        elif key in (_Key.Key_Return, _Key.Key_Enter) and pointer.hovered is not None:
            self._click(pointer.hovered, event.modifiers() & ~_Modifier.KeypadModifier)
        elif key == _Key.Key_Escape:
            pointer.select(())
        else:
            super().keyPressEvent(event)

    def _step(self, step: int) -> None:
        """Through the nodes in view, from the largest down."""
        if self.frame is None or len(self.frame.prominent) == 0:
            return
        pointer = self._session.pointer
        nodes = self.frame.request.picture.scene.nodes[self.frame.prominent].tolist()
        at = nodes.index(pointer.hovered) + step if pointer.hovered in nodes else 0
        pointer.hover(nodes[at % len(nodes)])
