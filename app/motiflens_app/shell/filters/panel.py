"""The dock in which filters are added, changed and removed."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QMenu, QPushButton, QScrollArea, QVBoxLayout, QWidget

from motiflens.graph import COMPONENT, CORE, DEGREE, ID, OWN_COLUMNS, Condition, attribute_as_column
from motiflens.runtime import counted
from motiflens_app.common import theme
from motiflens_app.document.filters.editor import FilterEditor, Subject
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.shown_view import counts_of
from motiflens_app.jobs.runner import JobRunner
from motiflens_app.shell.filters.cards import Card, ColumnCard
from motiflens_app.widgets.controls import heading, plain_label
from motiflens_app.widgets.menus import add_entry, add_groups, menu_text

_DEGREE = Subject(False, DEGREE)
_MOST_IN_A_MENU = 12  # more columns get a menu of their own


class FilterPanel(QWidget):
    """What the filters leave, and a card for each. A card may be open before it filters."""

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        columns: NodeColumns,
        editor: FilterEditor,
        shortcuts: Sequence[Sequence[QAction]],
    ) -> None:
        """`shortcuts` are the groups of actions that filter in one step."""
        super().__init__()
        self._jobs, self._document, self._editor = jobs, document, editor
        self._columns, self._shortcuts = columns, shortcuts
        self.cards: dict[Subject | Condition, Card] = {}
        self.counts = heading()
        self.counts.setAccessibleName("What the filters leave")
        self.counts.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.counts.setMinimumHeight(2 * self.counts.fontMetrics().lineSpacing())
        self.add = QPushButton(theme.icon("plus"), "Add a filter")
        self.add.setMenu(menu := QMenu(self))
        self.notes = plain_label(muted=True)
        self.hide_isolated = QPushButton()
        self._build_layout()
        self.setFocusProxy(self.add)
        menu.aboutToShow.connect(partial(self._fill, menu))
        self.hide_isolated.clicked.connect(self._hide_isolated)
        editor.forecast_changed.connect(self.counts.setText)
        document.graph_closing.connect(menu.close)
        columns.listed.connect(menu.close)
        columns.listed.connect(self._discard_outdated)
        document.graph_closing.connect(self._discard_cards)
        for changed in (document.graph_opened, document.wanted_view_changed):
            changed.connect(self._refresh)
        self._refresh()

    def open_card(self, subject: Subject) -> None:
        self._card(subject).remove.setFocus()
        self._columns.pick(subject.node_column)
        self._refresh()

    def _build_layout(self) -> None:
        page, self._list = QWidget(), QVBoxLayout()
        self._list.setSpacing(12)
        below = QVBoxLayout(page)
        below.setContentsMargins(10, 4, 10, 10)
        below.setSpacing(10)
        below.addLayout(self._list)
        below.addWidget(self.notes)
        below.addWidget(self.hide_isolated)
        below.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        top, layout = QVBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(10, 10, 10, 0)
        top.addWidget(self.counts)
        top.addWidget(self.add)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(scroll, 1)

    def _fill(self, menu: QMenu) -> None:
        menu.clear()
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        if (opened := self._document.opened) is None:
            return
        measures = [it for it in self._columns.names if self._columns.measure_of(it)]
        attributes = map(attribute_as_column, self._columns.attributes)
        further = [name for name in measures if name not in OWN_COLUMNS]
        for kind, subjects in (
            (
                "Edges by",
                [Subject(True, name) for name in opened.columns.names + opened.columns.signed],
            ),
            ("Nodes by", [Subject(False, name) for name in (*attributes, DEGREE, CORE, *further)]),
        ):
            is_long = len(subjects) > _MOST_IN_A_MENU
            holder = menu.addMenu(kind) if is_long else menu
            for subject in subjects:
                title = f"{kind} " * (not is_long) + menu_text(subject.title, 40)
                add_entry(holder, title, partial(self.open_card, subject))
            menu.addSeparator()
        add_groups(menu, *([it for it in group if it.isEnabled()] for group in self._shortcuts))

    def _card(self, key: Subject | Condition) -> Card:
        if key not in self.cards:
            if isinstance(key, Subject):
                card: Card = ColumnCard(
                    self._jobs, self._document, self._columns, self._editor, key
                )
            else:
                card = Card(key.description[:1].upper() + key.description[1:], "nodes")
            card.removed.connect(partial(self._remove, key))
            self._list.addWidget(card)
            self.cards[key] = card
        return self.cards[key]

    def _remove(self, key: Subject | Condition) -> None:
        self.add.setFocus()
        if isinstance(key, Subject):
            self.cards.pop(key).discard()
            self._editor.put(key, ())
        else:
            self._editor.remove_node_condition(key)

    def _discard_cards(self) -> None:
        while self.cards:
            self.cards.popitem()[1].discard()

    def _discard_outdated(self) -> None:
        """A new map may lack a level that has a card."""
        for key in list(self.cards):
            if isinstance(key, Subject) and key.node_column not in (None, *self._columns.names):
                self.cards.pop(key).discard()

    def _hide_isolated(self) -> None:
        others = [
            one for one in _DEGREE.conditions(self._editor.filters) if ">" not in one.operator
        ]
        self._editor.put(_DEGREE, [Condition(DEGREE, ">=", ("1",)), *others])

    def _refresh(self) -> None:
        filters = self._editor.filters
        keys: list[Subject | Condition] = [Subject(True, one.column) for one in filters.edges]
        keys += [
            one if one.column in (ID, COMPONENT) else Subject(False, one.column)
            for one in filters.nodes
        ]
        for gone in [it for it in self.cards if isinstance(it, Condition) and it not in keys]:
            self.cards.pop(gone).discard()
        for key in keys:
            self._card(key)
        for card in self.cards.values():
            card.refresh()
        self.add.setEnabled(self._document.opened is not None)
        if self._document.opened is None:
            self.hide_isolated.hide()
        elif self._editor.is_settled:
            self._describe_view()

    def _describe_view(self) -> None:
        shown = self._document.shown
        self.counts.setText("\n".join(counts_of(shown.view)))
        notes = "\n".join(shown.view.subgraph.notes)
        if not self.cards:
            notes = "A filter hides edges or nodes. Every question is then asked of what remains."
        self.notes.setText(notes)
        self.notes.setVisible(bool(notes))
        self.hide_isolated.setText(f"Hide {counted(shown.isolated, 'isolated node')}")
        is_hidden_already = any(
            ">" in one.operator for one in _DEGREE.conditions(shown.view.filters)
        )
        self.hide_isolated.setVisible(
            bool(shown.view.filters and shown.isolated) and not is_hidden_already
        )
