"""The open graph, and its layout."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Graph, Layout, Reading, stream_layout, stream_read
from motiflens._adjacency import Adjacency
from motiflens._arrays import Int32s
from motiflens._lfr import Recipe, generating
from motiflens._nodes import NodeTable
from motiflens._streams import relay
from motiflens.motifs._index import motif_index
from motiflens_app.jobs import Jobs, Lane
from motiflens_app.model.scene import Picture, Scene
from motiflens_app.samples import Source

_HUBS = 100


@dataclass(frozen=True)
class Opened:
    source: Source
    graph: Graph
    hubs: Int32s  # the best-connected nodes, somewhere to start

    @property
    def adjacency(self) -> Adjacency:
        return self.graph._adjacency

    @property
    def nodes(self) -> NodeTable:
        return self.graph._nodes


@dataclass(frozen=True)
class _Opening:
    progress: float
    opened: Opened | None = None


@dataclass(frozen=True)
class _Arranging:
    progress: float
    picture: Picture | None


class Document(QObject):
    """A failed or cancelled `open` leaves the open graph as it was."""

    changed = Signal()
    picture_changed = Signal()
    indexed = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.opened: Opened | None = None
        self.picture: Picture | None = None
        self.triangles: int | None = None
        self.loading = Lane(jobs, self._take_opening)
        self.layout = Lane(jobs, self._take_picture, self._freeze_picture)
        self._indexing = Lane(jobs, self._take_triangles)
        self._layout_seed = 0

    def open(self, source: Source) -> None:
        self.loading.start(lambda: _open(source), f"Opening {source.title}")

    def lay_out_again(self) -> None:
        self._lay_out(self._layout_seed + 1)

    def _lay_out(self, random_seed: int) -> None:
        if (opened := self.opened) is not None:
            self._layout_seed = random_seed
            self.layout.start(lambda: _arrange(opened.graph, random_seed), "Laying out")

    def _take_opening(self, step: _Opening) -> None:
        if (opened := step.opened) is None:
            return
        self.opened, self.picture, self.triangles = opened, None, None
        self._indexing.start(lambda: _count_triangles(opened.graph))
        self._lay_out(0)
        self.picture_changed.emit()
        self.changed.emit()

    def _take_picture(self, step: _Arranging) -> None:
        if step.picture is not self.picture and step.picture is not None:
            self.picture = step.picture
            self.picture_changed.emit()

    def _freeze_picture(self) -> None:
        """A stopped layout is as settled as it will get."""
        if self.picture is not None and not self.picture.settled:
            self.picture = replace(self.picture, settled=True)
        self.picture_changed.emit()

    def _take_triangles(self, count: int) -> None:
        self.triangles = count
        self.indexed.emit()


def _open(source: Source) -> Iterator[_Opening]:
    for step in _steps(source):
        if step.graph is None:
            yield _Opening(step.progress)
        else:
            hubs = np.argsort(-step.graph._adjacency.degrees(), kind="stable")[:_HUBS]
            yield _Opening(1.0, Opened(source, step.graph, hubs.astype(np.int32)))


def _steps(source: Source) -> Iterator[Reading]:
    if isinstance(source.edges, Recipe):
        yield Reading(1.0, (yield from relay(generating(source.edges), Reading)))
    else:
        yield from stream_read(source.edges, nodes=source.nodes, header=source.header)


def _arrange(graph: Graph, random_seed: int) -> Iterator[_Arranging | None]:
    scene, shown = Scene.of(graph._adjacency), Layout(None, 0.0)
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
