"""What a column holds, for the controls that filter by it: a histogram, or its commonest values."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph._dataset import edge_list_of
from motiflens.graph.columns._columns import Column, Kind, holds_times
from motiflens.graph.filters._conditions import COLUMN, CORE, DEGREE, Filters, edge_column
from motiflens.graph.filters._matching import microseconds
from motiflens.graph.views._view import View, degeneracy_of
from motiflens.runtime import Floats, Int64s, pl, silent

BINS = 48
_MOST_VALUES = 200
_SAMPLE_A_BLOCK = 50_000  # rows of a column that is stored in blocks
_SKEWED = 50  # largest over median, from which bins grow in width


class Histogram(NamedTuple):
    """Bin i holds the values from `bounds[i]` up to `bounds[i + 1]`; the last includes its end."""

    bounds: Floats  # times are in microseconds since 1970
    counts: Int64s
    is_time: bool
    is_whole: bool  # whether all values are whole numbers
    is_logarithmic: bool  # whether the bins are equally wide in the logarithm, more or less
    missing: int


class Categories(NamedTuple):
    """The commonest values, and how often each occurs."""

    values: list[str]
    counts: list[int]
    others: int  # distinct values that are not listed
    missing: int


def profile_of_edges(view: View, name: str) -> Generator[None, None, Histogram | Categories]:
    """Summarise an edge column over all rows, whatever the view's filters.

    A large graph's counts are scaled up from a sample.
    """
    column, sample = edge_column(view.dataset, name), []
    if column.head is column:
        return _profile(column, 1)
    for block in column.blocks():
        sample.append(block.text.gather_every(max(len(block.text) // _SAMPLE_A_BLOCK, 1)))
        yield
    cells = pl.concat(sample)
    return _profile(Column.of(cells), len(edge_list_of(view.dataset).tails) / len(cells))


def profile_of_nodes(view: View, name: str) -> Generator[None, None, Histogram | Categories]:
    """Summarise a node attribute, the degrees or the cores, named as in a filter's condition.

    Degrees and cores are taken after the edge filters, as a node filter would see them.
    """
    if name not in (DEGREE, CORE):
        return _profile(view.nodes.column(name.removeprefix(COLUMN)), 1)
    base = view.filtered(Filters(view.filters.edges))
    yield from silent(base.prepare())
    values = base.adjacency.degrees() if name == DEGREE else (yield from degeneracy_of(base)).cores
    return _histogram(values.astype(np.float64), False, 1)


def _profile(column: Column, scale: float) -> Histogram | Categories:
    if holds_times(column):
        return _histogram(
            microseconds(column, column.unix_scale).cast(pl.Float64).to_numpy(), True, scale
        )
    if column.kind is Kind.NUMBER:
        return _histogram(column.numbers.values.to_numpy(), False, scale)
    counts = column.text.drop_nulls().alias("value").value_counts()
    common = counts.sort("count", "value", descending=[True, False]).head(_MOST_VALUES)
    scaled = [round(count * scale) for count in common["count"]]
    missing = round(column.text.null_count() * scale)
    return Categories(common["value"].to_list(), scaled, len(counts) - len(common), missing)


def _histogram(values: Floats, is_time: bool, scale: float) -> Histogram:
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    is_whole = not is_time and bool((known % 1 == 0).all())
    positive = known[known > 0]
    is_logarithmic = not is_time and 0 <= low < high and high > _SKEWED * float(np.median(positive))
    if is_logarithmic:
        start = float(positive.min())
        bounds = np.append([0.0] * (low == 0), np.geomspace(start, high + is_whole, BINS + 1))
    else:
        bounds = np.linspace(low, high + is_whole if high > low else low + 1, BINS + 1)
    bounds = np.unique(np.rint(bounds)) if is_whole else bounds
    counts = np.rint(np.histogram(known, bounds)[0] * scale).astype(np.int64)
    missing = round((len(values) - len(known)) * scale)
    return Histogram(bounds, counts, is_time, is_whole, is_logarithmic, missing)
