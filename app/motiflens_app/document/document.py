"""The open graph, and its layout."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Graph, Layout, Reading, stream_layout
from motiflens._adjacency import Adjacency
from motiflens._arrays import Float32s, Int32s
from motiflens._lfr import Recipe, generating
from motiflens._nodes import NodeTable
from motiflens._streams import finish, relay, silent
from motiflens.io import _limits as limits
from motiflens.io._options import Unclear
from motiflens.io._read import add_node_table, run_read
from motiflens.io._source import opened as opened_file
from motiflens.io.project._project import Project, load_project
from motiflens.motifs._index import motif_index
from motiflens_app.document.scene import Picture, Scene
from motiflens_app.document.source import Source
from motiflens_app.document.stored_positions import as_layout
from motiflens_app.jobs.runner import Jobs, Lane

_HUBS = 100


@dataclass(frozen=True)
class Opened:
    source: Source
    graph: Graph
    hubs: Int32s  # the best-connected nodes, somewhere to start
    project: Project | None = None  # the work that comes with it
    continues: bool = False  # it is the graph before, with a node table

    @property
    def adjacency(self) -> Adjacency:
        return self.graph._adjacency

    @property
    def is_large(self) -> bool:
        """Then nothing passes over the whole graph unasked: it is seen through Focus."""
        return max(self.graph.edge_count, self.graph.node_count) >= limits.LARGE

    @property
    def nodes(self) -> NodeTable:
        return self.graph._nodes


@dataclass(frozen=True)
class _Opening:
    progress: float
    opened: Opened | None = None
    unclear: Source | None = None


@dataclass(frozen=True)
class _Arranging:
    progress: float
    picture: Picture | None
    is_stored: bool = False


class Document(QObject):
    """A failed or cancelled `open` leaves the open graph as it was."""

    leaving = Signal()  # the open graph is about to be replaced
    changed = Signal()
    picture_changed = Signal()
    moved = Signal()
    indexed = Signal()
    unclear = Signal(Source)  # a table that the user should see first

    def __init__(
        self,
        jobs: Jobs,
        snapshot: Callable[[], Project | None],
        check: Callable[[Project], object],
    ) -> None:
        """`snapshot` gives the present work; `check` raises InputError for a project's bad work."""
        super().__init__(jobs)
        self._snapshot, self._check = snapshot, check
        self.opened: Opened | None = None
        self.picture: Picture | None = None
        self.shows_stored = False  # the positions that the file came with
        self.moves = 0  # times that the user has dragged nodes
        self.triangles: int | None = None
        self.may_replace: Callable[[Callable[[], None]], None] = lambda go_on: go_on()
        self.loading = Lane(jobs, self._take_opening)
        self.layout = Lane(jobs, self._take_picture, self._freeze_picture)
        self._indexing = Lane(jobs, self._take_triangles)
        self._layout_seed = 0

    def open(self, source: Source) -> None:
        self.loading.start(lambda: _open(source, self._check), f"Opening {source.title}")

    def add_node_table(self, path: Path) -> None:
        """All work is kept."""
        if (opened := self.opened) is None:
            return

        def add() -> Iterator[_Opening | None]:
            graph = yield from silent(add_node_table(opened.graph, path))
            _ = graph.positions
            before = opened.source
            is_first = not (before.nodes or before.options.encoding or opened.graph.attribute_names)
            source = replace(before, nodes=path) if is_first else replace(before, is_whole=False)
            yield _Opening(1.0, replace(opened, source=source, graph=graph, continues=True))

        self.loading.start(add, f"Reading {path.name}")

    def lay_out_again(self) -> None:
        self._layout_seed += not self.shows_stored
        self._lay_out(None, stored=False)

    def use_stored_positions(self) -> None:
        self._lay_out(None, stored=True)

    def rearrange(self, picture: Picture) -> None:
        self.layout.stop()
        self.picture, self.shows_stored = picture, False
        self.picture_changed.emit()

    def count_move(self) -> None:
        self.moves += 1
        self.moved.emit()

    def _lay_out(self, saved: Float32s | None, *, stored: bool) -> None:
        if (opened := self.opened) is not None:
            seed = self._layout_seed
            self.layout.start(lambda: _arrange(opened.graph, saved, stored, seed), "Laying out")

    def _take_opening(self, step: _Opening) -> None:
        if step.unclear is not None:
            self.unclear.emit(step.unclear)
        elif (opened := step.opened) is not None and not opened.continues:
            self._ask_to_replace(opened)
        elif opened is not None and (project := self._snapshot()) is not None:
            stored, before = opened.graph.positions, project.graph.positions
            if stored is not None and (before is None or not np.array_equal(stored, before)):
                project = replace(project, layout=None)
            self._replace(replace(opened, project=project.on(opened.graph)))

    def _ask_to_replace(self, opened: Opened) -> None:
        """The user may answer by saving over the very project that was just read."""
        read_at = _last_written(opened)

        def go_on() -> None:
            if _last_written(opened) == read_at:
                self._replace(opened)
            else:
                self.open(opened.source)

        self.may_replace(go_on)

    def _replace(self, opened: Opened) -> None:
        self.leaving.emit()
        self.opened, self.picture, self.triangles, self._layout_seed = opened, None, None, 0
        self.moves = 0
        if opened.is_large:
            self._indexing.stop()
            self.layout.stop()
        else:
            self._indexing.start(lambda: _count_triangles(opened.graph))
        saved = None if opened.project is None else opened.project.layout
        if saved is not None or not opened.is_large:
            self._lay_out(saved, stored=True)
        self.picture_changed.emit()
        self.changed.emit()

    def _take_picture(self, step: _Arranging) -> None:
        if step.picture is not self.picture and step.picture is not None:
            self.picture, self.shows_stored = step.picture, step.is_stored
            self.picture_changed.emit()

    def _freeze_picture(self) -> None:
        """A stopped layout is as settled as it will get."""
        if self.picture is not None and not self.picture.settled:
            self.picture = replace(self.picture, settled=True)
        self.picture_changed.emit()

    def _take_triangles(self, count: int) -> None:
        self.triangles = count
        self.indexed.emit()


def _last_written(opened: Opened) -> int | None:
    with suppress(OSError):
        if opened.project is not None and isinstance(path := opened.source.edges, Path):
            return path.stat().st_mtime_ns
    return None


def _open(source: Source, check: Callable[[Project], object]) -> Iterator[_Opening]:
    try:
        for step in _steps(source):
            yield _Opening(step.progress)
    except Unclear:
        if not source.options.must_be_obvious:
            raise
        yield _Opening(1.0, unclear=source)
        return
    graph, project = step.graph, step._project
    assert graph is not None
    if source.work is not None:
        with opened_file(source.work) as file:
            project = finish(load_project(file, graph))
    if project is not None:
        check(project)
        source = replace(source, title=project.window["title"], credit=project.window["credit"])
    _ = graph.positions  # worked out here, not on the GUI thread
    yield _Opening(1.0, Opened(source, graph, _hubs(graph._adjacency), project))


def _hubs(adjacency: Adjacency) -> Int32s:
    degrees = adjacency.degrees()
    place = max(len(degrees) - _HUBS, 0)
    high = np.flatnonzero(degrees >= np.partition(degrees, place)[place])
    return high[np.argsort(-degrees[high], kind="stable")[:_HUBS]].astype(np.int32)


def _steps(source: Source) -> Iterator[Reading]:
    if isinstance(source.edges, Recipe):
        yield Reading(1.0, (yield from relay(generating(source.edges), Reading)))
    else:
        yield from run_read(source.edges, source.nodes, source.options)


def _arrange(
    graph: Graph, saved: Float32s | None, stored: bool, random_seed: int
) -> Iterator[_Arranging | None]:
    """As it was saved; or else by the stored positions, if wanted and of use; or else anew."""
    graph._require_memory("Drawing this graph", 120, 500)
    scene, shown = Scene.of(graph._adjacency), Layout(None, 0.0)
    own = as_layout(graph.positions) if stored else None
    if (ready := own if saved is None else saved) is not None:
        is_stored = own is not None and np.array_equal(ready, own)
        yield _Arranging(1.0, Picture.of(scene, ready, settled=True), is_stored)
        return
    picture = None
    for step in stream_layout(graph, random_seed=random_seed):
        if step.positions is not shown.positions and step.positions is not None:
            picture = Picture.of(scene, step.positions, settled=step.final)
        yield None if step is shown else _Arranging(step.progress, picture)
        shown = step


def _count_triangles(graph: Graph) -> Iterator[int | None]:
    index = motif_index(graph, 3)
    for _ in index.complete():
        yield None
    yield index.tally.volume // 3
