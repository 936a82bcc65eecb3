"""The choices of Export Figure, which are remembered from one start to the next."""

from contextlib import suppress
from dataclasses import astuple, dataclass
from typing import Any

from motiflens_app.document.preferences import Preferences

FORMATS = ("pdf", "svg", "png")
VIEW, PLOT, BOTH = CONTENTS = ("view", "plot", "both")
MILLIMETRES, DPIS, POINTS = range(40, 1201), range(72, 1201), range(4, 37)
_KEY = "figure"


@dataclass(frozen=True)
class FigureSettings:
    """The defaults suit a journal's full width."""

    content: str = VIEW
    format: str = "pdf"
    width: int = 180  # mm
    height: int = 120
    dpi: int = 300  # of a PNG, and of a graph that has too many edges to be drawn as shapes
    font_size: int = 8  # points
    is_white: bool = True  # or else it has the window's theme
    has_legend: bool = True

    @classmethod
    def recalled(cls, preferences: Preferences) -> "FigureSettings":
        with suppress(TypeError):
            stored = cls(*preferences.get(_KEY, list[Any]()))
            ranges = CONTENTS, FORMATS, MILLIMETRES, MILLIMETRES, DPIS, POINTS, *[(True, False)] * 2
            checks = zip(astuple(stored), astuple(cls()), ranges, strict=True)
            if all(
                type(value) is type(usual) and value in allowed for value, usual, allowed in checks
            ):
                return stored
        return cls()

    def remember(self, preferences: Preferences) -> None:
        preferences.put(_KEY, astuple(self))
