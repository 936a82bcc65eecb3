"""Opening the window so that all of it, with its frame, lies on the screen."""

from PySide6.QtCore import QEvent, QMargins, QObject, QRect, QSize, QTimer
from PySide6.QtWidgets import QWidget

_FIRST_SIZE = QSize(1440, 900)
_USUAL_FRAME = QMargins(4, 36, 4, 6)  # the real frame is known only once the window is shown


def first_size(window: QWidget) -> QSize:
    """Return the size of a window that has no remembered one."""
    return window.screen().availableSize().shrunkBy(_USUAL_FRAME).boundedTo(_FIRST_SIZE)


def fitted(frame: QRect, screen: QRect) -> QRect:
    """Shrink and move a rectangle as little as is needed for it to lie within the screen."""
    size = frame.size().boundedTo(screen.size())
    left = min(max(frame.left(), screen.left()), screen.right() + 1 - size.width())
    top = min(max(frame.top(), screen.top()), screen.bottom() + 1 - size.height())
    return QRect(left, top, size.width(), size.height())


class ScreenFit(QObject):
    """Brings a window inside its screen when it is shown, and again after its first paint.

    Some systems tell of the frame only then. A window that was enlarged meanwhile is left alone.
    """

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._opening_size = QSize()
        window.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._opening_size = self._window.size()
            QTimer.singleShot(0, self, self._fit)
        elif event.type() == QEvent.Type.Paint:
            self._window.removeEventFilter(self)
            QTimer.singleShot(0, self, self._fit)
        return False

    def _fit(self) -> None:
        window = self._window
        was_enlarged = window.size().expandedTo(self._opening_size) != self._opening_size
        if was_enlarged or window.isMaximized() or window.isFullScreen():
            return
        frame = window.frameGeometry()
        inside = fitted(frame, window.screen().availableGeometry())
        if inside != frame:
            window.resize(window.size() - (frame.size() - inside.size()))
            window.move(inside.topLeft())
