"""Colours for the nodes from an attribute, with the legend that explains them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtGui import QColor

from motiflens.graph import Column, View
from motiflens.measures import Measure
from motiflens.results import by_value
from motiflens.runtime import Bytes, Flags, Floats, Int32s, Ints, counted, pl
from motiflens_app.common.theme import CATEGORY_COLOURS, OTHER_COLOUR

HALO, RING, LINE = "halo", "ring", "line"
_NO_VALUE = "no value"
_MOST_CLASSES = 200
_SHADES = 64
_MISSING_COLOUR = "#d0d4db"
_CLASSES: WeakKeyDictionary[Column, Classes] = WeakKeyDictionary()


@dataclass(frozen=True)
class LegendEntry:
    """One line of a legend: a colour, what it stands for, and how many nodes have it."""

    text: str
    colour: str
    count: int | None = None
    symbol: str = "o"  # one of pyqtgraph's, or HALO, RING or LINE
    size: float = 10.0  # pixels across; for a line, its width


class Classes(NamedTuple):
    """An attribute's distinct values in their order, and which of them each node has."""

    names: pl.Series
    codes: Int32s  # -1 for none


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
    title: str = ""  # for a legend that stands alone
    entry_of: Ints | None = None  # the entry that counts each node; -1 for none
    classes: Classes | None = None  # only if they are more than the colours, and so need labels

    def nodes_of(self, entry: int) -> Int32s:
        counted_in = [] if self.entry_of is None else self.entry_of == entry
        return np.flatnonzero(counted_in).astype(np.int32)

    def among(self, nodes: Ints) -> Colouring:
        """The same colours, with a legend of only these nodes."""
        if self.entry_of is None:
            return self
        own, entries = self.entry_of[nodes], list[LegendEntry]()
        entry_of = np.full(len(self.entry_of), -1, np.int8)
        for at, entry in enumerate(self.entries):
            if len(held := nodes[own == at]):
                text, entry_of[held] = entry.text, len(entries)
                if self.classes is not None and entry.colour == OTHER_COLOUR:
                    text = _others(np.count_nonzero(np.bincount(self.classes.codes[held])))
                entries.append(replace(entry, text=text, count=len(held)))
        return replace(self, entries=tuple(entries), entry_of=entry_of)


def legend_of(entries: Iterable[LegendEntry], title: str = "") -> Colouring:
    """Make a colouring that is only a legend."""
    return Colouring(np.zeros(0, np.uint8), tuple(entries), title=title)


def rgb(colour: str) -> Bytes:
    parsed = QColor(colour)
    return np.array([parsed.red(), parsed.green(), parsed.blue()], np.uint8)


def sorting_order(keys: pl.Series | Column, *, descending: bool) -> Int32s:
    """Return the indices that sort the keys, with missing values last. Text sorts by its kind."""
    if isinstance(keys, pl.Series) and keys.dtype == pl.String:
        keys = Column.of(keys)
    values = keys.sort_keys if isinstance(keys, Column) else keys
    return values.arg_sort(descending=descending, nulls_last=True).to_numpy().astype(np.int32)


def holds_classes(column: Column) -> bool:
    """Whether its values name a few groups of nodes each, as departments or their codes do."""
    distinct = column.text.drop_nulls().n_unique()
    if column.is_numeric:
        return distinct > 1 and _are_codes(column)
    return 1 < distinct <= min(max(len(column.text) // 3, 2), _MOST_CLASSES)


def _are_codes(column: Column) -> bool:
    return column.has_few_values and bool((column.numbers.values.drop_nulls() % 1 == 0).all())


def colour_by_column(
    view: View, column: Column, measure: Measure | None, closeup: Int32s | None
) -> Colouring:
    """Colour numbers along a scale, unless they are a few whole ones that stand for classes.

    The legend covers only the nodes of the view or, if there is one, of the closeup.
    """
    shown = view.listed_nodes() if closeup is None else closeup
    if measure is not None:
        values = column.numbers.values.to_numpy()
        plain = colour_by_number(values, view.present, logarithmic=measure.is_skewed)
        scale = plain.scale
        if scale is not None and measure.ends is not None:
            scale = replace(scale, low=measure.ends[0], high=measure.ends[1])
        entries = tuple(replace(entry, text=measure.missing) for entry in plain.entries)
        return replace(plain, entries=entries, scale=scale).among(shown)
    if column.is_numeric and not _are_codes(column) and column.numbers.values.n_unique() > 1:
        return colour_by_number(column.numbers.values.to_numpy(), view.present).among(shown)
    if column not in _CLASSES:
        _CLASSES[column] = _classes(column)
    return _by_class(_CLASSES[column], shown)


def colour_by_number(
    values: Floats, present: Flags | None = None, *, logarithmic: bool = False
) -> Colouring:
    counted_in = np.ones(len(values), np.bool_) if present is None else present
    known = np.isfinite(values) & counted_in
    colours = np.tile(rgb(_MISSING_COLOUR), (len(values), 1))
    missing = _missing(int(counted_in.sum() - known.sum()))
    entry_of = (counted_in & ~known).astype(np.int8) - 1
    if not known.any():
        return Colouring(colours, missing, entry_of=entry_of)
    shown = np.log1p(values[known]) if logarithmic else values[known]
    shares = (shown - shown.min()) / (np.ptp(shown) or 1)
    import pyqtgraph as pg  # slow to import

    shades = pg.colormap.get("viridis").getLookupTable(0.08, 0.94, _SHADES, alpha=False)
    colours[known] = shades[np.rint(shares * (_SHADES - 1)).astype(np.int64)]
    names = tuple("#" + bytes(shade).hex() for shade in shades)
    low, high = (f"{value:,.6g}" for value in (values[known].min(), values[known].max()))
    return Colouring(
        colours, missing, ColourScale(low, high, names, logarithmic), entry_of=entry_of
    )


def _classes(column: Column) -> Classes:
    groups = by_value(column.text)
    codes = np.full(len(column.text), -1, np.int32)
    codes[groups.owners] = groups.numbers
    return Classes(groups.names, codes)


def _by_class(classes: Classes, shown: Ints) -> Colouring:
    """Give the commonest values among those shown a colour each, and the rest one between them.

    A value that is among the commonest of the whole graph too keeps its colour.
    """
    names, codes = classes
    common = _commonest(codes[shown])
    usual = zip(_commonest(codes), CATEGORY_COLOURS, strict=False)
    paints = {code: colour for code, colour in usual if code in common}
    free = (colour for colour in CATEGORY_COLOURS if colour not in paints.values())
    entries = [LegendEntry(names[code], paints.get(code) or next(free)) for code in common]
    entries += [LegendEntry("others", OTHER_COLOUR), LegendEntry(_NO_VALUE, _MISSING_COLOUR)]
    entry_of_code = np.full(len(names) + 1, len(common), np.int8)
    entry_of_code[[*common, -1]] = [*range(len(common)), len(common) + 1]
    entry_of = entry_of_code[codes]
    colours = np.array([rgb(entry.colour) for entry in entries]).take(entry_of, axis=0)
    labelled = classes if (entry_of[shown] == len(common)).any() else None
    return Colouring(colours, tuple(entries), entry_of=entry_of, classes=labelled).among(shown)


def _commonest(codes: Int32s) -> list[int]:
    """The codes that get a colour, ascending."""
    counts = np.bincount(codes + 1)[1:]
    commonest = np.argsort(-counts, kind="stable")[: len(CATEGORY_COLOURS)]
    return sorted(commonest[counts[commonest] > 0].tolist())


def _others(count: int | np.integer) -> str:
    return counted(int(count), "other")


def _missing(count: int) -> tuple[LegendEntry, ...]:
    return (LegendEntry(_NO_VALUE, _MISSING_COLOUR, count),) if count else ()
