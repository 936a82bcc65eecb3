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
        self._needed: list[int] | None = None  # each column's width, for the rows as they are
        self.rows.modelAboutToBeReset.connect(self._forget_widths)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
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

    def height_for(self, rows: int) -> int:
        """The height that shows so many rows and no header."""
        return rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    def fit_columns(self, *, shrink: bool) -> int:
        """Size the columns from a sample of rows, and return their total width.

        Unless `shrink` is set, columns only grow, so that they hold still while a result streams
        in.
        """
        if self._needed is None:
            self._needed = [self._width_needed(at) for at in range(self.rows.columnCount())]
        self.horizontalHeader().setStretchLastSection(False)
        for at, needed in enumerate(self._needed):
            if shrink or needed > self.columnWidth(at):
                self.setColumnWidth(at, needed)
        width = self.horizontalHeader().length()
        self.horizontalHeader().setStretchLastSection(True)
        return width

    def _forget_widths(self) -> None:
        self._needed = None

    def _width_needed(self, at: int) -> int:
        model, count = self.rows, self.rows.rowCount()
        column, metrics = model.columns[at], QFontMetrics(model.bold)
        is_text = column.values.dtype == pl.String
        if is_text and count <= _ALL_MEASURED and count == len(listed := model.listed(at)):
            texts = list(filter(None, listed.to_list()))
        else:
            spread = range(0, count, 1 + count // _MEASURED_ROWS)
            texts = [model.text(row, at) for row in {*range(min(count, _MEASURED_ROWS)), *spread}]
        longest = sorted(texts, key=len)[-(_MEASURED_ROWS if is_text else 2) :]
        widest = max((metrics.horizontalAdvance(f" {it[:60]} ") for it in longest), default=0)
        title = self.fontMetrics().horizontalAdvance(column.title) + 24
        return min(max(title, widest + 9 + SWATCH_ROOM * bool(column.swatch)), column.widest)
