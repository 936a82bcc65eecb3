"""Cells with a bar behind their text."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from motiflens_app.common import theme

SHARE = Qt.ItemDataRole.UserRole.value
"""The role that gives a cell's share, from 0 to 1."""


def paint_share(painter: QPainter, cell: QRectF, share: float | None) -> None:
    if share:
        bar = cell.adjusted(1, 2, -1, -2)
        bar.setWidth(bar.width() * share)
        painter.fillRect(bar, theme.faded(theme.CURRENT_COLOUR, 0.2))


class BarDelegate(QStyledItemDelegate):
    """Fills each cell as far as its share."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        paint_share(painter, QRectF(option.rect), index.data(SHARE))
        super().paint(painter, option, index)
