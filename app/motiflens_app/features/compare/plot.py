"""The chart of the groups' coefficients: a point for each estimate, a bar for its interval."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QResizeEvent

from motiflens import Triads
from motiflens.runtime import Int32s, Int64s
from motiflens.triads import COEFFICIENTS, groups_of, values_of
from motiflens_app.common import theme
from motiflens_app.features.compare.model import Comparison
from motiflens_app.features.compare.wording import grouping_title
from motiflens_app.figures.name_axis import NameAxis
from motiflens_app.figures.plot import Plot
from motiflens_app.jobs.turns import throttled

COLOURS = dict(zip(COEFFICIENTS, ("#7a6fd0", "#e69f00"), strict=True))
SYMBOLS = dict(zip(COEFFICIENTS, ("o", "d"), strict=True))
_MOST_DRAWN = 1000
_BESIDE = 0.13  # each coefficient's offset from its group's middle, in group widths
_FEWEST_IN_VIEW = 4

_SPARSE = 100  # pixels from name to name, when not all fit
_REACH = 12  # pixels within which a click means a point


class GroupsPlot(Plot):
    """Each group's two coefficients. The x coordinate is the group's row in the table."""

    def __init__(self, compare: Comparison) -> None:
        super().__init__("Groups", "")
        self._compare = compare
        self._triads: Triads | None = None
        self._order: Int32s = np.zeros(0, np.int32)
        self.drawn: Int64s = np.zeros(0, np.int64)  # the rows
        self._marked: int | None = None
        self._left_out = 0  # groups for whose names a figure has no room
        self.band = pg.LinearRegionItem(movable=False)
        self.bars = {name: pg.PlotCurveItem(connect="pairs") for name in COEFFICIENTS}
        self.points = {
            name: pg.ScatterPlotItem(symbol=symbol, pen=None, antialias=True)
            for name, symbol in SYMBOLS.items()
        }
        for item in (self.band, *self.bars.values(), *self.points.values()):
            self.plot.addItem(item, ignoreBounds=True)
        self.band.setZValue(1)
        self.names = NameAxis(self.fontMetrics())
        self.plot.setAxisItems({"bottom": self.names})
        self.plot.setMouseEnabled(x=True, y=False)
        self.plot.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("0.000" * 2) - 8)
        self._draw_soon = throttled(self, 0, self._draw)
        self.plot.getViewBox().sigXRangeChanged.connect(self._draw_soon)
        self.plot.scene().sigMouseClicked.connect(self._click)
        self._restyle()

    def show_groups(self, triads: Triads | None, order: Int32s) -> None:
        before, self._triads, self._order = self._triads, triads, order
        self._show_plot(triads is not None)
        if triads is not None and (before is None or groups_of(before) is not groups_of(triads)):
            count = len(order)
            self.plot.setLimits(xMin=-0.5, xMax=count - 0.5, minXRange=min(_FEWEST_IN_VIEW, count))
            self.plot.setRange(xRange=(-0.5, count - 0.5), padding=0)
        self._draw()

    def mark(self, row: int | None) -> None:
        self._marked, (left, right) = row, self.plot.viewRange()[0]
        self.band.setVisible(row is not None and left <= row <= right)
        if row is not None:
            self.band.setRegion((row - 0.5, row + 0.5))

    def point_of(self, row: int, value: float) -> QPointF:
        return self._pixel_of(row, value)

    @contextmanager
    def _as_figure(self, size: QSize) -> Iterator[None]:
        """A figure names every group in it, so it has only as many as there is room for."""
        (left, right), order, marked = self.plot.viewRange()[0], self._order, self._marked
        with super()._as_figure(size):
            assert self._triads is not None
            in_view = order[max(round(left), 0) : round(right) + 1]
            room = self.names.capacity(self.plot.getViewBox().width())
            largest = np.argsort(-self._triads.sizes[in_view], kind="stable")[:room]
            self._order, self._left_out = in_view[np.sort(largest)], len(in_view) - len(largest)
            self._marked = None
            self.plot.setRange(xRange=(-0.5, len(largest) - 0.5), padding=0)
            self._draw()
            try:
                yield
            finally:
                self._order, self._marked, self._left_out = order, marked, 0
                self.plot.setRange(xRange=(left, right), padding=0)

    def _draw(self) -> None:
        """Draw the groups in view or, if there are too many to tell apart, the largest of them."""
        if (triads := self._triads) is None:
            return
        left, right = self.plot.viewRange()[0]
        in_view = rows = np.arange(max(round(left), 0), min(round(right) + 1, len(self._order)))
        if len(rows) > _MOST_DRAWN:
            sizes = triads.sizes[self._order[rows]]
            rows = np.sort(rows[np.argpartition(-sizes, _MOST_DRAWN)[:_MOST_DRAWN]])
        self.drawn, groups = rows, self._order[rows]
        room = self.plot.getViewBox().width() / max(len(rows), 1)
        for side, name in zip((-_BESIDE, _BESIDE), COEFFICIENTS, strict=True):
            middle, (low, high) = triads.estimates(name)[groups], triads.interval(name)
            known, ends = ~np.isnan(middle), np.column_stack([low[groups], high[groups]])
            size = float(np.clip(room / 2, 4, 9))
            self.points[name].setData(rows[known] + side, middle[known], size=size)
            self.bars[name].setData(np.repeat(rows + side, 2), ends.ravel())
            width = int(np.clip(room / 6, 1, 3))
            self.bars[name].setPen(self._pen(theme.faded(COLOURS[name], 0.5), width))
        top = min(float(np.ceil(10 * values_of(triads)[2].max() + 1e-9)) / 10, 1)
        self.plot.setRange(yRange=(0, top), padding=0.06)
        self.plot.getAxis("left").setTicks([[(at, f"{at:g}") for at in (0, top / 2, top)]])
        self._name(triads, in_view)
        self.mark(self._marked)

    def _name(self, triads: Triads, rows: Int64s) -> None:
        """Label all the groups on the axis or, if there is no room, a few evenly."""
        width, by = self.plot.getViewBox().width(), self._compare.by
        title = grouping_title(by if isinstance(by, str) else by.value)
        step = (
            1 if len(rows) <= self.names.capacity(width) else _SPARSE * len(rows) // int(width + 1)
        )
        named = rows[rows % max(step, 1) == 0]
        names = groups_of(triads).names.gather(self._order[named])
        places = list(zip(named.tolist(), names, strict=True))
        self.names.set_names(places, width, in_full=self._is_exporting)
        if self._left_out or len(self.drawn) < len(rows):
            title += f": the {len(self.drawn):,} largest of {len(rows) + self._left_out:,}"
        self._set_title("bottom", title + " (scroll to zoom)" * (step > 1))

    def _click(self, event: Any) -> None:
        """Choose the group of a point near the click, or else that of the nearest column."""
        if event.button() != Qt.MouseButton.LeftButton or self._triads is None:
            return
        if not self._compare.has_groups_of(self._triads):
            return
        box = self.plot.getViewBox()
        at, (wide, high) = box.mapSceneToView(event.scenePos()), box.viewPixelSize()
        across = (self.drawn - at.x()) / wide
        down = (values_of(self._triads)[0, self._order[self.drawn]] - at.y()) / high
        gaps = np.nan_to_num(np.hypot(across[:, None], down), nan=np.inf).min(axis=1)
        nearest = np.argmin(gaps if gaps.min() <= _REACH else np.abs(across))
        self._compare.select(int(self._order[self.drawn[nearest]]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._draw_soon()

    def _restyle(self) -> None:
        super()._restyle()
        self._set_title("left", "mean coefficient" if self._is_exporting else "mean")
        self._draw()
        self.band.setBrush(theme.faded(theme.CURRENT_COLOUR, 0.13))
        for line in self.band.lines:
            line.setPen(theme.faded(theme.CURRENT_COLOUR, 0.8))
        for name, points in self.points.items():
            points.setBrush(COLOURS[name])
