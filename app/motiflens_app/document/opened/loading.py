"""The streams that read a graph and add node tables to it. They run on workers."""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path
from typing import Any

from motiflens import Graph, InputError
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
    Reading,
    Unclear,
    add_node_table,
    limits,
    load_project,
    project_of,
    reading_sets,
    run_read,
)
from motiflens.io import opened as opened_file
from motiflens.results import Cover
from motiflens.runtime import Flags, finish, relay, silent
from motiflens_app.document.drawing.colouring import holds_classes
from motiflens_app.document.graph_source import FileStamp, GraphSource
from motiflens_app.document.opened.edge_columns import EdgeColumns
from motiflens_app.document.opened.shown_view import ShownView, build_view

_SAMPLE = 3000  # cells by which an attribute is judged


@dataclass(frozen=True, eq=False)
class OpenGraph:
    """A graph that has been read, with where it came from."""

    source: GraphSource
    graph: Graph  # as it was read. `Document.view` has the filters, weights and computed columns.
    columns: EdgeColumns
    second_mode: Flags | None  # in a two-mode graph, flags the nodes of the second kind
    classes: str | None  # the first attribute that holds classes, such as departments
    stamps: tuple[FileStamp, ...]  # of its files when they were read, the edges' first

    @property
    def unfiltered(self) -> View:
        return view_of(self.graph)

    @property
    def is_large(self) -> bool:
        """Whether it is too large to lay out or index unasked. Its clusters show in Focus."""
        return max(self.graph.edge_count, self.graph.node_count) >= limits.LARGE

    @property
    def nodes(self) -> NodeTable:
        """The nodes with the attributes that the files gave."""
        return self.unfiltered.nodes


class Occasion(Enum):
    """Why a graph takes the place of the open one."""

    NEW = auto()
    PROJECT = auto()
    NODE_TABLE = auto()
    UNDO = auto()  # of adding a node table, or the redoing of that


@dataclass(frozen=True)
class Arrival:
    """A graph that is ready to take the place of the open one."""

    occasion: Occasion
    opened: OpenGraph
    shown: ShownView  # the view that it opens in
    session: Any = None  # a project's, which is checked already, or the one to go back to
    sets: tuple[Cover, ...] = ()  # from the files of sets that were opened with it
    problem: str = ""  # what could not be done as it was asked for


@dataclass(frozen=True)
class LoadProgress:
    """A snapshot of opening. The last holds the graph, or a table that needs a preview."""

    progress: float
    arrival: Arrival | None = None
    unclear: GraphSource | None = None


def load_graph(
    source: GraphSource, read_session: Callable[[ProjectFile], Any]
) -> Iterator[LoadProgress | None]:
    """Read or generate a graph. `read_session` raises InputError if its project is damaged."""
    files = [it for it in (source.edges, *source.nodes) if isinstance(it, Path)]
    stamps = tuple(map(FileStamp.of, files))
    try:
        for step in _steps(source):
            yield LoadProgress(step.progress)
    except Unclear:
        if not source.options.must_be_obvious:
            raise
        yield LoadProgress(1.0, unclear=source)
        return
    assert step.graph is not None
    root, project, session = view_of(step.graph).with_columns(()), project_of(step), None
    if source.recovered_state is not None:
        with opened_file(source.recovered_state) as file:
            project = finish(load_project(file, root))
    if project is not None:
        session = read_session(project)
        source = replace(source, title=session.title, credit=session.credit)
    opened = yield from _examined(source, root, EdgeColumns.of(root.dataset), stamps)
    occasion = Occasion.NEW if project is None else Occasion.PROJECT
    arrival = yield from _arrival(occasion, opened, lambda: _first_view(opened, project))
    sets, problems = [], [arrival.problem]
    for path in source.sets:
        try:
            sets.append((yield from reading_sets(opened.nodes, path)))
        except InputError as error:
            problems.append(str(error))
    problem = " ".join(filter(None, problems))
    yield LoadProgress(1.0, replace(arrival, session=session, sets=tuple(sets), problem=problem))


def join_node_tables(
    opened: OpenGraph, view: View, paths: Sequence[Path]
) -> Iterator[LoadProgress | None]:
    """Add attributes to the open graph, and build this view of it again.

    As on the command line, only a first table can add nodes.
    """
    source, dataset = opened.source, opened.unfiltered.dataset
    stamps = (*opened.stamps, *map(FileStamp.of, paths))
    is_bare = not (source.nodes or opened.nodes.attributes)
    for at, path in enumerate(paths):
        dataset = yield from silent(add_node_table(dataset, path, adds_nodes=is_bare and at == 0))
    if (is_bare or source.nodes) and not source.options.encoding:
        source = replace(source, nodes=(*source.nodes, *paths))
    else:
        source = replace(source, is_complete=False)
    joined = yield from _examined(source, View(dataset), opened.columns, stamps)
    arriving = _arrival(
        Occasion.NODE_TABLE, joined, lambda: ProjectFile(view).on(joined.unfiltered).view
    )
    yield LoadProgress(1.0, (yield from arriving))


def return_to(opened: OpenGraph, view: View, session: Any) -> Iterator[LoadProgress | None]:
    """Get a graph ready again that was open before a node table was added or taken back."""
    arrival = yield from _arrival(Occasion.UNDO, opened, lambda: view)
    yield LoadProgress(1.0, replace(arrival, session=session))


def _steps(source: GraphSource) -> Iterator[Reading]:
    if isinstance(source.edges, Recipe):
        dataset = yield from relay(generating(source.edges), Reading)
        yield Reading(1.0, Graph(View(dataset)))
    else:
        yield from run_read(source.edges, source.nodes, source.options)


def _examined(
    source: GraphSource, root: View, columns: EdgeColumns, stamps: tuple[FileStamp, ...]
) -> Generator[None, None, OpenGraph]:
    """Work out here all that the GUI thread will ask about the graph."""
    graph = Graph(root)
    _ = graph.positions
    kinds = yield from second_mode(root)
    classes = _first_with_classes(root.nodes, source.colour_by)
    return OpenGraph(source, graph, columns, kinds, classes, stamps)


def _first_with_classes(nodes: NodeTable, preferred: str | None) -> str | None:
    step = 1 + len(nodes) // _SAMPLE
    for name in dict.fromkeys(filter(None, [preferred, *nodes.columns])):
        if holds_classes(Column.of(nodes.columns[name].text.gather_every(step))):
            return str(name)
    return None


def _first_view(opened: OpenGraph, project: ProjectFile | None) -> View:
    """Take a project's own view, or else weigh by a plain strength. Add the source's filters."""
    source, view = opened.source, opened.unfiltered
    if project is not None:
        view = project.view
    elif not opened.is_large:
        view = view.weighted(opened.columns.strength)
    if source.keep_edges or source.keep_nodes:
        view = view.filtered(
            parse_filters(view.dataset, source.keep_edges, source.keep_nodes, view.nodes)
        )
    return view


def _arrival(
    occasion: Occasion, opened: OpenGraph, view: Callable[[], View]
) -> Generator[LoadProgress, None, Arrival]:
    """Build the view to open in. If that is refused, the graph opens as it was read."""
    try:
        building = build_view(view(), with_scene=False)
        shown = yield from relay(building, lambda step: LoadProgress(step.progress))
    except InputError as error:
        shown = finish(build_view(opened.unfiltered, with_scene=False))
        return Arrival(
            occasion, opened, shown, problem=f"Opened without filters or weights. {error}"
        )
    return Arrival(occasion, opened, shown)
