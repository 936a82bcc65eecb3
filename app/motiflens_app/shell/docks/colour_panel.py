"""The Colour by box, with the legend of what it chose."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QFormLayout, QWidget

from motiflens.runtime import Int32s
from motiflens_app.common import theme
from motiflens_app.document.drawing.atlas import MapDisplay, Presence
from motiflens_app.document.drawing.colouring import RING, Colouring, LegendEntry, legend_of
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.figures.legend import Legend
from motiflens_app.jobs.turns import throttled
from motiflens_app.widgets.column_choices import ColumnBox
from motiflens_app.widgets.controls import aligned_row

_MOST_COMMUNITIES = 5
_FOLLOW_MS = 150


class ColourPanel(QWidget):
    """Offers the node columns as colours."""

    def __init__(
        self, columns: NodeColumns, styling: Styling, appearance: Appearance, focus: Focus
    ) -> None:
        super().__init__()
        self._appearance, self._focus = appearance, focus
        self.choice = ColumnBox("Colour by", columns, ["Nothing"])
        self.legend = Legend()
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        aligned_row(layout, self.choice)
        layout.addRow(self.legend)
        self.choice.own_chosen.connect(lambda: styling.colour_by(None))
        self.choice.column_chosen.connect(styling.colour_by)
        styling.changed.connect(lambda: self.choice.show_choice(styling.style.colour_by))
        display, soon = appearance.map, throttled(self, _FOLLOW_MS, self._show_legend)
        display.changed.connect(self._name_first_choice)
        appearance.colouring_changed.connect(self._show_legend)
        for changed in (
            display.changed,
            display.names_changed,
            display.zoomed,
            display.opened_changed,
        ):
            changed.connect(soon)
        focus.closeup_changed.connect(soon)

    def _name_first_choice(self) -> None:
        is_mapped = self._appearance.map.presence is Presence.ALL
        self.choice.setItemText(0, "Community" if is_mapped else "Nothing")

    def _show_legend(self) -> None:
        look, closeup = self._appearance, self._focus.closeup
        nodes = look.map.opened if closeup is None else closeup.drawing.scene.nodes
        colouring = _communities(look.map, nodes) if look.has_map_colours else look.colouring
        if colouring is not self.legend.colouring:
            self.legend.show_colouring(colouring)


def _communities(display: MapDisplay, nodes: Int32s | None) -> Colouring | None:
    """A legend of the commonest communities among these nodes, or all, at the canvas's level."""
    if display.atlas is None:
        return None
    at = min(display.shown_level, len(display.atlas.levels) - 1)
    coloured, level = display.atlas.levels[at], display.atlas.levels[at].level
    among = slice(None) if nodes is None else nodes
    numbers, counts = level.numbers[among], level.sizes
    if nodes is not None:
        counts = np.bincount(numbers + 1, minlength=len(level) + 1)[1:]
    major = np.flatnonzero(~level.is_minor & (counts > 0))
    largest, rest = np.split(major[np.argsort(-counts[major], kind="stable")], [_MOST_COMMUNITIES])
    entries = [
        LegendEntry(display.name_of(at, it), coloured.colour_of(it), int(counts[it]))
        for it in largest.tolist()
    ]
    if len(rest):
        count = int(counts[rest].sum())
        entries.append(LegendEntry(f"{len(rest):,} smaller", theme.current().muted, count, RING))
    entry_of_community = np.full(len(level) + 1, -1, np.int8)
    entry_of_community[largest], entry_of_community[rest] = np.arange(len(largest)), len(largest)
    entry_of = np.full(len(level.numbers), -1, np.int8)
    entry_of[among] = entry_of_community.take(numbers)
    return replace(legend_of(entries), entry_of=entry_of)
