"""The order in which the nodes were peeled, as a node column."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View
from motiflens.measures import Measure
from motiflens.peeling import Trace
from motiflens.runtime import Floats


def _steps(view: View, trace: Trace) -> Generator[None, None, Floats]:
    yield
    steps = np.full(view.node_count, np.nan)
    steps[trace.nodes[trace.skipped :]] = np.arange(trace.skipped, len(trace)) + 1
    return steps


PEEL_ORDER = Measure(
    "peel order",
    "Best split peeled the node late.",
    _steps,
    ends=("first", "last"),
    missing="not peeled",
)
