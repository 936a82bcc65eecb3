"""Colours for the nodes from an attribute, with the legend that explains them."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl
import pyqtgraph as pg
from PySide6.QtGui import QColor

from motiflens._arrays import Bytes, Flags, Floats, Int32s
from motiflens._wording import counted
from motiflens.peeling._trace import Trace
from motiflens_app.common.theme import CATEGORY_COLOURS, OTHER_COLOUR

_SHADES = 64
_MISSING_COLOUR = "#d0d4db"
_MOST_WHOLE_CATEGORIES = 50  # whole numbers with so few values are taken for codes


@dataclass(frozen=True)
class Entry:
    text: str
    colour: str
    count: int | None = None


@dataclass(frozen=True)
class Scale:
    low: str
    high: str
    colours: tuple[str, ...]
    logarithmic: bool


@dataclass(frozen=True, eq=False)
class Colouring:
    colours: Bytes  # red, green and blue for each node
    entries: tuple[Entry, ...]
    scale: Scale | None = None
    raised: Flags | None = None  # the nodes to draw over the others
    measure: tuple[str, Floats] | None = None  # its name and values, for a node's card
    title: str = ""  # for a legend that stands alone


def rgb(colour: str) -> Bytes:
    parsed = QColor(colour)
    return np.array([parsed.red(), parsed.green(), parsed.blue()], np.uint8)


def as_numbers(column: pl.Series) -> pl.Series | None:
    """The column as numbers, if every value is one or says that it is missing."""
    numbers = column.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    words = column.filter(numbers.is_null()).drop_nulls()
    if numbers.is_finite().any() and words.str.to_lowercase().is_in(["na", "n/a", "null"]).all():
        return numbers
    return None


def sorting_order(keys: pl.Series, *, descending: bool) -> Int32s:
    """Text sorts as numbers if it all is, and else in any case. Gaps come last."""
    if keys.dtype == pl.String:
        numbers = as_numbers(keys)
        keys = keys.str.to_lowercase() if numbers is None else numbers
    return keys.arg_sort(descending=descending, nulls_last=True).to_numpy().astype(np.int32)


def colour_by_attribute(column: pl.Series) -> Colouring:
    numbers = as_numbers(column)
    if numbers is None:
        return _by_category(column)
    are_codes = (numbers.drop_nulls() % 1 == 0).all()
    most = _MOST_WHOLE_CATEGORIES if are_codes else 1
    repeated = numbers.n_unique() <= min(most, max(len(numbers) // 3, 2))
    return _by_category(column) if repeated else colour_by_number(numbers.to_numpy())


def colour_by_number(values: Floats, *, logarithmic: bool = False) -> Colouring:
    known = np.isfinite(values)
    shown = np.log1p(values[known]) if logarithmic else values[known]
    shares = (shown - shown.min()) / (np.ptp(shown) or 1)
    shades = pg.colormap.get("viridis").getLookupTable(0.08, 0.94, _SHADES, alpha=False)
    colours = np.tile(rgb(_MISSING_COLOUR), (len(values), 1))
    colours[known] = shades[np.rint(shares * (_SHADES - 1)).astype(np.int64)]
    names = tuple("#" + bytes(shade).hex() for shade in shades)
    low, high = (f"{value:,.6g}" for value in (values[known].min(), values[known].max()))
    return Colouring(colours, _missing(int((~known).sum())), Scale(low, high, names, logarithmic))


def colour_by_steps(trace: Trace, node_count: int) -> Colouring:
    steps = np.full(node_count, np.nan)
    steps[trace.nodes[trace.skipped :]] = np.arange(trace.skipped, len(trace))
    plain = colour_by_number(steps)
    assert plain.scale is not None
    others = tuple(replace(entry, text="not peeled") for entry in plain.entries)
    return Colouring(plain.colours, others, replace(plain.scale, low="first", high="last"))


def _by_category(column: pl.Series) -> Colouring:
    """The commonest values get a colour each; more colours could not be told apart."""
    counts = column.drop_nulls().alias("value").value_counts()
    common = counts.sort("count", "value", descending=[True, False]).head(len(CATEGORY_COLOURS))
    numbers = as_numbers(common["value"])
    common = common[(common["value"] if numbers is None else numbers).arg_sort()]
    colours = np.tile(rgb(OTHER_COLOUR), (len(column), 1))
    colours[column.is_null().to_numpy()] = rgb(_MISSING_COLOUR)
    entries = []
    for (value, count), colour in zip(common.iter_rows(), CATEGORY_COLOURS, strict=False):
        colours[column.eq_missing(value).to_numpy()] = rgb(colour)
        entries.append(Entry(value, colour, count))
    if others := len(counts) - len(common):
        rest = column.count() - int(common["count"].sum())
        entries.append(Entry(counted(others, "other"), OTHER_COLOUR, rest))
    return Colouring(colours, (*entries, *_missing(column.null_count())))


def _missing(count: int) -> tuple[Entry, ...]:
    return (Entry("no value", _MISSING_COLOUR, count),) if count else ()
