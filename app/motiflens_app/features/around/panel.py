"""The controls of "Around a node"."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from motiflens import InputError
from motiflens.local import METHODS, Method, default_method, query_settings
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.features.around.rounds import RoundsPanel
from motiflens_app.features.around.search_box import SearchBox
from motiflens_app.widgets.controls import choice, disclosure, plain_label, typed_number

_CHOICES: dict[str, tuple[str, str, dict[str, Any]]] = {
    "cut": (
        "Cut",
        "Where to cut the sweep curve. Automatic weighs separation against density and size.",
        {"Automatic": "auto", "First clear dip": "first", "Lowest point": "lowest"},
    ),
    "method": (
        "Method",
        "Blended PageRank is the standard method. TGLC+ samples triangle walks. "
        "MAPPR and PageRank-Nibble push PageRank along one motif. "
        "In the Multi-Walker Chain, five walkers hold each other back.",
        {method.title: name for name, method in METHODS.items()},
    ),
}
_NUMBERS = {
    "alpha": ("Restart α", "The chance that a walk ends at each step. Smaller reaches farther."),
    "epsilon": ("Tolerance ε", "The error allowed in PageRank. Smaller is finer and slower."),
    "delta": ("Risk δ", "The chance that TGLC+ misses the tolerance."),
    "random_seed": ("Random seed", "The same seed gives the same cluster."),
}
_WALKS = METHODS["tglc"]
_FOR_WALKS_ONLY = ("delta", "random_seed")


class AroundPanel(QWidget):
    """The search box, and the settings of the seeded query."""

    def __init__(self, query: SeededQuery, search: SearchBox, rounds: RoundsPanel) -> None:
        super().__init__()
        self._query = query
        self.search, self.rounds = search, rounds
        self.standard = self._method_button(
            "The method that suits the motif. It uses no chance.", self._standard_method
        )
        self.walks = self._method_button(
            "Samples random walks along triangles, in rounds, until the cluster is steady.",
            lambda: _WALKS,
        )
        self.walks.setText(f"Triangle walks ({_WALKS.title})")
        self.choices = {name: self._choice(name) for name in _CHOICES}
        self.numbers = {name: self._number(name) for name in _NUMBERS}
        self.problem = plain_label()
        self.problem.setForegroundRole(QPalette.ColorRole.BrightText)
        self.reset = QPushButton("Restore defaults")
        self.reset.clicked.connect(lambda: self._apply({"motif": self._query.settings.motif.name}))

        details = QWidget()
        detailed = QFormLayout(details)
        detailed.setContentsMargins(0, 0, 0, 0)
        for name, box in self.choices.items():
            detailed.addRow(_CHOICES[name][0], box)
        for name, field in self.numbers.items():
            detailed.addRow(_NUMBERS[name][0], field)
        detailed.addRow(self.problem)
        detailed.addRow(self.reset)
        self.advanced = disclosure("Advanced", details)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.search)
        for button in (self.standard, self.walks):
            layout.addWidget(button)
        layout.addWidget(self.rounds)
        layout.addWidget(self.advanced)
        layout.addWidget(details)
        query.settings_changed.connect(self._refresh)
        self._refresh()

    def _method_button(self, tooltip: str, method: Callable[[], Method]) -> QRadioButton:
        button = QRadioButton()
        button.setAutoExclusive(False)  # under Advanced, there are more methods
        button.setToolTip(tooltip)
        button.clicked.connect(lambda: self._change("method", method().name))
        return button

    def _standard_method(self) -> Method:
        return default_method(self._query.settings.motif)

    def _choice(self, name: str) -> QComboBox:
        box = choice(*_CHOICES[name])
        box.activated.connect(lambda: self._change(name, box.currentData()))
        return box

    def _number(self, name: str) -> QLineEdit:
        title, tooltip = _NUMBERS[name]
        field = QLineEdit()
        field.setToolTip(tooltip)
        field.setAccessibleName(title)
        field.editingFinished.connect(lambda: self._type(name, field.text()))
        return field

    def _type(self, name: str, text: str) -> None:
        try:
            value = typed_number(_NUMBERS[name][0], text, whole=name == "random_seed")
        except InputError as error:
            self._refuse(error)
        else:
            self._change(name, value)

    def _change(self, name: str, value: object) -> None:
        self._apply(self._query.changed_settings(name, value))

    def _apply(self, values: dict[str, Any]) -> None:
        try:
            self._query.configure(query_settings(**values))
        except InputError as error:
            self._refuse(error)
        else:
            self._refresh()

    def _refuse(self, error: InputError) -> None:
        """Put the fields back as they were, and say what was wrong."""
        self._refresh()
        self.problem.setText(str(error))
        self.problem.show()

    def _refresh(self) -> None:
        values = self._query.settings.arguments()
        standard, settings = self._standard_method(), self._query.settings
        self.standard.setText(f"Standard ({standard.title})")
        self.standard.setChecked(settings.method == standard)
        self.walks.setChecked(settings.method == _WALKS)
        for button in (self.standard, self.walks):  # alone, the first would offer no choice
            button.setVisible(_WALKS.takes(settings.motif))
        for name, box in self.choices.items():
            box.setCurrentIndex(box.findData(values[name]))
        for name, field in self.numbers.items():
            field.setText(str(values[name]))
            field.setEnabled(self._query.settings.method.is_random or name not in _FOR_WALKS_ONLY)
        self.problem.clear()
        self.problem.hide()
