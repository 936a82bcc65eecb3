"""The Label by and Size by boxes."""

from PySide6.QtWidgets import QFormLayout, QWidget

from motiflens.runtime import printable
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.widgets.controls import aligned_row, combo_box

_OWN_SIZES = ("Degree", "Nothing")


class StylePanel(QWidget):
    """Offers the node attributes as labels and as sizes. It is hidden if the files gave none."""

    def __init__(self, document: Document, appearance: Appearance, labels: NodeLabels) -> None:
        super().__init__()
        self._appearance, self._labels = appearance, labels
        self._attributes: tuple[str, ...] = ()
        self.label_by, self.size_by = combo_box("Label by"), combo_box("Size by")
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for box in (self.label_by, self.size_by):
            aligned_row(layout, box)
        self.label_by.activated.connect(self._choose_labels)
        self.size_by.activated.connect(self._choose_sizes)
        document.graph_opened.connect(self._list_choices)
        document.attributes_changed.connect(lambda: self._list_choices(document.opened))
        for changed in (labels.changed, appearance.style_changed):
            changed.connect(self._show_choices)
        self.hide()

    def _list_choices(self, opened: OpenGraph | None) -> None:
        self._attributes = () if opened is None else opened.graph.attribute_names
        for box, own in ((self.label_by, ("Id",)), (self.size_by, _OWN_SIZES)):
            box.clear()
            box.addItems([*own, *map(printable, self._attributes)])
        self.setVisible(opened is not None and bool(opened.given_nodes.attributes))
        self._show_choices()

    def _show_choices(self) -> None:
        look, rows = self._appearance, {name: at for at, name in enumerate(self._attributes)}
        label, size = (rows.get(name or "") for name in (self._labels.attribute, look.sized_by))
        self.label_by.setCurrentIndex(0 if label is None else 1 + label)
        self.size_by.setCurrentIndex(not look.by_degree if size is None else len(_OWN_SIZES) + size)

    def _choose_labels(self, row: int) -> None:
        self._labels.label_by(self._attributes[row - 1] if row else None)
        self._appearance.show_labels(True)

    def _choose_sizes(self, row: int) -> None:
        if row < len(_OWN_SIZES):
            self._appearance.size_by_degree(row == 0)
        else:
            self._appearance.size_by(self._attributes[row - len(_OWN_SIZES)])
