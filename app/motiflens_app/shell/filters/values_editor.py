"""A filter on a category: its values, to tick."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSizePolicy, QTreeWidgetItem, QVBoxLayout, QWidget

from motiflens.graph import Categories, Condition
from motiflens.runtime import counted
from motiflens_app.document.filters.editor import FilterEditor, Subject
from motiflens_app.widgets.controls import ShortList, choice, choose, plain_label, search_field

_ROWS_SHOWN = 8
_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class _ValueList(ShortList):
    """A list in which a click anywhere on a row, or the space bar, chooses it."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self.chosen.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)


class ValuesEditor(QWidget):
    """Keeps, or leaves out, the values that are ticked. With none ticked, it filters nothing."""

    is_held = False

    def __init__(self, editor: FilterEditor, subject: Subject, categories: Categories) -> None:
        super().__init__()
        self._editor, self._subject = editor, subject
        self._items: dict[str, QTreeWidgetItem] = {}
        self._ticked: tuple[str, ...] = ()
        self._others: list[Condition] = []  # on the same column, from a command line
        self.mode = choice(
            "What to do with the ticked values",
            "",
            {"Keep the ticked values": "=", "Leave out the ticked values": "!="},
        )
        self.search = search_field("Find a value")
        self.list = _ValueList(f"Values of {subject.title}", 2)
        self.list.setSelectionMode(ShortList.SelectionMode.NoSelection)
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for value, count in zip(categories.values, categories.counts, strict=True):
            self._add(value, f"{count:,}")
        rows = min(max(len(self._items), 1), _ROWS_SHOWN)
        self.list.setFixedHeight(rows * self.list.row_height + 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for widget in (self.mode, self.search, self.list):
            layout.addWidget(widget)
        if categories.others:
            rarer = counted(categories.others, "rarer value")
            layout.addWidget(plain_label(f"And {rarer}: type one, then Enter.", muted=True))
        if len(self._items) <= _ROWS_SHOWN:
            self.search.hide()
        self.setFocusProxy(self.list)
        self.mode.activated.connect(self._apply)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._enter)
        self.list.chosen.connect(lambda row: self._toggle(list(self._items)[row]))

    def show_conditions(self, conditions: Sequence[Condition]) -> list[Condition]:
        """Show the column's conditions, and return those that the ticks cannot show."""
        own = next((one for one in conditions if one.operator in ("=", "!=")), None)
        self._others = [one for one in conditions if one is not own]
        self._ticked = () if own is None else own.values
        if own is not None:
            choose(self.mode, own.operator)
        for value in self._ticked:
            if value not in self._items and self._editor.is_settled:
                self._add(value, "")
        for value, item in self._items.items():
            item.setCheckState(0, _TICKED if value in self._ticked else _UNTICKED)
        return self._others

    def _add(self, value: str, count: str) -> None:
        item = self._items[value] = self.list.add([value, count], value)
        item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)  # `_toggle` does it
        item.setCheckState(0, _UNTICKED)

    def _narrow(self, text: str) -> None:
        for value, item in self._items.items():
            item.setHidden(text.strip().casefold() not in value.casefold())

    def _enter(self) -> None:
        """Tick the only match, or else the value as it was typed."""
        matches = [value for value, item in self._items.items() if not item.isHidden()]
        if text := self.search.text().strip():
            self.search.clear()
            self._toggle(matches[0] if len(matches) == 1 else text)

    def _toggle(self, value: str) -> None:
        others = tuple(one for one in self._ticked if one != value)
        self._ticked = others if value in self._ticked else (*others, value)
        self._apply()

    def _apply(self) -> None:
        own = Condition(self._subject.column, self.mode.currentData(), self._ticked)
        self._editor.put(self._subject, [own] * bool(self._ticked) + self._others)
