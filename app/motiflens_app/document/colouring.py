"""Colours for the nodes from an attribute, with the legend that explains them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import polars as pl
import pyqtgraph as pg
from PySide6.QtGui import QColor

from motiflens.graph import Column
from motiflens.runtime import Bytes, Flags, Floats, Int32s, counted
from motiflens_app.common.theme import CATEGORY_COLOURS, OTHER_COLOUR

_SHADES = 64
_MISSING_COLOUR = "#d0d4db"


@dataclass(frozen=True)
class LegendEntry:
    """One line of a legend: a colour, what it stands for, and how many nodes have it."""

    text: str
    colour: str
    count: int | None = None


@dataclass(frozen=True)
class ColourScale:
    """The colour bar of a legend, with the texts at its ends."""

    low: str
    high: str
    colours: tuple[str, ...]
    logarithmic: bool


@dataclass(frozen=True, eq=False)
class Colouring:
    """A colour for each node, and the legend that explains the colours."""

    colours: Bytes  # red, green and blue for each node
    entries: tuple[LegendEntry, ...]
    scale: ColourScale | None = None
    raised: Flags | None = None  # the nodes to draw over the others
    measure: tuple[str, Floats] | None = None  # its name and values, for a node's card
    title: str = ""  # for a legend that stands alone


def legend_of(colours: Iterable[tuple[str, str]]) -> Colouring:
    """Make a colouring that is only a legend, from pairs of text and colour."""
    return Colouring(np.zeros(0, np.uint8), tuple(LegendEntry(*pair) for pair in colours))


def rgb(colour: str) -> Bytes:
    parsed = QColor(colour)
    return np.array([parsed.red(), parsed.green(), parsed.blue()], np.uint8)


def sorting_order(keys: pl.Series | Column, *, descending: bool) -> Int32s:
    """Return the indices that sort the keys, with missing values last. Text sorts by its kind."""
    if isinstance(keys, pl.Series) and keys.dtype == pl.String:
        keys = Column.of(keys)
    values = keys.sort_keys if isinstance(keys, Column) else keys
    return values.arg_sort(descending=descending, nulls_last=True).to_numpy().astype(np.int32)


def colour_by_attribute(column: Column, present: Flags | None = None) -> Colouring:
    """Colour numbers along a scale, unless they are a few whole ones that stand for classes.

    Here and below, the legend covers only the nodes that are `present`.
    """
    if not column.is_numeric:
        return _by_category(column.text, present)
    numbers = column.numbers.values
    are_codes = column.has_few_values and (numbers.drop_nulls() % 1 == 0).all()
    if are_codes or numbers.n_unique() <= 1:
        return _by_category(column.text, present)
    return colour_by_number(numbers.to_numpy(), present)


def colour_by_number(
    values: Floats, present: Flags | None = None, *, logarithmic: bool = False
) -> Colouring:
    counted_in = np.ones(len(values), np.bool_) if present is None else present
    known = np.isfinite(values) & counted_in
    colours = np.tile(rgb(_MISSING_COLOUR), (len(values), 1))
    missing = _missing(int(counted_in.sum() - known.sum()))
    if not known.any():
        return Colouring(colours, missing)
    shown = np.log1p(values[known]) if logarithmic else values[known]
    shares = (shown - shown.min()) / (np.ptp(shown) or 1)
    shades = pg.colormap.get("viridis").getLookupTable(0.08, 0.94, _SHADES, alpha=False)
    colours[known] = shades[np.rint(shares * (_SHADES - 1)).astype(np.int64)]
    names = tuple("#" + bytes(shade).hex() for shade in shades)
    low, high = (f"{value:,.6g}" for value in (values[known].min(), values[known].max()))
    return Colouring(colours, missing, ColourScale(low, high, names, logarithmic))


def _by_category(column: pl.Series, present: Flags | None) -> Colouring:
    """Give the commonest values a colour each, and the rest one between them.

    A value that is still among the commonest under a filter keeps its colour.
    """
    shown = column if present is None else column.filter(pl.Series(present))
    counts, distinct = _commonest(shown)
    usual = counts if present is None else _commonest(column)[0]
    paints = {
        value: it for value, it in zip(usual, CATEGORY_COLOURS, strict=False) if value in counts
    }
    free = (colour for colour in CATEGORY_COLOURS if colour not in paints.values())
    colours = np.tile(rgb(OTHER_COLOUR), (len(column), 1))
    colours[column.is_null().to_numpy()] = rgb(_MISSING_COLOUR)
    entries = []
    for value, count in counts.items():
        colour = paints.get(value) or next(free)
        colours[column.eq_missing(value).to_numpy()] = rgb(colour)
        entries.append(LegendEntry(value, colour, count))
    if others := distinct - len(counts):
        rest = shown.count() - sum(counts.values())
        entries.append(LegendEntry(counted(others, "other"), OTHER_COLOUR, rest))
    return Colouring(colours, (*entries, *_missing(shown.null_count())))


def _commonest(column: pl.Series) -> tuple[dict[str, int], int]:
    """The counts of the values that get a colour, in their order, and the number of all values."""
    counts = column.drop_nulls().alias("value").value_counts()
    common = counts.sort("count", "value", descending=[True, False]).head(len(CATEGORY_COLOURS))
    common = common[Column.of(common["value"]).sort_keys.arg_sort()]
    return dict(common.iter_rows()), len(counts)


def _missing(count: int) -> tuple[LegendEntry, ...]:
    return (LegendEntry("no value", _MISSING_COLOUR, count),) if count else ()
