"""What Find clusters found, and how its seed rules compare."""

import math
from typing import Any

import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from motiflens import Cluster, Survey
from motiflens.hyperball import RULES
from motiflens_app.common import theme
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Result
from motiflens_app.features.heatmap.seeds import Found, SuggestedSeeds
from motiflens_app.figures.plot import Plot
from motiflens_app.jobs.turns import once_a_turn, throttled
from motiflens_app.widgets.cluster_table import ClusterTable
from motiflens_app.widgets.controls import ShortList, swatch

_EXPLANATION = (
    "Find clusters runs the top seeds of all five rules.\n"
    "Here you will see the clusters, and which rule found the best."
)
RULE_COLOURS = dict(zip(RULES, theme.CATEGORY_COLOURS, strict=False))
RULE_SYMBOLS = dict(zip(RULES, ("o", "t1", "s", "d", "x"), strict=True))
_FOLLOW_MS = 200


class RulesPlot(Plot):
    """A point for each seed. Below the diagonal, its cluster is better separated than its ball."""

    cluster_clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__("Seed rules", _EXPLANATION)
        self._clusters: list[Cluster] = []
        self._diagonal = pg.PlotCurveItem([0, 1], [0, 1], antialias=True)
        self.points = pg.ScatterPlotItem(size=9, antialias=True, pen=None)
        for item in (self._diagonal, self.points):
            self.plot.addItem(item, ignoreBounds=True)
        self.plot.setRange(xRange=(0, 1), padding=0.04)
        for name, title in (
            ("bottom", "edge conductance before: ball"),
            ("left", "after: cluster"),
        ):
            self.plot.getAxis(name).setTicks([[(0, "0"), (0.5, "0.5"), (1, "1")]])
            self.plot.setLabel(name, title)
        self.points.sigClicked.connect(self._click)
        self._restyle()

    def draw(self, found: Found | None) -> None:
        self._show_plot(found is not None)
        trials = () if found is None else found.trials
        trials = tuple(one for one in trials if one.before is not None and one.after is not None)
        brushes = {
            rule: pg.mkBrush(theme.faded(colour, 0.8)) for rule, colour in RULE_COLOURS.items()
        }
        top = math.ceil(5 * max([0.01, *(trial.after or 0 for trial in trials)])) / 5
        self.plot.setRange(yRange=(0, top), padding=0.07)
        self._diagonal.setData([0, top], [0, top])
        self.plot.getAxis("left").setTicks([[(at, f"{at:g}") for at in (0, top / 2, top)]])
        self._clusters = [trial.cluster for trial in trials]
        self.points.setData(
            [trial.before for trial in trials],
            [trial.after for trial in trials],
            brush=[brushes[trial.rule] for trial in trials],
            symbol=[RULE_SYMBOLS[trial.rule] for trial in trials],
        )

    def point_of(self, before: float, after: float) -> QPointF:
        return self._pixel_of(before, after)

    def _click(self, _item: Any, points: Any) -> None:
        self.cluster_clicked.emit(self._clusters[points[0].index()])

    def _restyle(self) -> None:
        super()._restyle()
        self._diagonal.setPen(self._pen(theme.current().border, style=Qt.PenStyle.DashLine))


class SurveyPage(QWidget):
    """That plot, with a list of the rules and a list of the clusters found."""

    def __init__(self, seeds: SuggestedSeeds, document: Document, current: CurrentCluster) -> None:
        super().__init__()
        self._seeds, self._current = seeds, current
        self.plot = RulesPlot()
        self.plot.cluster_clicked.connect(self._make_current)
        self.rules = ShortList("Seed rules, best first", ["Median", "Before", "After"])
        self.rules.setSelectionMode(ShortList.SelectionMode.NoSelection)
        self.clusters = ClusterTable("Clusters found")
        self.clusters.chosen.connect(self._choose)
        current.cluster_changed.connect(self._mark)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 4, 4)
        layout.addWidget(self.plot, 1)
        for table in (self.rules, self.clusters):
            table.setFixedWidth(
                self.fontMetrics().horizontalAdvance("Conductance Before After") + 62
            )
            layout.addWidget(table)
        seeds.survey_changed.connect(throttled(self, _FOLLOW_MS, self._refresh))
        seeds.survey_started.connect(self._refresh)
        document.graph_opened.connect(self._refresh)
        document.view_changed.connect(self._refresh)
        self._refresh()

    @property
    def has_list(self) -> bool:
        return self._seeds.found is not None

    def _make_current(self, cluster: Cluster) -> None:
        if (found := self._seeds.found) is not None:
            self._current.show(Result(cluster, found.provenance))

    def _choose(self, number: int) -> None:
        if (listed := self.clusters.listed) is not None:
            self._make_current(listed.results[number].cluster)

    def _mark(self) -> None:
        if (listed := self.clusters.listed) is not None:
            self.clusters.mark(listed.place_of(self._current.result))

    @once_a_turn
    def _refresh(self) -> None:
        found = self._seeds.found
        self.plot.draw(found)
        self.rules.clear()
        self.clusters.show_list(None if found is None else found.clusters)
        self._mark()
        for table in (self.rules, self.clusters):
            table.setVisible(found is not None)
        if found is None:
            return
        radius = found.radius
        for rule, pair in Survey(found.trials).medians().items():
            about = (
                f"{RULES[rule]}, at radius {radius}. Median edge conductance of balls and clusters."
            )
            item = self.rules.add([rule.capitalize(), *(f"{value:.3f}" for value in pair)], about)
            item.setIcon(0, swatch(RULE_COLOURS[rule], Symbols[RULE_SYMBOLS[rule]]))
