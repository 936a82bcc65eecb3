"""The nodes × radius heatmap, linked to the canvas."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt

from motiflens.runtime import Bytes, printable
from motiflens_app.common import theme
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.shading import UNKNOWN, Matrix, palette_of
from motiflens_app.figures.name_axis import NameAxis
from motiflens_app.figures.plot import Plot

_EXPLANATION = "Each node's ball appears here, at every radius."
_MOST_COLUMNS = 1200  # more nodes than this share columns
_MOST_SAMPLED = 32  # of a column's nodes
_NARROWEST = 6  # nodes in view
_LONGEST_NAME = 14


class MatrixPlot(Plot):
    """An image with a column for each node and a row for each radius.

    Column c spans x from c to c + 1, and radius r spans y from r - ½ to r + ½.
    """

    def __init__(
        self, heatmap: Heatmap, document: Document, current: CurrentCluster, selection: Selection
    ) -> None:
        super().__init__("Nodes by radius", _EXPLANATION)
        self._heatmap, self._document = heatmap, document
        self._current, self._selection = current, selection
        self._matrix: Matrix | None = None
        self.image = pg.ImageItem(axisOrder="row-major")
        self._row = pg.PlotCurveItem()
        self._hovered, self._centre = pg.InfiniteLine(), pg.InfiniteLine()
        for item in (self.image, self._row, self._centre, self._hovered):
            self.plot.addItem(item, ignoreBounds=True)
        self.plot.setMouseEnabled(x=True, y=False)
        self._names = NameAxis(self.fontMetrics())
        self.plot.setAxisItems({"bottom": self._names})
        self.plot.showAxis("right")
        self.plot.setLabel("right", "range")
        self.plot.setLabel("left", "radius")
        self.plot.getPlotItem().setContentsMargins(6, 2, 6, 2)
        self.plot.viewport().installEventFilter(self)
        self._view = self.plot.getViewBox()
        self._view.sigXRangeChanged.connect(self._draw)
        self._view.sigResized.connect(self._draw)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._click)
        self._heatmap.shading_changed.connect(self._refresh)
        for changed in (
            heatmap.active_changed,
            heatmap.balls_changed,
            heatmap.run_ended,
            heatmap.display_changed,
            selection.hover_changed,
            current.cluster_changed,
        ):
            changed.connect(self._mark)
        self._restyle()

    def point_of(self, node: int, radius: int) -> QPointF:
        """The middle of a cell, in the plot's own pixels."""
        assert self._matrix is not None
        return self._pixel_of(self._matrix.columns[node] + 0.5, radius)

    def _refresh(self) -> None:
        before, matrix = self._matrix, self._heatmap.matrix
        if matrix is before:
            return
        self._matrix = matrix
        self._show_plot(matrix is not None)
        if matrix is None:
            return
        radii, count = matrix.shades.shape
        if before is None or before.shades.shape != matrix.shades.shape:
            self._view.setLimits(xMin=0, xMax=count, minXRange=min(_NARROWEST, count))
            self._view.setRange(xRange=(0, count), yRange=(-0.5, radii - 0.5), padding=0)
        self._draw()
        self._mark()

    def _draw(self) -> None:
        if (matrix := self._matrix) is None:
            return
        (radii, count), (left, right) = matrix.shades.shape, self._view.viewRange()[0]
        start, end = max(int(left), 0), min(int(np.ceil(right)), count)
        palette = palette_of(theme.current())
        self.image.setImage(palette[_merged(matrix.shades[:, start:end])], levels=None)
        self.image.setRect(QRectF(start, -0.5, end - start, radii))
        lines = max(self._view.height() / (self.fontMetrics().height() + 1), 1)
        listed = range(0, radii, int(np.ceil(radii / lines)))
        self.plot.getAxis("left").setTicks([[(at, str(at)) for at in listed]])
        self.plot.getAxis("right").setTicks([[(at, matrix.ranges[at]) for at in listed]])
        widths = (self.fontMetrics().horizontalAdvance(matrix.ranges[at]) for at in listed)
        self.plot.getAxis("right").setWidth(max(widths) + 18 + self.fontMetrics().height())
        self._set_title("bottom", matrix.title)
        self._name_columns(matrix, start, end)

    def _name_columns(self, matrix: Matrix, start: int, end: int) -> None:
        """Label the columns by node or by class if there is room, or else by number."""
        opened, width = self._document.opened, self._view.width()
        if opened is not None and end - start < width / 20:
            labels = opened.nodes.labels.gather(matrix.order[start:end])
            names = [printable(label[:_LONGEST_NAME]) for label in labels]
            if max(map(self.fontMetrics().horizontalAdvance, names)) + 6 < width / len(names):
                ticks = [(at + 0.5, name) for at, name in enumerate(names, start)]
                self._names.set_names(ticks, width)
                return
        if runs := [run for run in matrix.runs if start <= run.middle <= end]:
            if len(runs) > (room := self._names.capacity(width)):
                runs = [run for run in runs if run.length * room >= end - start]
                self._set_title("bottom", f"{matrix.title}; only the largest are named")
            self._names.set_names([run[:2] for run in runs], width, in_full=self._is_exporting)
            return
        least = max((end - start) * 90 / max(width, 1), 1)
        steps = (size * 10**power for power in range(10) for size in (1, 2, 5))
        step = next(step for step in steps if step >= least)
        places = range((start // step + 1) * step, end + 1, step)
        self._names.set_names([(at - 0.5, f"{at:,}") for at in places], width)

    def _mark(self) -> None:
        if (matrix := self._matrix) is None or not self._heatmap.active:
            return
        count, radius, seeds = len(matrix.order), self._heatmap.radius, self._current.seeds
        outline = np.array([[0, count, count, 0, 0], np.add([0, 0, 1, 1, 0], radius - 0.5)])
        if not np.array_equal(self._row.getData(), outline):
            self._row.setData(*outline)
        marked = (self._hovered, self._selection.hovered), (self._centre, (*seeds, None)[0])
        for line, node in marked:
            line.setVisible(node is not None and bool(matrix.columns[node] >= 0))
            if node is not None:
                line.setValue(matrix.columns[node] + 0.5)

    def _cell_at(self, at: QPointF) -> tuple[int, int] | None:
        """Return the node and radius of the cell at a point, if there is one."""
        if (matrix := self._matrix) is None or not self._view.sceneBoundingRect().contains(at):
            return None
        point, last = self._view.mapSceneToView(at), np.array(matrix.shades.shape) - 1
        radius, column = np.clip([round(point.y()), int(point.x())], 0, last)
        return int(matrix.order[column]), int(radius)

    def _hover(self, at: QPointF) -> None:
        cell = self._cell_at(at)
        self._selection.hover(None if cell is None else cell[0])

    def _click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (
            cell := self._cell_at(event.scenePos())
        ):
            self._selection.hover(None)  # the card would cover the ball
            self._heatmap.show(radius=cell[1])
            self._heatmap.select(cell[0])
            self._selection.reveal_requested.emit(cell[0])

    def eventFilter(self, watched: Any, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._selection.hover(None)
        return False

    def _restyle(self) -> None:
        super()._restyle()
        self._draw()
        text = theme.current().text
        self._row.setPen(self._pen(text, 2))
        self._hovered.setPen(self._pen(text))
        self._centre.setPen(self._pen(theme.CURRENT_COLOUR, 3))


def _merged(shades: Bytes) -> Bytes:
    """Fit many nodes into fewer columns, each with the mean shade of a sample of its nodes."""
    count = shades.shape[1]
    if count <= _MOST_COLUMNS:
        return shades
    each = min(-(-count // _MOST_COLUMNS), _MOST_SAMPLED)
    places = np.arange(_MOST_COLUMNS * each) * count // (_MOST_COLUMNS * each)
    sample = shades.take(places, axis=1).reshape(len(shades), _MOST_COLUMNS, each)
    known = (sample != UNKNOWN).sum(axis=2)
    sums = sample.sum(axis=2, dtype=np.int64) - UNKNOWN * (each - known)
    return np.where(known > 0, sums // np.maximum(known, 1), UNKNOWN).astype(np.uint8)
