"""The Colour by box, with the legend of what it chose."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from motiflens_app.document.appearance import Appearance, ColourBy, ColourScheme
from motiflens_app.document.atlas import Presence
from motiflens_app.document.colouring import Colouring
from motiflens_app.document.document import Document
from motiflens_app.document.loading import OpenGraph
from motiflens_app.figures.legend import Legend
from motiflens_app.widgets.controls import combo_box, heading


class ColourPanel(QWidget):
    """Offers the colour schemes and the graph's node attributes."""

    def __init__(self, document: Document, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.choice = combo_box("Colour by")
        self.legend = Legend()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (heading("Colour by"), self.choice, self.legend):
            layout.addWidget(widget)
        self._choices: list[ColourBy] = []
        self.choice.activated.connect(self._choose)
        document.graph_opened.connect(self._list_choices)
        document.attributes_changed.connect(lambda: self._list_choices(document.opened))
        appearance.map.changed.connect(self._name_first_choice)
        appearance.colouring_changed.connect(self._show_colouring)
        self._list_choices(None)

    def _list_choices(self, opened: OpenGraph | None) -> None:
        attributes = () if opened is None else opened.graph.attribute_names
        schemes = self._appearance.schemes
        self._choices = [None, *schemes, *attributes]
        self.choice.clear()
        self.choice.addItems(["Nothing", *(one.name.capitalize() for one in schemes), *attributes])
        self._name_first_choice()
        self._show_colouring(self._appearance.colouring)

    def _name_first_choice(self) -> None:
        is_mapped = self._appearance.map.presence is Presence.ALL
        self.choice.setItemText(0, "Community" if is_mapped else "Nothing")

    def _choose(self, row: int) -> None:
        self._appearance.colour_by(chosen := self._choices[row])
        if isinstance(chosen, ColourScheme):
            chosen.on_picked()

    def _show_colouring(self, colouring: Colouring | None) -> None:
        if (chosen := self._appearance.coloured_by) in self._choices:
            self.choice.setCurrentIndex(self._choices.index(chosen))
        self.legend.show_colouring(colouring)
