"""A sortable table over columns of any length. Only the rows in view are ever turned into text."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QLocale,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableView

from motiflens.runtime import Int32s
from motiflens_app.common import theme
from motiflens_app.document.colouring import sorting_order
from motiflens_app.widgets.controls import plain_tooltip
from motiflens_app.widgets.share_bars import SHARE

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_DISPLAY, _TOOLTIP, _ALIGNMENT, _FONT, _BACKGROUND = (
    role.value
    for role in (
        _Role.DisplayRole,
        _Role.ToolTipRole,
        _Role.TextAlignmentRole,
        _Role.FontRole,
        _Role.BackgroundRole,
    )
)
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value

_MEASURED_ROWS = 12
_ALL_MEASURED = 1000  # rows, up to which no long text is missed


class Column(NamedTuple):
    """A column's title and values, and how to format and sort them."""

    title: str
    values: pl.Series
    text: Callable[[Any], str] = str
    keys: pl.Series | None = None  # to sort by, if not the values
    widest: int = 150  # pixels
    about: str = ""  # for the title's tooltip


class TableModel(QAbstractTableModel):
    """A Qt model over columns. Each row stands for a numbered item, such as a node or a group."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: list[Column] = []
        self.hovered: int | None = None
        self._items = np.zeros(0, np.int32)
        self._order = self.items = self._items  # the rank, and the item, shown in each row
        self._sorting = 0, Qt.SortOrder.AscendingOrder
        self._bold_count = 0
        self.bold = QFont()
        self.bold.setBold(True)

    def fill(self, columns: list[Column], items: Int32s, bold_count: int = 0) -> None:
        """Show these items, sorted. Each column has one value for each item, in the same order."""
        self.beginResetModel()
        self.columns, self._items, self._bold_count = columns, items, bold_count
        self._order = self._sorted()
        self.items = items[self._order]
        self.endResetModel()

    def fill_in_order(self, columns: list[Column], items: Int32s) -> None:
        """Show these items as given, without copying. The columns are indexed by item number."""
        self.beginResetModel()
        self.columns, self._order, self.items = columns, items, items
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.fill(self.columns, self._items, self._bold_count)

    def _sorted(self) -> Int32s:
        column, order = self._sorting
        if not 0 <= column < len(self.columns):
            return np.arange(len(self._items), dtype=np.int32)
        values, keys = self.columns[column].values, self.columns[column].keys
        descending = order == Qt.SortOrder.DescendingOrder
        return sorting_order(values if keys is None else keys, descending=descending)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._order)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def text(self, row: int, column: int) -> str:
        values, text = self.columns[column][1:3]
        value = values[int(self._order[row])]
        return "" if value is None else text(value)

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _ALIGNMENT:
            return self._alignment(index.column())
        if role == _FONT and self._order[index.row()] < self._bold_count:
            return self.bold
        if role == _BACKGROUND and self.hovered is not None:
            is_hovered = self.items[index.row()] == self.hovered
            return theme.faded(theme.CURRENT_COLOUR, 0.18) if is_hovered else None
        if role == SHARE:
            return self.columns[index.column()].values[int(self._order[index.row()])]
        if role == _TOOLTIP and (text := self.text(index.row(), index.column())):
            return plain_tooltip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _TOOLTIP:
            return self.columns[section].about or None
        if role not in (_DISPLAY, _ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        return f" {self.columns[section].title} " if role == _DISPLAY else self._alignment(section)

    def _alignment(self, column: int) -> int:
        return _LEFT if self.columns[column].text is str else _RIGHT


class _Padded(QStyledItemDelegate):
    """An item delegate that keeps text clear of a right-aligned number before it."""

    def displayText(self, value: Any, locale: QLocale | QLocale.Language, /) -> str:
        return f" {value} "


class Table(QTableView):
    """A compact, sortable view of a `TableModel`."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows = TableModel()
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setItemDelegate(_Padded(self))
        self.setWordWrap(False)
        self.setMouseTracking(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        # If it shared the table's selection, the header would visit each selected row to repaint.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.rows, self))

    def fit_columns(self, *, shrink: bool) -> int:
        """Size the columns from a sample of rows, and return their total width.

        Unless `shrink` is set, columns only grow, so that they hold still while a result streams
        in.
        """
        metrics, model = QFontMetrics(self.rows.bold), self.rows
        count = model.rowCount()
        rows = {*range(min(count, _MEASURED_ROWS)), *range(0, count, 1 + count // _MEASURED_ROWS)}
        self.horizontalHeader().setStretchLastSection(False)
        for at, column in enumerate(model.columns):
            texts = [model.text(row, at) for row in rows]
            if column.values.dtype == pl.String and count == len(column.values) <= _ALL_MEASURED:
                texts = column.values.drop_nulls().to_list()
            longest = sorted(texts, key=len)[-_MEASURED_ROWS:]
            widest = max((metrics.horizontalAdvance(f" {it[:60]} ") for it in longest), default=0)
            needed = max(self.fontMetrics().horizontalAdvance(column.title) + 24, widest + 9)
            needed = min(needed, column.widest)
            if shrink or needed > self.columnWidth(at):
                self.setColumnWidth(at, needed)
        width = self.horizontalHeader().length()
        self.horizontalHeader().setStretchLastSection(True)
        return width
