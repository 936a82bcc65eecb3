"""What a feature is given by the window, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from motiflens_app.canvas.widgets.stage import Stage
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.drawing.colouring import Colouring, legend_of
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features import FEATURES
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.project.command_copier import CommandCopier
from motiflens_app.project.exports import Exports

if TYPE_CHECKING:
    from motiflens_app.figures.plot import Plot


@dataclass(frozen=True)
class SharedModels:
    """The models that features share. A feature hands each of its parts only those it uses."""

    jobs: JobRunner
    document: Document
    columns: NodeColumns
    styling: Styling
    selection: Selection
    current: CurrentCluster
    query: SeededQuery
    kept: KeptClusters
    truth: GroundTruth
    questions: Questions
    appearance: Appearance
    focus: Focus
    exports: Exports
    command_copier: CommandCopier
    labels: NodeLabels
    sets: SetFiles
    motifs: MotifChoice
    warm_up: Job[object]  # while it runs, compiling other kernels would delay the first click


class NodeMenuEntry(NamedTuple):
    """An entry of a node's context menu."""

    title: str
    run: Callable[[], object]
    rank: int = 0  # entries are sorted by this, and then by the order of the features


class Feature(QObject):
    """Builds one question's model, widgets and actions, and offers them to the window.

    A subclass sets `question`, `panels` and `page` in its constructor. All else is optional. A page
    with a plot is a `cached_property` instead, which imports the plot: pyqtgraph is slow to import,
    so the window asks for the pages once it is up, before any graph is opened.
    """

    State: ClassVar[type | None] = None  # the frozen dataclass of `state`, if it has any

    question: Question
    panels: Sequence[QWidget]  # for the controls dock, from the top down
    page: QWidget  # for the plots dock, which takes its accessible name as a title

    bar: QWidget | None = None  # above the canvas; it shows and hides itself
    stage: Stage | None = None  # takes the canvas's place while it is wanted
    manual_page: str | None = None  # the name of a file in the manual, without ".md"

    cluster_menu: Sequence[QAction] = ()
    edit_menu: Sequence[QAction] = ()
    cluster_exports: Sequence[QAction] = ()  # File > Export, beside the kept clusters
    table_exports: Sequence[QAction] = ()  # File > Export, in the group of tables
    command_lines: Sequence[QAction] = ()  # Edit > Copy the Command Line of
    cluster_tools: Sequence[tuple[str, Sequence[QAction]]] = ()  # captioned buttons in the results

    panels_requested = Signal()  # the controls dock should come to the front
    canvas_requested = Signal()  # the canvas should take the keyboard focus

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared.jobs)

    @property
    def plot(self) -> Plot | None:
        """The plot that File > Export would write now."""
        from motiflens_app.figures.plot import Plot

        return self.page if isinstance(self.page, Plot) else None

    def plot_legend(self) -> Colouring:
        """The legend to draw beside the exported plot."""
        return legend_of([])

    def node_menu(self, node: int) -> list[NodeMenuEntry]:
        return []

    @property
    def state(self) -> Any:
        """Its part of the Session, which projects store by following the type annotations."""
        return None

    def restore(self, state: Any) -> None:
        """Take a state that has been checked, after the models were reset for a new graph."""


def build_features(shared: SharedModels) -> dict[str, Feature]:
    """Build every registered feature, by the name of its folder."""
    return {
        name: import_module(f"{__package__}.{name}.feature").FEATURE(shared) for name in FEATURES
    }
