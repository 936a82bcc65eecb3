"""The sweep curve, with a cut that can be dragged and dips that can be clicked."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from motiflens import Cluster
from motiflens.results import sweep_of
from motiflens.runtime import Floats
from motiflens_app.common import theme
from motiflens_app.common.wording import conductance_text
from motiflens_app.document.current import CurrentCluster
from motiflens_app.figures.plot import CutPlot

_MOST_POINTS = 500
_EXPLANATION = (
    "The sweep curve of the node you choose appears here.\n"
    "It adds nodes nearest first. Each dip is a group with few links to the rest.\n\n"
    "No node in mind? Heatmap suggests some, and Best split needs none."
)


class SweepPlot(CutPlot):
    """Conductance against cluster size. The x coordinate is log10 of the size."""

    def __init__(self, current: CurrentCluster) -> None:
        super().__init__("Sweep curve", _EXPLANATION)
        self._current = current
        self._drawn: Floats | None = None
        self._axes = ("", 0.0)  # the motif's noun and the extent that they are set up for
        self._earlier = self._add_background_curve()
        self.plot.getAxis("left").setTicks([[(0, "0"), (0.5, "0.5"), (1, "1")]])
        self.plot.setLabel("bottom", "cluster size (drag the line, or click a dip)")
        self.plot.setRange(yRange=(-0.05, 1.05), padding=0)
        self._restyle()
        current.cluster_changed.connect(self._refresh)
        current.status_changed.connect(self._show_earlier_round)

    def point_of(self, size: int) -> QPointF:
        """Where the curve's point for a size is, in the plot's own pixels."""
        assert self._drawn is not None
        return self._pixel_of(np.log10(size), np.nan_to_num(self._drawn[size - 1]))

    def _refresh(self) -> None:
        cluster = self._current.cluster if self._current.seeds else None
        has_axes = bool(self._current.seeds) and (cluster is not None or bool(self._axes[0]))
        self._show_plot(has_axes)
        for item in (self.curve, self.marks, self.cut, self.chosen):
            item.setVisible(cluster is not None)
        self._show_earlier_round()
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

    def _show_earlier_round(self) -> None:
        self._earlier.setVisible(self._current.job.running and self._current.cluster is not None)

    def _draw_curve(self, cluster: Cluster) -> None:
        conductances = cluster.curve.conductances
        self._earlier.setData(*(([], []) if self._drawn is None else self.curve.getData()))
        shown = _thinned(conductances) if not np.isnan(conductances).all() else np.zeros(0, int)
        self.curve.setData(np.log10(shown + 1), conductances[shown])
        self._mark(self.marks, cluster, self._current.dips)
        self.cut.setBounds(np.log10([len(self._current.seeds), len(conductances)]))
        extent = float(np.log10(max(len(conductances), 5)))
        if self._drawn is not None and self._current.job.running and not cluster.final:
            extent = max(extent, self._axes[1])
        self._drawn = conductances
        self._set_axes(sweep_of(cluster).motif.noun, extent)

    def _mark(self, marks: pg.ScatterPlotItem, cluster: Cluster, sizes: Sequence[int]) -> None:
        chosen = np.array(sizes, np.int64)
        heights = cluster.curve.conductances[chosen - 1]
        defined = ~np.isnan(heights)
        marks.setData(np.log10(chosen[defined]), heights[defined])

    def _set_axes(self, noun: str, extent: float) -> None:
        if noun != self._axes[0]:
            self.plot.setLabel("left", f"{noun} conductance")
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
        self._earlier.setPen(theme.faded(theme.current().muted, 0.4))


def _thinned(conductances: Floats) -> np.ndarray:
    """Choose the points to draw: the lowest in each stretch of the logarithmic axis."""
    count = len(conductances)
    stretch = (np.log(np.arange(1, count + 1)) * (_MOST_POINTS / np.log(count + 1))).astype(int)
    by_height = np.lexsort((conductances, stretch))
    return by_height[np.flatnonzero(np.diff(stretch, prepend=-1))]
