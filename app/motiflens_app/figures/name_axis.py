"""A horizontal axis of names, which stand upright when they would not fit side by side."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QFontMetrics, QPainter

from motiflens_app.common.wording import shortened

_GAP, _TICK = 8, 6  # pixels
_LONGEST, _LONGEST_IN_FULL = 12, 40  # characters


class NameAxis(pg.AxisItem):  # type: ignore[misc]
    """Shows every name that it is given. Callers keep to its `capacity`."""

    def __init__(self, metrics: QFontMetrics) -> None:
        super().__init__("bottom")
        self._metrics, self._pitch = metrics, metrics.ascent() + 1
        self.names: list[tuple[float, str]] = []
        self._is_upright = False

    def capacity(self, width: float) -> int:
        return max(int(width / self._pitch), 1)

    def set_names(
        self, names: Sequence[tuple[float, str]], width: float, *, in_full: bool = False
    ) -> None:
        """`names` are in ascending places, and `width` is that of the plot in pixels."""
        longest, metrics = _LONGEST_IN_FULL if in_full else _LONGEST, self._metrics
        self.names = [(at, shortened(name, longest)) for at, name in names]
        places = np.array([at for at, _ in names]) * width / (self.range[1] - self.range[0] or 1)
        widths = np.array([metrics.horizontalAdvance(name) for _, name in self.names])
        self._is_upright = bool((np.diff(places) < (widths[1:] + widths[:-1]) / 2 + _GAP).any())
        self.setTicks([[(at, "") for at, _ in self.names]])  # it would drop those near the ends
        height = (widths.max() if self._is_upright else metrics.height()) + metrics.height() + _GAP
        if height != self.fixedHeight:
            self.setHeight(height)

    def drawPicture(self, painter: QPainter, *specs: Any) -> None:
        super().drawPicture(painter, *specs)
        (low, high), width, metrics = self.range, self.geometry().width(), self._metrics
        places = (np.array([at for at, _ in self.names]) - low) / (high - low or 1) * width
        painter.save()
        painter.setClipping(False)
        painter.setPen(self.textPen())
        if self._is_upright:
            steps = self._pitch * np.arange(len(places))  # crowded names are pushed apart
            places = np.maximum.accumulate(places - steps).clip(max=width - steps[-1]) + steps
            painter.rotate(-90)
        for place, (_, name) in zip(places.tolist(), self.names, strict=True):
            length = metrics.horizontalAdvance(name)
            if self._is_upright:
                start = QPointF(-length - _TICK, place + metrics.capHeight() / 2)
            else:
                start = QPointF(
                    min(place - length / 2, width + _GAP - length), _TICK + metrics.ascent()
                )
            painter.drawText(start, name)
        painter.restore()
