"""A compact, sortable table."""

from __future__ import annotations

from PySide6.QtCore import (
    QItemSelectionModel,
    Qt,
)
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from motiflens.runtime import pl
from motiflens_app.widgets.cell_painting import SWATCH_ROOM, paint_cells
from motiflens_app.widgets.table_model import Column as Column
from motiflens_app.widgets.table_model import TableModel

_MEASURED_ROWS = 12
_ALL_MEASURED = 1000  # rows, up to which no long text is missed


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

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            paint_cells(painter, self, self.rows, event.rect())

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
            is_text = column.values.dtype == pl.String
            if is_text and count <= _ALL_MEASURED and count == len(listed := model.listed(at)):
                texts = listed.drop_nulls().to_list()
            longest = sorted(texts, key=len)[-_MEASURED_ROWS:]
            widest = max((metrics.horizontalAdvance(f" {it[:60]} ") for it in longest), default=0)
            needed = max(
                self.fontMetrics().horizontalAdvance(column.title) + 24,
                widest + 9 + SWATCH_ROOM * bool(column.swatch),
            )
            needed = min(needed, column.widest)
            if shrink or needed > self.columnWidth(at):
                self.setColumnWidth(at, needed)
        width = self.horizontalHeader().length()
        self.horizontalHeader().setStretchLastSection(True)
        return width
