"""A table's first rows, with the columns of the edges' ends marked."""

from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from motiflens.io import Preview
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened

LONGEST_CELL = 40
_ROWS, _COLUMNS = 50, 40


def column_names(preview: Preview) -> list[str]:
    width = max(map(len, preview.rows), default=0)
    names = [] if preview.layout is None else preview.layout.names
    return [*names, *(f"column {at + 1}" for at in range(len(names), width))]


class RowsTable(QTableWidget):
    """Shows the rows of a `Preview`."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The first rows")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_rows(self, preview: Preview) -> None:
        layout, names = preview.layout, column_names(preview)[:_COLUMNS]
        rows, roles = preview.rows[bool(layout and layout.has_header) :][:_ROWS], {}
        if layout is not None:
            roles = dict.fromkeys(layout.ends.sources, "Source")
            roles |= dict.fromkeys(
                layout.ends.targets, "Linked" if layout.ends.is_within else "Target"
            )
        titles = [shortened(name, LONGEST_CELL) for name in names]
        self.clear()
        self.setRowCount(len(rows))
        self.setColumnCount(len(names))
        self.setHorizontalHeaderLabels(
            [
                title if roles.get(at, title).lower() == title.lower() else f"{roles[at]}: {title}"
                for at, title in enumerate(titles)
            ]
        )
        for row, cells in enumerate(rows):
            for at, cell in enumerate(cells[: len(names)]):
                item = QTableWidgetItem(shortened(cell, LONGEST_CELL))
                if at in roles:
                    item.setBackground(theme.faded(theme.CURRENT_COLOUR, 0.16))
                self.setItem(row, at, item)
        self.resizeColumnsToContents()
