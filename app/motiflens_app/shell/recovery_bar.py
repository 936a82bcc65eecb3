"""The bar that offers the clusters that a crash would have lost."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from motiflens.runtime import counted, quoted
from motiflens_app.common import theme
from motiflens_app.project.recovery import Recovery
from motiflens_app.widgets.controls import plain_label


class RecoveryBar(QWidget):
    """Offers to recover or discard the newest copy that a crashed window left."""

    def __init__(self, recovery: Recovery) -> None:
        super().__init__()
        self._recovery = recovery
        self.text = plain_label()
        self.recover, self.discard = QPushButton("Recover"), QPushButton("Discard")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 5, 6, 5)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.recover)
        layout.addWidget(self.discard)
        self.recover.clicked.connect(recovery.recover)
        self.discard.clicked.connect(recovery.discard)
        recovery.orphans_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        self.setVisible(bool(self._recovery.orphans))
        for copy in self._recovery.orphans[:1]:
            what = counted(copy.clusters, "cluster") if copy.clusters else "your changes"
            lost = f"{what} in {quoted(copy.title)}"
            self.text.setText(f"MotifLens ended before you saved {lost}.")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.faded(theme.CATEGORY_COLOURS[0], 0.25))
