"""The legend of a colouring, on screen and in exported pictures."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from motiflens_app.common import theme
from motiflens_app.document.colouring import Colouring, ColourScale, LegendEntry

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Legend(QWidget):
    """Paints a colouring's title, colour bar and entries, and is as high as they need."""

    def __init__(self) -> None:
        super().__init__()
        self.colouring: Colouring | None = None

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 3

    def show_colouring(self, colouring: Colouring | None) -> None:
        self.colouring = colouring
        rows = (
            0 if colouring is None else len(colouring.entries) + 2 * (colouring.scale is not None)
        )
        self.setFixedHeight((rows + bool(colouring and colouring.title)) * self._line)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint(painter)

    def paint(self, painter: QPainter) -> None:
        if self.colouring is None:
            return
        row = QRectF(0, 0, self.width(), self._line)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(theme.current().text))
        if title := self.colouring.title:
            elided = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(row, _LEFT, elided)
            row.translate(0, self._line)
        if self.colouring.scale is not None:
            self._paint_scale(painter, row, self.colouring.scale)
            row.translate(0, 2 * self._line)
        for entry in self.colouring.entries:
            self._paint_entry(painter, row, entry)
            row.translate(0, self._line)

    def _paint_scale(self, painter: QPainter, row: QRectF, scale: ColourScale) -> None:
        gradient = QLinearGradient(row.topLeft(), row.topRight())
        for step, colour in enumerate(scale.colours):
            gradient.setColorAt(step / (len(scale.colours) - 1), QColor(colour))
        painter.fillRect(row.adjusted(0, 5, 0, -2), gradient)
        below = row.translated(0, self._line)
        painter.drawText(below, _LEFT, scale.low)
        painter.drawText(below, _RIGHT, scale.high)
        if scale.logarithmic:
            painter.setPen(QColor(theme.current().muted))
            painter.drawText(below, Qt.AlignmentFlag.AlignCenter, "log scale")

    def _paint_entry(self, painter: QPainter, row: QRectF, entry: LegendEntry) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(entry.colour))
        painter.drawEllipse(QPointF(7, row.center().y()), 5, 5)
        count, metrics = "" if entry.count is None else f"{entry.count:,}", self.fontMetrics()
        room = self.width() - 26 - metrics.horizontalAdvance(count)
        painter.setPen(QColor(theme.current().text))
        text = metrics.elidedText(entry.text, Qt.TextElideMode.ElideRight, room)
        painter.drawText(row.adjusted(19, 0, 0, 0), _LEFT, text)
        painter.setPen(QColor(theme.current().muted))
        painter.drawText(row, _RIGHT, count)
