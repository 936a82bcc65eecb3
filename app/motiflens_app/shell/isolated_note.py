"""The note over the canvas that counts the nodes without edges, and shows or hides them."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from motiflens.runtime import counted
from motiflens_app.document.drawing.layout import GraphLayout

_INSET = 8


class IsolatedNote(QToolButton):
    """Floats in a corner of the whole graph's canvas, if there are any such nodes."""

    def __init__(self, layout: GraphLayout, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._layout, self._canvas = layout, canvas
        self.setAutoRaise(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setToolTip("They are still in the tables, the search and the exports")
        self.clicked.connect(lambda: layout.show_isolated(not layout.shows_isolated))
        layout.changed.connect(self._refresh)
        canvas.installEventFilter(self)
        self.hide()

    def _refresh(self) -> None:
        count = self._layout.isolated_count
        self.setVisible(count > 0)
        if count:
            verb = "Hide" if self._layout.shows_isolated else "Show"
            self.setText(f"{verb} {counted(count, 'node')} without edges")
            self.adjustSize()
            self.move(
                self._canvas.rect().bottomRight()
                - self.rect().bottomRight()
                - QPoint(_INSET, _INSET)
            )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refresh()
        return False
