"""How nodes are drawn."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Graph
from motiflens._streams import silent
from motiflens.peeling._trace import Trace
from motiflens.triads._counts import counting
from motiflens.triads._settings import COEFFICIENTS
from motiflens_app.document.colouring import (
    Colouring,
    colour_by_attribute,
    colour_by_number,
    colour_by_steps,
)
from motiflens_app.document.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.features.heatmap.model import Heat
from motiflens_app.features.split.model import Split
from motiflens_app.jobs.runner import Jobs, Lane

DEGREE = "\0degree"  # no attribute has this name: files with a zero byte are refused
PEEL_ORDER = "\0peel order"
BY_COEFFICIENT = {f"\0{name}": name for name in COEFFICIENTS}


class Viewpoint(NamedTuple):
    """The layout's point in the middle of the canvas, and the pixels to a layout unit."""

    x: float
    y: float
    scale: float


class Appearance(QObject):
    changed = Signal()

    def __init__(
        self, jobs: Jobs, document: Document, split: Split, heat: Heat, preferences: Preferences
    ) -> None:
        super().__init__(jobs)
        self._document, self._split, self._heat = document, split, heat
        self._trace: Trace | None = None  # the one that the colours follow
        self._lane = Lane(jobs, self._take)
        self._preferences = preferences
        self.labels = preferences.get("labels", True)
        self.by_degree = preferences.get("size_by_degree", True)
        self.lasso = False  # whether a plain drag selects
        self.viewpoint: Viewpoint | None = None  # None while the whole graph is fitted in
        self.coloured_by: str | None = None
        self._chosen: Colouring | None = None
        self.colouring: Colouring | None = None  # the heatmap's, while that is shown
        document.changed.connect(self._reset)
        split.changed.connect(self._follow_peel)
        heat.shaded.connect(self._follow_heat)

    def show_labels(self, shown: bool) -> None:
        self._preferences.put("labels", shown)
        self.restore(labels=shown, by_degree=self.by_degree)

    def size_by_degree(self, by_degree: bool) -> None:
        self._preferences.put("size_by_degree", by_degree)
        self.restore(labels=self.labels, by_degree=by_degree)

    def restore(self, *, labels: bool, by_degree: bool) -> None:
        self.labels, self.by_degree = labels, by_degree
        self.changed.emit()

    def use_lasso(self, lasso: bool) -> None:
        self.lasso = lasso

    def colour_by(self, name: str | None) -> None:
        """An attribute's name, DEGREE, PEEL_ORDER, one of BY_COEFFICIENT, or None."""
        self.coloured_by, opened = name, self._document.opened
        if name is None or opened is None:
            self._lane.stop()
            self._take(None)
        elif name == PEEL_ORDER:
            self._trace = None
            self._lane.stop()
            self._take(None)
            self._follow_peel()
        elif name in BY_COEFFICIENT:
            coefficient = BY_COEFFICIENT[name]
            self._lane.start(lambda: _by_coefficient(opened.graph, coefficient))
        elif name == DEGREE:
            degrees = opened.adjacency.degrees
            self._lane.start(
                lambda: [colour_by_number(degrees().astype(np.float64), logarithmic=True)]
            )
        else:
            self._lane.start(lambda: [colour_by_attribute(opened.nodes.attributes[name])])

    def _follow_peel(self) -> None:
        peel, opened = self._split.peel, self._document.opened
        trace = None if peel is None or self._split.is_peeling else peel.trace
        if self.coloured_by != PEEL_ORDER or opened is None or trace is self._trace:
            return
        self._trace = trace
        if trace is None or len(trace) <= trace.skipped:
            self._lane.stop()
            self._take(None)
        else:
            self._lane.start(lambda: [colour_by_steps(trace, opened.graph.node_count)])

    def _take(self, colouring: Colouring | None) -> None:
        self._chosen = colouring
        self.colouring = self._shown()
        self.changed.emit()

    def _follow_heat(self) -> None:
        if self._shown() is not self.colouring:
            self._take(self._chosen)

    def _shown(self) -> Colouring | None:
        if not self._heat.active:
            return self._chosen
        return None if self._heat.shading is None else self._heat.shading.colouring

    def _reset(self) -> None:
        self.viewpoint = None
        self.colour_by(None)
        if (opened := self._document.opened) is not None:
            self.colour_by(opened.source.colour_by)


def _by_coefficient(graph: Graph, name: str) -> Iterator[Colouring | None]:
    values = yield from silent(counting(graph, name))
    yield replace(colour_by_number(values), measure=(name, values))
