"""How close-knit the current cluster is, and the known community that it matches best."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from motiflens import Details
from motiflens.runtime import printable
from motiflens_app.common.wording import number_text, shortened
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.jobs.derived import Derived
from motiflens_app.jobs.turns import throttled
from motiflens_app.widgets.controls import choice, plain_label, plain_tooltip

_FIGURES = {
    "density": ("Density", "The share of pairs of members that an edge joins."),
    "edge_conductance": ("Edge cond.", "Edges that leave, over the smaller side's edge ends."),
    "mean_clustering": (
        "Clustering",
        "The members' mean of: the share of pairs of a node's neighbours that an edge joins.",
    ),
    "mean_closure": (
        "Closure",
        "The members' mean of: the share of two-edge paths from a node that end at a neighbour.",
    ),
}
_PENDING = "…"
_PATIENCE_MS = 60  # before "…" is shown; most details come sooner, and so do not blink
_LONGEST_NAME = 30


class DetailsPanel(QWidget):
    """The cluster's four figures, the choice of known communities, and its best match."""

    def __init__(
        self,
        columns: NodeColumns,
        current: CurrentCluster,
        truth: GroundTruth,
        details: Derived[Details],
        add_communities: QAction,
    ) -> None:
        super().__init__()
        self._columns, self._current = columns, current
        self._truth, self._details = truth, details
        self._add_communities = add_communities
        self._choices: list[tuple[str | None, bool]] = []
        self.figures = {name: plain_label(wrap=False) for name in _FIGURES}
        self.truth = choice("Score against", "Known communities: an attribute, or a file.", {})
        self.match = plain_label()
        self.unweighted = plain_label("Without the weights:", muted=True)
        grid, row = QGridLayout(), QHBoxLayout()
        grid.setVerticalSpacing(0)
        for at, (name, (title, about)) in enumerate(_FIGURES.items()):
            for line, label in enumerate(
                (plain_label(title, muted=True, wrap=False), self.figures[name])
            ):
                label.setToolTip(plain_tooltip(about))
                grid.addWidget(label, line, at)
        for label in (*self.figures.values(), self.match):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        row.addWidget(plain_label("Score against", muted=True, wrap=False))
        row.addWidget(self.truth, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.setSpacing(5)
        layout.addWidget(self.unweighted)
        layout.addLayout(grid)
        layout.addLayout(row)
        layout.addWidget(self.match)
        layout.addStretch()

        self.truth.activated.connect(self._choose)
        for changed in (truth.changed, columns.listed):
            changed.connect(self._list_truths)
        details.arrived.connect(self._refresh)
        current.cluster_changed.connect(throttled(self, _PATIENCE_MS, self._refresh))
        self._list_truths()

    def _choose(self, row: int) -> None:
        if row < len(self._choices):
            column, uses_file = self._choices[row]
            self._truth.use(column, file=uses_file)
        else:
            self._list_truths()
            self._add_communities.trigger()

    def _list_truths(self) -> None:
        truth = self._truth.truth
        titles: dict[tuple[str | None, bool], str] = {(None, False): "Nothing"}
        titles |= {(name, False): name for name in self._columns.attributes}
        titles |= {} if truth.file is None else {(None, True): truth.file.title}
        self._choices = list(titles)
        self.truth.clear()
        self.truth.addItems([*map(printable, titles.values()), "A community file…"])
        chosen = truth.column, truth.uses_file
        self.truth.setCurrentIndex(self._choices.index(chosen) if chosen in titles else 0)
        self._refresh()

    def _refresh(self) -> None:
        details = self._details.value
        if (cluster := self._current.cluster) is not None or self._current.is_empty:
            self.unweighted.setVisible(cluster is not None and cluster.weight is not None)
        for name, label in self.figures.items():
            label.setText(_PENDING if details is None else number_text(getattr(details, name)))
        self.match.setVisible(self.truth.currentIndex() > 0)
        if details is None or (match := details.match) is None:
            self.match.setText(f"Best match: {_PENDING}\n")
        elif match.community is None:
            self.match.setText("No member is in a known community.\n")
        else:
            name = shortened(match.community, _LONGEST_NAME)
            precision, recall, f1 = map(number_text, (match.precision, match.recall, match.f1))
            self.match.setText(
                f"Best match: {name}\nPrecision {precision} · recall {recall} · F1 {f1}"
            )
