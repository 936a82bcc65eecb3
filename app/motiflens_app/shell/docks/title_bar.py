"""A dock's title bar, which shrinks to a grip while a tab gives the title."""

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QToolButton, QWidget

from motiflens_app.common import theme
from motiflens_app.widgets.controls import plain_label

_GRIP_HEIGHT = 8
_DOTS = range(-14, 15, 4)  # their distances from the middle of the grip


class TitleBar(QWidget):
    """Leaves the mouse to its dock, so that a drag moves the dock and a double-click floats it."""

    def __init__(self, dock: QDockWidget) -> None:
        super().__init__()
        self._is_grip = False
        self._title = plain_label(dock.windowTitle(), wrap=False)
        self.close_button = QToolButton(autoRaise=True)
        self.close_button.setIcon(theme.icon("close"))
        self.close_button.setIconSize(QSize(13, 13))
        self.close_button.setAccessibleName("Close the panel")
        self.close_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.close_button.clicked.connect(dock.close)
        self.setToolTip("Drag to move this panel")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 0, 2, 0)
        layout.addWidget(self._title, 1)
        layout.addWidget(self.close_button)
        layout.addStrut(_GRIP_HEIGHT)
        dock.windowTitleChanged.connect(self._title.setText)

    def shrink(self, is_grip: bool) -> None:
        self._is_grip = is_grip
        self._title.setHidden(is_grip)
        self.close_button.setHidden(is_grip)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._is_grip:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.faded(theme.current().muted, 0.5))
            for offset in _DOTS:
                painter.drawEllipse(QPointF(self.width() / 2 + offset, self.height() / 2 + 1), 1, 1)
