"""The dialog that shows a table before it is read, and takes corrections."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from motiflens import InputError
from motiflens.io import SEPARATORS, Preview, ReadOptions, previewing
from motiflens.runtime import silent
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened
from motiflens_app.document.document import Document
from motiflens_app.document.source import Source
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.widgets.controls import choice, choose, heading, plain_label

_ROWS, _COLUMNS, _LONGEST_CELL = 50, 40, 40
_ENCODINGS = {
    "Detect": None,
    "UTF-8": "utf-8",
    "Western": "cp1252",
    "Western (Mac)": "mac-roman",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Hebrew": "cp1255",
    "Arabic": "cp1256",
    "Baltic": "cp1257",
    "Japanese": "cp932",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "big5",
    "Korean": "cp949",
}
_ABOUT = (
    "Each row is an edge between the two marked columns. The others are kept, for weights or times."
)
_ABOUT_MATRIX = "Each entry other than 0 is an edge from its row to its column."
_NO_TABLE = "no table"
_Outcome = Preview | InputError | str


class PreviewDialog(QDialog):
    """Shows a table's first rows under the present reading options, and opens it with them."""

    def __init__(
        self, jobs: JobRunner, document: Document, source: Source, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._document, self._source = document, source
        self._options = replace(source.options, must_be_obvious=False)
        self._preview: Preview | None = None
        self._job: Job[_Outcome] = Job(jobs, self._receive)
        self.setWindowTitle("Check the Columns")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        kinds = {"A list of edges": "table", "An adjacency matrix": "matrix"}
        self.choices = {
            "format": choice("Read as", "", kinds),
            "source": choice("Source", "One end of each edge.", {}),
            "target": choice("Target", "The other end.", {}),
            "sheet": choice("Sheet", "", {}),
            "separator": choice("Separator", "", {}),
            "encoding": choice("Encoding", "Try another if accents look wrong.", _ENCODINGS),
        }
        self.header = QCheckBox("The first row names the columns")
        self.skip = QSpinBox(maximum=9999, value=self._options.skip)
        self.skip.setAccessibleName("Skip lines")
        self.table = QTableWidget()
        self.about, self.problem = plain_label("Reading…", muted=True), plain_label()
        self.problem.setForegroundRole(QPalette.ColorRole.BrightText)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("Open", QDialogButtonBox.ButtonRole.AcceptRole)
        self._build_layout(buttons)

        for name, box in self.choices.items():
            box.activated.connect(
                lambda _=0, name=name, box=box: self._change(name, box.currentData())
            )
        self.header.clicked.connect(lambda on: self._change("header", on))
        self.skip.valueChanged.connect(lambda lines: self._change("skip", lines))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._finish)
        self._read_preview()

    def _build_layout(self, buttons: QDialogButtonBox) -> None:
        self.table.setAccessibleName("The first rows")
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self._forms, sides = (QFormLayout(), QFormLayout()), QHBoxLayout()
        for at, box in enumerate(self.choices.values()):
            self._forms[at >= 3].addRow(box.accessibleName(), box)
        self._forms[0].addRow("", self.header)
        self._forms[1].addRow(self.skip.accessibleName(), self.skip)
        sides.setSpacing(24)
        for form in self._forms:
            form.setSpacing(6)
            sides.addLayout(form, 1)
        layout = QVBoxLayout(self)
        for widget in (heading(shortened(self._source.title, 80)), self.about):
            layout.addWidget(widget)
        layout.addWidget(self.table, 1)
        layout.addLayout(sides)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)
        self.confirm.setDefault(True)
        self.resize(720, 520)

    def _change(self, name: str, value: Any) -> None:
        """Change one option and read again.

        Choosing one end's column for the other swaps them. An option that changes the columns has
        the ends guessed anew.
        """
        changes: dict[str, Any] = {name: value}
        if name in ("source", "target"):
            other = "target" if name == "source" else "source"
            was = {end: self.choices[end].currentData() for end in (name, other)}
            columns = self._preview and self._preview.columns
            if was[other] == value and columns:
                was[other] = getattr(columns, name) + 1
            changes[other] = was[other]
        elif name in ("format", "sheet", "separator", "skip"):
            changes |= {"source": None, "target": None, "header": None}
        self._options = replace(self._options, **changes)
        self._read_preview()

    def _read_preview(self) -> None:
        path, options = Path(str(self._source.edges)), self._options
        self.confirm.setEnabled(False)
        self._job.start(lambda: _previews(path, options))

    def _receive(self, snapshot: _Outcome) -> None:
        if isinstance(snapshot, str):
            self.accept()
            return
        self._preview = preview = snapshot if isinstance(snapshot, Preview) else None
        problem = str(snapshot) if preview is None else preview.problem
        self.problem.setText(problem)
        self.confirm.setEnabled(not problem)
        self.table.setEnabled(preview is not None)
        if preview is not None:
            self._show_choices(preview)
            self._show_rows(preview)
        if not problem and self.focusWidget() in (None, self.table):
            self.confirm.setFocus()

    def _show_choices(self, preview: Preview) -> None:
        columns, boxes = preview.columns, self.choices
        is_matrix = columns is None and not preview.problem
        self.about.setText(_ABOUT_MATRIX if is_matrix else _ABOUT)
        choose(boxes["format"], "matrix" if is_matrix else "table")
        names = columns.names if columns else [f"column {at + 1}" for at in range(_width(preview))]
        for end in ("source", "target"):
            chosen = getattr(columns, end) + 1 if columns else getattr(self._options, end)
            _fill(boxes[end], dict(enumerate(names, 1)), chosen)
        _fill(boxes["sheet"], {name: name for name in preview.sheets}, preview.sheet)
        marks = {mark: name.capitalize() for name, mark in SEPARATORS.items()}
        _fill(
            boxes["separator"],
            {preview.separator: preview.separator or "", **marks},
            preview.separator,
        )
        self.header.setChecked(columns.has_header if columns else bool(self._options.header))
        for widget in (boxes["source"], boxes["target"], self.header):
            widget.setEnabled(not is_matrix)
        self._forms[1].setRowVisible(boxes["sheet"], len(preview.sheets) > 1)
        for name in ("separator", "encoding"):
            self._forms[1].setRowVisible(boxes[name], preview.separator is not None)

    def _show_rows(self, preview: Preview) -> None:
        columns, width = preview.columns, min(_width(preview), _COLUMNS)
        rows = preview.rows[bool(columns and columns.has_header) :][:_ROWS]
        roles = {columns.source: "Source: ", columns.target: "Target: "} if columns else {}
        names = columns.names if columns else [f"column {at + 1}" for at in range(width)]
        roles = {at: role * (names[at].lower() != role[:-2].lower()) for at, role in roles.items()}
        self.table.clear()
        self.table.setRowCount(len(rows))
        self.table.setColumnCount(width)
        self.table.setHorizontalHeaderLabels(
            [
                roles.get(at, "") + shortened(name, _LONGEST_CELL)
                for at, name in enumerate(names[:width])
            ]
        )
        for row, cells in enumerate(rows):
            for at, cell in enumerate(cells[:width]):
                item = QTableWidgetItem(shortened(cell, _LONGEST_CELL))
                if at in roles:
                    item.setBackground(theme.faded(theme.CURRENT_COLOUR, 0.16))
                self.table.setItem(row, at, item)
        self.table.resizeColumnsToContents()

    def _finish(self, accepted: int) -> None:
        self._job.close()
        if not accepted:
            return
        options = self._options
        if self._preview is not None and (columns := self._preview.columns) is not None:
            ends = columns.source + 1, columns.target + 1
            options = replace(options, header=columns.has_header, source=ends[0], target=ends[1])
        self._document.open(replace(self._source, options=options))


def _previews(path: Path, options: ReadOptions) -> Iterator[_Outcome | None]:
    try:
        yield (yield from silent(previewing(path, options))) or _NO_TABLE
    except InputError as error:
        yield error


def _width(preview: Preview) -> int:
    return max(map(len, preview.rows), default=0)


def _fill(box: QComboBox, titles: dict[Any, str], chosen: object) -> None:
    box.clear()
    for value, title in titles.items():
        box.addItem(shortened(title, _LONGEST_CELL), value)
    box.setCurrentIndex(list(titles).index(chosen) if chosen in titles else -1)
