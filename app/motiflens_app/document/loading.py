"""The streams that read a graph, lay it out and count its triangles. They run on workers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from motiflens import Graph, Layout, Reading, stream_layout
from motiflens.graph import Adjacency, NodeTable, Recipe, View, generating, view_of
from motiflens.io import ProjectFile, Unclear, limits, load_project, project_of, run_read
from motiflens.io import opened as opened_file
from motiflens.motifs import TRIANGLE
from motiflens.runtime import Float32s, Int32s, finish, relay
from motiflens_app.document.scene import Drawing, Scene
from motiflens_app.document.source import Source
from motiflens_app.document.stored_positions import as_layout

_HUBS = 100


@dataclass(frozen=True)
class OpenGraph:
    """A graph that has been read, with where it came from."""

    source: Source
    graph: Graph
    hubs: Int32s  # the best-connected nodes, somewhere to start
    project: ProjectFile | None = None  # the saved state to restore with it
    adds_node_table: bool = False  # it is the graph before, with more attributes

    @property
    def view(self) -> View:
        return view_of(self.graph)

    @property
    def adjacency(self) -> Adjacency:
        return self.view.adjacency

    @property
    def is_large(self) -> bool:
        """Whether it is too large to lay out or index unasked. Its clusters show in Focus."""
        return max(self.graph.edge_count, self.graph.node_count) >= limits.LARGE

    @property
    def nodes(self) -> NodeTable:
        return self.view.nodes


@dataclass(frozen=True)
class LoadProgress:
    """A snapshot of opening. The last holds the graph, or a table that needs a preview."""

    progress: float
    opened: OpenGraph | None = None
    unclear: Source | None = None


@dataclass(frozen=True)
class LayoutProgress:
    """A snapshot of a layout. `is_stored` says that the positions are the file's own."""

    progress: float
    drawing: Drawing | None
    is_stored: bool = False


def load_graph(source: Source, check: Callable[[ProjectFile], object]) -> Iterator[LoadProgress]:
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
    yield LoadProgress(1.0, OpenGraph(source, graph, _hubs(view_of(graph).adjacency), project))


def _hubs(adjacency: Adjacency) -> Int32s:
    degrees = adjacency.degrees()
    place = max(len(degrees) - _HUBS, 0)
    high = np.flatnonzero(degrees >= np.partition(degrees, place)[place])
    return high[np.argsort(-degrees[high], kind="stable")[:_HUBS]].astype(np.int32)


def _steps(source: Source) -> Iterator[Reading]:
    if isinstance(source.edges, Recipe):
        dataset = yield from relay(generating(source.edges), Reading)
        yield Reading(1.0, Graph(View(dataset)))
    else:
        yield from run_read(source.edges, source.nodes, source.options)


def lay_out_graph(
    graph: Graph, saved: Float32s | None, stored: bool, random_seed: int
) -> Iterator[LayoutProgress | None]:
    """Draw the graph at the `saved` positions, else at the file's if `stored`, else anew."""
    view_of(graph).require_memory("Drawing this graph", 120, 500)
    scene, shown = Scene.of(view_of(graph).adjacency), Layout(None, 0.0)
    own = as_layout(graph.positions) if stored else None
    if (ready := own if saved is None else saved) is not None:
        is_stored = own is not None and np.array_equal(ready, own)
        yield LayoutProgress(1.0, Drawing.of(scene, ready, settled=True), is_stored)
        return
    drawing = None
    for step in stream_layout(graph, random_seed=random_seed):
        if step.positions is not shown.positions and step.positions is not None:
            drawing = Drawing.of(scene, step.positions, settled=step.final)
        yield None if step is shown else LayoutProgress(step.progress, drawing)
        shown = step


def index_triangles(graph: Graph) -> Iterator[int | None]:
    """Build the triangle index, and yield the number of triangles at the end."""
    index = TRIANGLE.index(view_of(graph))
    for _ in index.complete():
        yield None
    yield finish(index.count())
