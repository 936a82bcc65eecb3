"""Heatmap: the balls that are measured, the measure and radius shown, and the ball chosen."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Signal

from motiflens import Balls, Cluster, Graph, InputError
from motiflens._streams import silent
from motiflens.hyperball._balls import BALL
from motiflens.hyperball._measures import CONFIDENCE, standard_errors
from motiflens.hyperball._settings import MEASURES, RADIUS, BallSettings, ball_settings
from motiflens.hyperball._stream import load_kernels, run_balls
from motiflens_app.common import theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.current import Query
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import Origin
from motiflens_app.document.questions import Mode
from motiflens_app.features.heatmap.shading import BY_HEAT, Matrix, Shading, View, shade
from motiflens_app.jobs.runner import Jobs, Lane


class Heat(Mode):
    """All measures are taken in one run, so that changing what is shown costs only a repaint."""

    shaded = Signal()

    def __init__(self, jobs: Jobs, document: Document, query: Query) -> None:
        super().__init__(jobs)
        self._document, self._query = document, query
        self.settings = ball_settings()
        self.measure, self.sorting, self.inequality = "conductance", BY_HEAT, "vp"
        self._radius = 1
        self.balls: Balls | None = None
        self.shading: Shading | None = None
        self.matrix: Matrix | None = None
        self.problem: InputError | None = None
        self.lane: Lane[Balls | InputError] = Lane(jobs, self._take, self.changed.emit)
        self._shading = Lane(jobs, self._take_shading, self._shade_if_stale)
        self._selecting: Lane[tuple[Cluster, bool]] = Lane(jobs, self._take_ball)
        self._is_stale = False
        self._awaited: int | None = None  # the centre that was chosen before there were balls
        document.changed.connect(self._reset)
        query.started.connect(self._stop_selecting)

    @property
    def largest_radius(self) -> int:
        if self.settings.radius is not None:
            return self.settings.radius
        is_known = self.balls is not None and not self.lane.running
        return max(self.balls.radius if self.balls else 1, 0 if is_known else self._radius)

    @property
    def radius(self) -> int:
        return min(self._radius, self.largest_radius)

    @property
    def centre(self) -> int | None:
        """Of the ball that is the current cluster."""
        cluster = self._query.cluster
        return self._query.seeds[0] if cluster is not None and cluster.method == BALL else None

    def _enter(self) -> None:
        self._query.clear()
        if self.balls is None or not self.balls.final:
            self.run()
        self.shaded.emit()

    def _leave(self) -> None:
        self.lane.stop()
        self._stop_selecting()
        self.shaded.emit()

    def run(self) -> None:
        if (opened := self._document.opened) is None:
            return
        chosen = replace(self.settings, measures=tuple(dict.fromkeys([self.measure, *MEASURES])))
        self.balls = self.problem = None
        self.lane.start(lambda: _measure(opened.graph, chosen), "Getting ready to measure")
        self.changed.emit()

    def configure(self, **changes: Any) -> None:
        """Other weights are not scaled unasked; with times, balls grow as far as they can."""
        if changes.get("weight", self.settings.weight) != self.settings.weight:
            changes["scale_weights"] = False
        if (changes.get("time", self.settings.time) is None) != (self.settings.time is None):
            changes["radius"] = RADIUS if changes["time"] is None else None
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.settings = settings
            self.run()

    def show(
        self, *, measure: str | None = None, radius: int | None = None, sorting: str | None = None
    ) -> None:
        before = self.radius
        self.measure, self.sorting = measure or self.measure, sorting or self.sorting
        self._radius = self._radius if radius is None else radius
        self.repaint()
        if self.radius != before and self.centre is not None:
            self.select(self.centre, new=False)
        self.changed.emit()

    def restore(self, settings: BallSettings, inequality: str) -> None:
        self.settings, self.inequality = settings, inequality

    def use_inequality(self, inequality: str) -> None:
        self.inequality = inequality
        self.changed.emit()

    def select(self, node: int, *, new: bool = True) -> None:
        """Make a node's ball the current cluster."""
        self._awaited = node if self.balls is None else None
        if (balls := self.balls) is None:
            return
        radius = self.radius

        def search() -> Iterator[tuple[Cluster, bool] | None]:
            yield (yield from silent(balls._ball(node, radius))), new

        self._selecting.start(search)

    def describe(self, node: int) -> list[tuple[str, str]]:
        """A node's measures at the radius shown, as names and texts."""
        if (balls := self.balls) is None or not self.active:
            return []
        rows, nodes, is_exact = [], np.array([node]), True
        errors = standard_errors(CONFIDENCE, self.inequality)
        for measure in MEASURES:
            registers = balls._registers(measure, self.radius)
            (value,) = balls._values(measure, self.radius, nodes)
            (low,), (high,) = balls._interval(measure, self.radius, errors, nodes)
            text = "not known yet" if registers is None else number_text(value)
            if registers and low < high:
                middle = "unknown" if np.isnan(value) else f"≈ {text}"
                text, is_exact = f"{middle}  ({number_text(low)} to {number_text(high)})", False
            rows.append((measure, text))
        kind = "" if is_exact else f", with {CONFIDENCE:.0%} intervals"
        return [("ball", f"radius {self.radius}{kind}"), *rows]

    def repaint(self) -> None:
        self._is_stale = False
        if (balls := self.balls) is not None and balls._exact:
            view = View(self.measure, self.radius, self.sorting, theme.current())
            before = self.shading
            self._shading.start(lambda: shade(balls, view, before))

    def _take(self, news: Balls | InputError) -> None:
        if isinstance(news, InputError):
            self.balls, self.problem = None, news
            self._forget_shading()
            return
        before, self.balls, self.lane.title = self.balls, news, "Measuring balls"
        if self._awaited is not None:
            self.select(self._awaited)
        elif before is None and self.centre is not None:
            self.select(self.centre, new=False)
        if before is None or _knowledge(before, self.measure) != _knowledge(news, self.measure):
            self._is_stale = True
            self._shade_if_stale()
        self.changed.emit()

    def _stop_selecting(self) -> None:
        self._awaited = None
        self._selecting.stop()

    def _shade_if_stale(self) -> None:
        """Blocks may come faster than pictures: each picture is finished before the next."""
        if self._is_stale and not self._shading.running:
            self.repaint()

    def _take_shading(self, shading: Shading) -> None:
        self.shading, self.matrix = shading, shading.matrix or self.matrix
        self.shaded.emit()

    def _take_ball(self, news: tuple[Cluster, bool]) -> None:
        self._query.show(news[0], Origin(self.settings), new=news[1])

    def _forget_shading(self) -> None:
        self.shading, self.matrix, self._is_stale = None, None, False
        self._shading.stop()
        self.shaded.emit()

    def _reset(self) -> None:
        self.activate(False)
        self.balls = self.problem = None
        self.settings = ball_settings(registers=self.settings.registers)
        self.sorting = BY_HEAT
        self._forget_shading()
        self.changed.emit()


def _knowledge(balls: Balls, measure: str) -> object:
    """Equal for two snapshots of a run that give the same picture."""
    near = range(len(balls._exact) + 1)
    return balls.radius, [balls._registers(measure, radius) for radius in near]


def _measure(graph: Graph, chosen: BallSettings) -> Iterator[Balls | InputError | None]:
    yield from load_kernels(chosen)
    shown = None
    try:
        for balls in run_balls(graph, chosen):
            news = balls.progress, len(balls._exact), id(balls._estimates), balls.final
            yield None if news == shown else balls
            shown = news
    except InputError as error:
        yield error
