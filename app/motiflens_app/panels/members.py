"""The table of a cluster's members, linked to the canvas."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QLocale,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableView

from motiflens._arrays import Floats, Int32s
from motiflens_app import theme
from motiflens_app.jobs import throttled
from motiflens_app.model.colouring import as_numbers
from motiflens_app.model.document import Opened
from motiflens_app.model.session import Session
from motiflens_app.widgets import plain_tooltip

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
_WIDEST_COLUMN = 150
_MEASURED_ROWS = 20
_FOLLOW_MS = 110  # the table is slow to paint, so it lets the canvas and the curve go first


class _Column(NamedTuple):
    title: str
    values: pl.Series
    text: Callable[[Any], str] = str


def _columns(opened: Opened, nodes: Int32s, scores: Floats | None, of_ball: bool) -> list[_Column]:
    table, whole = opened.nodes, "{:,}".format
    columns = [
        _Column("#", pl.Series(np.arange(1, len(nodes) + 1)), whole),
        _Column("Node", table.labels.gather(nodes)),
    ]
    if table.label_column is not None:
        columns.append(_Column("Id", table.ids.gather(nodes)))
    if scores is not None and of_ball:
        columns.append(_Column("Steps", pl.Series(scores.astype(np.int64)), whole))
    elif scores is not None:
        form = "{:.3f}" if (np.abs(scores) > 0.5).any() else "{:.2e}"
        columns.append(_Column("Score", pl.Series(scores, nan_to_null=True), form.format))
    columns.append(_Column("Degree", pl.Series(opened.adjacency.degrees(nodes)), whole))
    others = (item for item in table.attributes.items() if item[0] != table.label_column)
    return columns + [_Column(name, column.gather(nodes)) for name, column in others]


class MembersModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.columns: list[_Column] = []
        self.hovered: int | None = None
        self._nodes = np.zeros(0, np.int32)
        self._order = np.zeros(0, np.int64)  # the rank shown in each row
        self._sorting = 0, Qt.SortOrder.AscendingOrder
        self._seed_count = 0
        self._bold = QFont()
        self._bold.setBold(True)

    @property
    def nodes(self) -> Int32s:
        """The node in each row."""
        return self._nodes[self._order]

    def fill(self, columns: list[_Column], nodes: Int32s, seed_count: int) -> None:
        self.beginResetModel()
        self.columns, self._nodes, self._seed_count = columns, nodes, seed_count
        self._arrange()
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.fill(self.columns, self._nodes, self._seed_count)

    def _arrange(self) -> None:
        column, order = self._sorting
        self._order = np.arange(len(self._nodes))
        if 0 <= column < len(self.columns):
            keys = self.columns[column].values
            if keys.dtype == pl.String:
                numbers = as_numbers(keys)
                keys = keys.str.to_lowercase() if numbers is None else numbers
            descending = order == Qt.SortOrder.DescendingOrder
            self._order = keys.arg_sort(descending=descending, nulls_last=True).to_numpy()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._order)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def text(self, row: int, column: int) -> str:
        _, values, text = self.columns[column]
        value = values[int(self._order[row])]
        return "" if value is None else text(value)

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _ALIGNMENT:
            return self._alignment(index.column())
        if role == _FONT and self._order[index.row()] < self._seed_count:
            return self._bold
        if role == _BACKGROUND and self.hovered is not None:
            is_hovered = self._nodes[self._order[index.row()]] == self.hovered
            return theme.faded(theme.CURRENT_COLOUR, 0.18) if is_hovered else None
        if role == _TOOLTIP and (text := self.text(index.row(), index.column())):
            return plain_tooltip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        return self.columns[section].title if role == _DISPLAY else self._alignment(section)

    def _alignment(self, column: int) -> int:
        return _LEFT if self.columns[column].text is str else _RIGHT


class _Padded(QStyledItemDelegate):
    """Keeps text clear of the right-aligned number before it."""

    def displayText(self, value: Any, locale: QLocale | QLocale.Language, /) -> str:
        return f" {value} "


class MembersTable(QTableView):
    """Until there is a seed, it lists the best-connected nodes as places to start."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self._selecting = False
        self.members = MembersModel()
        self.members.setParent(self)
        self.setModel(self.members)
        self.setAccessibleName("Members")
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
        self.entered.connect(lambda index: session.pointer.hover(self._node(index)))
        self.activated.connect(lambda index: session.choose(self._node(index)))
        self.selectionModel().selectionChanged.connect(self._select)
        self.members.modelReset.connect(self._restore_selection)
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        session.query.changed.connect(follow)
        session.split.changed.connect(follow)
        session.document.changed.connect(self._refresh)
        session.pointer.changed.connect(self._follow_pointer)

    def _node(self, index: QModelIndex) -> int:
        return int(self.members.nodes[index.row()])

    def _refresh(self) -> None:
        opened, query = self._session.document.opened, self._session.query
        idle = query.is_empty and not self._session.split.active
        shown = query.cluster or (opened if idle else query.seeds)
        if opened is None or shown is self._shown:
            return
        self._shown = shown
        nodes = opened.hubs if idle else query.members
        scores = query.cluster.scores if query.cluster else None if idle else np.zeros(0)
        before = [column.title for column in self.members.columns]
        columns = _columns(opened, nodes, scores, self._session.heat.centre is not None)
        is_new = before != [column.title for column in columns]
        if is_new:
            self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.members.fill(columns, nodes, len(query.seeds))
        self._fit_columns(shrink=is_new or idle)

    def _fit_columns(self, *, shrink: bool) -> None:
        """From a few rows, and only ever wider between queries, so that columns hold still."""
        metrics, model = self.fontMetrics(), self.members
        rows = range(min(model.rowCount(), _MEASURED_ROWS))
        for at, column in enumerate(model.columns):
            longest = max((model.text(row, at) for row in rows), key=len, default="")
            needed = max(
                metrics.horizontalAdvance(column.title) + 26,
                int(metrics.horizontalAdvance(longest[:60]) * 1.1) + 16,
            )
            needed = min(needed, _WIDEST_COLUMN)
            if shrink or needed > self.columnWidth(at):
                self.setColumnWidth(at, needed)

    def _select(self) -> None:
        if self._selecting:
            return
        nodes, selection = self.members.nodes, self.selectionModel().selection()
        spans = [selection.at(at) for at in range(selection.size())]
        chosen = [node for span in spans for node in nodes[span.top() : span.bottom() + 1].tolist()]
        self._session.pointer.select(chosen)
        if len(chosen) == 1:
            self._session.pointer.reveal.emit(chosen[0])

    def _restore_selection(self) -> None:
        """Sorting and new rounds move the rows; the selection stays with the nodes."""
        pointer, nodes = self._session.pointer, self.members.nodes
        if not pointer.selected:
            return
        chosen, selection = np.isin(nodes, pointer.selected), QItemSelection()
        ends = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
        last = self.members.columnCount() - 1
        for first, after in ends.tolist():
            selection.select(self.members.index(first, 0), self.members.index(after - 1, last))
        self._selecting = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._selecting = False
        pointer.select(nodes[chosen].tolist())

    def _follow_pointer(self) -> None:
        hovered = self._session.pointer.hovered
        rows = np.flatnonzero(self.members.nodes == (-1 if hovered is None else hovered))
        hovered = hovered if len(rows) else None
        if hovered != self.members.hovered:
            self.members.hovered = hovered
            if len(rows) and not self.underMouse():
                self.scrollTo(self.members.index(int(rows[0]), max(self.columnAt(0), 0)))
            self.viewport().update()

    def leaveEvent(self, event: QEvent) -> None:
        self._session.pointer.hover(None)
