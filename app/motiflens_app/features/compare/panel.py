"""The controls of "Compare groups"."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFormLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from motiflens import InputError
from motiflens.graph import COLUMN
from motiflens.runtime import counted, printable
from motiflens.triads import EPSILON, GROUPINGS, INTERVALS, groups_of
from motiflens_app.common import theme
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.features.compare.model import Comparison, Grouping, GroupSource
from motiflens_app.jobs.turns import once_a_turn
from motiflens_app.widgets.controls import choice, choose, disclosure, plain_label, typed_number

_COUNTING = {"Exact if cheap": None, "Exact": True, "Estimated": False}
_OWN = "group_epsilon"
_NUMBERS = {  # the title, the tooltip, and what an empty field means if it may be empty
    "epsilon": ("Tolerance ε", "The error allowed in each group's mean.", str(EPSILON)),
    _OWN: ("This group's ε", "Another tolerance for the group you clicked.", "the same"),
    "eta": ("Risk η", "The chance that any interval ever misses.", ""),
    "samples": ("Samples", "Draw this many edges, whatever error that gives.", "as needed"),
    "filter_budget": (
        "Filter budget",
        "Work a node for counting low degrees exactly.",
        "automatic",
    ),
    "q": ("Share q", "What each end of an edge gets of a triangle, from 0 to 0.5.", "tuned"),
    "random_seed": ("Random seed", "The same seed gives the same samples and communities.", ""),
}
_WHOLE = ("samples", "filter_budget", "random_seed")


class ComparePanel(QWidget):
    """The grouping, the settings of the estimate, and the state of the run."""

    def __init__(
        self,
        compare: Comparison,
        document: Document,
        columns: NodeColumns,
        current: CurrentCluster,
        truth: GroundTruth,
    ) -> None:
        super().__init__()
        self._compare, self._document, self._truth = compare, document, truth
        self._columns = columns
        self.by = choice("Groups", "How to put the nodes into groups.", {})
        self.choices = {
            "exact": choice("Values", "Counting can take long on a dense graph.", _COUNTING),
            "interval": choice(
                "Intervals",
                "Both hold whenever you stop. Plug-in intervals are usually narrower.",
                {title.split()[-1].capitalize(): name for name, title in INTERVALS.items()},
            ),
        }
        self.numbers = {name: self._number(name) for name in _NUMBERS}
        self.state = plain_label(muted=True)
        self.state.setMinimumHeight(2 * self.fontMetrics().lineSpacing())  # or the fields jump
        self.state.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.problem = plain_label()
        self.problem.setForegroundRole(QPalette.ColorRole.BrightText)
        self.again = QPushButton(theme.icon("play"), "Compare again")
        self._build_layout()

        self.by.activated.connect(lambda: compare.group_by(self.by.currentData()))
        for name, box in self.choices.items():
            box.activated.connect(
                lambda _=0, name=name, box=box: compare.configure(**{name: box.currentData()})
            )
        self.again.clicked.connect(compare.run)
        for changed in (document.graph_opened, columns.listed, truth.changed):
            changed.connect(self._list_groupings)
        for changed in (compare.triads_changed, compare.run_ended, current.cluster_changed):
            changed.connect(self._refresh)
        self._list_groupings()

    def _number(self, name: str) -> QLineEdit:
        title, tooltip, if_empty = _NUMBERS[name]
        field = QLineEdit(placeholderText=if_empty)
        field.setToolTip(tooltip)
        field.setAccessibleName(title)
        field.editingFinished.connect(lambda: self._type(name))
        return field

    def _build_layout(self) -> None:
        basic, details = QFormLayout(), QWidget()
        detailed = QFormLayout(details)
        detailed.setContentsMargins(0, 0, 0, 0)
        for box in (self.by, self.choices["exact"]):
            basic.addRow(box.accessibleName(), box)
        for widget in (*self.numbers.values(), self.choices["interval"]):
            detailed.addRow(widget.accessibleName(), widget)
        detailed.addRow(self.problem)
        self.advanced = disclosure("Advanced", details)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(basic)
        for part in (self.state, self.again, self.advanced, details):
            layout.addWidget(part)

    @once_a_turn
    def _list_groupings(self) -> None:
        file = self._truth.truth.file
        titles: list[tuple[Grouping, str]] = [
            *GROUPINGS.items(),
            (GroupSource.KEPT, "Kept clusters"),
        ]
        titles += [] if file is None else [(GroupSource.FILE, file.title)]
        titles += [(COLUMN + name, name) for name in self._columns.attributes]
        self.by.clear()
        for by, title in titles:
            self.by.addItem(printable(title), by)
        self._refresh()

    @property
    def _group(self) -> str | None:
        """The name of the group that is the current cluster."""
        triads, number = self._compare.triads, self._compare.selected
        return None if triads is None or number is None else groups_of(triads).names[number]

    def _type(self, name: str) -> None:
        field, (title, _, if_empty) = self.numbers[name], _NUMBERS[name]
        if not field.isModified():
            return
        field.setModified(False)
        value: object = None
        try:
            if field.text().strip() or not if_empty:
                value = typed_number(title, field.text(), whole=name in _WHOLE)
            if name == _OWN:
                every = dict([*self._compare.settings.group_epsilon.items(), (self._group, value)])
                value = {group: one for group, one in every.items() if None not in (group, one)}
            self._compare.configure(**{name: value})
        except InputError as error:
            self._show_state(str(error))
        else:
            self._refresh()

    @once_a_turn
    def _refresh(self) -> None:
        self._show_state("")

    def _show_state(self, problem: str) -> None:
        compare, group = self._compare, self._group
        if any(self.by.itemData(row) == compare.by for row in range(self.by.count())):
            choose(self.by, compare.by)
        for name, box in self.choices.items():
            choose(box, getattr(compare.settings, name))
        for name, field in self.numbers.items():
            value = getattr(compare.settings, name)
            value = value.get(group) if name == _OWN else value
            if not field.isModified():  # otherwise each snapshot would undo the typing
                field.setText("" if value is None else str(value))
        self.numbers[_OWN].setEnabled(group is not None)
        notes = () if compare.triads is None else compare.triads.notes
        for label, text in (
            (self.state, "\n".join(filter(None, [_state(compare), *notes]))),
            (self.problem, problem),
        ):
            label.setText(text)
            label.setVisible(bool(text))
        is_done = compare.problem or (compare.triads is not None and compare.triads.final)
        is_open = self._document.opened is not None
        self.again.setVisible(is_open and not is_done and not compare.job.running)


def _state(compare: Comparison) -> str:
    triads, running = compare.triads, compare.job.running
    if triads is None:
        return f"{compare.job.title}…" if running else "" if compare.problem else "Not compared."
    groups = counted(len(groups_of(triads)), "group")
    if triads.is_exact:
        return f"{groups}, exact."
    if not triads.samples:
        return f"{groups}.\n{'Counting…' if running else 'Stopped before any estimate.'}"
    verb = "Estimated" if triads.final else "Sharpening" if running else "Stopped"
    level = f"{100 - 100 * compare.settings.eta:.10g}% intervals"
    return f"{groups}, {counted(triads.samples, 'sample')}.\n{verb}, with {level}."
