"""Focus: the current cluster and its closest neighbours, with a layout of their own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from PySide6.QtCore import QObject, QTimer, Signal

from motiflens import Graph, stream_layout
from motiflens.graph import (
    Dataset,
    EdgeData,
    NodeTable,
    View,
    Weighting,
    assemble,
    build_adjacency,
    edge_weights,
)
from motiflens.results import sweep_of
from motiflens.runtime import Float32s, Int32s, frozen
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.document import Document
from motiflens_app.document.kept import KeptClusters
from motiflens_app.document.preferences import Preferences
from motiflens_app.document.scene import Drawing, Scene
from motiflens_app.jobs.runner import Job, JobRunner

_SMALLEST_RIM = 60
_LARGEST_RIM = 400
_MOST_MEMBERS = 20_000  # in a large graph, a cluster with more gets no Focus
_CATCH_UP_MS = 350  # while the cluster keeps changing, Focus follows at this pace


@dataclass(frozen=True)
class Closeup:
    """The drawing that Focus shows."""

    drawing: Drawing
    members: Int32s  # ascending
    wider: int  # the further nodes of a wider rung, which are drawn too
    neighbours: int  # all outside those; the drawing may hold only the closest


class Focus(QObject):
    """Lays out a closeup of the current cluster while one is `wanted`, and keeps it up to date."""

    wanted_changed = Signal(bool)
    closeup_changed = Signal(object)  # the Closeup, or None

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        current: CurrentCluster,
        kept: KeptClusters,
        preferences: Preferences,
    ) -> None:
        super().__init__(jobs)
        self._document, self._current, self._kept = document, current, kept
        self.wanted = False
        self.is_undecided = False  # whether this cluster may still get Focus automatically
        self._preferences = preferences
        self.closeup: Closeup | None = None
        self._job = Job(jobs, self._receive)
        self._asked_for: Int32s | None = None
        self._timer = QTimer(self, singleShot=True, interval=_CATCH_UP_MS)
        self._timer.timeout.connect(self._rebuild)
        self._was_running = False
        current.chosen.connect(self._reconsider)
        current.cluster_changed.connect(self._follow)
        current.status_changed.connect(self._follow)
        kept.edited.connect(self._follow)
        document.view_changed.connect(self._follow_view)

    def want(self, wanted: bool) -> None:
        wanted = wanted and not self._current.is_empty
        if wanted == self.wanted:
            return
        self.wanted = wanted
        if not wanted:
            self._timer.stop()
            self._job.stop()
            self.closeup = self._asked_for = None
            self.closeup_changed.emit(None)
        self.wanted_changed.emit(wanted)
        self._was_running = True
        self._follow()

    def decide(self, wanted: bool) -> None:
        """Enter or leave Focus, and make no automatic choice for this cluster any more."""
        self.is_undecided = False
        self.want(wanted)

    @property
    def automatic(self) -> bool:
        return self._preferences.get("automatic_focus", True)

    def set_automatic(self, automatic: bool) -> None:
        self._preferences.put("automatic_focus", automatic)

    @property
    def members(self) -> Int32s:
        """What to look at: the current cluster, and the modules that are drawn with it."""
        return np.concatenate([self._current.members, *(it.members for it in self._kept.modules)])

    def rearrange(self, drawing: Drawing) -> None:
        if self.closeup is not None:
            self._receive(replace(self.closeup, drawing=drawing))

    def _follow_view(self) -> None:
        self._asked_for, self._was_running = None, True
        self._job.stop()
        self._follow()

    def _reconsider(self) -> None:
        self.is_undecided = True

    def _follow(self) -> None:
        running = self._current.job.running
        just_ended, self._was_running = self._was_running and not running, running
        if self._current.is_empty:
            self.want(False)
        elif self.wanted and just_ended:
            self._rebuild()
        elif self.wanted and not self._timer.isActive():
            self._timer.start()

    def _rebuild(self) -> None:
        self._timer.stop()
        opened, before = self._document.opened, self.closeup
        if opened is None or self._current.cluster is None:
            return
        view = self._document.view
        members = np.unique(self._document.shown.visible(self.members))
        if len(members) == 0 or (opened.is_large and len(members) > _MOST_MEMBERS):
            self.want(False)
        elif self._asked_for is None or not np.array_equal(members, self._asked_for):
            self._asked_for = members
            wider = np.setdiff1d(self._document.shown.visible(self._wider_rung()), members)
            self._job.start(lambda: _lay_out_closeup(view, members, wider, before))

    def _wider_rung(self) -> Int32s:
        """The members of the widest rung that would not dwarf the cluster."""
        current = self._current
        most = _rim_size(len(current.members)) + len(current.members)
        sizes = [size for size in current.rungs if size <= most and not self._kept.modules]
        assert current.cluster is not None
        return sweep_of(current.cluster).nodes[: max(sizes, default=0)]

    def _receive(self, closeup: Closeup) -> None:
        self.closeup = closeup
        self.closeup_changed.emit(closeup)


def _rim_size(member_count: int) -> int:
    return min(max(2 * member_count, _SMALLEST_RIM), _LARGEST_RIM)


def _lay_out_closeup(
    view: View, members: Int32s, wider: Int32s, before: Closeup | None
) -> Iterator[Closeup | None]:
    whole = view.adjacency
    around, links = np.unique(whole.neighbours[whole.arcs(members)], return_counts=True)
    inside = np.union1d(members, wider)
    outside = ~np.isin(around, inside)
    around, links = around[outside], links[outside]
    most = max(_rim_size(len(members)) - len(wider), _SMALLEST_RIM // 2)
    rim = around[np.lexsort((whole.degrees(around), -links))[:most]]
    nodes = np.union1d(inside, rim).astype(np.int32)
    part = _on_its_own(view, nodes)
    for step in stream_layout(Graph(part)):
        laid_out = step.positions
        yield None
    assert laid_out is not None
    positions = _rotated(laid_out, nodes, before.drawing if before else None)
    drawing = Drawing.of(Scene.of(part, nodes), positions, settled=True)
    yield Closeup(drawing, members, len(wider), len(around))


def _on_its_own(view: View, nodes: Int32s) -> View:
    """These ascending nodes as a dataset of their own, with the view's edges and weights."""
    tails, heads = view.adjacency.edges_among(nodes)
    table = NodeTable(view.nodes.ids.gather(nodes))
    if len(view.weights) == 0 or len(tails) == 0:
        return View(Dataset(build_adjacency(len(nodes), tails, heads), table))
    weights = pl.Series(edge_weights(view, nodes[tails], nodes[heads])).cast(pl.String)
    dataset = assemble(table, tails, heads, EdgeData({"weight": weights}))
    return View(dataset, weighting=Weighting("weight"))


def _rotated(positions: Float32s, nodes: Int32s, before: Drawing | None) -> Float32s:
    """Rotate a layout so that nodes stay near where they were or, failing that, to lie wide."""
    centred = positions - positions.mean(axis=0)
    shared = np.isin(nodes, before.scene.nodes if before else [])
    if before is not None and 2 * shared.sum() > len(nodes):
        earlier = before.positions[before.scene.places(nodes[shared])]
        left, _, right = np.linalg.svd(centred[shared].T @ (earlier - earlier.mean(axis=0)))
        rotation = left @ right
    else:
        rotation = np.linalg.eigh(centred.T @ centred)[1][:, ::-1]
    return frozen(np.ascontiguousarray(centred @ rotation, np.float32))
