"""The Weigh by box."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QPushButton, QWidget

from motiflens.graph import TRANSFORMS, Weighting
from motiflens.runtime import printable
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.filters.editor import FilterEditor
from motiflens_app.document.opened.document import Document
from motiflens_app.widgets.controls import aligned_row, choice, choose, plain_label
from motiflens_app.widgets.menus import menu_text

_TRANSFORMS = {
    None: ("As they are", "Larger means closer."),
    "abs": ("Absolute value", "For correlations, whose sign does not matter."),
    "log": ("Logarithm", "ln(1 + w), so that a few heavy edges do not decide everything."),
    "inverse": ("Inverse", "For distances, where smaller means closer."),
}


class WeightPanel(QWidget):
    """Shown only if the edges have something to be weighed by."""

    def __init__(self, document: Document, editor: FilterEditor, questions: Questions) -> None:
        super().__init__()
        self._document, self._editor, self._questions = document, editor, questions
        self._choices: list[Weighting | None] = [None]
        self._refused: Weighting | None = None  # stays in the boxes, for a transform to mend it
        self.by = choice("Weigh by", "Heavier edges hold a group together more strongly.", {})
        self.transform = choice(
            "Values", "", {_TRANSFORMS[it][0]: it for it in (None, *TRANSFORMS)}
        )
        for row, (_, about) in enumerate(_TRANSFORMS.values()):
            self.transform.setItemData(row, about, Qt.ItemDataRole.ToolTipRole)
        self.offer = QPushButton()
        self.offer.setToolTip(
            "This column looks like a weight. Using it takes a pass over the graph."
        )
        self.note = plain_label(muted=True)
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        aligned_row(form, self.by)
        aligned_row(form, self.transform)
        form.addRow(self.offer)
        form.addRow(self.note)
        self.by.activated.connect(self._choose_column)
        self.transform.activated.connect(self._choose_transform)
        self.offer.clicked.connect(self._take_offer)
        document.graph_opened.connect(self._list_choices)
        document.view_changed.connect(self._forget_refusal)
        for changed in (document.wanted_view_changed, questions.active_changed):
            changed.connect(self._refresh)
        self.hide()

    def _list_choices(self) -> None:
        if (opened := self._document.opened) is None:
            return
        columns, chosen = opened.columns, self._editor.weighting
        self._choices = [
            None,
            *map(Weighting, columns.numbers),
            *[Weighting()] * columns.has_repeats,
        ]
        if chosen is not None and Weighting(chosen.column) not in self._choices:
            self._choices.append(Weighting(chosen.column))
        self.by.clear()
        self.by.addItem("Nothing")
        for one in filter(None, self._choices):
            self.by.addItem("Number of rows" if one.column is None else printable(one.column))
        self._forget_refusal()

    def _choose_column(self, row: int) -> None:
        self._weigh(self._choices[row])

    def _choose_transform(self) -> None:
        if (chosen := self._choices[self.by.currentIndex()]) is not None:
            self._weigh(Weighting(chosen.column, self.transform.currentData()))

    def _take_offer(self) -> None:
        if (opened := self._document.opened) is not None:
            self._weigh(opened.columns.strength)

    def _weigh(self, weighting: Weighting | None) -> None:
        self._refused = None if weighting == self._document.view.weighting else weighting
        self._editor.weigh(weighting)

    def _forget_refusal(self) -> None:
        self._refused = None
        self._refresh()

    def _refresh(self) -> None:
        if (opened := self._document.opened) is None:
            return
        used, unused = self._editor.weighting, self._questions.active.without_weights
        refused = self._refused if self._editor.is_settled else None
        shown, strength = refused or used, opened.columns.strength
        if (column := shown and Weighting(shown.column)) in self._choices:
            self.by.setCurrentIndex(self._choices.index(column))
        choose(self.transform, shown and shown.transform)
        note = unused * (used is not None)
        if refused is not None and not unused:
            now = "have no weights" if used is None else f"still weigh {used.description}"
            note = f"Not applied: the edges {now}."
        self.note.setText(note)
        self.offer.setText(f"Weigh by {menu_text(str(strength), 16)}")
        rows: dict[QWidget, object] = {
            self.by: not unused,
            self.transform: not unused and shown,
            self.offer: not unused and opened.is_large and strength and not shown,
            self.note: note,
        }
        for widget, is_shown in rows.items():
            self._form.setRowVisible(widget, bool(is_shown))
        self.setVisible(len(self._choices) > 1 and any(rows.values()))
