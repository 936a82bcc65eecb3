"""The Label by and Size by boxes."""

from PySide6.QtWidgets import QFormLayout, QWidget

from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.style import IDS, Styling
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.widgets.column_choices import ColumnBox
from motiflens_app.widgets.controls import aligned_row


class StylePanel(QWidget):
    """Offers the node columns as labels and as sizes."""

    def __init__(
        self,
        document: Document,
        columns: NodeColumns,
        styling: Styling,
        appearance: Appearance,
        labels: NodeLabels,
    ) -> None:
        super().__init__()
        self._document, self._styling = document, styling
        self._appearance, self._labels = appearance, labels
        self.label_by = ColumnBox("Label by", columns, ["Id"])
        self.size_by = ColumnBox("Size by", columns, ["Degree", "Nothing"])
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        for box in (self.label_by, self.size_by):
            aligned_row(self._form, box)
        self.label_by.own_chosen.connect(lambda: self._choose_labels(IDS))
        self.label_by.column_chosen.connect(self._choose_labels)
        self.size_by.own_chosen.connect(lambda row: appearance.size_by_degree(row == 0))
        self.size_by.column_chosen.connect(styling.size_by)
        for changed in (
            document.graph_opened,
            styling.changed,
            labels.changed,
            appearance.style_changed,
        ):
            changed.connect(self._show_choices)
        self.hide()

    def _show_choices(self) -> None:
        if (opened := self._document.opened) is None:
            return
        style = self._styling.style
        self.label_by.show_choice(style.label_by or self._labels.attribute)
        self.size_by.show_choice(style.size_by, 0 if self._appearance.by_degree else 1)
        self._form.setRowVisible(self.label_by, bool(opened.nodes.attributes))
        self.show()

    def _choose_labels(self, name: str) -> None:
        self._styling.label_by(name)
        self._appearance.show_labels(True)
