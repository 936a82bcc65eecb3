"""The Colour by box, with the legend of what it chose."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QFormLayout, QWidget

from motiflens.runtime import Int32s
from motiflens_app.common import theme
from motiflens_app.document.drawing.atlas import MapDisplay, Presence
from motiflens_app.document.drawing.colouring import RING, Colouring, LegendEntry, legend_of
from motiflens_app.document.look.appearance import Appearance, ColourBy, ColourScheme
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.figures.legend import Legend
from motiflens_app.jobs.turns import throttled
from motiflens_app.widgets.controls import aligned_row, combo_box

_MOST_COMMUNITIES = 5
_FOLLOW_MS = 150


class ColourPanel(QWidget):
    """Offers the colour schemes and the graph's node attributes."""

    def __init__(self, document: Document, appearance: Appearance, focus: Focus) -> None:
        super().__init__()
        self._appearance, self._focus = appearance, focus
        self._opened: Int32s | None = None  # the nodes of the community that the map has opened
        self.choice = combo_box("Colour by")
        self.legend = Legend()
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        aligned_row(layout, self.choice)
        layout.addRow(self.legend)
        self._choices: list[ColourBy] = []
        self.choice.activated.connect(self._choose)
        document.graph_opened.connect(self._list_choices)
        document.attributes_changed.connect(lambda: self._list_choices(document.opened))
        appearance.map.changed.connect(self._name_first_choice)
        appearance.colouring_changed.connect(self._show_choice)
        follow = throttled(self, _FOLLOW_MS, self._show_legend)
        display = appearance.map
        for changed in (display.changed, display.names_changed, display.regions_shown):
            changed.connect(follow)
        focus.closeup_changed.connect(follow)
        display.zoom_requested.connect(self._note_opened)
        document.graph_closing.connect(lambda: self._note_opened(None))
        self._list_choices(None)

    def _list_choices(self, opened: OpenGraph | None) -> None:
        attributes = () if opened is None else opened.graph.attribute_names
        schemes = self._appearance.schemes
        self._choices = [None, *schemes, *attributes]
        self.choice.clear()
        self.choice.addItems(["Nothing", *(one.name.capitalize() for one in schemes), *attributes])
        self._name_first_choice()
        self._show_choice()

    def _name_first_choice(self) -> None:
        is_mapped = self._appearance.map.presence is Presence.ALL
        self.choice.setItemText(0, "Community" if is_mapped else "Nothing")

    def _choose(self, row: int) -> None:
        self._appearance.colour_by(chosen := self._choices[row])
        if isinstance(chosen, ColourScheme):
            chosen.on_picked()

    def _show_choice(self) -> None:
        if (chosen := self._appearance.coloured_by) in self._choices:
            self.choice.setCurrentIndex(self._choices.index(chosen))
        self._show_legend()

    def _note_opened(self, nodes: Int32s | None) -> None:
        self._opened = nodes

    def _show_legend(self) -> None:
        look, closeup = self._appearance, self._focus.closeup
        nodes = self._opened if closeup is None else closeup.drawing.scene.nodes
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
