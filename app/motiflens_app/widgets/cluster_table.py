"""The table of every ranked list of clusters."""

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent

from motiflens.runtime import pl
from motiflens_app.document.results.ranked_list import RankedList
from motiflens_app.widgets.table import Column, Table

_NARROWEST_NAME = 80  # pixels
_ACCEPT = Qt.Key.Key_Return, Qt.Key.Key_Enter


class ClusterTable(Table):
    """Shows a `RankedList`. Its signals give a cluster's number, however the rows are sorted."""

    chosen = Signal(int)  # by a click, an arrow key or Enter
    opened = Signal(int)  # by a double-click or Enter

    def __init__(self, name: str, *, sorts_names_by_rank: bool = False) -> None:
        super().__init__(name)
        self.listed: RankedList | None = None
        self._sorts_names_by_rank = sorts_names_by_rank
        self._marked: int | None = None
        self._is_clicking = False  # false after a double-click, whose release chooses nothing
        self.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.activated.connect(lambda index: self.opened.emit(int(self.rows.items[index.row()])))
        self.rows.modelReset.connect(lambda: self.mark(self._marked, reveal=False))

    @property
    def marked_row(self) -> int | None:
        rows = np.flatnonzero(self.rows.items == (-1 if self._marked is None else self._marked))
        return int(rows[0]) if len(rows) else None

    def show_list(self, listed: RankedList | None, *, shrink: bool = True) -> int:
        """Show a list or none, and return the width that it needs. The names take what is spare.

        Unless `shrink` is set, columns only grow, so that they hold still while a list streams in.
        """
        self.listed = listed
        if listed is None:
            self.rows.fill([], np.zeros(0, np.int32))
            return 0
        numbers = np.arange(len(listed)) if listed.numbers is None else listed.numbers
        self.rows.fill(self._columns(listed), numbers.astype(np.int32))
        self.setColumnWidth(0, _NARROWEST_NAME)
        width = self.fit_columns(shrink=shrink)
        self._stretch_names()
        return width

    def mark(self, number: int | None, *, reveal: bool = True) -> None:
        """Select the row of the cluster that is the current one."""
        self._marked = number
        self.setAutoScroll(reveal)
        if (row := self.marked_row) is None:
            self.clearSelection()
        else:
            self.selectRow(row)
        self.setAutoScroll(True)

    def _columns(self, listed: RankedList) -> list[Column]:
        ranks = pl.int_range(len(listed), eager=True)
        keys = ranks if self._sorts_names_by_rank else None
        return [
            Column(listed.title, listed.names, keys=keys, swatch=listed.colour_of),
            *(
                Column(it.title, it.values, it.text, about=it.about)
                if it.text_of is None
                else Column(it.title, ranks, it.text_of, it.values, about=it.about)
                for it in listed.figures
            ),
        ]

    def _stretch_names(self) -> None:
        """If the figures leave too little room for the names, the table scrolls sideways."""
        header = self.horizontalHeader()
        header.setStretchLastSection(False)
        figures = header.length() - header.sectionSize(0)
        self.setColumnWidth(0, max(self.viewport().width() - figures, _NARROWEST_NAME))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._stretch_names()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.chosen.emit(int(self.rows.items[index.row()]))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._is_clicking = event.button() == Qt.MouseButton.LeftButton
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_clicking, self._is_clicking = self._is_clicking, False
        super().mouseReleaseEvent(event)
        if was_clicking:
            self._choose(self.indexAt(event.position().toPoint()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ACCEPT and self.state() != Table.State.EditingState:
            self._choose(self.currentIndex())
        row = self.currentIndex().row()
        super().keyPressEvent(event)
        if self.currentIndex().row() != row and event.key() not in _ACCEPT:
            self._choose(self.currentIndex())
