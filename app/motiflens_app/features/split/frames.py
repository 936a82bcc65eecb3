"""Turns a peel into frames that come slowly enough to be watched. This runs on a worker."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from time import perf_counter

import numpy as np

from motiflens import InputError, Peeling
from motiflens.graph import View
from motiflens.peeling import PeelSettings, Trace, rewound, run_peel, trace_of
from motiflens.runtime import Floats, Int32s
from motiflens_app.document.results.command_line import Command
from motiflens_app.document.session.session import Node

_FRAMES = 36  # even an instant peel is shown in this many frames
_FRAME_SECONDS = 0.25  # between the frames of a slow peel
_CURVE_POINTS = 700


@dataclass(frozen=True, eq=False)
class Part:
    """Nodes that are split as if the graph had no others."""

    nodes: Int32s  # a filter may hide some
    title: str
    parent: "Part | None"
    command: Command  # the options that choose these nodes


@dataclass(frozen=True)
class PeelRequest:
    """What to peel and how: the settings, a node whose island to take, and a part of the graph."""

    settings: PeelSettings
    around: Node | None = None
    part: Part | None = None


@dataclass(frozen=True, eq=False)
class Peel:
    """One frame of a peel, with its curve thinned for drawing."""

    request: PeelRequest
    peeling: Peeling
    places: Floats  # the curve, thinned for drawing: see `place_of`
    heights: Floats

    def __post_init__(self) -> None:
        if len(self.places) != len(self.heights):
            raise ValueError("a curve has more of one coordinate than of the other")
        _ = self.peeling.best  # worked out here, not on the GUI thread

    @property
    def progress(self) -> float | None:
        return None if self.peeling.passes else self.peeling.progress

    @property
    def title(self) -> str:
        settings = self.request.settings
        return f"{settings.motif.title}, {settings.method.title}"

    @property
    def trace(self) -> Trace | None:
        return trace_of(self.peeling)

    @property
    def steps(self) -> int:
        return 0 if self.trace is None else len(self.trace)

    @property
    def size(self) -> int:
        return 0 if self.trace is None else len(self.trace.scope)

    @property
    def is_partial(self) -> bool:
        return self.steps < self.size

    @property
    def points(self) -> range:
        """The steps after which there is a split."""
        skipped = 0 if self.trace is None else self.trace.skipped
        return range(skipped + 1, min(self.steps, self.size - 1) + 1)


def place_of(steps: Floats | int, size: int) -> Floats:
    """Return the x coordinate of a step.

    The axis is logarithmic from both ends, where the best splits of a large graph tend to be.
    """
    return np.asarray(np.log10(steps / (size - np.asarray(steps, np.float64))))


def steps_at(place: float, size: int) -> int:
    """Return the step at an x coordinate. It is the inverse of `place_of`."""
    return round(size / (1 + 10**-place))


def peel_frames(whole: View, request: PeelRequest) -> Iterator[Peel | str | None]:
    """Yield the frames of a peel. If there is nothing to peel, yield the reason as text."""
    view = whole if request.part is None else whole.within(request.part.nodes)
    shown: Peel | None = None
    due = perf_counter()
    try:
        whole.require_present([] if request.around is None else [request.around])
        for peeling in run_peel(view, request.settings, request.around):
            for steps in _steps_to_show(peeling, shown):
                yield (shown := peel_frame(request, rewound(peeling, steps), shown))
                due = perf_counter() + _FRAME_SECONDS
            ended_a_pass = shown is not None and bool(peeling.passes) != bool(shown.peeling.passes)
            if peeling.final or ended_a_pass or perf_counter() >= due:
                yield (shown := peel_frame(request, peeling, shown))
                due = perf_counter() + _FRAME_SECONDS
            else:
                yield None
    except InputError as error:
        yield str(error)


def _steps_to_show(peeling: Peeling, shown: Peel | None) -> range:
    if (trace := trace_of(peeling)) is None:
        return range(0)
    stride, done = -(-len(trace.scope) // _FRAMES), 0 if shown is None else shown.steps
    return range(max(done, trace.skipped) + stride, len(trace), stride)


def peel_frame(request: PeelRequest, peeling: Peeling, before: Peel | None) -> Peel:
    _ = peeling.cluster  # made here, not on the GUI thread
    if before is not None and before.trace is trace_of(peeling):
        return replace(before, peeling=peeling)
    return Peel(request, peeling, *_thinned(peeling))


def _thinned(peeling: Peeling) -> tuple[Floats, Floats]:
    """Return the x and y of the lowest conductance in each stretch of the axis."""
    if (trace := trace_of(peeling)) is None:
        return np.zeros(0), np.zeros(0)
    size = len(trace.scope)
    heights = trace.conductances[: size - 1]
    reach = np.log10(max(size - 1, 1))
    starts = np.rint(size / (1 + 10 ** np.linspace(reach, -reach, _CURVE_POINTS))).astype(np.int64)
    starts = np.unique(starts[starts <= len(heights)])
    if len(starts) == 0:
        return np.zeros(0), np.zeros(0)
    return place_of(starts.astype(np.float64), size), np.fmin.reduceat(heights, starts - 1)
