"""The state of "Best split": what to peel, the peel, its chosen point, and earlier curves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import Signal

from motiflens import Peeling
from motiflens.local import QuerySettings
from motiflens.peeling import PeelSettings, activity_of, cluster_after, peel_settings, peeled_view
from motiflens.results import member_nodes
from motiflens.runtime import counted, silent
from motiflens_app.common.theme import CATEGORY_COLOURS
from motiflens_app.document.asking.questions import Fading, Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster, Placeholder
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.command_line import Command
from motiflens_app.document.results.provenance import Provenance, Result
from motiflens_app.features.split.frames import Part, Peel, PeelRequest, peel_frames
from motiflens_app.features.split.peel_order import PEEL_ORDER
from motiflens_app.features.split.provenance import PeelProvenance, split_name
from motiflens_app.jobs.derived import Inputs
from motiflens_app.jobs.runner import Job, JobRunner, Urgency

_MOST_EARLIER = 7
_WORTH_A_WARNING = 10.0  # seconds
_TIME_TO_JUDGE = 1.0


@dataclass(frozen=True)
class EarlierCurve:
    """A finished peel that can be drawn behind the present one, for comparison."""

    peel: Peel
    colour: str  # stays the same while other curves come and go
    overlaid: bool = True


@dataclass(frozen=True)
class SplitState:
    """What a session holds of Best split."""

    request: PeelRequest
    peel: Peel | None = None  # unless it is still running
    steps: int | None = None
    earlier: tuple[EarlierCurve, ...] = ()

    def __post_init__(self) -> None:
        if self.steps is not None and (self.peel is None or self.steps not in self.peel.points):
            raise ValueError("the chosen point is not on the curve")


class BestSplit(Question):
    """Runs the peel. While active it is the `ClusterOwner`, and shows its curve's chosen point."""

    key = "split"
    title = "Best split"
    menu_title = "&Best Split"
    tooltip = "What is the best-separated group?"
    hint = "Pick a motif to peel by. Drag along the curve: peeled nodes fade."
    large_graph_hint = "Pick a motif to peel by, then drag along the curve."
    uses_motif = True

    request_changed = Signal(PeelRequest)
    peel_changed = Signal(object)  # the newest frame, or None
    run_ended = Signal()
    scrubbed = Signal(int)  # the user chose the point after this many steps
    earlier_changed = Signal(object)  # the earlier curves

    def __init__(
        self,
        questions: Questions,
        jobs: JobRunner,
        document: Document,
        columns: NodeColumns,
        styling: Styling,
        current: CurrentCluster,
    ) -> None:
        super().__init__(questions)
        self._document, self._styling, self._current = document, styling, current
        self.request = PeelRequest(peel_settings())
        self.peel: Peel | None = None
        self.steps: int | None = None  # the chosen point
        self.earlier: tuple[EarlierCurve, ...] = ()
        self._rivals: tuple[EarlierCurve, ...] | None = None
        self.problem = ""
        self.job: Job[Peel | str] = Job(
            jobs, self._receive, self._finish, paced=True, urgency=Urgency.CLUSTERING
        )
        self._counting = Job(
            jobs, self._receive_point, current.status_changed.emit, urgency=Urgency.CLUSTERING
        )
        document.graph_replaced.connect(self._reset)
        for changed in (self.peel_changed, self.run_ended, self.scrubbed, styling.changed):
            changed.connect(self.marks_changed)
        changes = self.peel_changed, self.run_ended
        columns.offer(PEEL_ORDER, self._finished_trace, changes, self._peel_unless_peeled)

    @property
    def state(self) -> SplitState:
        peel, part = self.peel, self.request.part
        if peel is None or self.job.running or peel.trace is None or peel.request.part is not part:
            peel = None
        steps = self.steps if peel is not None and self.steps in peel.points else None
        earlier = tuple(it for it in self.earlier if it.peel.request.part is part)
        return SplitState(self.request, peel, steps, earlier)

    @property
    def is_coloured_by_order(self) -> bool:
        if self._document.opened is None:
            return False
        return self._styling.style.colour_by == PEEL_ORDER.name_in(self._document.view)

    @property
    def is_peeling(self) -> bool:
        """Whether the first pass, in which the user sees nodes go, is under way."""
        return self.job.running and self.peel is not None and self.peel.is_partial

    @property
    def is_busy(self) -> bool:
        return self.job.running or self._counting.running

    @property
    def hides_cluster(self) -> bool:
        return self.is_peeling

    @property
    def curve(self) -> Peel | None:
        return self.peel

    @property
    def fading(self) -> Fading | None:
        """Peeled nodes fade, unless their colours already show when they went."""
        peel = self.peel
        if not self.active or peel is None or peel.trace is None:
            return None
        if self.is_coloured_by_order and not self.is_peeling:
            return None
        steps = peel.steps if self.is_peeling or self.steps is None else self.steps
        return Fading(peel.trace.scope, peel.trace.nodes[:steps])

    @property
    def seconds_left(self) -> float | None:
        """A rough forecast of the time left, or None unless an exact peel will be long."""
        settings = self.request.settings
        if self.peel is None or not self.job.running or not settings.method.tries_starts:
            return None
        peeling = self.peel.peeling
        if peeling.passes or peeling.seconds < _TIME_TO_JUDGE or settings.motif.is_pairwise:
            return None
        done = max(peeling.progress - 0.1, 1e-6) / 0.9  # the first tenth is quick
        left = peeling.seconds * (1 - done) / done
        return left if left + peeling.seconds > _WORTH_A_WARNING else None

    @property
    def curves(self) -> list[Peeling]:
        """The peels that the plot shows."""
        shown = [self.peel, *(one.peel for one in self.behind if one.overlaid)]
        return [peel.peeling for peel in shown if peel is not None and peel.steps]

    @property
    def behind(self) -> tuple[EarlierCurve, ...]:
        """The curves to draw behind the present one: those of other motifs, or earlier ones."""
        if self._rivals is None:
            return self.earlier
        return tuple(one for one in self._rivals if one.peel.request != self.request)

    def restore(self, state: SplitState) -> None:
        def of_part(peel: Peel) -> Peel:
            """A project gives each curve a copy of the part, but they must share it."""
            return replace(peel, request=replace(peel.request, part=state.request.part))

        self.request, self.steps = state.request, state.steps
        self.peel = state.peel and of_part(state.peel)
        self.earlier = tuple(replace(it, peel=of_part(it.peel)) for it in state.earlier)
        self.request_changed.emit(self.request)
        self.earlier_changed.emit(self.earlier)
        self.peel_changed.emit(self.peel)

    def set_rivals(self, rivals: tuple[EarlierCurve, ...] | None) -> None:
        self._rivals = rivals
        self.earlier_changed.emit(self.earlier)

    def show(self, peel: Peel) -> None:
        """Take a finished peel as the present one."""
        self._stop()
        self.request, self.problem = peel.request, ""
        self._remember()
        self.peel, self.steps = peel, peel.peeling.best
        self._current.clear()
        self._count_point(is_new=True)
        self.request_changed.emit(self.request)
        self.peel_changed.emit(peel)
        self.run_ended.emit()

    def placeholder(self) -> Placeholder:
        name = split_name(self.request.settings.motif)
        for job in (self.job, self._counting):
            if job.running:
                return Placeholder(name, f"{job.title or 'Counting'}…", "\n")
        if self.problem:
            return Placeholder(name, self.problem, "")
        advice = "Click the curve, if there is one, or peel again."
        return Placeholder(name, "Stopped before a split was counted.", advice)

    def enter(self) -> None:
        self._current.hand_over(self)
        if self.peel is None or self.peel.request != self.request or self.steps is None:
            self._recall_or_run()
        else:
            self._current.clear()
            self._count_point()

    def resume(self) -> None:
        """Do not peel: that may take long, and would replace the project's current cluster."""
        self._current.hand_over(self)

    def leave(self) -> None:
        self._stop()
        self._current.hand_over(None)

    def ask_in_new_view(self, keep_cluster: bool) -> None:
        self._stop()
        self._forget_peels()
        if self.active and not keep_cluster:
            self.run()

    def pick(self, node: int) -> bool:
        """Peel the node's island, if the scope is a node's island."""
        if self.request.around is None:
            return False
        self.configure(self.request.settings, node)
        return True

    def colour_by_order(self, is_wanted: bool) -> None:
        self._styling.colour_by(PEEL_ORDER.name_in(self._document.view) if is_wanted else None)

    def run(self) -> None:
        if self._document.opened is None:
            return
        view = self._document.view
        self._stop()
        self._remember()
        self.peel, self.steps, self.problem, request = None, None, "", self.request
        self._current.clear()
        self.job.start(lambda: peel_frames(view, request), "Getting ready to peel")
        self.peel_changed.emit(None)
        self._current.status_changed.emit()

    def configure(self, settings: PeelSettings, around: int | None) -> None:
        self.set_request(replace(self.request, settings=settings, around=around))

    def choose_island(self, node: int) -> None:
        self.configure(replace(self.request.settings, scope="largest"), node)

    def use_motif_of(self, query: QuerySettings) -> None:
        """Peel by the motif that the seeded query uses."""
        before = self.request.settings
        method = before.method if before.method.takes(query.motif) else peel_settings().method
        settings = replace(before, motif=query.motif, method=method)
        self.configure(settings, self.request.around)

    def split_again(self, *, inside: bool) -> None:
        """Peel the current cluster alone, or what is left of the present part without it."""
        part, opened, cluster = self.request.part, self._document.opened, self._current.cluster
        if opened is None or cluster is None:
            return
        members, found = member_nodes(cluster), self._current.provenance.command(cluster)
        if inside:
            nodes, title, command = members, "Inside", found.as_input("within")
        else:
            kept = np.full(opened.unfiltered.node_count, part is None)
            kept[[] if part is None else part.nodes] = True
            kept[members] = False
            nodes, title = np.flatnonzero(kept).astype(np.int32), "The rest"
            command = (Command() if part is None else part.command).then(found.as_input("without"))
        size = counted(len(self._document.shown.visible(nodes)), "node")
        part = Part(np.sort(nodes), f"{title}: {size}", part, command)

        self.set_request(replace(self.request, around=None, part=part))
        self.ask()

    def go_back(self) -> None:
        """Return to the part that the present one was taken from."""
        if (part := self.request.part) is not None:
            self.set_request(replace(self.request, around=None, part=part.parent))

    def scrub(self, steps: int) -> None:
        """Choose a point of the curve. A running peel stops, so that the curve holds still."""
        if self.peel is None or not self.peel.points:
            return
        points = self.peel.points
        self.steps, before = int(np.clip(steps, points[0], points[-1])), self.steps
        self.scrubbed.emit(self.steps)
        self.job.stop()
        if self.steps != before or self._current.cluster is None:
            self._count_point()

    def overlay(self, row: int, overlaid: bool) -> None:
        changed = replace(self.earlier[row], overlaid=overlaid)
        self.earlier = (*self.earlier[:row], changed, *self.earlier[row + 1 :])
        self.earlier_changed.emit(self.earlier)

    def set_request(self, request: PeelRequest) -> None:
        if request != self.request:
            self.request = request
            self.request_changed.emit(self.request)
            if self.active:
                self._recall_or_run()

    def _recall_or_run(self) -> None:
        finished = (it.peel for it in self.earlier if it.peel.peeling.final)
        if (known := next((it for it in finished if it.request == self.request), None)) is None:
            self.run()
        else:
            self.show(known)

    def _finished_trace(self) -> Inputs:
        trace = None if self.peel is None or self.is_peeling else self.peel.trace
        return None if trace is None or len(trace) <= trace.skipped else (trace,)

    def _peel_unless_peeled(self) -> None:
        if self.peel is None:
            self.ask()

    def _stop(self) -> None:
        self.job.stop()
        self._counting.stop()

    def _remember(self) -> None:
        """Keep the finished curves of the same part for comparison, one for each request."""
        colour = min(CATEGORY_COLOURS, key=[one.colour for one in self.earlier].count)
        shown = [EarlierCurve(self.peel, colour)] if self.peel and self.peel.peeling.passes else []
        self.earlier = tuple(
            one
            for one in (*shown, *self.earlier)
            if one.peel.request.part is self.request.part and one.peel.request != self.request
        )[:_MOST_EARLIER]
        self.earlier_changed.emit(self.earlier)

    def _receive(self, frame: Peel | str) -> None:
        if isinstance(frame, str):
            self.peel, self.problem = None, frame
            return
        self.peel, self.steps, self.job.title = (
            frame,
            frame.peeling.best,
            activity_of(frame.peeling),
        )
        if (cluster := frame.peeling.cluster) is None:
            self._current.status_changed.emit()
        else:
            self._current.show(Result(cluster, self._provenance(frame.request)), new=False)
        self.peel_changed.emit(frame)

    def _finish(self) -> None:
        if self.active and self.peel is not None and self.peel.peeling.final:
            self._current.chosen.emit()
        self._current.status_changed.emit()
        self.run_ended.emit()

    def _count_point(self, *, is_new: bool = False) -> None:
        peel, steps = self.peel, self.steps
        if peel is None or steps is None:
            return
        if peel.peeling.estimated:  # counting may take long, and the old cluster would mislead
            self._current.clear()

        provenance = self._provenance(peel.request, None if steps == peel.peeling.best else steps)

        def count() -> Iterator[tuple[Result, bool] | None]:
            yield from silent(peeled_view(peel.peeling).prepare())
            cluster = yield from silent(cluster_after(peel.peeling, steps))
            yield Result(cluster, provenance), is_new

        self._counting.start(count, "Counting this split exactly" * peel.peeling.estimated)
        self._current.status_changed.emit()

    def _receive_point(self, found: tuple[Result, bool]) -> None:
        point, is_new = found
        self._current.show(point, new=is_new)

    def _provenance(self, request: PeelRequest, steps: int | None = None) -> Provenance:
        opened, node = self._document.opened, request.around
        around = None if opened is None or node is None else opened.nodes.ids[node]
        part = Command() if request.part is None else request.part.command
        return PeelProvenance(request.settings, part.plus(around=around, steps=steps))

    def _reset(self) -> None:
        self.request = PeelRequest(self.request.settings)
        self._forget_peels()
        self.request_changed.emit(self.request)

    def _forget_peels(self) -> None:
        self.peel, self.steps, self.earlier, self.problem = None, None, (), ""
        self.earlier_changed.emit(self.earlier)
        self.peel_changed.emit(None)
