"""A measure of the balls as shades: colours for the canvas, and the nodes × radius picture."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
import pyqtgraph as pg

from motiflens import Balls
from motiflens._arrays import Bytes, Floats, Ints
from motiflens.hyperball._measures import RATIOS
from motiflens_app.common.theme import Theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.colouring import Colouring, Entry, Scale, as_numbers, rgb

BY_HEAT, BY_DEGREE, BY_ID = "\0heat", "\0degree", "\0id"  # other orders are by an attribute
UNKNOWN = 255
"""The shade of a node with no value. The others run from 0, cold, to 254: where to look."""
_RAISED = 0.1  # of the nodes: the hottest, which are drawn over the others
_LEGEND_STOPS = 16


@dataclass(frozen=True)
class View:
    measure: str
    radius: int
    sorting: str
    theme: Theme


@dataclass(frozen=True, eq=False)
class Row:
    """One radius. Each has its own scale, or most would be of one colour."""

    shades: Bytes
    low: str
    high: str


@dataclass(frozen=True, eq=False)
class Matrix:
    order: Ints  # the node in each column
    columns: Ints  # each node's column
    shades: Bytes  # by radius and column
    ranges: tuple[str, ...]
    palette: Bytes


@dataclass(frozen=True, eq=False)
class Shading:
    balls: Balls
    view: View
    rows: dict[int, Row]
    colouring: Colouring
    matrix: Matrix | None = None  # it follows the colouring


def shade(balls: Balls, view: View, before: Shading | None) -> Iterator[Shading | None]:
    measure, palette = view.measure, _palette(view.theme)
    is_same = before is not None and before.balls is balls and before.view.measure == measure
    rows = dict(before.rows) if before is not None and is_same else {}
    values = balls._values(measure, view.radius)
    rows[view.radius] = _row(values, measure)
    colouring = _colouring(rows[view.radius], balls, view, palette)
    yield (latest := Shading(balls, view, dict(rows), colouring))
    radii = range(max(balls.radius, view.radius) + 1)
    for radius in radii:
        if radius not in rows:
            rows[radius] = _row(balls._values(measure, radius), measure)
            yield None
    order = _order(balls, view, values)
    columns = np.empty_like(order)
    columns[order] = np.arange(len(order))
    yield None
    shades = np.stack([rows[radius].shades.take(order) for radius in radii])
    ranges = tuple(_range_text(rows[radius]) for radius in radii)
    yield replace(latest, rows=rows, matrix=Matrix(order, columns, shades, ranges, palette))


def _palette(theme: Theme) -> Bytes:
    ramp = pg.ColorMap(None, theme.heat).getLookupTable(0, 1, UNKNOWN, alpha=False)
    return np.vstack([ramp, rgb(theme.unknown)]).astype(np.uint8)


def _row(values: Floats, measure: str) -> Row:
    shades, known = np.full(len(values), UNKNOWN, np.uint8), ~np.isnan(values)
    if not known.any():
        return Row(shades, "", "")
    shown = values[known]
    low, high = float(shown.min()), float(shown.max())
    high_text = number_text(high)
    if measure in RATIOS and low < 1 < high:  # directed, and nearly the whole graph
        shown, high_text = np.minimum(shown, 1), "1 or more"
    shown = shown if measure in RATIOS else np.log1p(shown)
    heat = shown.max() - shown if measure == "conductance" else shown - shown.min()
    shades[known] = np.rint(heat * ((UNKNOWN - 1) / (heat.max() or 1)))
    return Row(shades, number_text(low), high_text)


def _range_text(row: Row) -> str:
    return row.low if row.low == row.high else f"{row.low} to {row.high}"


def _colouring(row: Row, balls: Balls, view: View, palette: Bytes) -> Colouring:
    counts = np.bincount(row.shades, minlength=UNKNOWN + 1)
    is_exact = balls._registers(view.measure, view.radius) == 0
    unknown = Entry("undefined" if is_exact else "unknown", view.theme.unknown, int(counts[-1]))
    stops = palette[np.linspace(0, UNKNOWN - 1, _LEGEND_STOPS).astype(int) * (row.low != row.high)]
    names = tuple("#" + bytes(stop).hex() for stop in stops)
    names = names[::-1] if view.measure == "conductance" else names
    scale = Scale(row.low, row.high, names, view.measure not in RATIOS) if row.low else None
    hot = np.cumsum(counts[-2::-1])[::-1] <= _RAISED * len(row.shades)
    raised = np.append(hot, False).take(row.shades)
    return Colouring(palette.take(row.shades, 0), (unknown,) * bool(unknown.count), scale, raised)


def _order(balls: Balls, view: View, values: Floats) -> Ints:
    graph = balls._graph
    if view.sorting == BY_ID:
        return np.arange(graph.node_count)
    heat = pl.Series("heat", values if view.measure == "conductance" else -values, nan_to_null=True)
    keys = [heat]
    if view.sorting == BY_DEGREE:
        keys.insert(0, pl.Series("key", -graph._adjacency.degrees()))
    elif view.sorting != BY_HEAT:
        column = graph._nodes.attributes[view.sorting]
        numbers = as_numbers(column)
        keys.insert(0, (column.str.to_lowercase() if numbers is None else numbers).alias("key"))
    table = pl.DataFrame(keys).with_row_index("node")
    ranked = table.sort([key.name for key in keys], nulls_last=True, maintain_order=True)
    return ranked["node"].to_numpy().astype(np.int64)
