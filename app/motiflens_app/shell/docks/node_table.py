"""The table of all nodes, with its filter."""

import numpy as np
import polars as pl
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from motiflens._arrays import Ints
from motiflens._wording import counted
from motiflens_app.document.node_list import Listed
from motiflens_app.shell.docks.linked_table import LinkedTable
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import plain_label, search_field
from motiflens_app.widgets.table import Column

_DESCENDING = Qt.SortOrder.DescendingOrder


class _AllNodes(LinkedTable):
    def __init__(self, session: Session) -> None:
        super().__init__("All nodes", session)
        self.listed: Listed | None = None
        self.setSortingEnabled(False)  # the listing sorts, on a worker
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(
            lambda column, order: session.listing.ask(
                column=column, descending=order == _DESCENDING
            )
        )

    def show_listed(self, listed: Listed | None) -> None:
        before, self.listed = self.listed, listed
        if listed is None:
            self.rows.fill([], np.zeros(0, np.int32))
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            return
        columns = [
            Column(title, values, str if values.dtype == pl.String else "{:,}".format)
            for title, values in listed.columns
        ]
        self.rows.fill_in_order(columns, listed.nodes)
        self.scrollToTop()
        self.fit_columns(shrink=before is None)
        self.horizontalHeader().setStretchLastSection(columns[-1].text is str)

    def _rows_of(self, nodes: Ints) -> Ints:
        if self.listed is None:
            return nodes[:0]
        rows = self.listed.rows[nodes]
        return np.sort(rows[rows >= 0])


class NodesPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._listing = session, session.listing
        self._sought: int | None = None
        self.filter = search_field("Filter by id, label or any attribute")
        self.only_selected = QCheckBox("Selected only")
        self.count = plain_label(muted=True, wrap=False)
        self.table = _AllNodes(session)
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        bar.setSpacing(10)
        bar.addWidget(self.filter, 1)
        bar.addWidget(self.only_selected)
        bar.addWidget(self.count)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(bar)
        layout.addWidget(self.table, 1)
        self.setFocusProxy(self.filter)

        self.filter.textChanged.connect(lambda text: self._listing.ask(text=text))
        self.filter.returnPressed.connect(self._enter_table)
        self.only_selected.toggled.connect(lambda on: self._listing.ask(only_selected=on))
        self._listing.changed.connect(self._refresh)
        session.pointer.selection_changed.connect(self._follow_selection)
        session.document.leaving.connect(self._stop_seeking)
        session.pointer.look_up.connect(self._look_up)

    def _enter_table(self) -> None:
        self.table.setFocus()
        self.table.setCurrentIndex(self.table.rows.index(0, 0))

    def _follow_selection(self) -> None:
        """Not one made in the table itself, whose other rows would vanish."""
        if self._listing.wish.only_selected and not self.table.hasFocus():
            self._listing.refresh()

    def _look_up(self, node: int) -> None:
        self._sought = node
        self._listing.ask(text="", only_selected=False)
        self._refresh()

    def _stop_seeking(self) -> None:
        self._sought = None

    def _refresh(self) -> None:
        listing, listed = self._listing, self._listing.listed
        if self.filter.text() != listing.wish.text:
            self.filter.setText(listing.wish.text)
        self.only_selected.setChecked(listing.wish.only_selected)
        if listed is not self.table.listed:
            self.table.show_listed(listed)
        self.count.setEnabled(not listing.lane.running)
        if listed is None:
            self.count.clear()
            return
        total, shown = counted(len(listed.rows), "node"), len(listed.nodes)
        self.count.setText(total if shown == len(listed.rows) else f"{shown:,} of {total}")
        if self._sought is not None and self.isVisible() and not listing.lane.running:
            row, self._sought = int(listed.rows[self._sought]), None
            self.table.setFocus()
            self.table.selectRow(row)
            self.table.scrollTo(self.table.currentIndex(), self.table.ScrollHint.PositionAtCenter)

    def showEvent(self, event: QShowEvent) -> None:
        self._listing.watch(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._listing.watch(False)
