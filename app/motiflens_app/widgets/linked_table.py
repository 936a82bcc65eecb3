"""A table whose rows are nodes, linked to the canvas."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Signal
from PySide6.QtGui import QContextMenuEvent

from motiflens.runtime import Ints, find
from motiflens_app.document.selection.selection import Selection
from motiflens_app.widgets.table import Table

_MOST_STRETCHES = 300  # with more ranges of selected rows, none is marked, since Qt is slow


class LinkedTable(Table):
    """A table of nodes whose selected and hovered rows are those of the `Selection`."""

    node_activated = Signal(int)

    def __init__(self, name: str, selection: Selection) -> None:
        super().__init__(name)
        self._selection = selection
        self._is_linking = False
        self.entered.connect(lambda index: self._selection.hover(self._node(index)))
        self.activated.connect(lambda index: self.node_activated.emit(self._node(index)))
        self.selectionModel().selectionChanged.connect(self._select)
        self.rows.modelReset.connect(self._mark_selected)
        self._selection.selection_changed.connect(self._mark_selected)

    def _node(self, index: QModelIndex) -> int:
        return int(self.rows.items[index.row()])

    def _rows_of(self, nodes: Ints) -> Ints:
        """Return the rows of these ascending nodes, in ascending order."""
        return np.flatnonzero(find(nodes, self.rows.items) >= 0)

    def _select(self) -> None:
        if self._is_linking:
            return
        nodes, selection = self.rows.items, self.selectionModel().selection()
        spans = map(selection.at, range(selection.size()))
        stretches = [nodes[it.top() : it.bottom() + 1] for it in spans]
        self._is_linking = True
        try:
            self._selection.select_stretches(stretches)
        finally:
            self._is_linking = False
        if [*map(len, stretches)] == [1]:
            self._selection.reveal_requested.emit(int(stretches[0][0]))

    def _mark_selected(self) -> None:
        """Select the rows of the selected nodes, which move with each sort or new round."""
        selected = self._selection.selected
        if self._is_linking or not (len(selected) or self.selectionModel().hasSelection()):
            return
        rows, last = self._rows_of(selected), self.rows.columnCount() - 1
        firsts = rows[np.diff(rows, prepend=-2) != 1]
        lasts = rows[np.diff(rows, append=-2) != 1]
        selection = QItemSelection()
        if len(firsts) <= _MOST_STRETCHES:
            for top, bottom in zip(firsts.tolist(), lasts.tolist(), strict=True):
                selection.select(self.rows.index(top, 0), self.rows.index(bottom, last))
        self._is_linking = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_linking = False

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        index, at = self.indexAt(event.pos()), event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            index = self.currentIndex()
            at = self.viewport().mapToGlobal(self.visualRect(index).center())
        if index.isValid():
            self._selection.menu_requested.emit(self._node(index), at)

    def leaveEvent(self, event: QEvent) -> None:
        self._selection.hover(None)
