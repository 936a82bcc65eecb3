"""The sweep curve, with a cut that can be dragged and rungs that can be clicked."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from motiflens import Cluster
from motiflens.results import sweep_of, walk_rounds
from motiflens.runtime import Floats
from motiflens_app.common import theme
from motiflens_app.common.wording import conductance_text
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.features.around.conductance_axis import ConductanceAxis
from motiflens_app.figures.plot import CutPlot
from motiflens_app.jobs.turns import in_turn

_MOST_POINTS = 500
_EXPLANATION = (
    "The sweep curve of the node you choose appears here.\n"
    "It adds nodes nearest first. Each dip is a group with few links to the rest.\n\n"
    "No node in mind? Heatmap suggests some, and Best split needs none."
)


class SweepPlot(CutPlot):
    """Conductance against cluster size. Both coordinates are logarithms."""

    def __init__(self, current: CurrentCluster) -> None:
        super().__init__("Sweep curve", _EXPLANATION)
        self._current = current
        self._drawn: Floats | None = None
        self._axes = ("", 0.0)  # the motif's noun and the extent that they are set up for
        self.axis = ConductanceAxis()
        self.earlier = self._add_background_curve()  # earlier rounds of walks

        self.plot.setLabel("bottom", "cluster size (drag the line, or click a rung)")

        self._restyle()
        current.cluster_changed.connect(in_turn(self, self._refresh))

    def point_of(self, size: int) -> QPointF:
        """Where the curve's point for a size is, in the plot's own pixels."""
        assert self._drawn is not None
        return self._pixel_of(
            np.log10(size), np.nan_to_num(self.axis.heights(self._drawn)[size - 1])
        )

    def _refresh(self) -> None:
        cluster = self._current.cluster if self._current.seeds else None
        has_axes = bool(self._current.seeds) and (cluster is not None or self.has_content)
        self._show_plot(has_axes)
        for item in (self.curve, self.earlier, self.marks, self.cut, self.chosen):
            item.setVisible(cluster is not None)
        if cluster is None:
            self._drawn = None
            return
        conductances = cluster.curve.conductances
        if conductances is not self._drawn:
            self._draw_curve(cluster)
        x = float(np.log10(cluster.size))
        self.cut.setValue(x)
        self.cut.label.setFormat(f" {cluster.size:,} at {conductance_text(cluster)} ")
        self._mark(self.chosen, cluster, [cluster.size])

    def _draw_curve(self, cluster: Cluster) -> None:
        conductances = cluster.curve.conductances
        if (axis := ConductanceAxis.fitting(conductances)) != self.axis or self._drawn is None:
            self.axis = axis
            self.plot.getAxis("left").setTicks([axis.ticks()])
            self.plot.setRange(yRange=axis.limits, padding=0)
        self.curve.setData(*self._points([conductances]))
        self.earlier.setData(*self._points([it.conductances for it in walk_rounds(cluster)[:-1]]))
        self._mark(self.marks, cluster, self._current.rungs)
        self.cut.setBounds(np.log10([sweep_of(cluster).sizes[0], len(conductances)]))
        extent = float(np.log10(max(len(conductances), 5)))
        if self._drawn is not None and self._current.job.running and not cluster.final:
            extent = max(extent, self._axes[1])
        self._drawn = conductances
        self._set_axes(sweep_of(cluster).motif.noun, extent)

    def _points(self, curves: Sequence[Floats]) -> tuple[Floats, Floats]:
        """The coordinates of some curves, with a gap between one and the next."""
        x, y = [np.zeros(0)], [np.zeros(0)]
        for curve in curves:
            if not np.isnan(curve).all():
                shown = _thinned(curve)
                x += [np.log10(shown + 1), np.zeros(1)]
                y += [self.axis.heights(curve[shown]), np.full(1, np.nan)]
        return np.concatenate(x)[:-1], np.concatenate(y)[:-1]

    def _mark(self, marks: pg.ScatterPlotItem, cluster: Cluster, sizes: Sequence[int]) -> None:
        chosen = np.array(sizes, np.int64)
        heights = self.axis.heights(cluster.curve.conductances[chosen - 1])
        defined = ~np.isnan(heights)
        marks.setData(np.log10(chosen[defined]), heights[defined])

    def _set_axes(self, noun: str, extent: float) -> None:
        if extent != self._axes[1]:
            steps = (1, 2, 5) if extent < 4.5 else (1,)
            sizes = [step * 10**power for power in range(int(extent) + 1) for step in steps]
            ticks = [(np.log10(size), f"{size:,}") for size in sizes]
            self.plot.getAxis("bottom").setTicks([ticks])
            self.plot.setRange(xRange=(-0.02 * extent, 1.02 * extent), padding=0)
        self._axes = noun, extent

    def _cut_near(self, x: float) -> None:
        self._current.cut_at(round(10**x))
        self._refresh()  # the line rests only on whole sizes

    def _move_cut(self, steps: int) -> None:
        self._current.cut_at(len(self._current.members) + steps)

    def _restyle(self) -> None:
        super()._restyle()
        self.earlier.setPen(theme.faded(theme.current().muted, 0.4))
        noun = self._axes[0]
        is_named = self._is_exporting and " " not in noun  # the dock is too low for the motif
        self._set_title("left", f"{noun} conductance" if is_named else "conductance")


def _thinned(conductances: Floats) -> np.ndarray:
    """Choose the points to draw: the lowest in each stretch of the logarithmic axis."""
    count = len(conductances)
    stretch = (np.log(np.arange(1, count + 1)) * (_MOST_POINTS / np.log(count + 1))).astype(int)
    by_height = np.lexsort((conductances, stretch))
    return by_height[np.flatnonzero(np.diff(stretch, prepend=-1))]
