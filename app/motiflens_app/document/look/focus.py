"""Focus: the current cluster and its closest neighbours, with a layout of their own."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from motiflens.results import sweep_of
from motiflens.runtime import Float32s, Int32s, Int64s, distinct
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.look.arrangements import (
    Arrangement,
    arrangement_for,
    with_arrangement,
)
from motiflens_app.document.look.closeup import (
    LARGEST_RIM,
    Closeup,
    Precedents,
    make_closeup,
    rim_size,
)
from motiflens_app.document.opened.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.runner import Job, JobRunner

_NO_NODES = np.zeros(0, np.int32)
_REMEMBERED = 20  # pictures
_MOST_MEMBERS = 20_000  # in a large graph, a cluster with more gets no Focus
_CATCH_UP_MS = 350  # while the cluster keeps changing, Focus follows at this pace


class Focus(QObject):
    """Lays out a closeup of the current cluster while one is `wanted`, and keeps it up to date."""

    wanted_changed = Signal(bool)
    closeup_changed = Signal(object)  # the Closeup, or None
    edited = Signal(str)  # the user changed `arrangements`; with the edit's title for Undo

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
        self._seen: tuple[Arrangement, ...] = ()  # the automatic pictures of finished clusters
        self.picture: Arrangement | None = None  # the last of those, until another is chosen
        self._is_automatic = False  # whether the closeup that is being made will be one of those
        self._job = Job(jobs, self._receive)
        self._asked_for: Int32s | None = None
        self._added = _NO_NODES  # by the user, for this cluster
        self._timer = QTimer(self, singleShot=True, interval=_CATCH_UP_MS)
        self._timer.timeout.connect(self._rebuild)
        self._was_running = False
        current.chosen.connect(self._reconsider)
        current.cluster_changed.connect(self._keep_up)
        current.status_changed.connect(self._keep_up)
        kept.edited.connect(self._keep_up)
        document.view_changed.connect(self._start_over)
        document.graph_closing.connect(self._leave_graph)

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
        self._keep_up()

    def decide(self, wanted: bool) -> None:
        """Enter or leave Focus, and make no automatic choice for this cluster any more."""
        self.is_undecided = False
        self.want(wanted)

    def add_neighbours(self, node: int) -> None:
        """Show a node's neighbours in the closeup too; of a hub's, the best connected."""
        adjacency = self._document.view.adjacency
        around = adjacency.around(node)
        around = around[np.argsort(-adjacency.degrees(around), kind="stable")[:LARGEST_RIM]]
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

    def move(self, places: Int64s, to: Float32s, *, in_passing: bool) -> None:
        """Show some of the closeup's nodes elsewhere. The move that ends a drag is remembered."""
        assert self.closeup is not None
        self._show(replace(self.closeup, drawing=self.closeup.drawing.moved(places, to)))
        if not in_passing:
            self.arrangements = with_arrangement(self.arrangements, self.closeup.arrangement)
            self.edited.emit("Move")

    def restore(self, arrangements: tuple[Arrangement, ...]) -> None:
        if arrangements != self.arrangements:
            self.arrangements = arrangements
            self._start_over()

    def go_on_from(self, picture: Arrangement | None) -> None:
        """Take the picture that a project has of the current cluster."""
        self.picture, self._seen = picture, () if picture is None else (picture,)

    def settle_decision(self) -> None:
        """Make no automatic choice for this cluster any more."""
        self.is_undecided = False

    def _leave_graph(self) -> None:
        self.decide(False)
        self.arrangements, self._added = (), _NO_NODES
        self._seen, self.picture = (), None

    def _start_over(self) -> None:
        self._asked_for, self._was_running = None, True
        self._job.stop()
        self._keep_up()

    def _reconsider(self) -> None:
        self.is_undecided, self._added = True, _NO_NODES
        self.picture = None

    def _keep_up(self) -> None:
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
        if (opened := self._document.opened) is None or self._current.cluster is None:
            return
        view = self._document.view
        members = distinct(self._document.shown.visible(self.members))
        if len(members) == 0 or (opened.is_large and len(members) > _MOST_MEMBERS):
            self.want(False)
        elif self._asked_for is None or not np.array_equal(members, self._asked_for):
            is_finished = not self._current.job.running
            self._asked_for = members if is_finished else None
            self._is_automatic = is_finished and not arrangement_for(members, self.arrangements)
            rung = distinct(self._document.shown.visible(self._wider_rung()))
            wider = np.setdiff1d(rung, members, assume_unique=True)
            added = self._document.shown.visible(self._added)
            precedents = Precedents(self.arrangements, self._seen, self.picture)
            self._job.start(lambda: make_closeup(view, members, wider, added, precedents))

    def _wider_rung(self) -> Int32s:
        """The members of the widest rung that would not dwarf the cluster."""
        current = self._current
        most = rim_size(len(current.members)) + len(current.members)
        sizes = [size for size in current.rungs if size <= most and not self._kept.modules]
        assert current.cluster is not None
        return sweep_of(current.cluster).nodes[: max(sizes, default=0)]

    def _receive(self, closeup: Closeup) -> None:
        if self._is_automatic:
            self.picture = closeup.arrangement
            self._seen = with_arrangement(self._seen, self.picture)[-_REMEMBERED:]
        self._show(closeup)

    def _show(self, closeup: Closeup) -> None:
        before = None if self.closeup is None else self.closeup.drawing.scene.nodes
        nodes = closeup.drawing.scene.nodes
        if before is not None and before is not nodes and np.array_equal(before, nodes):
            scene = replace(
                closeup.drawing.scene, nodes=before
            )  # so that the canvas keeps its zoom
            closeup = replace(closeup, drawing=replace(closeup.drawing, scene=scene))
        self.closeup = closeup
        self.closeup_changed.emit(closeup)
