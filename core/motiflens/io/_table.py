"""From text to a table of text cells, in which every row knows its line."""

import csv
import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import islice

import polars as pl

from motiflens._wording import counted
from motiflens.io._dialect import ATTRIBUTE_DICT, COMMENT, SPACES, Dialect
from motiflens.io._text import Text

_ROWS_A_BATCH = 20_000
_SCHEMA = pl.Schema({"line": pl.Int64(), "cells": pl.List(pl.String), "marked": pl.Boolean()})
_SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", SPACES: "spaces", "|": "bars"}


@dataclass(frozen=True)
class Table:
    """Cells are trimmed, and null where empty. Blank rows and comments are left out."""

    lines: pl.Series
    columns: list[pl.Series]
    notes: tuple[str, ...]


def read_table(text: Text, dialect: Dialect, *, has_header: bool) -> Generator[float, None, Table]:
    """The rows below the header, if any. Yields the share done."""
    line_count = sum(block.count("\n") for block in text.blocks)
    quotes = any('"' in block for block in text.blocks)
    frames, comments = [], 0
    for batch in (_quoted_batches if quotes else _plain_batches)(text, dialect):
        rows = batch.filter(pl.col("line") > len(dialect.preamble))
        is_comment = pl.col("marked") & (pl.col("cells").list.len() != dialect.width)
        data = rows.filter(~is_comment)
        comments += len(rows) - len(data)
        frames.append(_cells(text, dialect, data, has_header))
        yield batch["line"][-1] / line_count
    frame = pl.concat(frames).slice(int(has_header))
    skipped = (comments, "comment line"), (dialect.titles, "title row")
    notes = [f"Skipped {counted(*what)} in {text.path.name}." for what in skipped if what[0]]
    return Table(frame["line"], frame.drop("line").get_columns(), (*text.notes, *notes))


def _plain_batches(text: Text, dialect: Dialect) -> Iterator[pl.DataFrame]:
    """Without quotes, a line is a row and polars can split it."""
    first, line = 1, pl.col("text")
    for block in text.blocks:
        lines = pl.Series("text", [block[:-1]]).str.split("\n").explode().fill_null("")
        content = line.str.replace(ATTRIBUTE_DICT, "") if dialect.has_dicts else line
        if dialect.separator == SPACES:
            content = content.str.replace_all("\t", " ", literal=True).str.strip_chars()
            if re.search("[ \t]{2}", block):
                content = content.str.replace_all(" +", " ")
        cells, marked = content.str.split(dialect.separator), pl.lit(False)
        if "#" in block or "%" in block:
            marked = line.str.contains(r"^\s*[#%]")
            cells = (
                pl.when(line.str.contains(COMMENT))
                .then(pl.lit([], _SCHEMA["cells"]))
                .otherwise(cells)
            )
        numbers = pl.int_range(first, first + len(lines))
        yield lines.to_frame().select(line=numbers, cells=cells, marked=marked)
        first += len(lines)


def _quoted_batches(text: Text, dialect: Dialect) -> Iterator[pl.DataFrame]:
    rows = _quoted_rows(text, dialect)
    while batch := list(islice(rows, _ROWS_A_BATCH)):
        lines, cells, marked = zip(*batch, strict=True)
        joined = pl.Series(["\0".join(row) for row in cells], dtype=pl.String)
        columns = {"line": lines, "cells": joined.str.split("\0"), "marked": marked}
        yield pl.DataFrame(columns, _SCHEMA)


def _quoted_rows(text: Text, dialect: Dialect) -> Iterator[tuple[int, list[str], bool]]:
    """With quotes, a row may span lines, and a comment may hold a stray quote."""
    start, marked = 0, False  # of the row being read; 0 between rows

    def lines() -> Iterator[str]:
        nonlocal start, marked
        for number, line in enumerate(text.lines(), 1):
            if start:
                yield line
                continue
            start, marked = number, line.lstrip().startswith(("#", "%"))
            if number <= len(dialect.preamble) or (marked and re.match(COMMENT, line)):
                yield "\n"
            else:
                yield _tidied(line, dialect)

    reader = csv.reader(lines(), delimiter=dialect.separator, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield start, cells, marked
            start = 0
    except csv.Error as error:
        problem = "a quote opens here and does not close at the end of its cell."
        raise text.error(problem, start) from error


def _tidied(line: str, dialect: Dialect) -> str:
    if dialect.has_dicts:
        line = re.sub(ATTRIBUTE_DICT, "", line)
    if dialect.separator == SPACES:
        return line.replace("\t", " ").strip() + "\n"
    if '" ' in line:  # stray spaces after a closing quote
        closed = rf'("(?:[^"]|"")*") +(?={re.escape(dialect.separator)}|$)|("(?:[^"]|"")*")'
        return re.sub(closed, lambda cell: cell[1] or cell[2], line)
    return line


def _cells(text: Text, dialect: Dialect, rows: pl.DataFrame, has_header: bool) -> pl.DataFrame:
    """One column a cell. Rows of another length are refused: they may be shifted."""
    width, cells = dialect.width, pl.col("cells")
    odd = rows.filter(cells.list.len() != width)
    if len(odd):
        filled = cells.list.eval(pl.element().str.strip_chars() != "")
        # Under a header, writers that separate by a mark may leave out empty cells at the end.
        may_be_short = has_header and dialect.separator != SPACES
        short = (cells.list.len() < width) & filled.list.any() & (not may_be_short)
        faulty = odd.filter(short | filled.list.slice(width).list.any())
        if len(faulty):
            found, by = len(faulty["cells"][0]), _SEPARATOR_NAMES[dialect.separator]
            raise text.error(
                f"this row has {counted(found, 'cell')}, but line {len(dialect.preamble) + 1} "
                f"has {width}, separated by {by}.",
                faulty["line"][0],
            )
    trimmed = [cells.list.get(at, null_on_oob=True).str.strip_chars() for at in range(width)]
    named = {str(at): pl.when(cell != "").then(cell) for at, cell in enumerate(trimmed)}
    return rows.select("line", **named).filter(
        pl.any_horizontal(pl.col(name).is_not_null() for name in named)
    )
