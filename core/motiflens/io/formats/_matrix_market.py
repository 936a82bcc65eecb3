"""Matrix Market files. Nodes are the row numbers, and each non-zero entry is an edge."""

from __future__ import annotations

import re
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from motiflens.graph import EdgeData
from motiflens.io.formats._builder import numbered_nodes
from motiflens.io.parsed._parsed import Parsed, Sides
from motiflens.io.source._text import Text
from motiflens.io.tables._dialect import SPACES, Dialect
from motiflens.io.tables._grid import Table
from motiflens.io.tables._text_grid import TextGrid
from motiflens.runtime import counted, pl, quoted

BANNER = r"%+ *MatrixMarket"
_SYMMETRIES = ("symmetric", "skew-symmetric", "hermitian")


@dataclass(frozen=True)
class _Head:
    """A Matrix Market file's header."""

    words: list[str]  # the banner's words, in lower case
    size: int  # its rows
    width: int
    entries: int
    line: int  # the number of the line that gives the size
    dialect: Dialect

    @property
    def is_half(self) -> bool:
        return any(word in self.words for word in _SYMMETRIES)


def read_matrix_market(text: Text) -> Generator[None, None, Parsed]:
    head = _read_head(text)
    table = Table.of((yield from TextGrid(text, head.dialect).table(has_header=False)))
    if len(table.lines) != head.entries:
        cause = " The file may be cut short." * (len(table.lines) < head.entries)
        problem = f"the number of entries should be {head.entries:,}, but is {len(table.lines):,}."
        raise text.error(problem + cause, head.line)
    if "array" in head.words:
        (rows, columns), values = _places(head), table.columns
    else:
        (rows, columns), values = _indices(text, table, head), table.columns[2:]
    is_edge, notes = _non_zero(text, table, values, "complex" in head.words), text.source.notes
    if not is_edge.any():
        raise text.error("there are no edges: every entry is 0.")
    if "array" not in head.words and (zeros := int((~is_edge).sum())):
        notes.append(f"Skipped {counted(zeros, 'zero')} among the entries.")
    names = ["weight", *(f"column {at + 4}" for at in range(len(values)))]
    named = {name: cells.filter(is_edge) for name, cells in zip(names, values, strict=False)}
    numbered = {str(at + 3): name for at, name in enumerate(named)}
    lines = table.lines.filter(is_edge) if named else None
    directed = not head.is_half
    data = EdgeData(named, directed, text.source.name, lines, numbered, is_directed=directed)
    ids = [numbered_nodes(text.source, n, head.entries, head.line) for n in (head.size, head.width)]
    sides = Sides(("row", "column"), ids[0], ids[1], is_oblong=head.size != head.width)
    return Parsed(rows.filter(is_edge), columns.filter(is_edge), data, ids[0], sides=sides)


def _read_head(text: Text) -> _Head:
    """Read the banner and the sizes.

    Network Repository writes the banner with one %, or omits it.
    """
    before, content = list[str](), list[tuple[int, list[str]]]()
    for row in text.first_lines():
        if row.strip() and not row.lstrip().startswith("%"):
            content.append((len(before) + 1, row.split()))
            if len(content) == 2:
                break
        before.append(row)
    banner = next((line for line in before if re.match(BANNER, line.strip(), re.IGNORECASE)), "")
    words = banner.lower().split()
    if len(content) < 2:
        raise text.error("there are no edges: this Matrix Market file has no entries.")
    (line, sizes), (_, first) = content
    wanted = ["rows", "columns", "entries"][: 2 if "array" in words else 3]
    if len(sizes) != len(wanted) or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
        problem = f"Matrix Market has the numbers of {', '.join(wanted)} here"
        raise text.error(f"{problem}, not {quoted(' '.join(sizes))}.", line)
    size, columns, *stated = map(int, sizes)
    if size != columns and (is_half := set(words) & set(_SYMMETRIES)):
        problem = f"a {min(is_half)} matrix is square; this one is {size:,} by {columns:,}."
        raise text.error(problem, line)
    half = size * (size + (-1 if "skew-symmetric" in words else 1)) // 2
    entries = stated[0] if stated else half if set(words) & set(_SYMMETRIES) else size * columns
    return _Head(words, size, columns, entries, line, Dialect(SPACES, before, [first]))


def _places(head: _Head) -> tuple[pl.Series, pl.Series]:
    """The row and column of each entry of a dense matrix.

    Entries come column by column; if it is symmetric, from the diagonal down.
    """
    if head.is_half:
        columns, rows = np.triu_indices(head.size, int("skew-symmetric" in head.words))
    else:
        columns, rows = np.divmod(np.arange(head.entries), head.size)
    return pl.Series(rows + 1), pl.Series(columns + 1)


def _indices(text: Text, table: Table, head: _Head) -> list[pl.Series]:
    if len(table.columns) < 2:
        raise text.error("an entry needs a row and a column.", table.lines[0])
    ends = [cells.cast(pl.Int64, strict=False) for cells in table.columns[:2]]
    for cells, numbers, size in zip(table.columns, ends, (head.size, head.width), strict=False):
        if (faulty := ~numbers.is_between(1, size).fill_null(False)).any():
            problem = (
                f"{quoted(cells.filter(faulty)[0])} is not a row or column from 1 to {size:,}."
            )
            raise text.error(problem, table.lines.filter(faulty)[0])
    return ends


def _non_zero(text: Text, table: Table, values: list[pl.Series], is_complex: bool) -> pl.Series:
    is_edge = pl.repeat(not values, len(table.lines), eager=True)
    for cells in values[: 2 if is_complex else 1]:
        numbers = cells.str.replace("[dD]", "e").cast(pl.Float64, strict=False)  # Fortran's 1D0
        if (faulty := numbers.is_null()).any():
            problem = f"the entry {quoted(cells.filter(faulty)[0])} is not a number."
            raise text.error(problem, table.lines.filter(faulty)[0])
        is_edge |= numbers != 0
    return is_edge
