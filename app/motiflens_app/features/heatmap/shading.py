"""A measure of the balls as shades: colours for the canvas, and the nodes × radius picture."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from motiflens import Balls
from motiflens.graph import Column
from motiflens.hyperball import RATIOS, ball_table
from motiflens.runtime import Bytes, Flags, Floats, Ints, pl
from motiflens_app.common.theme import Theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.drawing.colouring import (
    Colouring,
    ColourScale,
    LegendEntry,
    holds_classes,
    rgb,
)


class NodeOrder(Enum):
    """An order of the matrix's columns that is no attribute. The value is what projects store."""

    HEAT = "heat"
    DEGREE = "degree"
    ID = "id"


Sorting = NodeOrder | Column
"""One of those orders, or that of a node column."""
UNKNOWN = 255
"""The shade of a node with no value. The others run from 0, cold, to 254: where to look."""
_RAISED = 0.1  # this share of the nodes, the hottest, is drawn over the others
_LEGEND_STOPS = 16


@dataclass(frozen=True)
class ShadingOptions:
    """What to shade by, and in which order and colours."""

    measure: str
    radius: int
    sorting: Sorting
    theme: Theme


@dataclass(frozen=True, eq=False)
class RadiusShades:
    """Each node's shade at one radius. A radius has its own scale, or most would be one colour."""

    shades: Bytes
    low: str
    high: str


class Run(NamedTuple):
    """The columns of one class."""

    middle: float
    name: str
    length: int


@dataclass(frozen=True, eq=False)
class Matrix:
    """The picture of nodes by radius."""

    order: Ints  # the node in each column
    columns: Ints  # each node's column; -1 if the filter hides it
    shades: Bytes  # by radius and column
    ranges: tuple[str, ...]
    title: str  # of the order
    runs: list[Run]  # empty unless it is sorted by classes


@dataclass(frozen=True, eq=False)
class Shading:
    """All that is drawn of one snapshot of the balls."""

    balls: Balls
    options: ShadingOptions
    rows: dict[int, RadiusShades]
    colouring: Colouring
    tiny: Flags  # the nodes that have no shade because their component is tiny
    matrix: Matrix | None = None  # None in the first of the two snapshots

    def colouring_in(self, theme: Theme) -> Colouring:
        if theme is self.options.theme:
            return self.colouring
        options = replace(self.options, theme=theme)
        return _colouring(self.rows[options.radius], self.balls, options, self.tiny)


def shade(
    balls: Balls, options: ShadingOptions, before: Shading | None
) -> Iterator[Shading | None]:
    """Yield the canvas's colouring, then the same with the matrix. `before` saves recomputing."""
    measure = options.measure
    is_same = before is not None and before.balls is balls and before.options.measure == measure
    rows = dict(before.rows) if before is not None and is_same else {}
    tiny = (yield from ball_table(balls).in_tiny_components()) & (measure in RATIOS)
    values = _values(balls, measure, options.radius, tiny)
    rows[options.radius] = _row(values, measure)
    colouring = _colouring(rows[options.radius], balls, options, tiny)
    yield (latest := Shading(balls, options, dict(rows), colouring, tiny))
    radii = range(max(balls.radius, options.radius) + 1)
    for radius in radii:
        if radius not in rows:
            rows[radius] = _row(_values(balls, measure, radius, tiny), measure)
            yield None
    order = _order(balls, options, values)
    if (present := ball_table(balls).view.present) is not None:
        order = order[present[order]]
    columns = np.full(len(values), -1)
    columns[order] = np.arange(len(order))
    yield None
    shades = np.stack([rows[radius].shades.take(order) for radius in radii])
    ranges = tuple(_range_text(rows[radius]) for radius in radii)
    about = _order_title(options.sorting), _runs(options.sorting, order)
    yield replace(latest, rows=rows, matrix=Matrix(order, columns, shades, ranges, *about))


def _order_title(sorting: Sorting) -> str:
    if sorting is NodeOrder.HEAT:
        return "nodes, hottest first"
    return f"nodes, by {sorting.name if isinstance(sorting, Column) else sorting.value}"


def _runs(column: Sorting, order: Ints) -> list[Run]:
    if not isinstance(column, Column) or not holds_classes(column):
        return []
    lengths = column.sort_keys.gather(order).rle().struct.field("len").to_numpy().astype(np.int64)
    starts = np.cumsum(lengths) - lengths
    names = column.text.gather(order[starts]).fill_null("no value")
    return list(map(Run, (starts + lengths / 2).tolist(), names, lengths.tolist()))


def _values(balls: Balls, measure: str, radius: int, tiny: Flags) -> Floats:
    """Each node's value. Hidden nodes have none, nor have tiny components, lest they be hottest."""
    table = ball_table(balls)
    is_shaded = ~tiny if table.view.present is None else table.view.present & ~tiny
    return np.where(is_shaded, table.values(measure, radius), np.nan)


@lru_cache
def palette_of(theme: Theme) -> Bytes:
    import pyqtgraph as pg  # slow to import

    ramp = pg.ColorMap(None, theme.heat).getLookupTable(0, 1, UNKNOWN, alpha=False)
    return np.vstack([ramp, rgb(theme.unknown)]).astype(np.uint8)


def _row(values: Floats, measure: str) -> RadiusShades:
    shades, known = np.full(len(values), UNKNOWN, np.uint8), ~np.isnan(values)
    if not known.any():
        return RadiusShades(shades, "", "")
    shown = values[known]
    low, high = float(shown.min()), float(shown.max())
    high_text = number_text(high)
    if measure in RATIOS and low < 1 < high:  # directed, and nearly the whole graph
        shown, high_text = np.minimum(shown, 1), "1 or more"
    shown = shown if measure in RATIOS else np.log1p(shown)
    heat = shown.max() - shown if measure == "conductance" else shown - shown.min()
    shades[known] = np.rint(heat * ((UNKNOWN - 1) / (heat.max() or 1)))
    return RadiusShades(shades, number_text(low), high_text)


def _range_text(row: RadiusShades) -> str:
    return row.low if row.low == row.high else f"{row.low} to {row.high}"


def _colouring(row: RadiusShades, balls: Balls, options: ShadingOptions, tiny: Flags) -> Colouring:
    palette = palette_of(options.theme)
    counts = np.bincount(row.shades, minlength=UNKNOWN + 1)
    view = ball_table(balls).view
    counts[-1] -= view.node_count - view.present_count
    is_exact = ball_table(balls).registers(options.measure, options.radius) == 0
    in_tiny = np.count_nonzero(tiny if view.present is None else tiny & view.present)
    reasons = {"in a tiny component": in_tiny}
    reasons["undefined" if is_exact else "unknown"] = counts[-1] - in_tiny
    unshaded = tuple(
        LegendEntry(why, options.theme.unknown, int(count))
        for why, count in reasons.items()
        if count
    )
    stops = palette[np.linspace(0, UNKNOWN - 1, _LEGEND_STOPS).astype(int) * (row.low != row.high)]
    names = tuple("#" + bytes(stop).hex() for stop in stops)
    names = names[::-1] if options.measure == "conductance" else names
    scale = (
        ColourScale(row.low, row.high, names, options.measure not in RATIOS) if row.low else None
    )
    hot = np.cumsum(counts[-2::-1])[::-1] <= _RAISED * view.present_count
    raised = np.append(hot, False).take(row.shades)
    entry_of = np.where(row.shades == UNKNOWN, len(unshaded) - 1, -1).astype(np.int8)
    entry_of[tiny] = 0 if in_tiny else -1
    return Colouring(palette.take(row.shades, 0), unshaded, scale, raised, entry_of=entry_of)


def _order(balls: Balls, options: ShadingOptions, values: Floats) -> Ints:
    view = ball_table(balls).view
    if options.sorting is NodeOrder.ID:
        return np.arange(view.node_count)
    heat = pl.Series(
        "heat", values if options.measure == "conductance" else -values, nan_to_null=True
    )
    keys = [heat]
    if options.sorting is NodeOrder.DEGREE:
        keys.insert(0, pl.Series("key", -view.adjacency.degrees()))
    elif isinstance(options.sorting, Column):
        keys.insert(0, options.sorting.sort_keys.alias("key"))
    table = pl.DataFrame(keys).with_row_index("node")
    ranked = table.sort([key.name for key in keys], nulls_last=True, maintain_order=True)
    return ranked["node"].to_numpy().astype(np.int64)
