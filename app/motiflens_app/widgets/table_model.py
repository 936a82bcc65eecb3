"""A Qt model over columns of any length. Only the rows in view are ever turned into text."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QFont

from motiflens.runtime import Int32s, pl
from motiflens_app.document.drawing.colouring import sorting_order
from motiflens_app.widgets.controls import plain_tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_DISPLAY, _TOOLTIP, _ALIGNMENT = (
    role.value for role in (_Role.DisplayRole, _Role.ToolTipRole, _Role.TextAlignmentRole)
)
_EDIT = _Role.EditRole.value
_USUAL = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


class Column(NamedTuple):
    """A column's title and values, and how to format and sort them."""

    title: str
    values: pl.Series
    text: Callable[[Any], str] = str
    keys: pl.Series | None = None  # to sort by, if not the values
    widest: int = 150  # pixels
    about: str = ""  # for the title's tooltip
    by_item: bool = False  # it has a value for every item's number, listed or not
    is_share: bool = False  # each value, from 0 to 1, gets a bar
    swatch: Callable[[int], str] | None = None  # an item's colour, to show before its text
    is_ticked: Callable[[int], bool] | None = None  # gives each item a check box before that
    rename: Callable[[int, str], None] | None = None  # takes an item and what the user typed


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
        keys, descending = self.columns[column].keys, order == Qt.SortOrder.DescendingOrder
        return sorting_order(self.listed(column) if keys is None else keys, descending=descending)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._order)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def value(self, row: int, column: int) -> Any:
        own = self.columns[column]
        return own.values[int((self.items if own.by_item else self._order)[row])]

    def listed(self, column: int) -> pl.Series:
        """The values of the items that were filled in."""
        own = self.columns[column]
        return own.values.gather(self._items) if own.by_item else own.values

    def text(self, row: int, column: int) -> str:
        return (
            "" if (value := self.value(row, column)) is None else self.columns[column].text(value)
        )

    def is_bold(self, row: int) -> bool:
        return bool(self._order[row] < self._bold_count)

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if role in (_DISPLAY, _EDIT):
            return self.text(index.row(), index.column())
        if role == _TOOLTIP and (text := self.text(index.row(), index.column())):
            return plain_tooltip(text)
        return None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        is_editable = index.isValid() and self.columns[index.column()].rename is not None
        return _USUAL | Qt.ItemFlag.ItemIsEditable if is_editable else _USUAL

    def setData(self, index: _Index, value: Any, role: int = _EDIT) -> bool:
        if (rename := self.columns[index.column()].rename) is not None:
            rename(int(self.items[index.row()]), str(value))
        return rename is not None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _TOOLTIP:
            return self.columns[section].about or None
        if role not in (_DISPLAY, _ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        return f" {self.columns[section].title} " if role == _DISPLAY else self.alignment(section)

    def alignment(self, column: int) -> int:
        return _LEFT if self.columns[column].text is str else _RIGHT
