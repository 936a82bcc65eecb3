"""The legend of a colouring: its rows, and the widget that shows them on screen."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QKeyEvent,
    QLinearGradient,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from motiflens_app.canvas.labels import elided
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened
from motiflens_app.document.drawing.colouring import (
    HALO,
    LINE,
    RING,
    Colouring,
    ColourScale,
    LegendEntry,
)

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
_LONGEST = 80  # characters
_BEFORE_COUNT = 8  # pixels
_SCALE_WIDTH = 150

Row = str | ColourScale | LegendEntry
"""A title, a colour bar, or an entry."""


def rows_of(colouring: Colouring) -> list[Row]:
    heads: list[Row | None] = [colouring.title, colouring.scale]
    return [*(row for row in heads if row), *colouring.entries]


def row_size(row: Row, font: QFont, widest: float = math.inf) -> tuple[float, float]:
    """The width and height that a row needs. An entry that would be wider takes more lines."""
    metrics = QFontMetricsF(_bold(font) if isinstance(row, str) else font)
    line = metrics.height() + 3
    if isinstance(row, ColourScale):
        return min(_SCALE_WIDTH, widest), 2 * line
    if isinstance(row, str):
        return min(metrics.horizontalAdvance(row[:200]) + 2, widest), line
    beside = _indent(row) + _count_width(row, metrics) + 2
    room = QRectF(0, 0, min(widest - beside, 1e4), 0)
    text = metrics.boundingRect(room, _WRAPPED, shortened(row.text, _LONGEST))
    return min(beside + text.width(), widest), max(line, text.height() + 3, row.size + 3)


def _count_width(entry: LegendEntry, metrics: QFontMetricsF) -> float:
    return (
        0 if entry.count is None else metrics.horizontalAdvance(f"{entry.count:,}") + _BEFORE_COUNT
    )


def paint_row(painter: QPainter, area: QRectF, row: Row) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(theme.current().text))
    if isinstance(row, ColourScale):
        _paint_scale(painter, area, row)
    elif isinstance(row, LegendEntry):
        _paint_entry(painter, area, row)
    else:
        painter.setFont(_bold(painter.font()))
        painter.drawText(area, _LEFT, elided(QFontMetricsF(painter.font()), row, area.width()))
    painter.restore()


def _bold(font: QFont) -> QFont:
    bold = QFont(font)
    bold.setBold(True)
    return bold


def _indent(entry: LegendEntry) -> float:
    return max(19, entry.size + 6)


def _paint_scale(painter: QPainter, area: QRectF, scale: ColourScale) -> None:
    gradient, half = QLinearGradient(area.topLeft(), area.topRight()), area.height() / 2
    for step, colour in enumerate(scale.colours):
        gradient.setColorAt(step / (len(scale.colours) - 1), QColor(colour))
    painter.fillRect(area.adjusted(0, 5, 0, -half - 2), gradient)
    below = area.adjusted(0, half, 0, 0)
    painter.drawText(below, _LEFT, scale.low)
    painter.drawText(below, _RIGHT, scale.high)
    if scale.logarithmic:
        painter.setPen(QColor(theme.current().muted))
        painter.drawText(below, Qt.AlignmentFlag.AlignCenter, "log scale")


def _paint_entry(painter: QPainter, area: QRectF, entry: LegendEntry) -> None:
    metrics = QFontMetricsF(painter.font())
    room = area.adjusted(_indent(entry), 0, -_count_width(entry, metrics), 0)
    if area.height() < 2 * metrics.height():
        painter.drawText(room, _LEFT, elided(metrics, entry.text, room.width()))
    else:
        painter.drawText(room, _WRAPPED, shortened(entry.text, _LONGEST))
    painter.setPen(QColor(theme.current().muted))
    painter.drawText(area, _RIGHT, "" if entry.count is None else f"{entry.count:,}")
    _paint_symbol(painter, QPointF(area.left() + _indent(entry) / 2 - 2, area.center().y()), entry)


def _paint_symbol(painter: QPainter, at: QPointF, entry: LegendEntry) -> None:
    colour, size = QColor(entry.colour), entry.size
    if entry.symbol == LINE:
        painter.setPen(QPen(colour, size, c=Qt.PenCapStyle.FlatCap))
        painter.drawLine(QLineF(at - QPointF(7, 0), at + QPointF(7, 0)))
    elif entry.symbol in (HALO, RING):
        painter.setPen(QPen(colour, 1.6))
        painter.setBrush(QColor(theme.tinted(entry.colour, 0.22 * (entry.symbol == HALO))))
        painter.drawEllipse(at, size / 2, size / 2)
    else:
        from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols  # slow to import

        place = QTransform(size, 0, 0, size, at.x(), at.y())
        painter.fillPath(place.map(Symbols[entry.symbol]), colour)


class Legend(QWidget):
    """Shows a colouring's rows, and is as high as they need. An entry can be clicked."""

    nodes_chosen = Signal(object)  # those of that entry

    def __init__(self) -> None:
        super().__init__()
        self.colouring: Colouring | None = None
        self._pointed: int | None = None  # the entry under the mouse, or chosen with the keys
        self.setMouseTracking(True)
        self.setAccessibleName("Legend")

    def show_colouring(self, colouring: Colouring | None) -> None:
        self.colouring, self._pointed = colouring, None
        self.setFixedHeight(round(sum(area.height() for area, _ in self._areas())))
        has_entries = colouring is not None and bool(colouring.entries)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_entries else Qt.FocusPolicy.NoFocus)
        self.setToolTip("Click an entry to select its nodes" * has_entries)
        self.update()

    def entry_areas(self) -> list[QRectF]:
        return [area for area, row in self._areas() if isinstance(row, LegendEntry)]

    def _areas(self) -> list[tuple[QRectF, Row]]:
        top, areas = 0.0, []
        for row in [] if self.colouring is None else rows_of(self.colouring):
            areas.append((area := QRectF(0, top, self.width(), row_size(row, self.font())[1]), row))
            top = area.bottom()
        return areas

    def _point_at(self, entry: int | None) -> None:
        self._pointed = entry
        self.update()

    def _choose(self) -> None:
        if self.colouring is not None and self._pointed is not None:
            self.nodes_chosen.emit(self.colouring.nodes_of(self._pointed))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._pointed is not None and (self.underMouse() or self.hasFocus()):
                shade = theme.faded(theme.CURRENT_COLOUR, 0.14)
                painter.fillRect(self.entry_areas()[self._pointed], shade)
            for area, row in self._areas():
                paint_row(painter, area, row)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        areas = enumerate(self.entry_areas())
        self._point_at(next((at for at, area in areas if area.contains(event.position())), None))

    def leaveEvent(self, event: object) -> None:
        self._point_at(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.mouseMoveEvent(event)
            self._choose()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}.get(Qt.Key(event.key()))
        if step and (count := len(self.entry_areas())):
            self._point_at(0 if self._pointed is None else (self._pointed + step) % count)
            self._choose()
        else:
            super().keyPressEvent(event)
