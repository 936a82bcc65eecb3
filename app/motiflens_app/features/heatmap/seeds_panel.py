"""The suggested seeds. A click runs one, and "Find clusters" runs them all."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QSpinBox, QVBoxLayout, QWidget

from motiflens import Suggestion
from motiflens.hyperball import COUNT, RULES, suggested_node
from motiflens.runtime import counted
from motiflens_app.common import theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features.heatmap.seeds import SuggestedSeeds
from motiflens_app.widgets.controls import (
    ShortList,
    action_button,
    choose,
    combo_box,
    heading,
    plain_label,
    show_number,
)

_MOST_SEEDS = 200


class SeedsPanel(QWidget):
    """The rule for suggesting seeds, the list of seeds, and the Find clusters button."""

    def __init__(
        self,
        seeds: SuggestedSeeds,
        document: Document,
        selection: Selection,
        query: SeededQuery,
        find: QAction,
    ) -> None:
        super().__init__()
        self._seeds, self._document = seeds, document
        self._listed: list[Suggestion] | None = None
        self.rule = combo_box("Rule")
        self.rule.setToolTip("What makes a good seed. Each comes from a region of its own.")
        for name, title in RULES.items():
            self.rule.addItem(title, name)
        self.list = ShortList("Suggested seeds", 2)
        self.list.setFixedHeight(COUNT * self.list.row_height + 4)
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.none = plain_label(
            "No ball of this radius fits the rule and has a way out.", muted=True
        )
        self.count = QSpinBox(
            minimum=1, maximum=_MOST_SEEDS, value=self._seeds.count, prefix="Top "
        )
        self.count.setKeyboardTracking(False)
        self.count.setAccessibleName("Seeds for each rule")
        row = QHBoxLayout()
        row.addWidget(self.count, 1)
        row.addWidget(action_button(find))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        top, pin = QHBoxLayout(), plain_label("▼", wrap=False)
        pin.setStyleSheet(f"color: {theme.SUGGESTED_COLOUR}")
        pin.setToolTip("Their mark on the graph")
        top.addWidget(heading("Suggested seeds"), 1)
        top.addWidget(pin)
        layout.addLayout(top)
        layout.addLayout(row)
        for widget in (self.rule, self.list, self.none):
            layout.addWidget(widget)

        self.rule.activated.connect(self._configure)
        self.count.valueChanged.connect(self._configure)
        self.list.chosen.connect(lambda row: query.choose(self._node(row)))
        self.list.hovered.connect(lambda row: selection.hover(None if row < 0 else self._node(row)))
        seeds.rule_changed.connect(self._show_rule)
        seeds.suggestions_changed.connect(self._show_suggestions)
        self.none.hide()

    def _node(self, row: int) -> int:
        assert self._listed is not None
        return suggested_node(self._listed[row])

    def _configure(self) -> None:
        self._seeds.configure(self.rule.currentData(), self.count.value())

    def _show_rule(self, rule: str, count: int) -> None:
        choose(self.rule, rule)
        if not self.count.hasFocus():
            show_number(self.count, count)

    def _show_suggestions(self) -> None:
        opened, suggested = self._document.opened, self._seeds.suggested
        if suggested is self._listed or opened is None:
            return
        self._listed = suggested
        self.list.clear()
        for seed in suggested or ():
            label = opened.nodes.labels[suggested_node(seed)]
            value = (
                "" if seed.value is None else "≈ " * (not seed.is_exact) + number_text(seed.value)
            )
            ball = f"{counted(seed.size, 'node')}, conductance {number_text(seed.conductance)}"
            self.list.add([label, value], f"{label}\nIts ball: {ball}.\nClick to find its cluster.")
        self.list.setVisible(suggested != [])
        self.none.setVisible(suggested == [])
