"""Everything that one window works on."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from motiflens import (
    Cluster,
)
from motiflens._arrays import Int32s
from motiflens.hyperball._balls import BALL
from motiflens.motifs._names import MOTIF_NAMES
from motiflens.triads._details import GROUP
from motiflens_app.common.theme import CURRENT_COLOUR
from motiflens_app.document.appearance import Appearance
from motiflens_app.document.current import Query
from motiflens_app.document.details import Facts
from motiflens_app.document.document import Document
from motiflens_app.document.focus import Focus
from motiflens_app.document.ground_truth import Truth
from motiflens_app.document.history import History
from motiflens_app.document.kept import Kept, KeptClusters
from motiflens_app.document.node_list import Listing
from motiflens_app.document.node_moves import Moving
from motiflens_app.document.pasted_seeds import Pasting
from motiflens_app.document.preferences import Preferences
from motiflens_app.document.provenance import Origin
from motiflens_app.document.questions import Mode, Question
from motiflens_app.document.selection import Pointer
from motiflens_app.features.around.search import Search
from motiflens_app.features.compare.model import Compare
from motiflens_app.features.heatmap.model import Heat
from motiflens_app.features.heatmap.seeds import Seeds
from motiflens_app.features.split.model import Split
from motiflens_app.jobs.runner import Jobs, Lane
from motiflens_app.jobs.write_queue import Outbox
from motiflens_app.project.exports import Exports
from motiflens_app.project.projects import Projects
from motiflens_app.project.window_state import work_of
from motiflens_app.shell.caches import clear_cache, compile_ahead, rehearse

_MOST_SEEDS = 10_000


class Session(QObject):
    asked = Signal()  # another question
    reported = Signal(str)  # something went well
    warmed_up = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.preferences = Preferences(self)
        self.document = Document(self.jobs, lambda: self._projects.snapshot(), work_of)
        self.query = Query(self.jobs, self.document)
        self.kept = KeptClusters(self.document)
        self.split = Split(self.jobs, self.document, self.query)
        self.heat = Heat(self.jobs, self.document, self.query)
        self.seeds = Seeds(self.jobs, self.document, self.query, self.heat)
        self.truth = Truth(self.jobs, self.document)
        self.facts = Facts(self.jobs, self.query, self.split, self.truth)
        self.compare = Compare(self.jobs, self.document, self.query, self.kept, self.truth)
        self.appearance = Appearance(
            self.jobs, self.document, self.split, self.heat, self.preferences
        )
        self.question = Question.AROUND
        self._modes: dict[Question, Mode] = {
            Question.SPLIT: self.split,
            Question.HEAT: self.heat,
            Question.COMPARE: self.compare,
        }
        for mode in self._modes.values():
            mode.changed.connect(self._follow_modes)
        self.pointer = Pointer(self.document)
        self.focus = Focus(self.jobs, self.document, self.query, self.preferences)
        self.moving = Moving(self.document, self.focus)
        self.listing = Listing(self.jobs, self.document, self.pointer)
        self.search = Search(self.jobs, self.document)
        self.pasting = Pasting(self.jobs, self.document, self.query)
        self.history = History(self.document, self.query, self.kept, self.split, self.moving)
        self.outbox = Outbox(self.jobs)
        self.exports = Exports(self.outbox, self.document, self.preferences, self.reported.emit)
        self._projects: Projects = Projects(self)
        self.saving, self.recovery = self._projects.saving, self._projects.recovery
        self._warming: Lane[object] = Lane(self.jobs, lambda _: None, self.warmed_up.emit)
        self._compiling: Lane[object] = Lane(self.jobs, lambda _: None)
        self._clearing: Lane[str] = Lane(self.jobs, self.reported.emit)
        self._last_chosen: int | None = None
        self.document.leaving.connect(self._forget_chosen)
        self.query.started.connect(self._leave_split_for_seeds)
        self.split.scrubbed.connect(lambda: self.focus.want(False))

    @property
    def stoppable(self) -> Lane[Any] | None:
        """What Esc would stop: of the running jobs, the one that the user waits for most."""
        lanes: list[Lane[Any]] = [
            self.document.loading,
            self.query.lane,
            self.split.lane,
            self.split.counting,
            self.seeds.lane,
            self.heat.lane,
            self.truth.reading,
            self.pasting.lane,
            self.compare.lane,
            self.document.layout,
        ]
        return next((lane for lane in lanes if lane.running and lane.title), None)

    @property
    def foremost(self) -> Lane[Any] | None:
        """The job for the status bar. Until the kernels are ready, all others wait for that."""
        if self._warming.running and not self.document.loading.running:
            return self._warming
        return self.outbox.lane if self.outbox.lane.running else self.stoppable

    @property
    def cluster_name(self) -> str:
        """The current cluster's name: the user's, or else after its seeds."""
        if (kept := self.kept.holding(self.query.cluster)) is not None:
            return kept.name
        if (title := self.query.title) is not None:
            return title
        opened, seeds = self.document.opened, self.query.seeds
        if opened is None or not seeds:
            order = (self.query.cluster or self.split.request.settings).order
            return f"Split by {MOTIF_NAMES[order]}s"
        more = f" and {len(seeds) - 1} more" if len(seeds) > 1 else ""
        return f"{_kind(self.query.cluster)} {opened.nodes.labels[seeds[0]]}{more}"

    @property
    def found(self) -> list[tuple[str, Cluster]]:
        """What Find clusters found, with names."""
        survey, opened = self.seeds.survey, self.document.opened
        if survey is None or opened is None:
            return []
        labels = opened.nodes.labels
        return [(f"Around {labels[int(one._seeds[0])]}", one) for one in survey.clusters]

    @property
    def groups(self) -> list[tuple[Int32s, str]]:
        """Members and colour of each cluster to draw: the kept ones, then the current one."""
        groups = [(item.members, item.colour) for item in self.kept.items if item.visible]
        if (colour := self.current_colour) is not None:
            groups.append((self.query.members, colour))
        return groups

    @property
    def current_colour(self) -> str | None:
        """None where the current cluster is not to be drawn."""
        if (kept := self.kept.holding(self.query.cluster)) is not None:
            return kept.colour if kept.visible else None
        return None if self.query.cluster is None or self.split.is_peeling else CURRENT_COLOUR

    @property
    def shows_group(self) -> bool:
        return self.query.cluster is not None and self.query.cluster.method == GROUP

    @property
    def picks_island(self) -> bool:
        return self.split.request.around is not None

    def ask(self, question: Question) -> None:
        for other, mode in self._modes.items():
            if other != question:
                mode.activate(False)
        if question in self._modes:
            self._modes[question].activate(True)

    def choose(self, node: int, *, add: bool = False) -> None:
        """The user picked a node: for its ball, its group or its island, or else as a seed."""
        self.pointer.select(())
        if self.heat.active:
            self.heat.select(node)
        elif self.compare.active:
            self.compare.select_around(node)
        elif self.split.active and self.picks_island:
            self.split.configure(self.split.request.settings, node)
        else:
            self.query.choose(node, add=add)

    def start_from(self, node: int, *, add: bool = False) -> None:
        self.ask(Question.AROUND)
        self.choose(node, add=add)

    def show_ball(self, node: int) -> None:
        self.ask(Question.HEAT)
        self.choose(node)

    def peel_island(self, node: int) -> None:
        self.split.configure(replace(self.split.request.settings, scope="largest"), node)
        self.ask(Question.SPLIT)

    def use_selection(self) -> None:
        if len(nodes := self.pointer.selected) > _MOST_SEEDS:
            self.jobs.failed.emit(f"Select at most {_MOST_SEEDS:,} seeds, not {len(nodes):,}.")
            return
        self.ask(Question.AROUND)
        self.pointer.select(())
        self.query.run(nodes.tolist())

    def set_scope(self, scope: str) -> None:
        """The scope "node" is the island of the selected node, the last seed, or a hub."""
        settings, opened = self.split.request.settings, self.document.opened
        if scope != "node":
            self.split.configure(replace(settings, scope=scope), None)
        elif opened is not None:
            known = (*self.pointer.selected[:1].tolist(), self._last_chosen, int(opened.hubs[0]))
            node = next(node for node in known if node is not None)
            self.split.configure(replace(settings, scope="largest"), node)

    def split_again(self, *, inside: bool) -> None:
        """On the rest, the cluster is kept first: that is how a graph is taken apart."""
        if self.query.cluster is not None:
            if not inside:
                self.keep()
            self.split.split_again(inside=inside)

    def warm_up(self) -> None:
        """Compile or load the kernels that a click needs, before there is one."""
        self._warming.start(rehearse, "Getting ready (slow only the first time)")

    def compile_ahead(self) -> None:
        """The kernels of the other questions, so that the first use of each need not wait."""
        self._compiling.start(compile_ahead)

    def clear_cache(self) -> None:
        """The files that the graphs came from are not touched."""
        self._clearing.start(clear_cache)

    def stop(self) -> None:
        if (lane := self.stoppable) is not None:
            lane.stop()

    def clear(self) -> None:
        self.split.activate(False)
        self.query.clear()

    def keep(self) -> None:
        if self.query.cluster is not None:
            self.query.lane.stop()
            self.split.lane.stop()
            self.kept.add([(self.cluster_name, self.query.cluster)], self.query.origin)

    def keep_found(self) -> None:
        self.seeds.lane.stop()
        if (asked := self.seeds.surveyed) is not None:
            self.kept.add(self.found, Origin(asked.settings))

    def show_found(self, cluster: Cluster) -> None:
        if (asked := self.seeds.surveyed) is not None:
            self.query.show(cluster, Origin(asked.settings))

    def bring_back(self, kept: Kept) -> None:
        self.split.activate(False)
        self.query.show(
            kept.cluster, kept.origin, kept.name if kept.cluster.method == GROUP else None
        )

    def close(self, *, keep_unsaved: bool) -> None:
        if self.jobs.closed:
            return
        self.jobs.close()
        self.outbox.close()
        self.preferences.close()
        self.recovery.close(keep=keep_unsaved)

    def _follow_modes(self) -> None:
        """A mode may also start or end by itself. The newest one stays."""
        active = [question for question, mode in self._modes.items() if mode.active]
        if len(active) > 1:
            self._modes[self.question].activate(False)
        elif (question := (*active, Question.AROUND)[0]) != self.question:
            self.question = question
            self.asked.emit()

    def _leave_split_for_seeds(self) -> None:
        if self.query.seeds:
            self._last_chosen = self.query.seeds[-1]
            self.split.activate(False)

    def _forget_chosen(self) -> None:
        self._last_chosen = None


def _kind(cluster: Cluster | None) -> str:
    if cluster is None or cluster.method != BALL:
        return "Around"
    is_whole = cluster.size == len(cluster._sweep)
    return f"Ball of radius {cluster.scores[-1]:.0f} around" if is_whole else "Nearest to"
