"""The dialog that shows a table before it is read, and takes corrections."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from motiflens import InputError
from motiflens.io import SEPARATORS, Choice, Preview, ReadOptions, previewing
from motiflens.runtime import silent
from motiflens_app.common.wording import shortened
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.shell.dialogs.table_rows import LONGEST_CELL, RowsTable, column_names
from motiflens_app.widgets.controls import choice, choose, heading, plain_label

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
_FORMATS = {
    "A list of edges": "table",
    "A matrix": "matrix",
    "A node and its neighbours": "adjlist",
}
_ABOUT = {
    "table": "Edges run between the marked columns. The others are kept, for weights or times.",
    "matrix": "Each entry other than 0 is an edge from its row to its column.",
    "adjlist": "The first node of each row is linked to the others.",
}
_TWO_KINDS = "two"
_MODES = {
    "One kind": None,
    "Two kinds: sources and targets": _TWO_KINDS,
    "Sources, linked by shared targets": "source",
    "Targets, linked by shared sources": "target",
}
_LISTS = {None: "One name", ";": "Lists like a; b", ",": "Lists like a, b"}
_LISTS |= {"|": "Lists like a|b", " ": "Lists like a b"}
_NO_TABLE = "no table"
_Outcome = Preview | InputError | str


class PreviewDialog(QDialog):
    """Shows a table's first rows and the graph that each reading gives, and opens one of those."""

    def __init__(
        self, jobs: JobRunner, document: Document, source: GraphSource, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._document, self._source = document, source
        self._options = replace(source.options, must_be_obvious=False)
        self._settled: ReadOptions | None = None  # the options with every guess written out
        self._rivals: tuple[Choice, ...] = ()
        self._job: Job[_Outcome] = Job(jobs, self._receive)
        self.setWindowTitle("Check the Columns")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.choices = {
            "format": choice("Read as", "", _FORMATS),
            "source": choice("Source", "One end of each edge.", {}),
            "target": choice("Target", "The other end.", {}),
            "modes": choice("Nodes", "With two kinds, user 1 is not film 1.", _MODES),
            "split": choice("Cells hold", "", {}),
            "sheet": choice("Sheet", "", {}),
            "separator": choice("Separator", "", {}),
            "encoding": choice("Encoding", "Try another if accents look wrong.", _ENCODINGS),
        }
        self.header = QCheckBox("The first row names the columns")
        self.skip = QSpinBox(maximum=9999, value=self._options.skip)
        self.skip.setAccessibleName("Skip lines")
        self.table, self.readings = RowsTable(), QListWidget()
        self.about, self.problem = plain_label("Reading…", muted=True), plain_label()
        self.problem.setForegroundRole(QPalette.ColorRole.BrightText)
        self.gives = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("Open", QDialogButtonBox.ButtonRole.AcceptRole)
        self._build_layout(buttons)

        for name, box in self.choices.items():
            box.activated.connect(
                lambda _=0, name=name, box=box: self._change(name, box.currentData())
            )
        self.header.clicked.connect(lambda on: self._change("header", on))
        self.skip.valueChanged.connect(lambda lines: self._change("skip", lines))
        self.readings.currentRowChanged.connect(self._take_reading)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._finish)
        self._read_preview()

    def _build_layout(self, buttons: QDialogButtonBox) -> None:
        self.readings.setAccessibleName("Ways to read it")
        self.readings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.readings.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.readings.hide()
        self._forms, sides = (QFormLayout(), QFormLayout()), QHBoxLayout()
        for at, box in enumerate(self.choices.values()):
            self._forms[at >= 4].addRow(box.accessibleName(), box)
        self._forms[0].addRow("", self.header)
        self._forms[1].addRow(self.skip.accessibleName(), self.skip)
        sides.setSpacing(24)
        for form in self._forms:
            form.setSpacing(6)
            sides.addLayout(form, 1)
        layout, last_row = QVBoxLayout(self), QHBoxLayout()
        for widget in (heading(shortened(self._source.title, 80)), self.about):
            layout.addWidget(widget)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.problem)
        layout.addWidget(self.readings)
        layout.addLayout(sides)
        last_row.addWidget(self.gives, 1)
        last_row.addWidget(buttons)
        layout.addLayout(last_row)
        self.confirm.setDefault(True)
        self.resize(740, 580)

    def _change(self, name: str, value: Any) -> None:
        """Change one option and read again.

        Choosing one end's column for the other swaps them, unless it holds lists. An option that
        changes the columns has the ends guessed anew.
        """
        changes: dict[str, Any] = {name: value}
        now = self._settled or self._options
        ends = {"source": now.source, "target": now.target, "split": now.split}
        if name in ("source", "target"):
            other = "target" if name == "source" else "source"
            is_swap = ends[other] == value and now.split is None
            changes = ends | changes | ({other: ends[name]} if is_swap else {})
        elif name == "modes":
            is_two = value == _TWO_KINDS
            changes = ends | {"two_mode": is_two, "project": None if is_two else value}
        elif name == "split":
            is_within = now.source == now.target
            changes = (dict.fromkeys(ends) if is_within or value else ends) | changes
        elif name in ("format", "sheet", "separator", "skip"):
            changes |= dict.fromkeys([*ends, "header"])
        if name not in ("source", "target", "modes"):
            self._rivals = ()
        self._options = replace(self._options, **changes)
        self._read_preview()

    def _take_reading(self, row: int) -> None:
        if row >= 0:
            self._options = self._rivals[row].options
            self._read_preview()

    def _read_preview(self) -> None:
        path, options = Path(str(self._source.edges)), self._options
        self.confirm.setEnabled(False)
        self._job.start(lambda: _previews(path, options))

    def _receive(self, snapshot: _Outcome) -> None:
        if isinstance(snapshot, str):
            self.accept()
            return
        preview = snapshot if isinstance(snapshot, Preview) else None
        present = preview.choices[0] if preview and preview.choices else None
        self._settled = present and present.options
        self.problem.setText(str(snapshot) if preview is None else preview.problem)
        self.problem.setVisible(bool(self.problem.text()))
        self.gives.setText("" if present is None else f"This gives {present.gives}.")
        self.confirm.setEnabled(present is not None)
        self.table.setEnabled(preview is not None)
        if preview is not None:
            self._show_choices(preview, self._settled or self._options)
            self._show_readings(preview.choices)
            self.table.show_rows(preview)
        if present and self.focusWidget() in (None, self.table):
            self.confirm.setFocus()

    def _show_readings(self, choices: tuple[Choice, ...]) -> None:
        """List the rival readings. They stay while the user tries them."""
        self._rivals = choices if len(choices) > 1 else self._rivals
        options = [one.options for one in self._rivals]
        with QSignalBlocker(self.readings):
            self.readings.clear()
            self.readings.addItems([f"{it.title}:  {it.gives}" for it in self._rivals])
            self.readings.setCurrentRow(
                options.index(self._settled) if self._settled in options else -1
            )
        self.readings.setVisible(bool(options))
        self.readings.setFixedHeight(len(options) * self.readings.sizeHintForRow(0) + 8)

    def _show_choices(self, preview: Preview, options: ReadOptions) -> None:
        layout, boxes, is_table = preview.layout, self.choices, preview.format == "table"
        self.about.setText(_ABOUT[preview.format])
        choose(boxes["format"], preview.format)
        choose(boxes["modes"], options.project or (_TWO_KINDS if options.two_mode else None))
        names: dict[object, str] = dict(enumerate(column_names(preview), 1))
        for end, chosen in (("source", options.source), ("target", options.target)):
            several = {chosen: f"Columns {chosen}"} if isinstance(chosen, str) else {}
            _fill(boxes[end], names | several, chosen)
        own = {} if options.split in _LISTS else {options.split: f"Lists like a{options.split}b"}
        _fill(boxes["split"], _LISTS | own, options.split)
        _fill(boxes["sheet"], {name: name for name in preview.sheets}, preview.sheet)
        marks = {mark: name.capitalize() for name, mark in SEPARATORS.items()}
        _fill(
            boxes["separator"],
            {preview.separator: preview.separator or "", **marks},
            preview.separator,
        )
        self.header.setChecked(layout.has_header if layout else bool(options.header))
        self.header.setEnabled(preview.format != "matrix")
        for name in ("source", "target", "split"):
            boxes[name].setEnabled(is_table and not preview.is_recast)
        self._forms[1].setRowVisible(boxes["sheet"], len(preview.sheets) > 1)
        for name in ("separator", "encoding"):
            self._forms[1].setRowVisible(boxes[name], preview.separator is not None)

    def _finish(self, accepted: int) -> None:
        self._job.close()
        if accepted:
            self._document.open(replace(self._source, options=self._settled or self._options))


def _previews(path: Path, options: ReadOptions) -> Iterator[_Outcome | None]:
    try:
        yield (yield from silent(previewing(path, options))) or _NO_TABLE
    except InputError as error:
        yield error


def _fill(box: QComboBox, titles: dict[Any, str], chosen: object) -> None:
    box.clear()
    for value, title in titles.items():
        box.addItem(shortened(title, LONGEST_CELL), value)
    box.setCurrentIndex(list(titles).index(chosen) if chosen in titles else -1)
