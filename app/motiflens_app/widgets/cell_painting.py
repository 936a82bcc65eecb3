"""Painting a table's cells in one go.

Qt's own way asks the model about seven roles for each cell. Each is a call into Python that waits
for the GIL, which made a table the slowest thing in the window.
"""

from functools import lru_cache

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QStyle,
    QStyleOptionButton,
    QStyleOptionFocusRect,
    QTableView,
)

from motiflens_app.common import theme
from motiflens_app.widgets.controls import swatch
from motiflens_app.widgets.share_bars import paint_share
from motiflens_app.widgets.table_model import TableModel

_PADDING, SWATCH_ROOM, TICK_ROOM = 6, 18, 20  # pixels
_ELIDE = Qt.TextElideMode.ElideRight
_LONGEST = 400  # characters
_ONE_LINE = (Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip).value
_Role = QPalette.ColorRole
_swatch = lru_cache(maxsize=512)(swatch)


def paint_cells(painter: QPainter, view: QTableView, model: TableModel, area: QRect) -> None:
    """Paint the rows and columns that reach into an area of the view's viewport."""
    columns = _sections(view.horizontalHeader(), area.left(), area.right())
    selection, palette = view.selectionModel().selection(), view.palette()
    chosen = [range(it.top(), it.bottom() + 1) for it in map(selection.at, range(selection.size()))]
    for row, top, height in _sections(view.verticalHeader(), area.top(), area.bottom()):
        is_chosen = any(row in rows for rows in chosen)
        line = QRect(0, top, view.horizontalHeader().length(), height)
        if is_chosen:
            painter.fillRect(line, palette.color(_Role.Highlight))
        elif model.items[row] == model.hovered:
            painter.fillRect(line, theme.faded(theme.CURRENT_COLOUR, 0.18))
        painter.setPen(palette.color(_Role.HighlightedText if is_chosen else _Role.Text))
        painter.setFont(model.bold if model.is_bold(row) else view.font())
        for column, left, width in columns:
            _paint_cell(painter, model, row, column, QRect(left, top, width, height))
    if view.hasFocus() and view.currentIndex().isValid():
        focus = QStyleOptionFocusRect()
        focus.initFrom(view)
        focus.rect = view.visualRect(view.currentIndex())
        view.style().drawPrimitive(QStyle.PrimitiveElement.PE_FrameFocusRect, focus, painter, view)


def _paint_cell(painter: QPainter, model: TableModel, row: int, column: int, cell: QRect) -> None:
    own, inside = model.columns[column], cell.adjusted(_PADDING, 0, -_PADDING, 0)
    if own.is_share:
        paint_share(painter, QRectF(cell), model.value(row, column))
    if own.is_ticked is not None:
        _paint_check_box(painter, inside, own.is_ticked(int(model.items[row])))
        inside.adjust(TICK_ROOM, 0, 0, 0)
    if own.swatch is not None:
        spot = QRect(inside.left() - 2, inside.center().y() - 7, 16, 16)
        _swatch(own.swatch(int(model.items[row]))).paint(painter, spot)
        inside.adjust(SWATCH_ROOM, 0, 0, 0)
    text = model.text(row, column)[:_LONGEST].replace("\n", " ")
    text = painter.fontMetrics().elidedText(text, _ELIDE, inside.width() + _PADDING // 2)
    painter.drawText(inside, model.alignment(column) | _ONE_LINE, text)


def _paint_check_box(painter: QPainter, cell: QRect, is_ticked: bool) -> None:
    box, states = QStyleOptionButton(), QStyle.StateFlag
    box.rect = QRect(cell.left() - 2, cell.center().y() - 6, 14, 14)
    box.state = states.State_Enabled | (states.State_On if is_ticked else states.State_Off)
    QApplication.style().drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter)


def _sections(header: QHeaderView, low: int, high: int) -> list[tuple[int, int, int]]:
    """The number, start and size of each row or column that shows between two pixels."""
    first, last = header.logicalIndexAt(low), header.logicalIndexAt(high)
    numbers = range(first, header.count() if last < 0 else last + 1) if first >= 0 else ()
    spans = ((at, header.sectionViewportPosition(at), header.sectionSize(at)) for at in numbers)
    return [span for span in spans if span[2]]
