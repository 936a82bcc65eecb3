"""How edges are weighed: by a column or by their number of rows, perhaps transformed."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from motiflens.graph._dataset import Dataset
from motiflens.graph.columns._columns import Column
from motiflens.graph.columns._edge_list import EdgeData, EdgeList
from motiflens.graph.filters._conditions import edge_column
from motiflens.runtime import Flags, Floats, InputError, quoted

ABSOLUTE, LOGARITHM, INVERSE = TRANSFORMS = ("abs", "log", "inverse")
"""`abs` and `inverse` apply to each row. `log` is ln(1 + w), once an edge's rows are added up."""
UNCLEAR_COMMA = "is unclear: its comma could mark thousands or decimals. Write it without one."
_COUNT = "count()"
_ROWS_A_BLOCK = 1 << 22
STRENGTHS = ("weight", "combinedscore", "strength", "weights", "count", "similarity")


@dataclass(frozen=True)
class Weighting:
    column: str | None = None  # None: each row weighs 1
    transform: str | None = None

    def __str__(self) -> str:
        """As `--weight` takes it."""
        plain = _COUNT if self.column is None else self.column
        return plain if self.transform is None else f"{self.transform}({plain})"

    @property
    def description(self) -> str:
        """What follows "weighted by"."""
        plain = "the number of rows" if self.column is None else self.column
        before = {
            ABSOLUTE: "the absolute value of ",
            LOGARITHM: "the logarithm of ",
            INVERSE: "the inverse of ",
        }
        return before.get(self.transform or "", "") + plain


def parse_weighting(
    dataset: Dataset, weight: str | int | None, count_repeats: bool = False
) -> Weighting | None:
    """Read `--weight` and `--count-repeats`. A column's own name goes before any other reading."""
    if weight is None:
        return Weighting() if count_repeats else None
    if count_repeats:
        raise InputError(
            "Weigh the edges by a column or by their number of rows, not both. With a column, "
            "repeated rows add up."
        )
    name, transform = str(weight), None
    names = () if dataset.edge_list is None else dataset.edge_list.data.columns
    if name not in names and (call := re.fullmatch(rf"({'|'.join(TRANSFORMS)})\((.*)\)", name)):
        transform, name = call.groups()
    if name == _COUNT and name not in names:
        return Weighting(None, transform)
    return Weighting(edge_column(dataset, name).name, transform)


def weight_columns(dataset: Dataset) -> list[str]:
    """The edge columns that hold numbers."""
    columns = {} if dataset.edge_list is None else dataset.edge_list.data.typed_columns
    return [name for name, column in columns.items() if column.head.is_numeric]


def plain_strength(dataset: Dataset) -> Weighting | None:
    """The weighting by a column that is named like a strength, and can serve as one as it is."""
    names = () if dataset.edge_list is None else dataset.edge_list.data.columns
    named = {re.sub("[^a-z]", "", name.lower()): name for name in names}
    for name in (named[key] for key in STRENGTHS if key in named):
        numbers, rival = edge_column(dataset, name).head.numbers
        values = numbers.to_numpy()
        if (
            rival is None
            and len(values)
            and np.isfinite(values).all()
            and 0 <= values.min() < values.max()
        ):
            return Weighting(name)
    return None


def row_weights(
    edges: EdgeList, weighting: Weighting | None, kept: Flags | None
) -> Iterator[Floats]:
    """Each row's weight, a block at a time; 0 for a row that is not kept."""
    if weighting is not None and weighting.column is not None:
        blocks = edges.data.column(weighting.column).blocks()
        yield from column_weights(edges.data, blocks, weighting.transform, kept)
        return
    for start in range(0, len(edges.tails), _ROWS_A_BLOCK):
        rows = slice(start, start + _ROWS_A_BLOCK)
        yield np.ones(len(edges.tails[rows])) if kept is None else kept[rows].astype(np.float64)


def column_weights(
    data: EdgeData,
    blocks: Iterable[Column],
    transform: str | None = None,
    kept: Flags | None = None,
    *,
    signed: bool = False,
) -> Iterator[Floats]:
    """Read the blocks of one of `data`'s columns as weights. A row that is not kept weighs 0.

    The first kept cell that is no finite number is refused, with its place in the file. So is a
    negative one, unless the caller takes `signed` weights.
    """
    start = 0
    for block in blocks:
        numbers, rival = block.numbers
        values = numbers.to_numpy()
        if transform == ABSOLUTE:
            values = np.abs(values)
        elif transform == INVERSE:
            with np.errstate(divide="ignore", over="ignore"):
                values = 1 / values
        if rival is not None:
            values = np.where(numbers.ne_missing(rival).to_numpy(), np.nan, values)
        if kept is not None:
            values = np.where(kept[start : start + len(values)], values, 0)
        sizes = np.abs(values) if signed else values
        if len(sizes) and not 0 <= sizes.min() <= sizes.max() < np.inf:
            row = int(np.argmin((sizes >= 0) & (sizes < np.inf)))
            problem = _problem(block, row, may_be_negative=signed or transform == ABSOLUTE)
            raise InputError(f"{data.place(start + row)}: {problem}")
        start += len(values)
        yield np.require(values, requirements=["C", "W"])


def _problem(block: Column, row: int, *, may_be_negative: bool) -> str:
    """Say why a cell cannot be a weight, and what the user can do about it."""
    name = block.name
    cell, number = block.text[row], block.numbers.values[row]
    way_out = f"To leave such edges out, filter by {name}"
    if block.is_missing[row]:
        reason = "" if cell is None else f", as {quoted(cell)} is not a number"
        return f"this edge has no weight in {quoted(name)}{reason}. {way_out}>=0."
    if number is None and not block.numbers.values.count():
        problem = f"is not a number. Such a column can only filter, as in {name}={cell}."
    elif number is None:
        problem = f"is not a number. {way_out}!={cell}."
    elif number < 0 and not may_be_negative:
        problem = f"is negative. {way_out}>0. To drop the signs, weigh by {ABSOLUTE}({name})."
    elif block.numbers.rival is not None:
        problem = UNCLEAR_COMMA
    elif math.isinf(number):
        problem = f"is not a number that can be added up: it is infinite. {way_out}!={cell}."
    else:
        problem = f"has no inverse. {way_out}>0."
    return f"the weight {quoted(cell)} in {quoted(name)} {problem}"
