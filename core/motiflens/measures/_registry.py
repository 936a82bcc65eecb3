"""The registry of node measures. A new one is one more entry in `MEASURES`."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import partial

import numpy as np

from motiflens.graph import ComputedColumn, View
from motiflens.runtime import Floats, distinct_name, silent
from motiflens.triads import count_coefficients


@dataclass(frozen=True)
class Measure:
    """A number for each node, with what a legend needs to know about it."""

    name: str
    about: str  # what a high value means, as a sentence
    compute: Callable[..., Generator[object, None, Floats]]  # takes a view; gives NaN for no value
    is_skewed: bool = False  # whether it is best shown on a logarithmic scale
    ends: tuple[str, str] | None = None  # words for the lowest and highest value, if not numbers
    missing: str = "no value"

    def name_in(self, view: View) -> str:
        """Return its column's name, which gets a number if one of the user's has the same."""
        return distinct_name(self.name, view.dataset.nodes.columns)


def measured_column(
    measure: Measure, view: View, *arguments: object
) -> Generator[None, None, ComputedColumn]:
    """Compute a measure on a view. Nodes that the view leaves out get no value."""
    yield from silent(view.prepare())
    values = yield from silent(measure.compute(view, *arguments))
    if view.present is not None:
        values = np.where(view.present, values, np.nan)
    return ComputedColumn(measure.name_in(view), values, view.as_origin(is_measure=True))


def _degrees(view: View) -> Generator[None, None, Floats]:
    yield
    return view.adjacency.degrees().astype(np.float64)


MEASURES = [
    Measure("degree", "The node has many neighbours.", _degrees, is_skewed=True),
    Measure(
        "clustering",
        "Many pairs of the node's neighbours are linked.",
        partial(count_coefficients, coefficient="clustering"),
    ),
    Measure(
        "closure",
        "Many paths of two edges from the node end at one of its neighbours.",
        partial(count_coefficients, coefficient="closure"),
    ),
]
