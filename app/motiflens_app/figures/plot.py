"""What the plots share: a themed plot or a text in its place, and a line that can be dragged."""

import html
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QStackedLayout, QWidget

from motiflens.runtime import printable
from motiflens_app.common import theme
from motiflens_app.common.theme import Theme
from motiflens_app.widgets.controls import plain_label

_HINT = r" \((drag|scroll)[^()]*\)$"
_SNAP = 9.0  # pixels within which a click means a marked point
_LOWEST = 128  # pixels
_blanks: list[pg.PlotWidget] = []


def prepare_plot() -> None:
    """Do the slower half of making a `Plot` ahead, so that the halves can have a turn each."""
    _blanks.append(_blank())


def _blank() -> pg.PlotWidget:
    plot = pg.PlotWidget(enableMenu=False)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    plot.getPlotItem().setContentsMargins(6, 6, 14, 0)
    return plot


class Plot(QWidget):
    """A pyqtgraph plot that follows the theme, and shows an explanation while it is empty."""

    content_changed = Signal()  # the plot has taken the explanation's place, or the reverse

    def __init__(self, name: str, explanation: str) -> None:
        super().__init__()
        self.plot = _blanks.pop() if _blanks else _blank()
        self.explanation = plain_label(explanation, muted=True)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.explanation)
        self._pages.addWidget(self.plot)
        self._is_exporting = False
        self.setMinimumHeight(_LOWEST)
        self.setAccessibleName(name)

    @property
    def has_content(self) -> bool:
        return self._pages.currentWidget() is self.plot

    def paint_figure(self, painter: QPainter, size: QSize, colours: Theme) -> None:
        """Paint the plot at another size and in any theme, and then put it back as it was."""
        try:
            with theme.using(colours), self._as_figure(size):
                area, scene = QRectF(QPointF(), size), self.plot.scene()
                scratch = QImage(size, QImage.Format.Format_RGB32)
                self._lay_out()
                with QPainter(scratch) as trial:  # axes learn so how much room their text needs
                    scene.render(trial, area, area)
                self._lay_out()
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                scene.render(painter, area, area)
        finally:
            self._restyle()

    @contextmanager
    def _as_figure(self, size: QSize) -> Iterator[None]:
        """Resize it, drop the hints for the mouse, and have points drawn as shapes, not pixels."""
        item, axis = self.plot.getPlotItem(), self.plot.getAxis("bottom")
        shapes = [one for one in self.plot.scene().items() if hasattr(one, "setExportMode")]
        geometry, title, self._is_exporting = item.geometry(), axis.labelText, True
        item.setGeometry(QRectF(QPointF(), size))
        self._lay_out()
        self._restyle()
        axis.setLabel(re.sub(_HINT, "", axis.labelText))
        for one in shapes:
            one.setExportMode(True, {"antialias": True, "resolutionScale": 1.0})
        try:
            yield
        finally:
            for one in shapes:
                one.setExportMode(False)
            self._is_exporting = False
            axis.setLabel(title)
            item.setGeometry(geometry)
            self._lay_out()

    def _lay_out(self) -> None:
        self.plot.getPlotItem().layout.activate()
        self.plot.scene().prepareForPaint()

    def _set_title(self, axis: str, text: str) -> None:
        """Title an axis with text that may be the user's."""
        if (escaped := html.escape(printable(text[:80]))) != self.plot.getAxis(axis).labelText:
            self.plot.setLabel(axis, escaped)

    def _pen(
        self, colour: str | QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine
    ) -> QPen:
        """Make a pen. Its width is in device pixels, so it is scaled up for HiDPI screens."""
        ratio = 1 if self._is_exporting else self.devicePixelRatioF()
        pen: QPen = pg.mkPen(colour, width=width * ratio, style=style)
        return pen

    def _show_plot(self, shown: bool) -> None:
        if shown != self.has_content:
            self._pages.setCurrentWidget(self.plot if shown else self.explanation)
            self.content_changed.emit()

    def _pixel_of(self, x: float, y: float) -> QPointF:
        mapped: QPointF = self.plot.getViewBox().mapViewToScene(QPointF(x, y))
        return mapped

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._restyle()
        return super().event(event)

    def _restyle(self) -> None:
        colours = theme.current()
        self.plot.setBackground(colours.canvas)
        for name in ("left", "bottom", "right"):
            axis = self.plot.getAxis(name)
            if axis.autoSIPrefix:
                axis.enableAutoSIPrefix(False)
            axis.setPen(self._pen(colours.border))
            axis.setTextPen(colours.muted)
            axis.setStyle(tickLength=4, hideOverlappingLabels=False)


class CutPlot(Plot):
    """A curve with a cut that can be dragged, clicked or moved with the arrow keys.

    Subclasses fill `curve`, `marks` and `chosen`, and say what moving the cut does.
    """

    def __init__(self, name: str, explanation: str) -> None:
        super().__init__(name, explanation)
        self.curve = pg.PlotCurveItem(antialias=True, connect="finite")
        self.marks = pg.ScatterPlotItem(size=9, antialias=True)
        self.chosen = pg.ScatterPlotItem(size=11, antialias=True)
        self.cut = pg.InfiniteLine(movable=True, label="", labelOpts={"position": 0.9})
        self.cut.label.anchors = [(-0.04, 0.5), (1.04, 0.5)]
        self.cut.setCursor(Qt.CursorShape.SizeHorCursor)
        for item in (self.curve, self.marks, self.cut, self.chosen):
            self.plot.addItem(item, ignoreBounds=True)
        self.cut.sigDragged.connect(lambda: self._cut_near(self.cut.value()))
        self.plot.scene().sigMouseClicked.connect(self._click)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def _cut_near(self, x: float) -> None:
        raise NotImplementedError

    def _move_cut(self, steps: int) -> None:
        raise NotImplementedError

    def _add_background_curve(self) -> pg.PlotCurveItem:
        curve = pg.PlotCurveItem(antialias=True, connect="finite")
        curve.setSegmentedLineMode("off")
        curve.setZValue(-1)
        self.plot.addItem(curve, ignoreBounds=True)
        return curve

    def _click(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self.setFocus()
        at = event.scenePos()
        gaps = {x: abs(self._pixel_of(x, 0).x() - at.x()) for x in self.marks.getData()[0]}
        nearest = min(gaps, key=gaps.__getitem__, default=None)
        if nearest is None or gaps[nearest] > _SNAP:
            nearest = self.plot.getViewBox().mapSceneToView(at).x()
        self._cut_near(nearest)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key())):
            self._move_cut(step)
        else:
            super().keyPressEvent(event)

    def _restyle(self) -> None:
        super()._restyle()
        colours, accent = theme.current(), theme.CURRENT_COLOUR
        self.curve.setPen(self._pen(colours.node, 1.6))
        self.curve.setSegmentedLineMode("off")
        self.marks.setPen(self._pen(accent, 1.5))
        self.marks.setBrush(colours.canvas)
        self.chosen.setPen(colours.canvas)
        self.chosen.setBrush(accent)
        self.cut.setPen(self._pen(accent, 2))
        self.cut.setHoverPen(self._pen(accent, 4))
        self.cut.label.setColor(colours.text)
        self.cut.label.fill = pg.mkBrush(theme.faded(colours.canvas, 0.85))
