"""The manual, in a window of its own."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QVBoxLayout, QWidget

from motiflens_app.common.folders import resource
from motiflens_app.shell.help.page import MarkdownView
from motiflens_app.widgets.controls import search_field

_FIRST_PAGES = (
    "tour",
    "choosing",
    "window",
    "motifs",
    "explaining",
    "files",
    "filters",
    "large-graphs",
    "exports",
    "projects",
    "commands",
    "library",
)
_LAST_PAGES = "benchmarks", "installing", "architecture"


class Manual(QDialog):
    """The list of pages beside the open one. Searching leaves only the pages with the text."""

    def __init__(self, parent: QWidget, feature_pages: Sequence[str]) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual")
        self.pages = (*_FIRST_PAGES, *feature_pages, *_LAST_PAGES)
        self._texts = [resource("manual", f"{name}.md").read_text("utf-8") for name in self.pages]
        self.search, self.contents, self.page = (
            search_field("Search"),
            QListWidget(),
            MarkdownView(),
        )
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(2)
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in self._texts])
        side, layout = QVBoxLayout(), QHBoxLayout(self)
        for widget in (self.search, self.contents):
            widget.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
            side.addWidget(widget)
        layout.addLayout(side)
        layout.addWidget(self.page, 1)
        self.resize(self.screen().availableSize().boundedTo(parent.size() * 0.9))

        self.contents.currentRowChanged.connect(self._turn_to)
        self.page.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)

    def open_at(self, name: str, anchor: str = "") -> None:
        self.search.clear()
        self.contents.setCurrentRow(self.pages.index(name))
        self.show()
        self.raise_()
        self.activateWindow()
        self.page.scroll_to(anchor)

    def _turn_to(self, row: int) -> None:
        if row >= 0:
            self.page.show_text(self._texts[row], resource("manual"))
            self._find_next()

    def _follow(self, link: QUrl) -> None:
        name = link.path().removesuffix(".md") or self.pages[self.contents.currentRow()]
        if name in self.pages:
            self.open_at(name, link.fragment())

    def _filter(self, text: str) -> None:
        holds = [text.lower() in re.sub("[*`]", "", page).lower() for page in self._texts]
        for row, is_held in enumerate(holds):
            self.contents.setRowHidden(row, not is_held)
        if any(holds) and not holds[self.contents.currentRow()]:
            self.contents.setCurrentRow(holds.index(True))
        elif text:
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self._find_next()

    def _find_next(self) -> None:
        if (text := self.search.text()) and not self.page.find(text):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(text)
