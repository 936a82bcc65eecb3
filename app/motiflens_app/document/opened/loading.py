"""The streams that read a graph, lay it out and count its triangles. They run on workers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from time import sleep

import numpy as np

from motiflens import Graph, InputError, Layout, Reading
from motiflens.graph import (
    Column,
    NodeTable,
    Recipe,
    View,
    generating,
    parse_filters,
    second_mode,
    view_of,
)
from motiflens.io import (
    ProjectFile,
    Unclear,
    add_node_table,
    limits,
    load_project,
    project_of,
    run_read,
)
from motiflens.io import opened as opened_file
from motiflens.layout import run_layout
from motiflens.motifs import TRIANGLE
from motiflens.runtime import Flags, Float32s, Int32s, finish, meanwhile, relay, silent
from motiflens_app.document.drawing.colouring import holds_classes
from motiflens_app.document.drawing.hidden_places import anchors_of
from motiflens_app.document.drawing.scene import Drawing, Scene
from motiflens_app.document.drawing.stored_positions import as_layout
from motiflens_app.document.opened.edge_columns import EdgeColumns
from motiflens_app.document.opened.shown_view import ShownView, build_view
from motiflens_app.document.source import GraphSource

_NAP = 0.02  # seconds
_SAMPLE = 3000  # cells by which an attribute is judged


@dataclass(frozen=True)
class OpenGraph:
    """A graph that has been read, with where it came from."""

    source: GraphSource
    graph: Graph  # as it was read. `Document.view` has the filters and weights.
    columns: EdgeColumns
    project: ProjectFile | None = None  # the saved state to restore with it
    second_mode: Flags | None = None  # in a two-mode graph, flags the nodes of the second kind
    adds_node_table: bool = False  # it is the graph before, with more attributes
    new_notes: tuple[str, ...] = ()  # on joining those
    classes: str | None = None  # the first attribute that holds classes, such as departments

    @property
    def unfiltered(self) -> View:
        return view_of(self.graph)

    @property
    def is_large(self) -> bool:
        """Whether it is too large to lay out or index unasked. Its clusters show in Focus."""
        return max(self.graph.edge_count, self.graph.node_count) >= limits.LARGE

    @property
    def nodes(self) -> NodeTable:
        return self.unfiltered.nodes

    @property
    def given_nodes(self) -> NodeTable:
        """Without the computed attributes, which must not be taken for names."""
        return self.unfiltered.dataset.nodes


@dataclass(frozen=True)
class LoadProgress:
    """A snapshot of opening. The last holds the graph, or a table that needs a preview."""

    progress: float
    opened: OpenGraph | None = None
    unclear: GraphSource | None = None
    shown: ShownView | None = None  # the view that it opens in
    problem: str = ""  # why that is not the view that was asked for


@dataclass(frozen=True)
class LayoutProgress:
    """A snapshot of a layout. `is_stored` says that the positions are the file's own."""

    progress: float
    drawing: Drawing | None
    is_stored: bool = False
    made_for: View | None = None  # None if the positions were given


def load_graph(
    source: GraphSource, check: Callable[[ProjectFile], object]
) -> Iterator[LoadProgress]:
    """Read or generate a graph. `check` raises InputError if its project is damaged."""
    try:
        for step in _steps(source):
            yield LoadProgress(step.progress)
    except Unclear:
        if not source.options.must_be_obvious:
            raise
        yield LoadProgress(1.0, unclear=source)
        return
    graph, project = step.graph, project_of(step)
    assert graph is not None
    if source.recovered_state is not None:
        with opened_file(source.recovered_state) as file:
            project = finish(load_project(file, view_of(graph)))
    if project is not None:
        check(project)
        source = replace(source, title=project.window["title"], credit=project.window["credit"])
    _ = graph.positions  # worked out here, not on the GUI thread
    kinds = yield from meanwhile(second_mode(view_of(graph)), LoadProgress(1.0))
    opened = OpenGraph(source, graph, EdgeColumns.of(view_of(graph).dataset), project, kinds)
    yield from open_in_view(opened, lambda: _first_view(opened))


def join_node_tables(
    opened: OpenGraph, view: View, paths: Sequence[Path]
) -> Iterator[LoadProgress | None]:
    """Add attributes to the open graph, and build this view of it again.

    As on the command line, only a first table can add nodes.
    """
    source, dataset = opened.source, opened.unfiltered.dataset
    is_bare = not (source.nodes or opened.given_nodes.attributes)
    for at, path in enumerate(paths):
        dataset = yield from silent(add_node_table(dataset, path, adds_nodes=is_bare and at == 0))
    graph = Graph(View(dataset))
    view_of(graph).annotate_like(view)
    _ = graph.positions
    if (is_bare or source.nodes) and not source.options.encoding:
        source = replace(source, nodes=(*source.nodes, *paths))
    else:
        source = replace(source, is_complete=False)
    notes = dataset.notes[len(opened.unfiltered.dataset.notes) :]
    kinds = yield from second_mode(view_of(graph))
    joined = replace(
        opened, source=source, graph=graph, second_mode=kinds, adds_node_table=True, new_notes=notes
    )
    yield from open_in_view(
        joined, lambda: joined.unfiltered.filtered(view.filters).weighted(view.weighting)
    )


def _first_view(opened: OpenGraph) -> View:
    """A project's own view, or else plain strengths as weights; with the command line's tests."""
    source, view = opened.source, opened.unfiltered
    if opened.project is not None:
        view = opened.project.view
    elif not opened.is_large:
        view = view.weighted(opened.columns.strength)
    if source.keep_edges or source.keep_nodes:
        view = view.filtered(
            parse_filters(view.dataset, source.keep_edges, source.keep_nodes, view.nodes)
        )
    return view


def open_in_view(opened: OpenGraph, view: Callable[[], View]) -> Iterator[LoadProgress]:
    """End opening by building the view. If that is refused, the graph opens as it was read."""
    problem = ""
    try:
        building = build_view(view(), with_scene=False)
        shown = yield from relay(building, lambda step: LoadProgress(step.progress))
    except InputError as error:
        shown = finish(build_view(opened.unfiltered, with_scene=False))
        problem = f"Opened without filters or weights. {error}"
    opened = replace(opened, classes=_first_with_classes(opened))
    yield LoadProgress(1.0, opened, shown=shown, problem=problem)


def _first_with_classes(opened: OpenGraph) -> str | None:
    columns, step = opened.given_nodes.columns, 1 + len(opened.nodes) // _SAMPLE
    for name in dict.fromkeys(filter(None, [opened.source.colour_by, *columns])):
        if holds_classes(Column.of(columns[name].text.gather_every(step))):
            return str(name)
    return None


def _steps(source: GraphSource) -> Iterator[Reading]:
    if isinstance(source.edges, Recipe):
        dataset = yield from relay(generating(source.edges), Reading)
        yield Reading(1.0, Graph(View(dataset)))
    else:
        yield from run_read(source.edges, source.nodes, source.options)


def lay_out_graph(
    view: View, saved: Float32s | None, stored: bool, random_seed: int, levels: Sequence[Int32s]
) -> Iterator[LayoutProgress | None]:
    """Draw the view at the `saved` positions, else at the file's if `stored`, else anew."""
    view.require_memory("Drawing this graph", 120, 500)
    scene, shown = Scene.of(view), Layout(None, 0.0)
    own = as_layout(view.nodes.positions) if stored else None
    if (ready := own if saved is None else saved) is not None:
        is_stored = own is not None and np.array_equal(ready, own)
        yield LayoutProgress(1.0, Drawing.of(scene, ready, settled=True), is_stored)
        return
    laid_out = view if view.present_count else view.unfiltered  # ready for when the filter goes
    drawing, anchors = None, (yield from anchors_of(laid_out))
    for step in run_layout(laid_out, random_seed, levels):
        if step.positions is not shown.positions and step.positions is not None:
            positions = step.positions if anchors is None else anchors.place(step.positions)
            drawing = Drawing.of(scene, positions, settled=step.final)
        yield None if step is shown else LayoutProgress(step.progress, drawing, made_for=laid_out)
        shown = step


def resting(
    layout: Iterator[LayoutProgress | None], must_wait: Callable[[], bool]
) -> Iterator[LayoutProgress | None]:
    """The same layout, but one that has a picture and is not settled goes on only if it may."""
    for step in layout:
        yield step
        while step and step.drawing and not step.drawing.settled and must_wait():
            sleep(_NAP)
            yield None


def index_triangles(view: View, pause: float) -> Iterator[int | None]:
    """Build the index that queries use, and yield the number of triangles at the end."""
    for _ in range(int(pause / _NAP)):
        sleep(_NAP)
        yield None
    for one in dict.fromkeys([view, view.plain]):
        index = TRIANGLE.index(one)
        for _ in index.complete():
            yield None
    yield finish(index.count())
