"""Choosing the motif, from small drawings of the motifs."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from motiflens.motifs import MOTIFS, Motif
from motiflens_app.common import theme
from motiflens_app.document.query import SeededQuery
from motiflens_app.widgets.controls import check_one, heading

_RADIUS = 10.5


class MotifButton(QAbstractButton):
    """A button that draws one motif."""

    def __init__(self, motif: Motif) -> None:
        super().__init__()
        self._motif = motif
        self.setCheckable(True)
        self.setAutoExclusive(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        name = f"{motif.noun.capitalize()}s"
        self.setAccessibleName(name)
        self.setToolTip(f"{name}: {motif.summary}")

    def sizeHint(self) -> QSize:
        return QSize(30, 32 + self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = theme.current(), QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        ink = QColor("white" if self.isChecked() else colours.node)
        size = self._motif.size
        turn = 2 * math.pi / size
        middle = QPointF(box.center().x(), 17 + 2 * (size == 3))
        corners = [  # with a flat side down
            middle + QPointF(math.sin(turn * (at + 0.5)), math.cos(turn * (at + 0.5))) * _RADIUS
            for at in range(size)
        ]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.isChecked() or self.underMouse() or self.hasFocus():
                painter.setPen(QColor(colours.text) if self.hasFocus() else Qt.PenStyle.NoPen)
                painter.setBrush(theme.faded(theme.CURRENT_COLOUR, 1 if self.isChecked() else 0.15))
                painter.drawRoundedRect(box, 4, 4)
            painter.setPen(QPen(ink, 2.2 / size + 0.25))
            painter.drawLines([QLineF(corners[u], corners[v]) for u, v in self._motif.drawing])
            painter.drawText(box.adjusted(0, 30, 0, 0), Qt.AlignmentFlag.AlignCenter, str(size))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(ink)
            for corner in corners:
                painter.drawEllipse(corner, 2.1, 2.1)


class MotifPicker(QWidget):
    """Sets the seeded query's motif. Other questions that use a motif follow that setting."""

    def __init__(self, query: SeededQuery) -> None:
        super().__init__()
        self._query = query
        self.title = heading()
        self.buttons = {name: MotifButton(motif) for name, motif in MOTIFS.items()}
        row = QHBoxLayout()
        row.setSpacing(0)
        for name, button in self.buttons.items():
            button.clicked.connect(lambda _=False, name=name: self._query.set_motif(name))
            row.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.title)
        layout.addLayout(row)
        self._query.settings_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        motif = self._query.settings.motif
        self.title.setText(f"Motif: {motif.noun}s")
        check_one(self.buttons.values(), self.buttons[motif.name])
