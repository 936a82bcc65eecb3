"""The peeling curve, with earlier ones behind it. Both axes are logarithmic."""

import math
from itertools import zip_longest

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt

from motiflens.runtime import Floats
from motiflens_app.common import theme
from motiflens_app.features.split.frames import Peel, place_of, steps_at
from motiflens_app.features.split.model import BestSplit
from motiflens_app.figures.plot import CutPlot
from motiflens_app.jobs.turns import in_turn

_EXPLANATION = (
    "The peeling curve appears here.\n"
    "Nodes go one by one, the most loosely held first. Its lowest point is the best split."
)
_TICK = " 99.9% "  # the room that one takes
_MOST_TICKS = 4
_WIDE = 400  # pixels, from which the line's label has room for the step
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class PeelPlot(CutPlot):
    """Conductance against nodes peeled. x is `place_of` the step, and y is log10."""

    def __init__(self, split: BestSplit) -> None:
        super().__init__("Peeling curve", _EXPLANATION)
        self._split = split
        self.overlays: list[pg.PlotCurveItem] = []
        self._drawn: Floats | None = None
        self._axes = (0.0, 0, False)  # reach, decades, and whether there is a row for zero
        self.plot.setLabel("left", "conductance")
        self.plot.setLabel("bottom", "nodes peeled (drag the line to scrub)")
        self.marks.setSize(13)
        self._restyle()
        for changed in (split.peel_changed, split.run_ended, split.scrubbed):
            changed.connect(in_turn(self, self._refresh))
        self._split.earlier_changed.connect(self._redraw)
        self.plot.getViewBox().sigResized.connect(self._tick_shares)

    def point_of(self, steps: int) -> QPointF:
        """Where the curve's point after so many steps is, in the plot's own pixels."""
        assert self._split.peel is not None
        return self._pixel_of(*self._coordinates(self._split.peel, steps))

    def _coordinates(self, peel: Peel, steps: int) -> tuple[float, float]:
        height = self._heights(np.nan_to_num(peel.peeling.conductances[steps - 1 : steps], nan=1))
        return float(place_of(steps, peel.size)), float(height[0])

    def _heights(self, conductances: Floats) -> Floats:
        """Return the y coordinates. Zero gets a row of its own, below the lowest decade."""
        floor = 10.0 ** -(self._axes[1] + self._zero_gap)
        return np.asarray(np.log10(np.maximum(conductances, floor)))

    @property
    def _zero_gap(self) -> float:
        return 0.25 * self._axes[1]

    def _refresh(self) -> None:
        peel, steps = self._split.peel, self._split.steps
        if (None if peel is None else peel.heights) is not self._drawn:
            self._redraw()
            return
        best = None if peel is None else peel.peeling.best
        for item in (self.cut, self.chosen):
            item.setVisible(peel is not None and steps is not None)
        self.marks.setVisible(best is not None)
        if peel is None or steps is None or best is None:
            return
        x, y = self._coordinates(peel, best)
        self.marks.setData([x], [y])
        x, y = self._coordinates(peel, steps)
        self.chosen.setData([x], [y])
        self.cut.setValue(x)
        value = f"{'≈ ' * peel.peeling.estimated}{peel.peeling.conductances[steps - 1]:.3g}"
        prefix = ("best so far: " if peel.is_partial else "best: ") * (steps == best)
        at = f" with {steps:,} peeled" * (self.width() >= _WIDE)
        self.cut.label.setFormat(f" {prefix}{value}{at} ")

    def _redraw(self) -> None:
        peel = self._split.peel
        earlier = [one.peel if one.overlaid else None for one in self._split.behind]
        shown = [one for one in (peel, *earlier) if one is not None and len(one.places)]
        self._drawn = None if peel is None else peel.heights
        self._show_plot(bool(shown))
        if shown:
            self._set_axes(shown)
        while len(self.overlays) < len(earlier):
            self.overlays.append(self._add_background_curve())
        for item, one, about in zip_longest(self.overlays, earlier, self._split.behind):
            self._draw(item, one, about.colour if about else "")
        self._draw(self.curve, peel, theme.current().text)
        self._refresh()

    def _draw(self, item: pg.PlotCurveItem, peel: Peel | None, colour: str) -> None:
        item.setVisible(peel is not None and not np.isnan(peel.heights).all())
        if peel is not None and item.isVisible():
            style = Qt.PenStyle.DashLine if peel.peeling.estimated else Qt.PenStyle.SolidLine
            pen = self._pen(colour, 1.5 if item is self.curve else 1, style)  # thin is far quicker
            item.setData(peel.places, self._heights(peel.heights), pen=pen)

    def _set_axes(self, peels: list[Peel]) -> None:
        heights = np.concatenate([one.heights for one in peels])
        reach = math.log10(max(4, *(one.size for one in peels)))
        decades = max(1, math.ceil(-math.log10(heights[heights > 0].min(initial=1))))
        if (axes := (reach, decades, bool((heights == 0).any()))) == self._axes:
            return
        self._axes, stride = axes, -(-decades // _MOST_TICKS)
        ticks: list[tuple[float, str]] = [(-p, _power(-p)) for p in range(0, decades + 1, stride)]
        if decades == 1:
            ticks.append((math.log10(0.3), "0.3"))
        bottom = -decades - self._zero_gap * axes[2]
        self.plot.getAxis("left").setTicks([ticks + [(bottom, "0")] * axes[2]])
        self._tick_shares()
        self.plot.setRange(
            xRange=(-1.06 * reach, 1.06 * reach), yRange=(1.07 * bottom, -0.3 * bottom), padding=0
        )

    def _tick_shares(self) -> None:
        """Mark the shares that are peeled, as many as the width has room for."""
        reach = self._axes[0]
        room = max(self.plot.getViewBox().width(), 1) / self.fontMetrics().horizontalAdvance(_TICK)
        spacing = max(1 + (reach > 3), math.ceil(2.12 * reach / room))
        shares = [0.5, *(10.0**-p for p in range(spacing, int(reach) + 1, spacing))]
        shares += [1 - share for share in shares[1:]]
        marks = [
            (math.log10(s / (1 - s)), f"{100 * s:.8f}".rstrip("0").rstrip(".") + "%")
            for s in shares
        ]
        self.plot.getAxis("bottom").setTicks([marks])

    def _cut_near(self, x: float) -> None:
        if (peel := self._split.peel) is not None:
            self._split.scrub(steps_at(x, peel.size))
            self._refresh()  # the line rests only on whole steps

    def _move_cut(self, steps: int) -> None:
        self._split.scrub((self._split.steps or 0) + steps)

    def _restyle(self) -> None:
        super()._restyle()
        self._redraw()


def _power(exponent: int) -> str:
    return f"{10.0**exponent:g}" if exponent > -4 else f"10{str(exponent).translate(_SUPERSCRIPTS)}"
