"""How close-knit the current cluster is, and the known community that it matches best."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from motiflens._wording import printable
from motiflens_app.common.wording import number_text, shortened
from motiflens_app.document.ground_truth import FILE
from motiflens_app.jobs.runner import throttled
from motiflens_app.shell.models import Session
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
_ANOTHER = "\0another file"
_PENDING = "…"
_PATIENCE_MS = 60  # most details take less, and then nothing blinks
_LONGEST_NAME = 30


class FactsPanel(QWidget):
    def __init__(self, session: Session, add_communities: QAction) -> None:
        super().__init__()
        self._session, self._add_communities = session, add_communities
        self.figures = {name: plain_label(wrap=False) for name in _FIGURES}
        self.truth = choice("Score against", "Known communities: an attribute, or a file.", {})
        self.match = plain_label()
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
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(5)
        layout.addLayout(grid)
        layout.addLayout(row)
        layout.addWidget(self.match)

        self.truth.activated.connect(self._choose)
        session.truth.changed.connect(self._list_truths)
        session.facts.changed.connect(self._refresh)
        session.query.changed.connect(throttled(self, _PATIENCE_MS, self._refresh))
        self._list_truths()

    def _choose(self) -> None:
        if (chosen := self.truth.currentData()) == _ANOTHER:
            self._list_truths()
            self._add_communities.trigger()
        else:
            self._session.truth.use(chosen)

    def _list_truths(self) -> None:
        opened, truth = self._session.document.opened, self._session.truth
        titles: dict[str | None, str] = {None: "Nothing"}
        titles |= {name: name for name in (opened.graph.attribute_names if opened else ())}
        titles |= {} if truth.file is None else {FILE: truth.file.title}
        titles[_ANOTHER] = "A community file…"
        self.truth.clear()
        for value, title in titles.items():
            self.truth.addItem(printable(title), value)
        self.truth.setCurrentIndex(list(titles).index(truth.choice))
        self._refresh()

    def _refresh(self) -> None:
        details = self._session.facts.details
        for name, label in self.figures.items():
            label.setText(_PENDING if details is None else number_text(getattr(details, name)))
        self.match.setVisible(self._session.truth.choice is not None)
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
