"""A button that draws one motif, with its name and its count."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from motiflens.motifs import Motif
from motiflens_app.common import theme

_RADIUS, _DIRECTED_RADIUS = 10.5, 14.0
_DRAWING = 30  # pixels high
_DOT = 2.1
_HEAD = 5.5
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}
_ABSENT = 0.35  # the opacity of a motif that does not occur
_LARGE_NUMBERS = ("million", "billion", "trillion")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_BESIDE = 29  # pixels from the left of a drawing to a caption that stands beside it


def short_count(count: int) -> str:
    """Write a count in full below a million, and else in words, as in "2.2 million"."""
    if count < 1_000_000:
        return f"{count:,}"
    amount = count / 1000
    for word in _LARGE_NUMBERS:
        amount /= 1000
        if amount < 9.95:
            return f"{amount:.1f} {word}"
        if amount < 999.5:
            return f"{amount:.0f} {word}"
    mantissa, power = f"{count:.1e}".split("e+")  # the words for these are long and little known
    return f"{mantissa}×10{power.translate(_RAISED)}"


class MotifButton(QAbstractButton):
    """It is dimmed if the motif does not occur, but can still be chosen, to be told so."""

    stepped = Signal(int)  # an arrow key asks for the motif before or after

    def __init__(self, motif: Motif) -> None:
        super().__init__()
        self.motif, self.is_named = motif, False
        self.count: int | None = None
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAccessibleName(motif.title)

    def describe(self, count: int | None, *, is_named: bool) -> None:
        """`is_named` puts the full name in place of the caption."""
        self.count, self.is_named, motif = count, is_named, self.motif
        alias = f" ({motif.name})" * (motif.name != motif.name.lower())
        lines = [f"{motif.title}{alias}: {motif.summary}."]
        lines += [] if count is None else [f"There are {count:,}." if count else "There are none."]
        lines += ["Shift-click to add it to another."] * (motif.is_directed and motif.is_pairwise)
        self.setToolTip("\n".join(lines))
        self.setAccessibleDescription(" ".join(lines))
        self.updateGeometry()
        self.update()

    def nextCheckState(self) -> None:
        """The picker checks its buttons."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(Qt.Key(event.key())):
            self.stepped.emit(step)
        else:
            super().keyPressEvent(event)

    def sizeHint(self) -> QSize:
        lines = 1 if self._is_captioned_beside else 2
        return QSize(30, _DRAWING + lines * QFontMetrics(self._small_font()).height())

    @property
    def _is_captioned_beside(self) -> bool:
        """An undirected motif's caption is so short that it needs no line of its own."""
        return not self.motif.is_directed and not self.is_named

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = theme.current(), QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        ink = QColor("white" if self.isChecked() else colours.node)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.isChecked() or self.underMouse() or self.hasFocus():
                painter.setPen(QColor(colours.text) if self.hasFocus() else Qt.PenStyle.NoPen)
                painter.setBrush(theme.faded(theme.CURRENT_COLOUR, 1 if self.isChecked() else 0.15))
                painter.drawRoundedRect(box, 4, 4)
            painter.setOpacity(_ABSENT if self.count == 0 and not self.isChecked() else 1)
            painter.setFont(self._small_font())
            metrics, middle = painter.fontMetrics(), box.center().x()
            caption = self.motif.title if self.is_named else self.motif.caption
            line = QRectF(box.left(), _DRAWING - 1, box.width(), metrics.height())
            if self._is_captioned_beside:
                width = metrics.horizontalAdvance(caption)
                left = middle - (_BESIDE + width) / 2
                middle = left + _RADIUS + _DOT
                place = QRectF(left + _BESIDE, 2, width + 1, _DRAWING - 2)
            else:
                place = QRectF(line)
                line.translate(0, line.height() - 1)
            _paint_motif(painter, self.motif, middle, ink)
            painter.setPen(ink if self.isChecked() else QColor(colours.text))
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, caption)
            painter.setPen(ink if self.isChecked() else QColor(colours.muted))
            count = "" if self.count is None else short_count(self.count)
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter, count)

    def _small_font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(0.82 * font.pointSizeF())
        return font


def _paint_motif(painter: QPainter, motif: Motif, centre: float, ink: QColor) -> None:
    """Its nodes lie on a circle, with a flat side down."""
    size, turn = motif.size, 2 * math.pi / motif.size
    radius = _DIRECTED_RADIUS if motif.is_directed else _RADIUS
    middle = QPointF(centre, 16 + radius / 4 * (size == 3))
    corners = [
        middle + QPointF(math.sin(turn * (at + 0.5)), math.cos(turn * (at + 0.5))) * radius
        for at in range(size)
    ]
    lines = [QLineF(corners[u], corners[v]) for u, v in motif.drawing]
    painter.setPen(QPen(ink, 2.2 / size + 0.25))
    painter.drawLines(lines)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    for corner in corners:
        painter.drawEllipse(corner, _DOT, _DOT)
    for line in lines * motif.is_directed:
        along = (line.p2() - line.p1()) / line.length()
        tip, aside = line.p2() - along * (_DOT + 0.5), QPointF(along.y(), -along.x()) * 0.45 * _HEAD
        painter.drawPolygon([tip, tip - along * _HEAD + aside, tip - along * _HEAD - aside])
