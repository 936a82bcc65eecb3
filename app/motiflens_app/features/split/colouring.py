"""Colouring the nodes by the order in which they were peeled."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject

from motiflens.graph import View
from motiflens.peeling import Trace
from motiflens_app.document.drawing.colouring import Colouring, colour_by_number
from motiflens_app.document.look.appearance import Appearance, ColourScheme
from motiflens_app.features.split.model import BestSplit
from motiflens_app.jobs.runner import StreamFactory


def colour_by_steps(trace: Trace, view: View) -> Colouring:
    steps = np.full(view.node_count, np.nan)
    steps[trace.nodes[trace.skipped :]] = np.arange(trace.skipped, len(trace))
    plain = colour_by_number(steps, view.present)
    assert plain.scale is not None
    others = tuple(replace(entry, text="not peeled") for entry in plain.entries)
    return replace(plain, entries=others, scale=replace(plain.scale, low="first", high="last"))


class PeelOrderColouring(QObject):
    """Offers "Peel order" in Colour by, and recolours the nodes when another peel has ended."""

    def __init__(self, split: BestSplit, appearance: Appearance) -> None:
        super().__init__(split)
        self._split, self._appearance = split, appearance
        self._trace: Trace | None = None  # the one that the colours follow
        self._scheme = ColourScheme("peel order", self._prepare, self._peel_if_needed)
        appearance.schemes.append(self._scheme)
        appearance.colouring_changed.connect(self._follow_choice)
        split.peel_changed.connect(self._follow_peel)
        split.run_ended.connect(self._follow_peel)

    def use(self, is_used: bool) -> None:
        self._appearance.colour_by(self._scheme if is_used else None)

    @property
    def _is_used(self) -> bool:
        return self._appearance.coloured_by is self._scheme

    @property
    def _finished_trace(self) -> Trace | None:
        peel = self._split.peel
        return None if peel is None or self._split.is_peeling else peel.trace

    def _prepare(self, view: View) -> StreamFactory[Colouring] | None:
        self._trace = trace = self._finished_trace
        if trace is None or len(trace) <= trace.skipped:
            return None
        return lambda: [colour_by_steps(trace, view)]

    def _peel_if_needed(self) -> None:
        if self._split.peel is None:
            self._split.ask()

    def _follow_choice(self) -> None:
        self._split.set_coloured_by_order(self._is_used)

    def _follow_peel(self) -> None:
        if self._is_used and self._finished_trace is not self._trace:
            self.use(True)
