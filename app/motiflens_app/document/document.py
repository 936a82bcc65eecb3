"""The open graph and its drawing."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Graph
from motiflens.graph import View
from motiflens.io import ProjectFile, add_node_table
from motiflens.runtime import Float32s, silent
from motiflens_app.document.loading import (
    LayoutProgress,
    LoadProgress,
    OpenGraph,
    index_triangles,
    lay_out_graph,
    load_graph,
)
from motiflens_app.document.scene import Drawing
from motiflens_app.document.source import Source
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class Document(QObject):
    """Opens graphs and lays them out. A failed or cancelled `open` changes nothing."""

    graph_closing = Signal()  # the open graph is about to be replaced
    graph_replaced = Signal(OpenGraph)  # models now drop what they hold of the graph before
    graph_opened = Signal(OpenGraph)  # all models have done so; views can show the new graph
    drawing_changed = Signal(object)  # the Drawing, or None
    nodes_moved = Signal()
    triangles_counted = Signal(object)  # their number, which may not fit Qt's int
    preview_needed = Signal(Source)  # the user should check this table's columns first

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
        self._layout_seed = 0

    def open(self, source: Source) -> None:
        self.open_job.start(lambda: load_graph(source, self._check), f"Opening {source.title}")

    def add_node_table(self, path: Path) -> None:
        """Add attributes from a file. Clusters and settings carry over to the new graph."""
        if (opened := self.opened) is None:
            return

        def add() -> Iterator[LoadProgress | None]:
            graph = Graph(View((yield from silent(add_node_table(opened.view.dataset, path)))))
            _ = graph.positions
            before = opened.source
            is_first = not (before.nodes or before.options.encoding or opened.graph.attribute_names)
            source = replace(before, nodes=path) if is_first else replace(before, is_complete=False)
            yield LoadProgress(
                1.0, replace(opened, source=source, graph=graph, adds_node_table=True)
            )

        self.open_job.start(add, f"Reading {path.name}")

    def lay_out_again(self) -> None:
        self._layout_seed += not self.shows_stored
        self._lay_out(None, stored=False)

    def use_stored_positions(self) -> None:
        self._lay_out(None, stored=True)

    def rearrange(self, drawing: Drawing) -> None:
        """Show a drawing in which the user has moved nodes."""
        self.layout_job.stop()
        self.drawing, self.shows_stored = drawing, False
        self.drawing_changed.emit(self.drawing)

    def count_move(self) -> None:
        self.moves += 1
        self.nodes_moved.emit()

    def _lay_out(self, saved: Float32s | None, *, stored: bool) -> None:
        if (opened := self.opened) is not None:
            seed = self._layout_seed
            self.layout_job.start(
                lambda: lay_out_graph(opened.graph, saved, stored, seed), "Laying out"
            )

    def _receive_opening(self, step: LoadProgress) -> None:
        if step.unclear is not None:
            self.preview_needed.emit(step.unclear)
        elif (opened := step.opened) is not None and not opened.adds_node_table:
            self._ask_to_replace(opened)
        elif opened is not None and (project := self._snapshot()) is not None:
            stored, before = opened.nodes.positions, project.view.nodes.positions
            if stored is not None and (before is None or not np.array_equal(stored, before)):
                project = replace(project, layout=None)
            self._replace(replace(opened, project=project.on(opened.view)))

    def _ask_to_replace(self, opened: OpenGraph) -> None:
        """Replace the graph once the user agrees.

        The user may answer by saving over the project that was just read. It is then read again.
        """
        read_at = _last_written(opened)

        def go_on() -> None:
            if _last_written(opened) == read_at:
                self._replace(opened)
            else:
                self.open(opened.source)

        self.may_replace(go_on)

    def _replace(self, opened: OpenGraph) -> None:
        self.graph_closing.emit()
        self.opened, self.drawing, self.triangles, self._layout_seed = opened, None, None, 0
        self.moves = 0
        if opened.is_large:
            self._indexing.stop()
            self.layout_job.stop()
        else:
            self._indexing.start(lambda: index_triangles(opened.graph))
        saved = None if opened.project is None else opened.project.layout
        if saved is not None or not opened.is_large:
            self._lay_out(saved, stored=True)
        self.drawing_changed.emit(self.drawing)
        self.graph_replaced.emit(opened)
        self.graph_opened.emit(opened)

    def _receive_drawing(self, step: LayoutProgress) -> None:
        if step.drawing is not self.drawing and step.drawing is not None:
            self.drawing, self.shows_stored = step.drawing, step.is_stored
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
