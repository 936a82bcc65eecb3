"""The search box and its matches."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from motiflens.runtime import printable, quoted
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features.around.search import NodeSearch
from motiflens_app.widgets.controls import plain_label, plain_tooltip, search_field

_ROWS_SHOWN = 6


class SearchBox(QWidget):
    """A search field with its matches. Enter runs the highlighted one; Shift+Enter adds it."""

    done = Signal()  # the field should give up the focus: it takes shortcuts such as Ctrl+E

    def __init__(
        self, search: NodeSearch, document: Document, selection: Selection, query: SeededQuery
    ) -> None:
        super().__init__()
        self._search, self._document = search, document
        self._selection, self._query = selection, query
        self._pending: bool | None = None  # set if Enter came before the matches; True with Shift
        self.field = search_field("Search for a node")
        self.message = plain_label(muted=True)
        self.matches = QListWidget()
        self.matches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.matches.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.matches.setAccessibleName("Matches")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for widget in (self.field, self.message, self.matches):
            layout.addWidget(widget)
        self.field.textChanged.connect(self._search_for)
        self.matches.itemClicked.connect(self._click)
        search.matches_changed.connect(self._refresh)
        document.graph_opened.connect(self.field.clear)
        document.view_changed.connect(self._refresh)
        self._refresh()

    def begin(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._enter(bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.matches.count():
            row = self.matches.currentRow() + (1 if key == Qt.Key.Key_Down else -1)
            self.matches.setCurrentRow(min(max(row, 0), self.matches.count() - 1))
        elif key == Qt.Key.Key_Escape:
            self.field.clear()
        else:
            super().keyPressEvent(event)

    def _search_for(self, text: str) -> None:
        self._pending = None
        self._search.look_for(text.strip())

    def _refresh(self) -> None:
        found, opened = self._search.matches, self._document.opened
        self.matches.clear()
        for at, node in enumerate(found.nodes if opened is not None else ()):
            assert opened is not None
            label, node_id = opened.nodes.labels[node], opened.nodes.ids[node]
            parts = dict.fromkeys([node_id, label, *found.values[at : at + 1]])
            is_hidden = not self._document.shown.shows(node)
            text = "(hidden) " * is_hidden + printable(" · ".join(parts)[:300])
            item = QListWidgetItem(text, self.matches)
            if is_hidden:
                item.setForeground(self.palette().brush(QPalette.ColorRole.PlaceholderText))
            item.setToolTip(plain_tooltip(text + "\nThe filter hides this node." * is_hidden))
        rows = min(len(found.nodes), _ROWS_SHOWN)
        self.matches.setFixedHeight(rows * self.matches.sizeHintForRow(0) + 4)
        self.matches.setVisible(rows > 0)
        self.matches.setCurrentRow(-1 if found.only_near else 0)
        hint = " Did you mean:" if found.nodes else ""
        self.message.setText(f"No node matches {quoted(found.text)}.{hint}")
        self.message.setVisible(found.only_near)
        if self._pending is not None:
            self._enter(self._pending)

    def _enter(self, add: bool) -> None:
        is_current = self._search.matches.text == self.field.text().strip()
        self._pending = None if is_current else add
        if is_current and self.matches.currentRow() >= 0:
            self._choose(self.matches.currentRow(), add)

    def _click(self, item: QListWidgetItem) -> None:
        shift = QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        self._choose(self.matches.row(item), bool(shift))

    def _choose(self, row: int, add: bool) -> None:
        node = self._search.matches.nodes[row]
        self.field.clear()
        self._selection.reveal_requested.emit(node)
        self._query.choose(node, add=add)
        if not add:
            self.done.emit()
