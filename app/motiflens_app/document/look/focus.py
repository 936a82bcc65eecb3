"""Focus: the current cluster and its closest neighbours, with a layout of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from motiflens import Graph, stream_layout
from motiflens.graph import (
    View,
    on_its_own,
)
from motiflens.results import sweep_of
from motiflens.runtime import Float32s, Int32s, Int64s, distinct
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.drawing.scene import Drawing, Scene
from motiflens_app.document.look.arrangements import (
    Arrangement,
    arrangement_for,
    turned_towards,
    with_arrangement,
)
from motiflens_app.document.opened.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.runner import Job, JobRunner

_NO_NODES = np.zeros(0, np.int32)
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
    added: int = 0  # further nodes that the user has asked for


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
        self.arrangements: tuple[Arrangement, ...] = ()  # what the user has laid out by hand
        self._job = Job(jobs, self._receive)
        self._asked_for: Int32s | None = None
        self._added = _NO_NODES  # by the user, for this cluster
        self._timer = QTimer(self, singleShot=True, interval=_CATCH_UP_MS)
        self._timer.timeout.connect(self._rebuild)
        self._was_running = False
        current.chosen.connect(self._reconsider)
        current.cluster_changed.connect(self._follow)
        current.status_changed.connect(self._follow)
        kept.edited.connect(self._follow)
        document.view_changed.connect(self._follow_view)
        document.graph_replaced.connect(self._forget_arrangements)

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

    def add_neighbours(self, node: int) -> None:
        """Show a node's neighbours in the closeup too; of a hub's, the best connected."""
        adjacency = self._document.view.adjacency
        around = adjacency.around(node)
        around = around[np.argsort(-adjacency.degrees(around), kind="stable")[:_LARGEST_RIM]]
        self._added = np.union1d(self._added, np.append(around, node)).astype(np.int32)
        self._asked_for = None
        self._rebuild()

    @property
    def automatic(self) -> bool:
        return self._preferences.get("automatic_focus", True)

    def set_automatic(self, automatic: bool) -> None:
        self._preferences.put("automatic_focus", automatic)

    @property
    def members(self) -> Int32s:
        """What to look at: the current cluster, and the modules that are drawn with it."""
        return np.concatenate([self._current.members, *(it.members for it in self._kept.modules)])

    def move(self, layout: Int32s, places: Int64s, to: Float32s) -> bool:
        """Move nodes of the closeup that has this layout, shown or not. Return whether one has."""
        closeup, before = self.closeup, self.arrangements
        if closeup is not None and closeup.drawing.scene.nodes is layout:
            drawing = closeup.drawing.moved(places, to)
            self.arrangements = with_arrangement(
                before, Arrangement(closeup.members, layout, drawing.positions)
            )
            self._receive(replace(closeup, drawing=drawing))
        else:
            self.arrangements = tuple(
                one.moved(places, to) if one.nodes is layout else one for one in before
            )
        return any(one.nodes is layout for one in self.arrangements)

    def _forget_arrangements(self) -> None:
        self.arrangements, self._added = (), _NO_NODES

    def _follow_view(self) -> None:
        self._asked_for, self._was_running = None, True
        self._job.stop()
        self._follow()

    def _reconsider(self) -> None:
        self.is_undecided, self._added = True, _NO_NODES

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
        members = distinct(self._document.shown.visible(self.members))
        if len(members) == 0 or (opened.is_large and len(members) > _MOST_MEMBERS):
            self.want(False)
        elif self._asked_for is None or not np.array_equal(members, self._asked_for):
            self._asked_for = members
            rung = distinct(self._document.shown.visible(self._wider_rung()))
            wider = np.setdiff1d(rung, members, assume_unique=True)
            arranged, added = self.arrangements, self._document.shown.visible(self._added)
            self._job.start(lambda: _lay_out_closeup(view, members, wider, added, before, arranged))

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
    view: View,
    members: Int32s,
    wider: Int32s,
    added: Int32s,
    before: Closeup | None,
    arrangements: Sequence[Arrangement],
) -> Iterator[Closeup | None]:
    whole = view.adjacency
    around, links = np.unique(whole.neighbours[whole.arcs(members)], return_counts=True)
    inside = distinct(np.append(members, wider))
    outside = ~np.isin(around, inside)
    around, links = around[outside], links[outside]
    most = max(_rim_size(len(members)) - len(wider), _SMALLEST_RIM // 2)
    rim = around[np.lexsort((whole.degrees(around), -links))[:most]]
    nodes = distinct(np.concatenate([inside, rim, added])).astype(np.int32)
    part = on_its_own(view, nodes)
    arranged = arrangement_for(members, arrangements)
    if arranged is not None and np.array_equal(arranged.nodes, nodes):
        nodes, positions = arranged.nodes, arranged.positions
    else:
        for step in stream_layout(Graph(part)):
            laid_out = step.positions
            yield None
        assert laid_out is not None
        if arranged is not None:
            positions = arranged.applied_to(nodes, laid_out)
        else:
            earlier = (before.drawing.scene.nodes, before.drawing.positions) if before else None
            positions = turned_towards(nodes, laid_out, earlier)
    drawing = Drawing.of(Scene.of(part, nodes), positions, settled=True)
    yield Closeup(drawing, members, len(wider), len(around), len(nodes) - len(inside) - len(rim))
