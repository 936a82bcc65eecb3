"""A figure's legend, set in columns beside it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter

from motiflens_app.document.drawing.colouring import Colouring
from motiflens_app.figures.legend import Row, paint_row, row_size, rows_of

GAP = 10  # pixels between columns, and between sections
_WIDEST = (200, 160, 130)  # of a column: the first with which everything fits
_MOST_ENTRIES = 200  # of a section
_Column = list[tuple[float, Row]]  # rows with their tops


class LegendColumns:
    """Sets sections in as many columns as they need. What does not fit, it says that it omits."""

    def __init__(
        self, sections: Sequence[Colouring], font: QFont, room: int, height: float
    ) -> None:
        self._height, self._size = height, cache(lambda row, widest: row_size(row, font, widest))
        sections = [one for one in sections if one.entries or one.scale]
        most = min(max((len(one.entries) for one in sections), default=0), _MOST_ENTRIES)
        tries = [(widest, most) for widest in _WIDEST]
        tries += [(widest, fewer) for fewer in range(most - 1, -1, -1) for widest in _WIDEST[::2]]
        for widest, longest in tries:
            self._widest = min(widest, room - GAP)
            self._columns = self._set(sections, longest)
            self.width = sum(self._width_of(column) + GAP for column in self._columns)
            if self.width <= room:
                return
        self._columns, self.width = [], 0

    def paint(self, painter: QPainter) -> None:
        left = 0
        for column in self._columns:
            width = self._width_of(column)
            for top, row in column:
                paint_row(painter, QRectF(left, top, width, self._size(row, self._widest)[1]), row)
            left += width + GAP

    def _width_of(self, column: _Column) -> int:
        return math.ceil(max(self._size(row, self._widest)[0] for _, row in column))

    def _set(self, sections: Sequence[Colouring], longest: int) -> list[_Column]:
        """The columns, given the most entries that a section may have."""
        columns, top = list[_Column](), self._height
        for section in sections:
            rows = rows_of(replace(section, entries=section.entries[:longest]))
            if (omitted := len(section.entries) - longest) > 0:
                rows.append(f"… and {omitted:,} more")
            heights = [self._size(row, self._widest)[1] for row in rows]
            for at, (row, height) in enumerate(zip(rows, heights, strict=True)):
                if top + (sum(heights[:3]) if at == 0 else height) > self._height:
                    columns.append([])
                    top = 0
                columns[-1].append((top, row))
                top += height
            top += GAP
        return columns
