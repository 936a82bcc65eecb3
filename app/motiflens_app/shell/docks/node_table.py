"""The table of all nodes, with its filter."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from motiflens.runtime import Ints, counted, pl
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.node_list import NodeList, NodeRows
from motiflens_app.document.selection.selection import Selection
from motiflens_app.widgets.column_choices import ColumnsButton
from motiflens_app.widgets.controls import plain_label, search_field
from motiflens_app.widgets.linked_table import LinkedTable
from motiflens_app.widgets.table import Column

_DESCENDING = Qt.SortOrder.DescendingOrder


class _AllNodes(LinkedTable):
    """The table itself, which shows rows that are already filtered and sorted."""

    def __init__(self, node_list: NodeList, selection: Selection) -> None:
        super().__init__("All nodes", selection)
        self.node_rows: NodeRows | None = None
        self.setSortingEnabled(False)  # the node list sorts, on a worker
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        self._node_list = node_list

    def _sort(self, at: int, order: Qt.SortOrder) -> None:
        title = self.rows.columns[at].title if 0 <= at < len(self.rows.columns) else None
        self._node_list.configure(column=title, descending=order == _DESCENDING)

    def show_rows(self, node_rows: NodeRows | None) -> None:
        before, self.node_rows = self.node_rows, node_rows
        if node_rows is None:
            self.rows.fill([], np.zeros(0, np.int32))
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            return
        columns = [
            Column(title, values, str if values.dtype == pl.String else "{:,}".format)
            for title, values in node_rows.columns
        ]
        self.rows.fill_in_order(columns, node_rows.nodes)
        titles, options = [column.title for column in columns], node_rows.row_options
        with QSignalBlocker(header := self.horizontalHeader()):
            at = titles.index(options.column) if options.column in titles else -1
            header.setSortIndicator(at, header.sortIndicatorOrder())
        self.scrollToTop()
        self.fit_columns(shrink=before is None)
        self.horizontalHeader().setStretchLastSection(columns[-1].text is str)

    def _rows_of(self, nodes: Ints) -> Ints:
        if self.node_rows is None:
            return nodes[:0]
        rows = self.node_rows.row_of[nodes]
        return np.sort(rows[rows >= 0])


class NodesPanel(QWidget):
    """The node table with its filter, its "Selected only" box and its count."""

    def __init__(
        self, document: Document, node_list: NodeList, selection: Selection, columns: ColumnsButton
    ) -> None:
        super().__init__()
        self.columns = columns
        self._node_list = node_list
        self._wanted_node: int | None = None
        self.filter = search_field("Filter by id, label or any attribute")
        self.only_selected = QCheckBox("Selected only")
        self.count = plain_label(muted=True, wrap=False)
        self.table = _AllNodes(node_list, selection)
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        bar.setSpacing(10)
        bar.addWidget(self.filter, 1)
        bar.addWidget(self.only_selected)
        bar.addWidget(self.count)
        bar.addWidget(columns)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(bar)
        layout.addWidget(self.table, 1)
        self.setFocusProxy(self.filter)

        self.filter.textChanged.connect(lambda text: self._node_list.configure(text=text))
        self.filter.returnPressed.connect(self._enter_table)
        self.only_selected.toggled.connect(lambda on: self._node_list.configure(only_selected=on))
        node_list.changed.connect(self._refresh)
        selection.selection_changed.connect(self._take_selection)
        document.graph_closing.connect(self._forget_wanted_node)
        selection.row_requested.connect(self._look_up)

    def _enter_table(self) -> None:
        self.table.setFocus()
        self.table.setCurrentIndex(self.table.rows.index(0, 0))

    def _take_selection(self) -> None:
        """Filter by the new selection, unless it was made in this table and would empty it."""
        if self._node_list.row_options.only_selected and not self.table.hasFocus():
            self._node_list.refresh()

    def _look_up(self, node: int) -> None:
        self._wanted_node = node
        self._node_list.configure(text="", only_selected=False)
        self._refresh()

    def _forget_wanted_node(self) -> None:
        self._wanted_node = None

    def _refresh(self) -> None:
        node_list, node_rows = self._node_list, self._node_list.rows
        if self.filter.text() != node_list.row_options.text:
            self.filter.setText(node_list.row_options.text)
        self.only_selected.setChecked(node_list.row_options.only_selected)
        if node_rows is not self.table.node_rows:
            self.table.show_rows(node_rows)
        self.count.setEnabled(not node_list.is_busy)
        if node_rows is None:
            self.count.clear()
            return
        total, shown = counted(node_rows.total, "node"), len(node_rows.nodes)
        self.count.setText(total if shown == node_rows.total else f"{shown:,} of {total}")
        if self._wanted_node is not None and self.isVisible() and not node_list.is_busy:
            row, self._wanted_node = int(node_rows.row_of[self._wanted_node]), None
            self.table.setFocus()
            self.table.selectRow(row)
            self.table.scrollTo(self.table.currentIndex(), self.table.ScrollHint.PositionAtCenter)

    def showEvent(self, event: QShowEvent) -> None:
        self._node_list.set_visible(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._node_list.set_visible(False)
