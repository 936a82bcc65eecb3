"""How nodes are drawn."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.runtime import Float32s, Int32s, silent
from motiflens.triads import COEFFICIENTS, count_coefficients
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.drawing.atlas import MapDisplay, Presence
from motiflens_app.document.drawing.colouring import (
    Colouring,
    colour_by_attribute,
    colour_by_number,
)
from motiflens_app.document.drawing.sizing import size_by_attribute
from motiflens_app.document.look.focus import Closeup, Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.runner import Job, JobRunner, StreamFactory


class Viewpoint(NamedTuple):
    """The layout's point in the middle of the canvas, and the pixels per layout unit."""

    x: float
    y: float
    scale: float


@dataclass(frozen=True, eq=False)
class ColourScheme:
    """Something that the app computes and can colour nodes by, as opposed to an attribute."""

    name: str  # as projects store it; capitalised, it is the entry in Colour by
    prepare: Callable[[View], StreamFactory[Colouring] | None]  # None if there is nothing to show
    on_picked: Callable[[], None] = lambda: None  # called when the user picks it in Colour by


ColourBy = ColourScheme | str | None
"""A scheme, the name of a node attribute, or None for plain nodes."""


class Appearance(QObject):
    """The colours, sizes and labels of the nodes, and the part of the layout that is in view."""

    colouring_changed = Signal(object)  # the Colouring that is shown, or None
    style_changed = Signal()  # `labels`, `outlines`, `by_degree` or the sizes

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        questions: Questions,
        focus: Focus,
        preferences: Preferences,
    ) -> None:
        super().__init__(jobs)
        self._document, self._questions, self._preferences = document, questions, preferences

        self._job = Job(jobs, self._receive)
        self._sizing: Job[Float32s] = Job(jobs, self._receive_sizes)
        self.sized_by: str | None = None  # an attribute, which overrides `by_degree`
        self.sizes: Float32s | None = None
        self._closeup: Int32s | None = None  # the nodes in Focus
        self.labels = preferences.get("labels", True)
        self.by_degree = preferences.get("size_by_degree", True)
        self.outlines = preferences.get("outlines", True)
        self.lasso = False  # whether a plain drag selects
        self.viewpoint: Viewpoint | None = None  # None while the whole graph is fitted in
        self.schemes = [  # features may append their own
            ColourScheme("degree", lambda view: partial(_by_degree, view)),
            *map(_coefficient_scheme, COEFFICIENTS),
        ]
        self.map = MapDisplay(self)
        self.maps_unasked = preferences.get("map", True)  # behind "Around a node"
        self.coloured_by: ColourBy = None
        self._chosen: Colouring | None = None  # the one for `coloured_by`
        self.colouring: Colouring | None = None  # `_chosen`, or the active question's own
        document.graph_replaced.connect(self._reset)
        document.view_replaced.connect(self._follow_view)
        document.attributes_replaced.connect(self._follow_attributes)
        focus.closeup_changed.connect(self._follow_focus)
        questions.active_changed.connect(self._follow_question)
        questions.colouring_changed.connect(self._follow_question)

    @property
    def colouring_title(self) -> str:
        question, by = self._questions.active, self.coloured_by
        if question.colours_nodes:
            return question.colouring_title
        return by.name if isinstance(by, ColourScheme) else by or ""

    def show_labels(self, shown: bool) -> None:
        self._preferences.put("labels", shown)
        self.restore(labels=shown, by_degree=self.by_degree)

    def show_outlines(self, shown: bool) -> None:
        self.outlines = shown
        self._preferences.put("outlines", shown)
        self.style_changed.emit()

    def map_unasked(self, wanted: bool) -> None:
        self.maps_unasked = wanted
        self._preferences.put("map", wanted)
        self.style_changed.emit()

    @property
    def has_map_colours(self) -> bool:
        """Whether the nodes take their communities' colours, for lack of any others."""
        return self.colouring is None and self.map.presence is Presence.ALL

    def size_by_degree(self, by_degree: bool) -> None:
        self._preferences.put("size_by_degree", by_degree)
        self.size_by(None)
        self.restore(labels=self.labels, by_degree=by_degree)

    def size_by(self, attribute: str | None) -> None:
        self.sized_by = attribute
        if attribute is None:
            self._sizing.stop()
            self._receive_sizes(None)
        else:
            view = self._document.view
            self._sizing.start(lambda: [size_by_attribute(view, attribute)])

    def restore(self, *, labels: bool, by_degree: bool) -> None:
        """Set the style without making it the user's preference."""
        self.labels, self.by_degree = labels, by_degree
        self.style_changed.emit()

    def use_lasso(self, lasso: bool) -> None:
        self.lasso = lasso

    def colour_by(self, by: ColourBy) -> None:
        self.coloured_by, opened = by, self._document.opened
        if opened is not None and isinstance(by, str):
            view, closeup = self._document.view, self._closeup
            self._job.start(lambda: [colour_by_attribute(view, by, closeup)])
        elif (
            opened and isinstance(by, ColourScheme) and (stream := by.prepare(self._document.view))
        ):
            self._job.start(stream)
        else:
            self._job.stop()
            self._receive(None)

    def _follow_view(self) -> None:
        if self.coloured_by is not None:
            self.colour_by(self.coloured_by)
        if self.sized_by is not None:
            self.size_by(self.sized_by)

    def _follow_attributes(self) -> None:
        columns, given = (
            self._document.view.nodes.columns,
            self._document.view.dataset.nodes.columns,
        )
        if isinstance(by := self.coloured_by, str) and by not in given:
            self.colour_by(by if by in columns else None)
        if (by := self.sized_by) is not None and by not in given:
            self.size_by(by if by in columns else None)

    def _follow_focus(self, closeup: Closeup | None) -> None:
        """The colours go to the classes that are in Focus, and the legend counts only those."""
        nodes = None if closeup is None else closeup.drawing.scene.nodes
        if nodes is not self._closeup:
            self._closeup = nodes
            opened, by = self._document.opened, self.coloured_by
            if opened is not None and isinstance(by, str) and by in opened.nodes.columns:
                self.colour_by(by)

    def _receive_sizes(self, sizes: Float32s | None) -> None:
        self.sizes = sizes
        self.style_changed.emit()

    def _receive(self, colouring: Colouring | None) -> None:
        self._chosen = colouring
        self.colouring = self.themed_colouring()
        self.colouring_changed.emit(self.colouring)

    def _follow_question(self) -> None:
        if self.themed_colouring() is not self.colouring:
            self._receive(self._chosen)

    def themed_colouring(self) -> Colouring | None:
        """What `colouring` would be in the theme that is in use at this moment."""
        question = self._questions.active
        return question.colouring if question.colours_nodes else self._chosen

    def _reset(self, opened: OpenGraph) -> None:
        self.viewpoint = self._closeup = None
        self.size_by(None)
        self.colour_by(None)
        if opened.source.colour_by is not None:
            self.colour_by(opened.source.colour_by)


def _by_degree(view: View) -> Iterator[Colouring]:
    degrees = view.adjacency.degrees().astype(np.float64)
    yield colour_by_number(degrees, view.present, logarithmic=True)


def _coefficient_scheme(name: str) -> ColourScheme:
    return ColourScheme(name, lambda view: partial(_by_coefficient, view, name))


def _by_coefficient(view: View, name: str) -> Iterator[Colouring | None]:
    values = yield from silent(count_coefficients(view, name))
    yield replace(colour_by_number(values, view.present), measure=(name, values))
