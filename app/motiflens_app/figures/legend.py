"""Colouring by an attribute, and the legend."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from motiflens_app.common import theme
from motiflens_app.document.appearance import BY_COEFFICIENT, DEGREE, PEEL_ORDER
from motiflens_app.document.colouring import Colouring, Entry, Scale
from motiflens_app.document.questions import Question
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import combo_box, heading

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.colouring: Colouring | None = None

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 3

    def explain(self, colouring: Colouring | None) -> None:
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

    def _paint_scale(self, painter: QPainter, row: QRectF, scale: Scale) -> None:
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

    def _paint_entry(self, painter: QPainter, row: QRectF, entry: Entry) -> None:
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


class ColourPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.choice = combo_box("Colour by")
        self.legend = Legend()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (heading("Colour by"), self.choice, self.legend):
            layout.addWidget(widget)
        self._names: list[str | None] = []
        self.choice.activated.connect(self._choose)
        session.document.changed.connect(self._list_attributes)
        session.appearance.changed.connect(self._refresh)
        self._list_attributes()

    def _list_attributes(self) -> None:
        opened = self._session.document.opened
        attributes = () if opened is None else opened.graph.attribute_names
        self._names = [None, DEGREE, *BY_COEFFICIENT, PEEL_ORDER, *attributes]
        self.choice.clear()
        coefficients = map(str.capitalize, BY_COEFFICIENT.values())
        self.choice.addItems(["Nothing", "Degree", *coefficients, "Peel order", *attributes])
        self._refresh()

    def _choose(self, row: int) -> None:
        self._session.appearance.colour_by(self._names[row])
        if self._names[row] == PEEL_ORDER and self._session.split.peel is None:
            self._session.ask(Question.SPLIT)

    def _refresh(self) -> None:
        appearance = self._session.appearance
        if appearance.coloured_by in self._names:
            self.choice.setCurrentIndex(self._names.index(appearance.coloured_by))
        self.legend.explain(appearance.colouring)
