"""The open graph, the view of it that is shown, and its drawing."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import InputError
from motiflens.graph import ComputedColumn, View
from motiflens.io import ProjectFile
from motiflens.results import sweep_of
from motiflens.runtime import Float32s, Int32s
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.document.opened.loading import (
    LayoutProgress,
    LoadProgress,
    OpenGraph,
    index_triangles,
    join_node_tables,
    lay_out_graph,
    load_graph,
    resting,
)
from motiflens_app.document.opened.shown_view import ShownView, ViewProgress, build_view
from motiflens_app.document.source import GraphSource
from motiflens_app.jobs.runner import Job, JobRunner, Urgency

_PAUSE_AN_EDGE = 3e-7  # seconds in which a new view's answer and picture have the cores


class Document(QObject):
    """Opens graphs, builds views and lays them out. What fails or is stopped changes nothing."""

    graph_closing = Signal()  # the open graph is about to be replaced
    graph_replaced = Signal(OpenGraph)  # models now drop what they hold of the graph before
    graph_opened = Signal(OpenGraph)  # all models have done so; views can show the new graph
    view_replaced = Signal(bool)  # models now follow; True if the current cluster is to stay
    view_changed = Signal()  # all models have done so; widgets can show the new view
    wanted_view_changed = Signal()  # a view was asked for, or is built, refused or stopped
    attributes_replaced = Signal()  # the computed ones; models now drop what they hold of those
    attributes_changed = Signal()  # all models have done so
    drawing_changed = Signal(object)  # the Drawing, or None
    nodes_moved = Signal()
    triangles_counted = Signal(object)  # their number, which may not fit Qt's int
    preview_needed = Signal(GraphSource)  # the user should check this table's columns first

    def __init__(
        self,
        jobs: JobRunner,
        snapshot: Callable[[], ProjectFile | None],
        check: Callable[[ProjectFile], object],
    ) -> None:
        """`snapshot` gives the window's state as a project; `check` refuses a damaged one."""
        super().__init__(jobs)
        self._snapshot, self._check = snapshot, check
        self.opened: OpenGraph | None = None
        self._jobs = jobs
        self._shown: ShownView | None = None
        self._wanted: View | None = None
        self._keeps_cluster = False
        self.laid_out_for: View | None = None  # None if the positions came from a file
        self.levels: Sequence[Int32s] = ()  # those of the view's map, which layouts keep together
        self.awaits_levels = False  # then a layout rests at its first picture, to save the work
        self.laid_out_by: Sequence[Int32s] = ()
        self.is_layout_ours = False  # not the file's, and not changed by hand
        self.filtered_by: set[str] = set()  # node columns that a filter has tested
        self._laid_out: Drawing | None = None  # the layout's last picture, in that view
        self.drawing: Drawing | None = None
        self.shows_stored = False  # whether the drawing has the file's own positions
        self.moves = 0  # times that the user has dragged nodes
        self.triangles: int | None = None
        # Called with the step that replaces the graph, so that the user can be asked to save first.
        self.may_replace: Callable[[Callable[[], None]], None] = lambda go_on: go_on()
        self.open_job = Job(jobs, self._receive_opening, urgency=Urgency.OPENING)
        self.layout_job = Job(
            jobs, self._receive_drawing, self._freeze_drawing, urgency=Urgency.LAYOUT
        )
        self._indexing = Job(jobs, self._receive_triangles)
        self.view_job = Job(jobs, self._receive_view, self._end_view, urgency=Urgency.FILTERING)
        self._layout_seed = 0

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

    def show_view(
        self, view: View, *, keep_cluster: bool = False, may_unweigh: bool = False
    ) -> None:
        """Build a view and show it. The question is then asked again, unless `keep_cluster`.

        With `may_unweigh`, weights that cannot serve are turned off instead of refused.
        """
        if self.opened is None or view.nodes is not self.opened.nodes:
            return
        if view == self.view:
            self.view_job.stop()
            self.wanted_view_changed.emit()
            return
        is_drawn = not self.opened.is_large or self.drawing is not None or self.layout_job.running

        def build() -> Iterator[ViewProgress]:
            try:
                yield ViewProgress(1.0, (yield from build_view(view, with_scene=is_drawn)))
            except InputError as error:
                if not may_unweigh:
                    raise
                shown = yield from build_view(view.weighted(None), with_scene=is_drawn)
                yield ViewProgress(1.0, shown, f"Turned the weights off too. {error}")

        self._wanted, self._keeps_cluster = view, keep_cluster
        self.filtered_by |= {one.column for one in view.filters.nodes}
        title = "Weighing" if view.filters == self.view.filters else "Filtering"
        self.view_job.start(build, title, awaited=True)
        self.wanted_view_changed.emit()

    def open(self, source: GraphSource) -> None:
        self.open_job.start(lambda: load_graph(source, self._check), f"Opening {source.title}")

    def add_node_tables(self, paths: Sequence[Path]) -> None:
        """Add attributes from files. Clusters and settings carry over to the new graph."""
        if (opened := self.opened) is not None:
            view, title = self.view, f"Reading {', '.join(path.name for path in paths)}"
            self.open_job.start(lambda: join_node_tables(opened, view, paths), title)

    def annotate(self, columns: Sequence[ComputedColumn]) -> None:
        """Replace the computed attributes, unless one that a filter has tested would go."""
        tested = (it for it in self.view.nodes.computed.values() if it.name in self.filtered_by)
        if not all(column in columns for column in tested):
            return
        self.view.annotate(columns)
        self.attributes_replaced.emit()
        self.attributes_changed.emit()

    def lay_out_by_levels(self) -> None:
        self._lay_out(None, stored=False)

    def lay_out_again(self) -> None:
        self._layout_seed += not self.shows_stored
        self._lay_out(None, stored=False)

    def use_stored_positions(self) -> None:
        self._lay_out(None, stored=True)

    def rearrange(self, drawing: Drawing) -> None:
        """Show a drawing in which the user has moved nodes."""
        self.layout_job.stop()
        self.drawing, self.shows_stored, self.is_layout_ours = drawing, False, False
        self.drawing_changed.emit(self.drawing)

    def count_move(self) -> None:
        self.moves += 1
        self.nodes_moved.emit()

    def _lay_out(self, saved: Float32s | None, *, stored: bool) -> None:
        if self.opened is not None:
            view, seed, levels = self.view, self._layout_seed, self.levels
            self.is_layout_ours = saved is None and not (
                stored and view.nodes.positions is not None
            )
            self.laid_out_by = levels if self.is_layout_ours else ()
            self.layout_job.start(
                lambda: resting(
                    lay_out_graph(view, saved, stored, seed, levels), lambda: self.awaits_levels
                ),
                "Laying out",
            )

    def _receive_opening(self, step: LoadProgress) -> None:
        if step.unclear is not None:
            self.preview_needed.emit(step.unclear)
        elif (opened := step.opened) is not None and not opened.adds_node_table:
            self._ask_to_replace(opened, step)
        elif opened is not None and (project := self._snapshot()) is not None:
            stored, before = opened.nodes.positions, project.view.nodes.positions
            if stored is not None and (before is None or not np.array_equal(stored, before)):
                project = replace(project, layout=None)
            project = project.on(opened.unfiltered)
            self._replace(replace(opened, project=project), step)
            if not step.problem:  # the filters may have changed while the table was read
                self.show_view(project.view, keep_cluster=True)

    def _ask_to_replace(self, opened: OpenGraph, step: LoadProgress) -> None:
        """Replace the graph once the user agrees.

        The user may answer by saving over the project that was just read. It is then read again.
        """
        read_at = _last_written(opened)

        def go_on() -> None:
            if _last_written(opened) == read_at:
                self._replace(opened, step)
            else:
                self.open(opened.source)

        self.may_replace(go_on)

    def _replace(self, opened: OpenGraph, step: LoadProgress) -> None:
        self.view_job.stop()
        self.graph_closing.emit()
        self.opened, self._shown, self.moves, self._layout_seed = opened, step.shown, 0, 0
        self.drawing = self._laid_out = self.laid_out_for = None
        clusters = () if opened.project is None else opened.project.clusters
        views = self.view, *(sweep_of(one).view for one in clusters)
        self.levels, self.filtered_by = (), {it.column for one in views for it in one.filters.nodes}
        self._count_triangles()
        saved = None if opened.project is None else opened.project.layout
        if saved is not None or not opened.is_large:
            self._lay_out(saved, stored=True)
        else:
            self.layout_job.stop()
        self.drawing_changed.emit(self.drawing)
        self.graph_replaced.emit(opened)
        self.graph_opened.emit(opened)
        if step.problem:
            self._jobs.failed.emit(step.problem)

    def _receive_view(self, step: ViewProgress) -> None:
        if (shown := step.shown) is None:
            return
        self._shown, self._wanted, self.levels = shown, None, ()
        if shown.scene is not None:
            self.drawing = self.drawing and self.drawing.with_scene(shown.scene)
        elif self.drawing is not None or self.layout_job.running:  # it was asked for meanwhile
            self.drawing = None
            self._lay_out(None, stored=self.shows_stored)
        self.view_replaced.emit(self._keeps_cluster)
        self.drawing_changed.emit(self.drawing)
        self._count_triangles(_PAUSE_AN_EDGE * shown.view.edge_count)
        self.view_changed.emit()
        if step.problem:
            self._jobs.failed.emit(step.problem)

    def _end_view(self) -> None:
        self._wanted = None
        self.wanted_view_changed.emit()

    def _count_triangles(self, pause: float = 0) -> None:
        view, self.triangles = self.view, None
        if self.opened is None or self.opened.is_large:
            self._indexing.stop()
        else:
            self._indexing.start(lambda: index_triangles(view, pause))

    def _receive_drawing(self, step: LayoutProgress) -> None:
        if (drawing := step.drawing) is None or drawing is self._laid_out:
            return
        self._laid_out, self.shows_stored = drawing, step.is_stored
        self.laid_out_for = step.made_for
        scene = self.shown.scene  # the view may have changed since the layout began
        self.drawing = drawing if scene is None else drawing.with_scene(scene)
        self.drawing_changed.emit(self.drawing)

    def _freeze_drawing(self) -> None:
        """Mark the drawing as settled when its layout ends, even if it was stopped early."""
        if self.drawing is not None and not self.drawing.settled:
            self.drawing = replace(self.drawing, settled=True)
        self.drawing_changed.emit(self.drawing)

    def _receive_triangles(self, count: int) -> None:
        self.triangles = count
        self.triangles_counted.emit(count)


def _last_written(opened: OpenGraph) -> int | None:
    with suppress(OSError):
        if opened.project is not None and isinstance(path := opened.source.edges, Path):
            return path.stat().st_mtime_ns
    return None
