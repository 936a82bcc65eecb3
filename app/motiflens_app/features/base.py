"""What a feature is given by the window, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from motiflens import Map
from motiflens.io import ProjectFile
from motiflens.runtime import Int32s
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
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.focus import Focus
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
    def saved_map(self) -> Map | None:
        """The map that a project should hold."""
        return None

    def save_state(self, node_sets: list[Int32s]) -> dict[str, Any]:
        """Return the feature's keys of a project's JSON. Append sets of nodes to `node_sets`."""
        return {}

    def read_state(self, project: ProjectFile, node_sets: Iterator[Int32s]) -> Callable[[], None]:
        """Check the feature's keys in `project.window`, and return a function that restores them.

        This may run on a worker, and so must change nothing. It takes from `node_sets` as many as
        `save_state` appended. A bad value may raise InputError, KeyError, TypeError or ValueError.
        Projects that are older than the feature lack its keys.
        """
        return lambda: None


def build_features(shared: SharedModels) -> dict[str, Feature]:
    """Build every registered feature, by the name of its folder."""
    return {
        name: import_module(f"{__package__}.{name}.feature").FEATURE(shared) for name in FEATURES
    }
