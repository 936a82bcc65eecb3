"""The dialog of File > Generate."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from motiflens.graph import COMMUNITY, LARGEST, PRESETS, fewest_nodes, recipe
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.opened.document import Document
from motiflens_app.widgets.controls import combo_box, plain_label

_ABOUT = "An LFR benchmark graph.\nEach node's planted community becomes its attribute."
_HINT = "Click any node. The table's community column shows what was planted."


class GenerateDialog(QDialog):
    """Asks for the parameters of an LFR graph, and opens it."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Generate a Graph")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.preset = combo_box("Preset")
        self.preset.addItems(list(PRESETS))
        self._details = plain_label(muted=True, wrap=False)
        self.nodes = QSpinBox(maximum=LARGEST, singleStep=1000)
        self.nodes.setGroupSeparatorShown(True)
        self.mixing = QDoubleSpinBox(maximum=0.95, singleStep=0.05, value=PRESETS["LFR-3"].mixing)
        self.mixing.setToolTip("The share of a node's edges that leave its community.")
        self.random_seed = QSpinBox(maximum=2**31 - 1)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.generate = buttons.addButton("Generate", QDialogButtonBox.ButtonRole.AcceptRole)
        form = QFormLayout(self)
        form.addRow(plain_label(_ABOUT, wrap=False))
        form.addRow("Preset", self.preset)
        form.addRow("", self._details)
        form.addRow("Nodes", self.nodes)
        form.addRow("Mixing μ", self.mixing)
        form.addRow("Random seed", self.random_seed)
        form.addRow(buttons)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        self.generate.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(self._generate)
        self.preset.currentTextChanged.connect(self._use_preset)
        self.preset.setCurrentText("LFR-3")

    def _use_preset(self, name: str) -> None:
        preset = PRESETS[name]
        self.nodes.setMinimum(fewest_nodes(preset))
        self.nodes.setValue(preset.nodes)
        self._details.setText(
            "Communities of {} to {} nodes.\n".format(*preset.community_sizes)
            + f"Mean degree {preset.mean_degree:g}, at most {preset.largest_degree}."
        )

    def _generate(self) -> None:
        name = self.preset.currentText()
        wanted = recipe(name, self.mixing.value(), self.nodes.value(), self.random_seed.value())
        credit = f"Generated as {name}, with random seed {wanted.random_seed}."
        title = f"{name}, mixing {wanted.mixing:g}"
        source = GraphSource(
            title, wanted, colour_by=COMMUNITY, truth=COMMUNITY, hint=_HINT, credit=credit
        )
        self._document.open(source)
