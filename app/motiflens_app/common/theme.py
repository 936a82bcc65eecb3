"""Colours and icons, light and dark."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

CATEGORY_COLOURS = (
    "#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#d55e00",
    "#7a6fd0", "#b5b52e", "#a8325e", "#8c6239", "#7fd6c2",
)  # fmt: skip
"""The first five are from Okabe and Ito's colour-blind-safe set."""
OTHER_COLOUR = "#a3abb8"
CURRENT_COLOUR = "#1479d1"
SUGGESTED_COLOUR = "#009e73"
SELECTED_COLOUR = "#e8590c"
SYSTEM = "system"
CHOICES = (SYSTEM, "light", "dark")


@dataclass(frozen=True)
class Theme:
    """The colours of one theme, as hex strings."""

    canvas: str
    window: str
    button: str
    border: str
    text: str
    muted: str
    node: str
    edge: str
    warning: str
    heat: tuple[str, ...]  # cold to hot: ever farther from the canvas in lightness
    unknown: str


LIGHT = Theme(
    canvas="#ffffff",
    window="#f3f5f8",
    button="#fbfcfd",
    border="#d5dae2",
    text="#1c2430",
    muted="#5d6878",
    node="#5a6b85",
    edge="#7787a1",
    warning="#b3261e",
    heat=("#f2dc9b", "#f4a259", "#dd513a", "#932667", "#3b0f70"),
    unknown="#c3c9d3",
)
DARK = Theme(
    canvas="#14181f",
    window="#1f252e",
    button="#2c343f",
    border="#3a4452",
    text="#e6eaf0",
    muted="#9aa6b6",
    node="#a9b8cf",
    edge="#66778f",
    warning="#ff8f87",
    heat=("#44337a", "#932667", "#dd513a", "#fca50a", "#fcffa4"),
    unknown="#4d5663",
)


_OVERRIDE = ContextVar[Theme | None]("theme", default=None)


def current() -> Theme:
    """The theme that the application's palette is set to, unless `using` says otherwise."""
    if (chosen := _OVERRIDE.get()) is not None:
        return chosen
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


@contextmanager
def using(theme: Theme) -> Iterator[None]:
    """Paint in another theme for a moment, as for a figure on white paper."""
    token = _OVERRIDE.set(theme)
    try:
        yield
    finally:
        _OVERRIDE.reset(token)


def use(choice: str, system: Qt.ColorScheme) -> None:
    """Apply the user's choice of theme. The choice "system" follows the system's colour scheme."""
    is_dark = choice == "dark" or (choice != "light" and system == Qt.ColorScheme.Dark)
    theme = DARK if is_dark else LIGHT
    if QApplication.palette().window().color() != QColor(theme.window):
        _apply(theme)


def _apply(theme: Theme) -> None:
    """Set the palette. Widgets that paint themselves then get Qt's palette-change event."""
    palette, role = QPalette(QColor(theme.button), QColor(theme.window)), QPalette.ColorRole
    colours = {
        theme.canvas: (role.Base, role.ToolTipBase),
        theme.window: (role.AlternateBase,),
        theme.text: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.muted: (role.PlaceholderText,),
        theme.border: (role.Mid,),
        theme.warning: (role.BrightText,),
        CURRENT_COLOUR: (role.Highlight, role.Accent, role.Link),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.HighlightedText, QColor("white"))
    for each in colours[theme.text]:
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(theme.text, 0.4))
    QApplication.setPalette(palette)
    if theme is DARK:  # a tick box's outline is a darker shade of this, and would not show
        palette.setColor(role.Window, QColor(theme.muted))
        for name in ("QCheckBox", "QRadioButton", "QListWidget", "QTreeWidget"):
            QApplication.setPalette(palette, name)  # type: ignore[arg-type]


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def tinted(colour: str, strength: float) -> str:
    """An opaque colour that looks like this one, so faint, on the canvas."""
    return mixed(colour, current().canvas, strength)


def mixed(colour: str, other: str, share: float) -> str:
    """So much of one colour, and the rest of another."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(share * a + (1 - share) * b) for a, b in pairs).hex()


@lru_cache
def _icon_font() -> tuple[str, dict[str, str]]:
    """The family of Material Design's icons, and each one's code point.

    The font is qtawesome's. Importing that would load all of Qt's classes and eleven more fonts.
    """
    package = find_spec("qtawesome")
    assert package is not None
    folder = Path(str(package.origin)).with_name("fonts")
    font, codes = (max(folder.glob(f"materialdesignicons6-*.{kind}")) for kind in ("ttf", "json"))
    number = QFontDatabase.addApplicationFontFromData(font.read_bytes())
    families = QFontDatabase.applicationFontFamilies(number)  # none if the system forbids it
    return "".join(families[:1]), json.loads(codes.read_bytes())


@lru_cache
def icon(name: str) -> QIcon:
    """A Material Design icon, in a grey that reads on both themes."""
    family, codes = _icon_font()
    drawn, font = QIcon(), QFont(family)
    for mode, colour in ((QIcon.Mode.Normal, "#748195"), (QIcon.Mode.Disabled, "#55748195")):
        for size in (18, 36, 72):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            font.setPixelSize(round(0.875 * size))
            with QPainter(pixmap) as painter:
                painter.setFont(font)
                painter.setPen(QColor(colour))
                glyph = chr(int(codes[name], 16))
                painter.drawText(pixmap.rect(), Qt.AlignmentFlag.AlignCenter, glyph)
            drawn.addPixmap(pixmap, mode)
    return drawn
