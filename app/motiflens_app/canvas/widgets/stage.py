"""Something that a feature shows in place of the canvas."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from motiflens_app.common.theme import Theme


class Stage(QWidget):
    """It takes the overview's place while it `is_wanted`. Focus still comes before it."""

    wanted_changed = Signal()

    @property
    def is_wanted(self) -> bool:
        raise NotImplementedError

    @property
    def has_content(self) -> bool:
        """Whether there is a picture to export, or to go back to from Focus."""
        raise NotImplementedError

    def paint_figure(self, painter: QPainter, size: QSize, colours: Theme) -> None:
        raise NotImplementedError
