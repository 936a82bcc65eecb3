"""The controls of "Best split"."""

from dataclasses import replace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from motiflens.peeling import PEEL_METHODS
from motiflens_app.common import theme
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features.split.island_list import IslandList
from motiflens_app.features.split.model import BestSplit
from motiflens_app.features.split.wording import rough_duration
from motiflens_app.widgets.controls import (
    action_button,
    aligned_row,
    combo_box,
    disclosure,
    offer,
    plain_label,
)

_SCOPES = {"largest": "Largest island", "node": "A node's island", "all": "All islands"}


class SplitPanel(QWidget):
    """The peel's method and scope, the part that is being split, and the islands."""

    def __init__(
        self,
        split: BestSplit,
        styling: Styling,
        document: Document,
        current: CurrentCluster,
        selection: Selection,
        which_motif: QAction,
    ) -> None:
        super().__init__()
        self._split, self._document = split, document
        self._current, self._selection = current, selection
        self._last_seed: int | None = None
        self.method, self.scope = combo_box("Method"), combo_box("Scope")
        for name, method in PEEL_METHODS.items():
            self.method.addItem(method.label, name)
        for name, title in _SCOPES.items():
            self.scope.addItem(title, name)
        self.scope.setToolTip("An island is a group of nodes that no motif joins to the rest.")
        self.about = plain_label(muted=True)
        self.forecast = plain_label()
        self.faster = {
            name: QPushButton(f"Try {method.label}")
            for name, method in PEEL_METHODS.items()
            if method.is_shortcut
        }
        self.again = QPushButton(theme.icon("play"), "Peel again")
        self.which = action_button(which_motif)
        self.which.setSizePolicy(self.again.sizePolicy())
        self.by_order = QCheckBox("Colour by peel order")
        self.islands = IslandList(split, document)
        self.starts = QSpinBox(minimum=0, maximum=9999)
        self.starts.setSpecialValueText("Automatic")
        self.starts.setToolTip("The exact peel depends on where it starts. More may find better.")
        self.random_seed = QSpinBox(minimum=0, maximum=2**31 - 1)
        self.random_seed.setToolTip("The same seed gives the same further starts.")
        self.part = plain_label()
        self.back = QPushButton(theme.icon("arrow-left"), "Back")
        self.back.setToolTip("Peel what this part was taken from")
        self._build_layout()

        self.method.activated.connect(lambda: self._configure(self.method.currentData()))
        for name, button in self.faster.items():
            button.clicked.connect(lambda _=False, name=name: self._configure(name))
        for box in (self.starts, self.random_seed):
            box.setKeyboardTracking(False)
            box.setMinimumWidth(60)
            box.valueChanged.connect(lambda: self._configure(self.method.currentData()))
        self.scope.activated.connect(lambda: self._set_scope(self.scope.currentData()))
        self.again.clicked.connect(self._split.run)
        self.back.clicked.connect(self._split.go_back)
        self.by_order.clicked.connect(split.colour_by_order)
        for changed in (split.peel_changed, split.run_ended, split.request_changed):
            changed.connect(self._refresh)
        styling.changed.connect(lambda: self.by_order.setChecked(split.is_coloured_by_order))
        current.chosen.connect(self._note_seed)
        document.graph_closing.connect(self._forget_seed)
        self._refresh()

    def _build_layout(self) -> None:
        basic, details, part = QFormLayout(), QWidget(), QHBoxLayout()
        aligned_row(basic, self.method)
        aligned_row(basic, self.scope)
        detailed = QFormLayout(details)
        detailed.setContentsMargins(0, 0, 0, 0)
        detailed.addRow("Starts", self.starts)
        detailed.addRow("Random seed", self.random_seed)
        part.addWidget(self.part, 1)
        part.addWidget(self.back)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(part)
        layout.addLayout(basic)
        for widget in (self.about, self.forecast, *self.faster.values()):
            layout.addWidget(widget)
        buttons = QHBoxLayout()
        for button in (self.again, self.which):
            buttons.addWidget(button, 1)
        layout.addLayout(buttons)
        for widget in (self.by_order, self.islands, disclosure("Advanced", details), details):
            layout.addWidget(widget)

    def _configure(self, name: str) -> None:
        request, method = self._split.request, PEEL_METHODS[name]
        starts = self.starts.value() if method.tries_starts else 0
        settings = replace(
            request.settings,
            method=method,
            starts=starts or None,
            random_seed=self.random_seed.value(),
        )
        self._split.configure(settings, request.around)

    def _set_scope(self, scope: str) -> None:
        """The scope "node" starts with the island of a selected node, the last seed, or a hub."""
        if scope != "node":
            self._split.configure(replace(self._split.request.settings, scope=scope), None)
        elif self._document.opened is not None:
            shown = self._document.shown
            known = (
                *self._selection.selected[:1].tolist(),
                self._last_seed,
                *shown.hubs[:1].tolist(),
            )
            usable = [node for node in known if node is not None and shown.shows(node)]
            if usable:
                self._split.choose_island(usable[0])
            self._refresh()

    def _note_seed(self) -> None:
        if self._current.seeds:
            self._last_seed = self._current.seeds[-1]

    def _forget_seed(self) -> None:
        self._last_seed = None

    def _refresh(self) -> None:
        split, request = self._split, self._split.request
        self.method.setCurrentIndex(self.method.findData(request.settings.method.name))
        for row, method in enumerate(PEEL_METHODS.values()):
            offer(
                self.method, row, "" if method.takes(request.settings.motif) else "For cliques only"
            )
        scope = "node" if request.around is not None else request.settings.scope
        self.scope.setCurrentIndex(self.scope.findData(scope))
        self.starts.setEnabled(request.settings.method.tries_starts)
        about = [
            request.settings.method.summary,
            "Click a node to peel its island." * (scope == "node"),
        ]
        left = split.seconds_left
        for label, text in (
            (self.about, " ".join(filter(None, about))),
            (self.forecast, f"The exact peel may take {rough_duration(left)}." if left else ""),
            (self.part, "" if request.part is None else request.part.title),
        ):
            label.setText(text)
            label.setVisible(bool(text))
        for name, button in self.faster.items():
            button.setVisible(bool(left) and PEEL_METHODS[name].takes(request.settings.motif))
        self.back.setVisible(request.part is not None)
        self.again.setEnabled(not split.job.running and self._document.opened is not None)
