"""Adjacency matrices, with or without names for their rows and columns."""

import math
import re
from collections.abc import Generator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from motiflens.graph import EdgeData
from motiflens.io._numbers import number
from motiflens.io._parsed import Parsed
from motiflens.io.tables._columns import names_both_ends, simplified
from motiflens.io.tables._dialect import is_number
from motiflens.io.tables._grid import Grid
from motiflens.runtime import counted, quoted

_NOTHING = frozenset(["", "0", "0.0", "-", "–", ".", "na", "n/a", "nan", "null", "false"])
_TICKS = frozenset(["x", "true"])
_WIDER_THAN_EDGES = 6  # columns of numbers from which a table is unlikely to be an edge list
_CELLS_A_PAUSE = 100_000


class Shape(NamedTuple):
    """How a matrix is labelled: its column names, and whether each row starts with a name."""

    names: list[str] | None  # None if there is no header
    names_rows: bool


def is_doubtful(grid: Grid, shape: Shape) -> bool:
    """Whether a matrix is so narrow and unlabelled that it could also be an edge list."""
    return shape.names is None and grid.width < _WIDER_THAN_EDGES


def _is_entry(cell: str) -> bool:
    return cell == "0" or is_number(cell) or cell.lower() in _NOTHING or cell.lower() in _TICKS


def _key(name: str) -> str:
    """A name simplified to match rows with columns, undoing R's renaming of 1 to X1 or V1."""
    return re.sub(r"^[xv](?=\d)", "", simplified(name)) or name


def shape_of(grid: Grid, *, sure: bool = False) -> Shape | None:
    """Detect a matrix and its labels. None if the grid is not one, unless the user is `sure`."""
    first, *rest = grid.sample
    if not sure and (len(rest) < 1 + (not grid.is_whole) or names_both_ends(first)):
        return None
    row_names = [row[0] for row in rest]
    has_corner = not first[0] or len(first) >= max(map(len, rest), default=0)
    names = _without_blank_end(first[has_corner:])
    has_entries = all(_is_entry(cell) for row in rest for cell in row[1:])
    is_headed = not all(map(_is_entry, first)) or not first[0] or not has_corner
    if has_entries and is_headed and len(names) > 1 and len(set(row_names)) == len(rest):
        shared = len(set(map(_key, names)) & set(map(_key, row_names)))
        are_words = not any(map(is_number, row_names))
        fits = len(rest) <= len(names) or (grid.is_whole and are_words)  # not pandas's index
        is_square = shared > 1 and 2 * shared > len(rest) and fits
        if is_square or (are_words and (sure or (not first[0] and len(names) > 2))):
            return Shape(names, True)
    header = None if all(map(_is_entry, first)) else first
    body = grid.sample if header is None else rest
    if sure and header and has_corner and (not first[0] or len(body) != len(first)):
        return Shape(_without_blank_end(first[1:]), True)
    return Shape(header, False) if sure or _is_square(body, grid.is_whole) else None


def _without_blank_end(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells = cells[:-1]
    return cells


def _is_square(rows: list[list[str]], is_whole: bool) -> bool:
    """Whether the rows look like a square matrix of numbers, as no edge list would."""
    rows = [_without_blank_end(row) for row in rows]
    side = len(rows[0]) if rows else 0
    if side < 3 or not all(len(row) <= side and all(map(is_number, row)) for row in rows):
        return False
    values = [list(map(number, row)) for row in rows if len(row) == side]
    if side >= _WIDER_THAN_EDGES and len(rows) <= side:
        zeros = sum(row.count(0) for row in values) / (side * len(rows))
        first_two = [value for row in values for value in row[:2]]
        if zeros > 0.5 and 2 * first_two.count(0) >= len(first_two):
            return True
    if len(values) != len(rows) or (len(rows) != side if is_whole else len(rows) > side):
        return False
    places = range(len(values))
    return (
        all(values[at][at] == 0 for at in places)
        or all(values[i][j] == values[j][i] for i in places for j in range(i))
        or all(value in (0, 1) for row in values for value in row)
    )


def read_matrix(grid: Grid, shape: Shape) -> Generator[None, None, Parsed]:
    """Read a matrix, in which each non-zero entry is an edge from its row to its column."""
    origin, rows = grid.origin, grid.rows()
    side = len(shape.names or _without_blank_end(grid.sample[0]))
    if shape.names is not None:
        next(rows)
    row_names, lines = list[str](), list[int]()
    tails, heads, weights, seen = list[int](), list[int](), list[str](), 0
    for line, cells in rows:
        row_names.append(cells.pop(0) if shape.names_rows else "")
        if any(cells[side:]) or (
            len(cells) < side and len(cells) not in (len(lines), len(lines) + 1)
        ):
            problem = f"this row of the matrix has {len(cells):,} entries, not {side:,}."
            raise origin.error(problem, line)
        for at, cell in [one for one in enumerate(cells) if one[1] not in _NOTHING]:
            if (weight := _weight(grid, cell, line)) is not None:
                tails.append(len(lines))
                heads.append(at)
                weights.append(weight)
        lines.append(line)
        if (seen := seen + side) > _CELLS_A_PAUSE:
            seen = 0
            yield
    of_rows, of_columns = _ids(grid, shape, row_names, side, lines)
    entries = pl.DataFrame(
        [
            of_rows.gather(np.array(tails, np.int64)).alias("source"),
            of_columns.gather(np.array(heads, np.int64)).alias("target"),
            pl.Series("weight", weights, pl.String),
            pl.Series("line", np.array(lines, np.int64)[tails]),
        ]
    )
    return _parsed(grid, entries, of_rows, of_columns)


def _weight(grid: Grid, cell: str, line: int) -> str | None:
    if math.isfinite(value := number(cell)):
        return cell if value else None
    if cell.lower() not in _NOTHING | _TICKS:
        raise grid.origin.error(f"the matrix entry {quoted(cell)} is not a number.", line)
    return "1" if cell.lower() in _TICKS else None


def _ids(
    grid: Grid, shape: Shape, row_names: list[str], side: int, lines: list[int]
) -> tuple[pl.Series, pl.Series]:
    """The node ids of the matrix's rows, and those of its columns."""
    names = shape.names or [str(at + 1) for at in range(side)]
    if shape.names_rows and set(names) != set(row_names):
        by_key = dict(zip(map(_key, row_names), row_names, strict=True))
        if len(by_key) == len(row_names):
            names = [by_key.get(_key(name), name) for name in names]
    is_two_mode = shape.names_rows and not set(names) & set(row_names)
    if len(lines) != side and not is_two_mode:
        cause = " The file may be cut short." * (len(lines) < side)
        size = f"{counted(len(lines), 'row')} and {counted(side, 'column')}"
        raise grid.origin.error(f"an adjacency matrix is square; this one has {size}.{cause}")
    of_rows = pl.Series(row_names if shape.names_rows else names, dtype=pl.String)
    of_columns = pl.Series(names, dtype=pl.String)
    for kind, ids in (("column", of_columns), ("row", of_rows)):
        for at in (~ids.is_first_distinct() | (ids == "")).arg_true().head(1):
            what = f"two {kind}s called {quoted(ids[at])}" if ids[at] else f"a {kind} with no name"
            line = lines[at] if kind == "row" else grid.first_line
            raise grid.origin.error(f"the matrix has {what}.", line)
    if not is_two_mode and (lone := set(of_rows) - set(names)):
        raise grid.origin.error(f"the matrix has a row {quoted(min(lone))}, but no such column.")
    return of_rows, of_columns


def _parsed(grid: Grid, entries: pl.DataFrame, of_rows: pl.Series, of_columns: pl.Series) -> Parsed:
    """Turn a matrix's entries into edges. A symmetric matrix gives each edge once."""
    nodes = pl.concat([of_rows, of_columns]).unique(maintain_order=True)
    is_two_mode, origin = len(nodes) > len(of_rows), grid.origin
    mirrored = entries.rename({"source": "target", "target": "source"})
    answered = len(entries.join(mirrored, on=["source", "target", "weight"], how="semi"))
    if is_symmetric := answered == len(entries):
        entries = entries.filter(pl.col("source") <= pl.col("target"))
    weighs = (entries["weight"].str.replace(",", ".").cast(pl.Float64, strict=False) != 1).any()
    directed = not (is_symmetric or is_two_mode)
    data = EdgeData(
        {"weight": entries["weight"]} if weighs else {}, directed, origin.name, entries["line"]
    )
    kind = (
        "two-mode matrix, with rows and columns as different nodes"
        if is_two_mode
        else "adjacency matrix"
    )
    origin.notes.append(f"Read this as a {len(of_rows):,} by {len(of_columns):,} {kind}.")
    modes = pl.Series("mode", ["row"] * len(of_rows) + ["column"] * len(of_columns))
    data = replace(data, is_directed=directed, unit=origin.unit)
    return Parsed(entries["source"], entries["target"], data, nodes, (modes,) * is_two_mode)
