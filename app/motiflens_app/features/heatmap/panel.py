"""The controls of "Heatmap"."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QSlider,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from motiflens.hyperball import (
    INEQUALITIES,
    LARGEST_RADIUS,
    MEASURES,
    REGISTER_COUNTS,
    WeightError,
    ball_table,
)
from motiflens_app.common import theme
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.edge_columns import EdgeColumns
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.figures.legend import Legend
from motiflens_app.widgets.controls import choice, choose, disclosure, plain_label, show_number

_ABOUT = {
    "size": "The nodes in each ball.",
    "edges": "The edges that touch each ball.",
    "conductance": "The share of a ball's edge ends that lead out. Low is better separated.",
    "triangles": "The triangles that touch each ball.",
    "wedges": "The pairs of edges that meet at a node of the ball.",
    "transitivity": "The share of a ball's wedges that a third edge closes.",
}
_COUNTING = {"Exact if cheaper": None, "Exact": True, "Estimated": False}


class HeatmapPanel(QWidget):
    """The measure and radius to show, their legend, and the state of the run."""

    def __init__(self, heatmap: Heatmap, document: Document) -> None:
        super().__init__()
        self._heatmap, self._document = heatmap, document
        self.measure = choice("Measure", "", {name.capitalize(): name for name in MEASURES})
        for row, name in enumerate(MEASURES):
            self.measure.setItemData(row, _ABOUT[name], Qt.ItemDataRole.ToolTipRole)
        self.radius = QSlider(Qt.Orientation.Horizontal)
        self.radius.setPageStep(1)
        self.radius.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.radius.setAccessibleName("Radius")
        self.radius.setToolTip("A node's ball holds all within this many steps of it.")
        self._steps = plain_label(wrap=False)
        self._steps.setMinimumWidth(self.fontMetrics().horizontalAdvance("00"))
        self._steps.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.legend = Legend()
        self.state = plain_label(muted=True)
        self.problem = plain_label()
        self.problem.setForegroundRole(QPalette.ColorRole.BrightText)
        self.scale = QPushButton("Scale the weights")
        self.again = QPushButton(theme.icon("play"), "Measure again")
        self.options = HeatmapOptions(heatmap, document)
        self._build_layout()

        self.measure.activated.connect(lambda: heatmap.show(measure=self.measure.currentData()))
        self.radius.valueChanged.connect(lambda radius: heatmap.show(radius=radius))
        self.scale.clicked.connect(lambda: heatmap.configure(scale_weights=True))
        self.again.clicked.connect(heatmap.run)
        for changed in (heatmap.balls_changed, heatmap.run_ended, heatmap.display_changed):
            changed.connect(self._refresh)
        heatmap.shading_changed.connect(self._show_legend)
        self._refresh()

    def _build_layout(self) -> None:
        form, slider = QFormLayout(), QHBoxLayout()
        slider.addWidget(self.radius, 1)
        slider.addWidget(self._steps)
        form.addRow("Measure", self.measure)
        form.addRow("Radius", slider)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(form)
        for widget in (self.legend, self.state, self.problem, self.scale, self.again, self.options):
            layout.addWidget(widget)

    def _show_legend(self) -> None:
        self.legend.show_colouring(self._heatmap.colouring)

    def _refresh(self) -> None:
        heatmap = self._heatmap
        choose(self.measure, heatmap.measure)
        self.measure.setToolTip(_ABOUT[heatmap.measure])
        self.radius.blockSignals(True)
        self.radius.setMaximum(heatmap.largest_radius)
        self.radius.setTickInterval(1 + heatmap.largest_radius // 25)
        self.radius.setValue(heatmap.radius)
        self.radius.blockSignals(False)
        self._steps.setText(str(heatmap.radius))
        problem = "" if heatmap.problem is None else str(heatmap.problem)
        if isinstance(heatmap.problem, WeightError):
            problem = f"{heatmap.problem.problem} Scaling {heatmap.problem.remedy}."
        notes = () if heatmap.balls is None else heatmap.balls.notes
        for label, text in (
            (self.state, " ".join([_state(heatmap), *notes])),
            (self.problem, problem),
        ):
            label.setText(text)
            label.setVisible(bool(text))
        self.scale.setVisible(isinstance(heatmap.problem, WeightError))
        is_done = (
            heatmap.job.running or problem or (heatmap.balls is not None and heatmap.balls.final)
        )
        self.again.setVisible(not is_done and self._document.opened is not None)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._heatmap.reshade()


def _state(heatmap: Heatmap) -> str:
    registers = (
        None
        if heatmap.balls is None
        else ball_table(heatmap.balls).registers(heatmap.measure, heatmap.radius)
    )
    if registers is None:
        return "Measuring…" if heatmap.job.running else "" if heatmap.problem else "Not measured."
    if registers == 0:
        return "Exact."
    if heatmap.balls is not None and heatmap.balls.final:
        return f"Estimated with {registers:,} registers."
    return f"{'Sharpening' if heatmap.job.running else 'Stopped'} at {registers:,} registers."


class HeatmapOptions(QWidget):
    """The settings that change the balls or their precision, and so start a new run."""

    def __init__(self, heatmap: Heatmap, document: Document) -> None:
        super().__init__()
        self._heatmap, self._document = heatmap, document
        self.directed = QCheckBox("Follow direction")
        self.directed.setToolTip("Balls follow each edge from its first end to its second only.")
        self.choices = {
            "weight": choice("Weight", "An edge of weight 3 counts as three.", {"None": None}),
            "time": choice("Time", "Paths must move forward in time.", {"None": None}),
            "registers": choice(
                "Registers",
                "Four times as many halve the error, and take four times as long.",
                {f"{count:,}": count for count in REGISTER_COUNTS},
            ),
            "exact": choice("Values", "Exact values can take long on a large graph.", _COUNTING),
        }
        self.largest = QSpinBox(minimum=0, maximum=LARGEST_RADIUS)
        self.largest.setSpecialValueText("No limit")
        self.largest.setToolTip("The slider's end. With no limit, balls grow until none changes.")
        self.random_seed = QSpinBox(minimum=0, maximum=2**31 - 1)
        self.random_seed.setToolTip("The same seed gives the same estimates and random seeds.")
        self.inequality = choice(
            "Intervals",
            "Chebyshev's assume nothing about the error's shape, and are half as wide again.",
            {title: name for name, title in INEQUALITIES.items()},
        )
        self._build_layout()

        self.directed.clicked.connect(lambda on: heatmap.configure(directed=on))
        for name, box in self.choices.items():
            box.activated.connect(
                lambda _=0, name=name, box=box: heatmap.configure(**{name: box.currentData()})
            )
        self.largest.valueChanged.connect(lambda radius: heatmap.configure(radius=radius or None))
        self.random_seed.valueChanged.connect(lambda seed: heatmap.configure(random_seed=seed))
        self.inequality.activated.connect(self._use_inequality)
        document.graph_opened.connect(self._list_columns)
        heatmap.settings_changed.connect(self._refresh)
        self._list_columns()

    def _build_layout(self) -> None:
        self._edges, details = QFormLayout(), QWidget()
        self._edges.addRow(self.directed)
        detailed = QFormLayout(details)
        detailed.setContentsMargins(0, 0, 0, 0)
        detailed.addRow("Up to radius", self.largest)
        for name, box in self.choices.items():
            form = self._edges if name in ("weight", "time") else detailed
            form.addRow(box.accessibleName(), box)
        detailed.addRow("Intervals", self.inequality)
        detailed.addRow("Random seed", self.random_seed)
        for spin in (self.largest, self.random_seed):
            spin.setKeyboardTracking(False)
            spin.setMinimumWidth(60)
        self.advanced = disclosure("Advanced", details)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(self._edges)
        layout.addWidget(self.advanced)
        layout.addWidget(details)

    def _use_inequality(self) -> None:
        self._heatmap.use_inequality(self.inequality.currentData())

    def _list_columns(self) -> None:
        opened = self._document.opened
        edges = None if opened is None else opened.unfiltered.dataset.edge_list
        columns = EdgeColumns() if opened is None else opened.columns
        self._edges.setRowVisible(self.directed, edges is not None and edges.data.has_direction)
        for name, usable in (("weight", columns.numbers), ("time", columns.ordered)):
            box, chosen = self.choices[name], getattr(self._heatmap.settings, name)
            box.clear()
            for column in dict.fromkeys([None, *usable, chosen]):  # a project may name any
                box.addItem(column or "None", column)
            self._edges.setRowVisible(box, box.count() > 1)

        self._refresh()

    def _refresh(self) -> None:
        settings = self._heatmap.settings
        self.directed.setChecked(settings.directed)
        choose(self.inequality, self._heatmap.inequality)
        for name, box in self.choices.items():
            choose(box, getattr(settings, name))
        show_number(self.largest, settings.radius or 0)
        show_number(self.random_seed, settings.random_seed)
