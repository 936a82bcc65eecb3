"""A map as the canvas draws it: its levels with their colours, and how much of it is on show."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal, SignalInstance

from motiflens.results import Level
from motiflens.runtime import Bytes, Floats, Int32s, Int64s

_SAMPLED = 220  # members of a community, which stand for it when its region is drawn
_ZOOM_A_LEVEL = 1.9
_ROOMY, _CRAMPED = 62.0, 22.0  # pixels across a typical community, to show or to drop its level


@dataclass(frozen=True, eq=False)
class ColouredLevel:
    """A level with a colour for each community."""

    level: Level
    colours: Bytes

    @cached_property
    def node_colours(self) -> Bytes:
        return self.colours.take(self.level.numbers, axis=0)

    @cached_property
    def typical_size(self) -> float:
        """The size of the community of the median node, without the minor ones."""
        sizes = self.level.sizes[~self.level.is_minor]
        return float(sizes[np.searchsorted(sizes.cumsum(), sizes.sum() / 2)])

    @cached_property
    def sample(self) -> Int32s:
        """Some members of each community that is not minor, community by community."""
        level = self.level
        shares = np.append(np.where(level.is_minor, 0, _SAMPLED / level.sizes), 0)
        draws = np.random.default_rng(0).random(len(level.numbers))
        nodes = np.flatnonzero(draws < shares[level.numbers]).astype(np.int32)
        return nodes[np.argsort(level.numbers[nodes], kind="stable")]

    def colour_of(self, community: int) -> str:
        return "#" + bytes(self.colours[community]).hex()


class Atlas(NamedTuple):
    """A map's levels so far, and the weight of the links between the first level's leaders."""

    levels: tuple[ColouredLevel, ...]
    leaders: Int64s
    links: Floats


class Summary(NamedTuple):
    """Some communities of one level as discs, with the links between them."""

    level: int
    communities: Int64s
    centres: Floats
    radii: Floats
    edges: Floats  # a matrix of counts
    weights: Floats  # likewise; the same as `edges` without weights


class Presence(Enum):
    """How much of the map the canvas shows."""

    NONE, REGIONS, ALL = range(3)  # ALL has the names too, and colours nodes that lack a colour


class MapDisplay(QObject):
    """What the Map feature gives the canvas to draw, and what the canvas reports back."""

    changed = Signal()  # `atlas`, `presence` or `level`
    names_changed = Signal()
    opened_changed = Signal(bool)  # True if the canvas should zoom to fit what is now opened
    zoomed = Signal()  # the zoom has led to another `shown_level`
    regions_shown = Signal(int, object)  # a level, and its communities whose names are in view
    region_clicked = Signal(int, int, bool)  # the level and community; True for a double-click

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.atlas: Atlas | None = None
        self.presence = Presence.NONE
        self.level = 0  # the one that was chosen
        self.shown_level = 0  # the one that the zoom has led to since
        self.opened: Int32s | None = None  # the nodes of the community that the user has opened
        self.overview: Summary | None = None  # of a graph that is too large to draw
        self.name_of: Callable[[int, int], str] = lambda level, community: ""
        self._chosen_at: float | None = 1.0  # the zoom at which `level` shows; None for the next

    def name_with(self, name_of: Callable[[int, int], str], changed: SignalInstance) -> None:
        """Take the function that names a level's community, and the signal of its changes."""
        self.name_of = name_of
        changed.connect(self.names_changed)

    def show(self, atlas: Atlas | None, presence: Presence, level: int) -> None:
        if atlas is not self.atlas or (presence, level) != (self.presence, self.level):
            if level != self.level or atlas is None:
                self.shown_level = level
            self.atlas, self.presence, self.level = atlas, presence, level
            self.overview = atlas and self.overview
            self.changed.emit()

    def hold_level(self) -> None:
        """Show the chosen level at the present zoom. Only further zooming leads to others."""
        self._chosen_at, self.shown_level = None, self.level
        self.changed.emit()

    def show_overview(self, summary: Summary) -> None:
        self.overview = summary

    def open(self, nodes: Int32s | None, *, zooms: bool) -> None:
        self.opened = nodes
        self.opened_changed.emit(zooms)

    def note_zoom(self, zoom: float, pixels_a_node: float) -> None:
        """Take the zoom at which the canvas is about to draw the whole graph."""
        self._chosen_at = min(self._chosen_at or math.inf, max(zoom, 1.0))
        if (level := self.level_at(zoom, pixels_a_node)) != self.shown_level:
            self.shown_level = level
            self.zoomed.emit()

    def level_at(self, zoom: float, pixels_a_node: float) -> int:
        """The level for a zoom, where 1 fits what is opened, and for a node's room on screen."""
        assert self.atlas is not None
        across = [math.sqrt(one.typical_size * pixels_a_node) for one in self.atlas.levels]
        level = first = min(self.level, len(across) - 1)
        while (
            level + 1 < len(across)
            and across[level + 1] >= _ROOMY
            and zoom >= (self._chosen_at or zoom) * _ZOOM_A_LEVEL ** (level + 1 - first)
        ):
            level += 1
        while level > 0 and zoom < 0.6 and across[level] < _CRAMPED:
            level -= 1
        return level
