"""A histogram with two handles."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QWidget

from motiflens.runtime import Ints
from motiflens_app.common import theme

_HEIGHT = 66
_RADIUS = 6.0
_INSET = _RADIUS + 3
_REACH = 10.0  # pixels from a handle, within which a press takes it
_SKEWED = 30  # tallest bar over the median one, from which heights are square roots
_KEYS = {
    Qt.Key.Key_Left: -1.0,
    Qt.Key.Key_Right: 1.0,
    Qt.Key.Key_PageDown: -6.0,
    Qt.Key.Key_PageUp: 6.0,
    Qt.Key.Key_Home: -np.inf,
    Qt.Key.Key_End: np.inf,
}
_HELP = (
    "Drag a handle, or the stretch between the two. "
    "The arrow keys move a handle, and Tab goes to the other."
)


class RangeSlider(QWidget):
    """Handle 0 is the lower and 1 the upper. Their `places` run from 0 to the number of bars."""

    moved = Signal(int)  # the user moved this handle, and is still holding it
    released = Signal()

    def __init__(self, name: str, counts: Ints) -> None:
        super().__init__()
        heights = counts / max(counts.max(), 1)
        is_skewed = counts.any() and _SKEWED * np.median(heights[counts > 0]) < 1
        self._heights: list[float] = (np.sqrt(heights) if is_skewed else heights).tolist()
        self.places = [0.0, float(len(counts))]
        self.is_held = False
        self._active = 0
        self._grip: float | None = None  # from the lower handle to the mouse, while both move
        self.setFixedHeight(_HEIGHT)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.setAccessibleName(name)
        self.setAccessibleDescription(_HELP)
        self.setToolTip(_HELP)

    def show_places(self, low: float, high: float) -> None:
        self.places = [low, high]
        self.update()

    def point_of(self, place: float) -> QPointF:
        across = (self.width() - 2 * _INSET) * place / len(self._heights)
        return QPointF(_INSET + across, self.height() - _INSET)

    def _place_at(self, x: float) -> float:
        return (x - _INSET) / max(self.width() - 2 * _INSET, 1) * len(self._heights)

    def _move(self, handle: int, place: float) -> None:
        low, high = (self.places[0], len(self._heights)) if handle else (0, self.places[1])
        if (place := float(min(max(place, low), high))) != self.places[handle]:
            self.places[handle] = place
            self.update()
            self.moved.emit(handle)

    def _let_go(self) -> None:
        if self.is_held:
            self.is_held, self._grip = False, None
            self.released.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        x, (low, high) = event.position().x(), (self.point_of(it).x() for it in self.places)
        is_window = self.places[0] > 0 and self.places[1] < len(self._heights)
        is_stuck_low = low == high and self.places[0] == 0
        self.is_held, self._active = True, int(x > (low + high) / 2 or is_stuck_low)
        if low == high and self.places[1] == len(self._heights):
            self._active = 0
        if is_window and low + _REACH < x < high - _REACH:
            self._grip = self._place_at(x) - self.places[0]
        elif abs(x - (low, high)[self._active]) > _REACH:
            self._move(self._active, self._place_at(x))
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = self._place_at(event.position().x())
        if self._grip is not None:
            span = self.places[1] - self.places[0]
            low = min(max(place - self._grip, 0.0), len(self._heights) - span)
            self.show_places(low, low + span)
            self.moved.emit(0)
            self.moved.emit(1)
        elif self.is_held:
            self._move(self._active, place)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._let_go()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (step := _KEYS.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
        else:
            self.is_held = True
            self._move(self._active, round(self.places[self._active]) + step)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if Qt.Key(event.key()) in _KEYS and not event.isAutoRepeat():
            self._let_go()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self._active = int(event.reason() == Qt.FocusReason.BacktabFocusReason)
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._let_go()
        super().focusOutEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Each handle is a Tab stop."""
        if self._active == int(forwards):
            return super().focusNextPrevChild(forwards)
        self._active = int(forwards)
        self.update()
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, accent = theme.current(), QColor(theme.CURRENT_COLOUR)
        low, high = map(self.point_of, self.places)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_bars(painter, QColor(colours.unknown), QRectF(self.rect()))
            self._paint_bars(painter, accent, QRectF(low.x(), 0, high.x() - low.x(), _HEIGHT))
            painter.setPen(QPen(QColor(colours.unknown), 2))
            painter.drawLine(self.point_of(0), self.point_of(len(self._heights)))
            painter.setPen(QPen(accent, 2))
            painter.drawLine(low, high)
            for handle, point in enumerate((low, high)):
                has_focus = self.hasFocus() and handle == self._active
                painter.setBrush(accent if has_focus else QColor(colours.canvas))
                painter.drawEllipse(point, _RADIUS, _RADIUS)

    def _paint_bars(self, painter: QPainter, colour: QColor, within: QRectF) -> None:
        floor = self.height() - _INSET - 4
        for at, share in enumerate(self._heights):
            left, right = self.point_of(at).x(), self.point_of(at + 1).x()
            height = max(share * (floor - 2), 1.5 * (share > 0))
            bar = QRectF(round(left), floor - height, round(right) - round(left) - 1, height)
            painter.fillRect(bar.intersected(within), colour)
