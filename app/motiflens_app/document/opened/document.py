"""The open graph, and the view of it that is shown."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens import InputError
from motiflens.graph import ComputedColumn, View
from motiflens.io import ProjectFile
from motiflens.motifs import TRIANGLE
from motiflens.runtime import finish, silent
from motiflens_app.document.drawing.layout import GraphLayout
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.opened.loading import (
    Arrival,
    LoadProgress,
    Occasion,
    OpenGraph,
    join_node_tables,
    load_graph,
    return_to,
)
from motiflens_app.document.opened.shown_view import ShownView, ViewProgress, build_view
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import Job, JobRunner, Urgency, waiting

_PAUSE_AN_EDGE = 3e-7  # seconds in which a new view's answer and picture have the cores


class Document(QObject):
    """Reads graphs and builds their views. What fails or is stopped changes nothing."""

    arrived = Signal(Arrival)  # a graph is ready; the listener may call `replace` with it
    graph_closing = Signal()  # the open graph is about to be replaced
    graph_replaced = Signal(OpenGraph)  # models now drop what they hold of the graph before
    graph_opened = Signal(OpenGraph)  # all models have done so; views can show the new graph
    view_replaced = Signal(bool)  # models now follow; True if the current cluster is to stay
    view_changed = Signal()  # all models have done so; widgets can show the new view
    wanted_view_changed = Signal()  # a view was asked for, or is built, refused or stopped
    columns_changed = Signal()  # the view is the same, but has other computed columns
    preview_needed = Signal(GraphSource)  # the user should check this table's columns first

    def __init__(self, jobs: JobRunner, read_session: Callable[[ProjectFile], object]) -> None:
        """On a worker, `read_session` reads a project's state, and refuses a damaged one."""
        super().__init__(jobs)
        self._jobs, self._read_session = jobs, read_session
        self.opened: OpenGraph | None = None
        self.occasion = Occasion.NEW  # on which the open graph came
        self.layout = GraphLayout(jobs)
        self._shown: ShownView | None = None
        self._wanted: View | None = None
        self._keeps_cluster = False
        self.open_job = Job(jobs, self._receive_opening, urgency=Urgency.OPENING)
        self.view_job = Job(jobs, self._receive_view, self._end_view, urgency=Urgency.FILTERING)
        self.triangles: Derived[int] = Derived(
            jobs, self._to_index, _index_triangles, [self.graph_replaced, self.view_changed]
        )

    @property
    def shown(self) -> ShownView:
        """Only for when a graph is open."""
        assert self._shown is not None
        return self._shown

    @property
    def view(self) -> View:
        """The open graph with its filters and weights. It is built, so using it takes no time."""
        return self.shown.view

    @property
    def wanted_view(self) -> View:
        """The view that is being built, or else the one that is shown."""
        return self._wanted or self.view

    def open(self, source: GraphSource) -> None:
        read_session = self._read_session
        self.open_job.start(lambda: load_graph(source, read_session), f"Opening {source.title}")

    def add_node_tables(self, paths: Sequence[Path]) -> None:
        """Add attributes from files. The session carries over to the new graph."""
        if (opened := self.opened) is not None:
            view, title = self.view, f"Reading {', '.join(path.name for path in paths)}"
            self.open_job.start(lambda: join_node_tables(opened, view, paths), title)

    def return_to(self, opened: OpenGraph, view: View, session: object) -> None:
        """Undo or redo the adding of a node table."""
        self.open_job.start(lambda: return_to(opened, view, session), "Going back", awaited=True)

    def replace(self, arrival: Arrival, restore: Callable[[], None]) -> None:
        """Show a graph that has arrived. `restore` gives the models their state for it."""
        self.view_job.stop()
        self.graph_closing.emit()
        self.opened, self._shown, self.occasion = arrival.opened, arrival.shown, arrival.occasion
        self.layout.reset(self.view, is_large=arrival.opened.is_large)
        self.graph_replaced.emit(arrival.opened)
        restore()
        self.graph_opened.emit(arrival.opened)
        if arrival.problem:
            self._jobs.failed.emit(arrival.problem)

    def show_view(
        self, view: View, *, keep_cluster: bool = False, may_unweigh: bool = False
    ) -> None:
        """Build a view and show it. The question is then asked again, unless `keep_cluster`.

        With `may_unweigh`, weights that cannot serve are turned off instead of refused.
        """
        if self.opened is None or view.dataset is not self.view.dataset:
            return
        if view == self.view:
            self.view_job.stop()
            self.wanted_view_changed.emit()
            return
        view, is_drawn = _without_other_views_measures(view), self.layout.is_drawn

        def build() -> Iterator[ViewProgress]:
            try:
                yield ViewProgress(1.0, (yield from build_view(view, with_scene=is_drawn)))
            except InputError as error:
                if not may_unweigh:
                    raise
                plain = _without_other_views_measures(view.weighted(None))
                shown = yield from build_view(plain, with_scene=is_drawn)
                yield ViewProgress(1.0, shown, f"Turned the weights off too. {error}")

        self._wanted, self._keeps_cluster = view, keep_cluster
        title = "Weighing" if view.filters == self.view.filters else "Filtering"
        self.view_job.start(build, title, awaited=True)
        self.wanted_view_changed.emit()

    def use_columns(self, columns: Iterable[ComputedColumn]) -> None:
        """Give the shown view these computed columns in place of its own."""
        if (view := self.view.with_columns(columns)) is not self.view:
            self._shown = replace(self.shown, view=view)
            self.columns_changed.emit()

    def _receive_opening(self, step: LoadProgress) -> None:
        if step.unclear is not None:
            self.preview_needed.emit(step.unclear)
        elif step.arrival is not None:
            self.arrived.emit(step.arrival)

    def _receive_view(self, step: ViewProgress) -> None:
        if (shown := step.shown) is None:
            return
        self._shown, self._wanted = shown, None
        self.layout.use_view(shown.view, shown.scene)
        self.view_replaced.emit(self._keeps_cluster)
        self.layout.changed.emit(self.layout.drawing)
        self.view_changed.emit()
        if step.problem:
            self._jobs.failed.emit(step.problem)

    def _end_view(self) -> None:
        self._wanted = None
        self.wanted_view_changed.emit()

    def _to_index(self) -> Inputs:
        if self.opened is None or self.opened.is_large:
            return None
        is_first_view = self.shown.scene is None
        return self.view, 0 if is_first_view else _PAUSE_AN_EDGE * self.view.edge_count


def _without_other_views_measures(view: View) -> View:
    """Drop the measures that were computed on another view, unless a filter tests them."""
    return view.with_columns(
        it for it in view.computed if not it.origin.is_measure or it.origin.digest == view.digest
    )


def _index_triangles(view: View, pause: float) -> Generator[None, None, int]:
    """Wait for so many seconds, build the index that queries use, and count the triangles."""
    yield from waiting(seconds=pause)
    for one in dict.fromkeys([view, view.plain]):
        index = TRIANGLE.index(one)
        yield from silent(index.complete())
    return finish(index.count())
