"""The sweep curve, with a cut that can be dragged and dips that can be clicked."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from motiflens import Cluster
from motiflens._arrays import Floats
from motiflens.motifs._names import MOTIF_NAMES
from motiflens_app import theme
from motiflens_app.model.session import Session
from motiflens_app.widgets import plain_label
from motiflens_app.wording import conductance_text

_MOST_POINTS = 500
_SNAP = 9.0  # pixels within which a click means a marked dip
_EXPLANATION = (
    "The sweep curve of the node you choose appears here.\n"
    "It adds nodes nearest first. Each dip is a group with few links to the rest."
)


class SweepPlot(QWidget):
    """The x coordinate is log10 of the size."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._query = session.query
        self._drawn: Floats | None = None
        self._axes = (0, 0.0)  # the motif order and the extent that they are set up for
        self.plot = pg.PlotWidget(enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.getPlotItem().setContentsMargins(6, 8, 14, 2)
        self._earlier = pg.PlotCurveItem(antialias=True, connect="finite")
        self.curve = pg.PlotCurveItem(antialias=True, connect="finite")
        self.dips = pg.ScatterPlotItem(size=9, antialias=True)
        self._chosen = pg.ScatterPlotItem(size=11, antialias=True)
        self.cut = pg.InfiniteLine(movable=True, label="", labelOpts={"position": 0.9})
        self.cut.label.anchors = [(-0.04, 0.5), (1.04, 0.5)]
        self.cut.setCursor(Qt.CursorShape.SizeHorCursor)
        for item in (self._earlier, self.curve, self.dips, self.cut, self._chosen):
            self.plot.addItem(item, ignoreBounds=True)
        self.cut.sigDragged.connect(self._drag)
        self.plot.scene().sigMouseClicked.connect(self._click)

        self._empty = plain_label(_EXPLANATION, muted=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._empty)
        self._pages.addWidget(self.plot)
        self.setMinimumHeight(130)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Sweep curve")
        self._restyle()
        session.query.changed.connect(self._refresh)

    def point_of(self, size: int) -> QPointF:
        """Where the curve's point for a size is, in the plot's own pixels."""
        assert self._drawn is not None
        point = QPointF(np.log10(size), np.nan_to_num(self._drawn[size - 1]))
        mapped: QPointF = self.plot.getViewBox().mapViewToScene(point)
        return mapped

    def _refresh(self) -> None:
        cluster = self._query.cluster
        has_axes = bool(self._query.seeds) and (cluster is not None or self._axes[0] > 0)
        self._pages.setCurrentWidget(self.plot if has_axes else self._empty)
        for item in (self.curve, self.dips, self.cut, self._chosen):
            item.setVisible(cluster is not None)
        self._earlier.setVisible(self._query.lane.running and cluster is not None)
        if cluster is None:
            self._drawn = None
            return
        conductances = cluster.curve.conductances
        if conductances is not self._drawn:
            self._draw_curve(cluster)
        x = float(np.log10(cluster.size))
        self.cut.setValue(x)
        self.cut.label.setFormat(f" {cluster.size:,} at {conductance_text(cluster)} ")
        self._mark(self._chosen, cluster, [cluster.size])

    def _draw_curve(self, cluster: Cluster) -> None:
        conductances = cluster.curve.conductances
        self._earlier.setData(*(([], []) if self._drawn is None else self.curve.getData()))
        shown = _thinned(conductances) if not np.isnan(conductances).all() else np.zeros(0, int)
        self.curve.setData(np.log10(shown + 1), conductances[shown])
        self._mark(self.dips, cluster, self._query.dips)
        self.cut.setBounds(np.log10([len(self._query.seeds), len(conductances)]))
        extent = float(np.log10(max(len(conductances), 5)))
        if self._drawn is not None and self._query.lane.running:
            extent = max(extent, self._axes[1])
        self._drawn = conductances
        self._set_axes(cluster.order, extent)

    def _mark(self, marks: pg.ScatterPlotItem, cluster: Cluster, sizes: Sequence[int]) -> None:
        chosen = np.array(sizes, np.int64)
        heights = cluster.curve.conductances[chosen - 1]
        defined = ~np.isnan(heights)
        marks.setData(np.log10(chosen[defined]), heights[defined])

    def _set_axes(self, order: int, extent: float) -> None:
        if order != self._axes[0]:
            self.plot.setLabel("left", f"{MOTIF_NAMES[order]} conductance")
        if extent != self._axes[1]:
            steps = (1, 2, 5) if extent < 4.5 else (1,)
            sizes = [step * 10**power for power in range(int(extent) + 1) for step in steps]
            ticks = [(np.log10(size), f"{size:,}") for size in sizes]
            self.plot.getAxis("bottom").setTicks([ticks])
            self.plot.setRange(xRange=(-0.02 * extent, 1.02 * extent), padding=0)
        self._axes = order, extent

    def _drag(self) -> None:
        self._query.cut_at(round(10 ** self.cut.value()))
        self._refresh()  # the line rests only on whole sizes

    def _click(self, event: Any) -> None:
        if self._drawn is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self.setFocus()
        at = event.scenePos()
        gaps = {size: abs(self.point_of(size).x() - at.x()) for size in self._query.dips}
        nearest = min(gaps, key=gaps.__getitem__, default=None)
        if nearest is not None and gaps[nearest] <= _SNAP:
            self._query.cut_at(nearest)
        else:
            self._query.cut_at(round(10 ** self.plot.getViewBox().mapSceneToView(at).x()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if step is None or self._query.cluster is None:
            super().keyPressEvent(event)
        else:
            self._query.cut_at(self._query.cluster.size + step)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._restyle()

    def _restyle(self) -> None:
        colours, accent = theme.current(), theme.CURRENT_COLOUR
        self.plot.setBackground(colours.canvas)
        for name in ("left", "bottom"):
            axis = self.plot.getAxis(name)
            axis.enableAutoSIPrefix(False)
            axis.setPen(colours.border)
            axis.setTextPen(colours.muted)
            axis.setStyle(tickLength=4, hideOverlappingLabels=False)
        self.plot.getAxis("left").setTicks([[(0, "0"), (0.5, "0.5"), (1, "1")]])
        self.plot.setLabel("bottom", "cluster size (drag the line, or click a dip)")
        self.plot.setRange(yRange=(-0.05, 1.05), padding=0)
        self._earlier.setPen(theme.faded(colours.muted, 0.4))
        self.curve.setPen(pg.mkPen(colours.node, width=1.6))
        self.curve.setSegmentedLineMode("off")
        self.dips.setPen(pg.mkPen(accent, width=1.5))
        self.dips.setBrush(colours.canvas)
        self._chosen.setPen(colours.canvas)
        self._chosen.setBrush(accent)
        self.cut.setPen(pg.mkPen(accent, width=2))
        self.cut.setHoverPen(pg.mkPen(accent, width=4))
        self.cut.label.setColor(colours.text)
        self.cut.label.fill = pg.mkBrush(theme.faded(colours.canvas, 0.85))


def _thinned(conductances: Floats) -> np.ndarray:
    """The points to draw: in each stretch of the logarithmic axis, the lowest."""
    count = len(conductances)
    stretch = (np.log(np.arange(1, count + 1)) * (_MOST_POINTS / np.log(count + 1))).astype(int)
    by_height = np.lexsort((conductances, stretch))
    return by_height[np.flatnonzero(np.diff(stretch, prepend=-1))]
