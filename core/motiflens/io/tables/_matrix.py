"""Adjacency matrices, with or without names for their rows and columns."""

from __future__ import annotations

import math
import re
from collections.abc import Generator
from itertools import chain
from typing import NamedTuple

from motiflens.io._options import ReadOptions
from motiflens.io.parsed._entries import entries_of, parsed_matrix
from motiflens.io.parsed._numbers import number
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.tables._dialect import is_number
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._names import names_both_ends, simplified
from motiflens.runtime import pl, quoted

_NOTHING = frozenset(["", "0", "0.0", "-", "–", ".", "na", "n/a", "nan", "null", "false"])
_TICKS = frozenset(["x", "true"])
_WIDER_THAN_EDGES = 6  # columns of numbers from which a table is unlikely to be an edge list
_CELLS_A_PAUSE = 100_000


class Shape(NamedTuple):
    """How a matrix is labelled: its column names, and whether each row starts with a name."""

    names: list[str] | None  # None if there is no header
    names_rows: bool
    is_counted: bool = False  # whether those names just count the rows, as pandas's index does


def is_doubtful(grid: Grid, shape: Shape) -> bool:
    """Whether a matrix is so narrow and unlabelled that it could also be an edge list."""
    return shape.names is None and grid.width < _WIDER_THAN_EDGES


def _is_entry(cell: str) -> bool:
    return cell == "0" or is_number(cell) or cell.lower() in _NOTHING or cell.lower() in _TICKS


def _key(name: str) -> str:
    """A name simplified to match rows with columns, undoing R's renaming of 1 to X1 or V1."""
    return re.sub(r"^[xv](?=\d)", "", simplified(name)) or name


def shape_of(grid: Grid, options: ReadOptions) -> Shape | None:
    """Detect a matrix and its labels. None if the grid is not one, unless the user says it is."""
    (first, *rest), sure = grid.sample, options.format == "matrix"
    if not sure and len(rest) < 1 + (not grid.is_whole):
        return None
    has_corner = not first[0] or len(first) >= max(map(len, rest), default=0)
    has_entries = all(_is_entry(cell) for row in rest for cell in row[1:])
    is_headed = not all(map(_is_entry, first)) or not first[0] or not has_corner
    names = _without_blank_end(first[has_corner:])
    is_labelled = has_entries and is_headed and len({row[0] for row in rest}) == len(rest)
    if is_labelled and len(names) > 1 and (shape := _labelled_shape(grid, names, options)):
        return shape
    if not sure and names_both_ends(first):
        return None
    header = None if all(map(_is_entry, first)) else first
    body = grid.sample if header is None else rest
    if sure and header and has_corner and (not first[0] or len(body) != len(first)):
        return Shape(_without_blank_end(first[1:]), True)
    is_matrix = sure or _is_square(body, grid.is_whole) or _is_incidence(body)
    return Shape(header, False) if is_matrix else None


def _labelled_shape(grid: Grid, names: list[str], options: ReadOptions) -> Shape | None:
    """The shape of a grid of entries whose rows each start with a name of their own."""
    first, *rest = grid.sample
    row_names, entries = [row[0] for row in rest], [row[1:] for row in rest]
    shared = len(set(map(_key, names)) & set(map(_key, row_names)))
    are_words = not any(map(is_number, row_names))
    fits = len(rest) <= len(names) or (grid.is_whole and are_words)  # not pandas's index
    if shared > 1 and 2 * shared > len(rest) and fits:
        return Shape(names, True)
    if options.format != "matrix" and names_both_ends(first) and not _is_incidence(entries):
        return None
    is_counted = any(
        list(map(number, row_names)) == list(range(at, at + len(rest))) for at in (0, 1)
    )
    if is_counted and not options.is_two_mode and _is_square(entries, grid.is_whole):
        return Shape(names, True, is_counted=True)
    is_said = options.format == "matrix" or (
        len(names) > 2 and (options.is_two_mode or not first[0])
    )
    is_sparse = _is_incidence(entries, 2 if are_words and len(rest) > 2 else 3)
    blanks = [
        [cell.lower() in _NOTHING for cell in column] for column in zip(*entries, strict=False)
    ]
    is_sparse |= are_words and len(blanks) > 2 and all(4 * sum(it) >= len(it) > 2 for it in blanks)
    return Shape(names, True) if is_sparse or (are_words and is_said) else None


def _is_incidence(rows: list[list[str]], fewest_columns: int = 3) -> bool:
    """Whether the rows look like an incidence matrix: all ticks, or counts with many zeros.

    With counts, the first two columns must have zeros too, since an edge list would have ids there.
    """
    width = max(map(len, rows), default=0)
    if len(rows) < 3 or width < fewest_columns or not all(map(_is_entry, chain(*rows))):
        return False
    columns = [{row[at].lower() for row in rows if row[at:]} for at in range(width)]
    if all(cells <= {*_NOTHING, *_TICKS, "1", "1.0"} for cells in columns):
        return True
    blanks = [[cell.lower() in _NOTHING for cell in row] for row in rows]
    both = sum(all(row[:2]) for row in blanks)
    return (
        width > 2 and both > max(1, len(rows) / 8) and 3 * sum(chain(*blanks)) > len(rows) * width
    )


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


def read_matrix(grid: Grid, shape: Shape, options: ReadOptions) -> Generator[None, None, Parsed]:
    """Read a matrix, in which each non-zero entry is an edge from its row to its column."""
    origin, rows = grid.origin, grid.rows()
    side = len(shape.names or _without_blank_end(grid.sample[0]))
    if shape.names is not None:
        next(rows)
    row_names, lines = list[str](), list[int]()
    entries, seen = list[tuple[int, int, str, int]](), 0
    for line, cells in rows:
        row_names.append(cells.pop(0) if shape.names_rows else "")
        if any(cells[side:]) or (
            len(cells) < side and len(cells) not in (len(lines), len(lines) + 1)
        ):
            problem = f"this row of the matrix has {len(cells):,} entries, not {side:,}."
            raise origin.error(problem, line)
        for at, cell in [one for one in enumerate(cells) if one[1] not in _NOTHING]:
            if (weight := _weight(grid, cell, line)) is not None:
                entries.append((len(lines), at, weight, line))
        lines.append(line)
        if (seen := seen + side) > _CELLS_A_PAUSE:
            seen = 0
            yield
    of_rows, of_columns, is_two_mode = _ids(grid, shape, options, row_names, side)
    for kind, ids in (("column", of_columns), ("row", of_rows)):
        for at in (~ids.is_first_distinct() | (ids == "")).arg_true().head(1):
            what = f"two {kind}s called {quoted(ids[at])}" if ids[at] else f"a {kind} with no name"
            raise origin.error(
                f"the matrix has {what}.", lines[at] if kind == "row" else grid.first_line
            )
    if not is_two_mode and (lone := set(of_rows) - set(of_columns)):
        raise origin.error(f"the matrix has a row {quoted(min(lone))}, but no such column.")
    return parsed_matrix(origin, entries_of(entries), of_rows, of_columns, is_two_mode=is_two_mode)


def _weight(grid: Grid, cell: str, line: int) -> str | None:
    if math.isfinite(value := number(cell)):
        return cell if value else None
    if cell.lower() not in _NOTHING | _TICKS:
        raise grid.origin.error(f"the matrix entry {quoted(cell)} is not a number.", line)
    return "1" if cell.lower() in _TICKS else None


def _ids(
    grid: Grid, shape: Shape, options: ReadOptions, row_names: list[str], side: int
) -> tuple[pl.Series, pl.Series, bool]:
    """The ids of the matrix's rows and of its columns, and whether those are different nodes."""
    names = shape.names or [str(at + 1) for at in range(side)]
    has_names = shape.names_rows and not (shape.is_counted and len(row_names) == side)
    if has_names and set(names) != set(row_names) and not options.is_two_mode:
        by_key = dict(zip(map(_key, row_names), row_names, strict=True))
        if len(by_key) == len(row_names):
            names = [by_key.get(_key(name), name) for name in names]
    is_two_mode = options.is_two_mode or (has_names and set(names).isdisjoint(row_names))
    if len(row_names) != side and not is_two_mode:
        raise grid.origin.not_square(len(row_names), side)
    if not has_names:
        row_names = [str(at + 1) for at in range(len(row_names))] if is_two_mode else names
    return pl.Series(row_names, dtype=pl.String), pl.Series(names, dtype=pl.String), is_two_mode
