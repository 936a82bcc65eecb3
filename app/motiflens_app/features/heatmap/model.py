"""The state of "Heatmap": the measured balls, the measure and radius shown, and the chosen ball."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Signal

from motiflens import Balls, Cluster, InputError
from motiflens.graph import View
from motiflens.hyperball import (
    CONFIDENCE,
    MEASURES,
    RADIUS,
    BallSettings,
    ball_settings,
    ball_table,
    compile_ball_kernels,
    run_balls,
    standard_errors,
)
from motiflens.runtime import silent
from motiflens_app.common import theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.drawing.colouring import Colouring
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.shown_view import prepare_nonempty
from motiflens_app.document.results.provenance import Result
from motiflens_app.features.heatmap.provenance import BallProvenance
from motiflens_app.features.heatmap.shading import (
    Matrix,
    NodeOrder,
    Shading,
    ShadingOptions,
    Sorting,
    shade,
)
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class Heatmap(Question):
    """Measures the balls and shades the nodes by them.

    One run takes all measures, so showing another measure or radius only needs new shades.
    """

    key = "heat"
    title = "Heatmap"
    menu_title = "&Heatmap"
    tooltip = "Where should I look?"
    hint = "Look where the colour is strongest. Click a node to see its ball."
    large_graph_hint = "Click a suggested seed to see its ball."
    colours_nodes = True
    without_weights = "The balls do not use the graph's weights. Find clusters does."

    settings_changed = Signal(BallSettings)
    balls_changed = Signal(object)  # the newest Balls, or None
    run_ended = Signal()
    display_changed = Signal()  # `measure`, `radius` or `sorting`
    shading_changed = Signal(object)  # the Shading, or None

    def __init__(
        self,
        questions: Questions,
        jobs: JobRunner,
        document: Document,
        columns: NodeColumns,
        current: CurrentCluster,
    ) -> None:
        super().__init__(questions)
        self._document, self._columns, self._current = document, columns, current
        self.settings = ball_settings()
        self.measure, self.inequality = "conductance", "vp"
        self.sorting: NodeOrder | str = NodeOrder.HEAT  # a text is the name of a node column
        self._radius = 1
        self.balls: Balls | None = None
        self.shading: Shading | None = None
        self.matrix: Matrix | None = None
        self.problem: InputError | None = None
        self.job: Job[Balls | InputError] = Job(
            jobs, self._receive, self.run_ended.emit, urgency=Urgency.MEASURING
        )
        self._shading = Job(jobs, self._receive_shading, self._shade_if_stale)
        self._selecting: Job[tuple[Cluster, bool]] = Job(jobs, self._receive_ball)
        self._is_stale = False
        self._awaited: int | None = None  # a centre that was chosen before the first snapshot
        self._hidden_centre: int | None = None  # its ball comes back when the filter shows it
        self._keeps_ball = False  # whether a new run leaves the current ball as it is
        self._view: View | None = None  # of the last run
        document.graph_replaced.connect(self._reset)
        columns.changed.connect(self._sort_again)
        current.chosen.connect(self._stop_selecting)
        self.shading_changed.connect(self.colouring_changed)

    @property
    def largest_radius(self) -> int:
        if self.settings.radius is not None:
            return self.settings.radius
        is_known = self.balls is not None and not self.job.running
        return max(self.balls.radius if self.balls else 1, 0 if is_known else self._radius)

    @property
    def radius(self) -> int:
        return min(self._radius, self.largest_radius)

    @property
    def centre(self) -> int | None:
        """The centre of the current cluster, if that is a ball."""
        current = self._current
        is_ball = current.cluster is not None and isinstance(current.provenance, BallProvenance)
        return current.seeds[0] if is_ball and current.provenance.edits is None else None

    @property
    def colouring(self) -> Colouring | None:
        return None if self.shading is None else self.shading.colouring_in(theme.current())

    @property
    def colouring_title(self) -> str:
        return f"{self.measure.capitalize()}, radius {self.radius}"

    def enter(self) -> None:
        if self.balls is None or not self.balls.final:
            self.run()

    def resume(self) -> None:
        self.enter()
        self._keeps_ball = True

    def leave(self) -> None:
        self.job.stop()
        self._stop_selecting()

    def ask_in_new_view(self, keep_cluster: bool) -> None:
        centre = self._chosen_centre
        if is_new := self._view != self._document.view.weighted(None):
            self._stop_selecting()
            self._forget_balls()
            if self.active:
                self.run()
                self._keeps_ball = keep_cluster
        if centre is None:
            super().ask_in_new_view(keep_cluster)
        elif is_new and self.active and not keep_cluster:
            is_shown = self._document.shown.shows(centre)
            self._current.wait_for(() if is_shown else (centre,))
            self._awaited, self._hidden_centre = (centre, None) if is_shown else (None, centre)

    @property
    def _chosen_centre(self) -> int | None:
        """The centre of the ball that is shown, awaited or hidden by the filter."""
        if self._current.is_empty and self._current.hidden_seeds == (self._hidden_centre,):
            return self._hidden_centre
        return self.centre if self._awaited is None else self._awaited

    def pick(self, node: int) -> bool:
        self.select(node)
        return True

    def run(self) -> None:
        if self._document.opened is None:
            return
        self._view = view = self._document.view.weighted(None)
        self._keeps_ball = False
        chosen = replace(self.settings, measures=tuple(dict.fromkeys([self.measure, *MEASURES])))
        self.balls = self.problem = None
        self.job.start(lambda: _measure(view, chosen), "Getting ready to measure")
        self.balls_changed.emit(None)

    def configure(self, **changes: Any) -> None:
        """Change some settings and run again.

        Choosing other weights turns scaling off, and choosing times lifts the limit on the radius.
        """
        if changes.get("weight", self.settings.weight) != self.settings.weight:
            changes["scale_weights"] = False
        if (changes.get("time", self.settings.time) is None) != (self.settings.time is None):
            changes["radius"] = RADIUS if changes["time"] is None else None
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.settings = settings
            self.settings_changed.emit(settings)
            self.run()

    def show(
        self,
        *,
        measure: str | None = None,
        radius: int | None = None,
        sorting: NodeOrder | str | None = None,
    ) -> None:
        """Show another measure, radius or order. A chosen ball follows the radius."""
        before = self.radius
        self.measure, self.sorting = measure or self.measure, sorting or self.sorting
        self._radius = self._radius if radius is None else radius
        self._columns.want(self, [self.sorting] if isinstance(self.sorting, str) else [])
        self.reshade()
        if self.radius != before and self.centre is not None:
            self.select(self.centre, new=False)
        self.display_changed.emit()

    def use_inequality(self, inequality: str) -> None:
        self.inequality = inequality

    def restore(self, settings: BallSettings, inequality: str) -> None:
        self.settings, self.inequality = settings, inequality

    def select(self, node: int, *, new: bool = True) -> None:
        """Make a node's ball the current cluster."""
        self._awaited = node if self.balls is None else None
        if (balls := self.balls) is None:
            return
        if not self._document.shown.shows(node):  # the centre of a ball from another view
            return
        radius = self.radius

        def find_ball() -> Iterator[tuple[Cluster, bool] | None]:
            yield (yield from silent(ball_table(balls).ball(node, radius))), new

        self._selecting.start(find_ball)

    def describe(self, node: int) -> list[tuple[str, str]]:
        """Return a node's measures at the radius shown, with intervals if they are estimates."""
        if (balls := self.balls) is None:
            return []
        rows, nodes, is_exact = [], np.array([node]), True
        errors = standard_errors(CONFIDENCE, self.inequality)
        for measure in MEASURES:
            registers = ball_table(balls).registers(measure, self.radius)
            (value,) = ball_table(balls).values(measure, self.radius, nodes)
            (low,), (high,) = ball_table(balls).interval(measure, self.radius, errors, nodes)
            text = "not known yet" if registers is None else number_text(value)
            if registers and low < high:
                middle = "unknown" if np.isnan(value) else f"≈ {text}"
                text, is_exact = f"{middle}  ({number_text(low)} to {number_text(high)})", False
            rows.append((measure, text))
        kind = "" if is_exact else f", with {CONFIDENCE:.0%} intervals"
        return [("ball", f"radius {self.radius}{kind}"), *rows]

    def reshade(self) -> None:
        self._is_stale = False
        if (balls := self.balls) is not None and ball_table(balls).exact:
            options = ShadingOptions(self.measure, self.radius, self._order, theme.current())
            before = self.shading
            self._shading.start(lambda: shade(balls, options, before))

    def _receive(self, snapshot: Balls | InputError) -> None:
        if isinstance(snapshot, InputError):
            self.balls, self.problem = None, snapshot
            self._forget_shading()
            return
        before, self.balls, self.job.title = self.balls, snapshot, "Measuring balls"
        if self._awaited is not None:
            self.select(self._awaited)
        elif before is None and self.centre is not None and not self._keeps_ball:
            self.select(self.centre, new=False)
        if before is None or _precision(before, self.measure) != _precision(snapshot, self.measure):
            self._is_stale = True
            self._shade_if_stale()
        self.balls_changed.emit(snapshot)

    def _stop_selecting(self) -> None:
        self._awaited = None
        self._selecting.stop()

    def _shade_if_stale(self) -> None:
        """Start shading unless it is under way, since snapshots may come faster than it ends."""
        if self._is_stale and not self._shading.running:
            self.reshade()

    def _receive_shading(self, shading: Shading) -> None:
        self.shading, self.matrix = shading, shading.matrix or self.matrix
        self.shading_changed.emit(self.shading)

    def _receive_ball(self, found: tuple[Cluster, bool]) -> None:
        ball, new = found
        self._current.show(Result(ball, BallProvenance(self.settings)), new=new)

    def _forget_shading(self) -> None:
        self.shading, self.matrix, self._is_stale = None, None, False
        self._shading.stop()
        self.shading_changed.emit(self.shading)

    @property
    def _order(self) -> Sorting:
        by = self.sorting
        return by if isinstance(by, NodeOrder) else self._columns.get(by) or NodeOrder.HEAT

    def _sort_again(self) -> None:
        if self.shading is not None and self.shading.options.sorting is not self._order:
            self.reshade()

    def _reset(self) -> None:
        self.settings = ball_settings(registers=self.settings.registers)
        self.sorting, self._hidden_centre = NodeOrder.HEAT, None
        self._columns.want(self, [])
        self._forget_balls()

    def _forget_balls(self) -> None:
        self.balls = self.problem = self._view = None
        self._forget_shading()
        self.balls_changed.emit(None)


def _precision(balls: Balls, measure: str) -> object:
    """Return a value that is equal for two snapshots of a run if they would be shaded alike."""
    near = range(len(ball_table(balls).exact) + 1)
    return balls.radius, [ball_table(balls).registers(measure, radius) for radius in near]


def _measure(view: View, chosen: BallSettings) -> Iterator[Balls | InputError | None]:
    yield from compile_ball_kernels(chosen)
    shown = None
    try:
        yield from prepare_nonempty(view)
        for balls in run_balls(view, chosen):
            state = balls.progress, ball_table(balls), balls.final
            yield None if state == shown else balls
            shown = state
    except InputError as error:
        yield error
