"""Reading a table from a text file, keeping each row's line number."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, pairwise

from motiflens.io._options import SEPARATORS, Unclear
from motiflens.io.ids._ids import digits, narrowed
from motiflens.io.source._text import Text
from motiflens.io.tables._dialect import (
    ATTRIBUTE_DICT,
    COMMENT,
    SPACES,
    Dialect,
    has_stray_quote,
    is_marked,
    more_rows,
    split,
)
from motiflens.io.tables._grid import LINE, SURVEY_ROWS, Grid, tidy
from motiflens.io.tables._repairs import repaired
from motiflens.runtime import InputError, counted, pl, quoted

_ROWS_A_BATCH = 20_000
_SEPARATOR_NAMES = {mark: f"{name}s" for name, mark in SEPARATORS.items()}
_WIDEST_NEAT = 60  # the most columns for `_is_neat`, whose pattern grows with them
_LONGEST_CELL = 16 << 20


class TextGrid(Grid):
    """A text table as a `Grid`.

    Each block is parsed by the quickest of three ways that suits it.
    """

    def __init__(self, text: Text, dialect: Dialect) -> None:
        self._text, self._dialect, self.origin = text, dialect, text.source
        self.sample, self.is_whole, self.titles = dialect.sample, dialect.is_whole, dialect.titles
        self.first_line, self.comments = len(dialect.preamble) + 1, tuple(dialect.preamble)
        self.separator = dialect.separator
        self.origin.has_decimal_point = dialect.separator == ","
        self._comment_count = 0
        self._fitting: list[tuple[int, list[str]]] = []  # comments that could be rows

    def survey(self) -> tuple[list[list[str]], bool]:
        return more_rows(self._text, self._dialect, SURVEY_ROWS)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        lines = chain.from_iterable(map(io.StringIO, self._blocks()))
        for line, cells, _ in self._quoted_rows(lines, self.first_line):
            if any(cells := list(map(str.strip, cells))):
                yield line, cells

    def rescued(self, ids: Callable[[], Iterable[pl.Series]]) -> pl.DataFrame | None:
        firsts = pl.Series([cells[0] for _, cells in self._fitting], dtype=pl.String)
        known = pl.repeat(False, len(firsts), eager=True)
        for part in ids() if len(firsts) else ():
            if part.dtype == pl.String:  # no number begins like a comment
                known |= firsts.is_in(part.filter(part.is_in(firsts.implode())).implode())
        rows = [(*row, False) for row, is_id in zip(self._fitting, known, strict=True) if is_id]
        others = (
            cells for (_, cells), is_id in zip(self._fitting, known, strict=True) if not is_id
        )
        example = next((self._dialect.separator.join(cells) for cells in others), None)
        self.note_comments(self._comment_count - len(rows), example)
        return self._cells(_frame_of(rows), None) if rows else None

    def _blocks(self) -> Iterator[str]:
        """The repaired text from the first row on, in blocks of whole lines."""
        dialect, above = self._dialect, self.first_line - 1
        corner = f'""{dialect.separator}' * dialect.has_row_names
        for block in self._text.blocks():
            if above:
                skipped = min(above, block.count("\n"))
                block, above = block.split("\n", skipped)[-1], above - skipped
            if block:
                yield corner + repaired(block, dialect.repairs)
                corner = ""

    def _frames(self, needed: int | None) -> Iterator[pl.DataFrame]:
        line, blocks = self.first_line, self._blocks()
        for block in blocks:
            count = block.count("\n")
            if block.isspace():
                pass
            elif (regular := self._regular(block, line, count)) is not None:
                yield regular
            elif '"' not in block:
                yield self._cells(self._plain(block, line), needed)
            else:
                lines = chain.from_iterable(map(io.StringIO, chain([block], blocks)))
                rows = self._quoted_rows(lines, line)
                while batch := list(islice(rows, _ROWS_A_BATCH)):
                    yield self._cells(_frame_of(batch), needed)
            line += count

    def _regular(self, block: str, line: int, count: int) -> pl.DataFrame | None:
        """Parse a block with polars's CSV reader; None unless every line is one full, plain row."""
        mark, names = self._dialect.separator, list(map(str, range(self.width)))
        mark = "\t" if mark == SPACES and " " not in block else mark
        has_quotes = '"' in block
        if (
            not (
                self._is_neat(block, mark)
                if has_quotes
                else block.count(mark) == count * (self.width - 1)
            )
            or (self.separator == SPACES and mark == " " and "\t" in block)
            or self._dialect.has_dicts
            or not mark.isascii()
            or _has_marked_lines(block)
        ):
            return None
        try:
            header = f"{mark.join(names)}\n".encode()
            content = header + (cells := block.encode())
            if self.may_compact and (numbers := _numbers(content, cells, mark, names)) is not None:
                return numbers.insert_column(
                    0, pl.int_range(line, line + count, eager=True).alias(LINE)
                )
            frame = pl.read_csv(content, separator=mark, infer_schema=False)
        except pl.exceptions.PolarsError:
            return None
        has_gaps = any(column.has_nulls() for column in frame)
        if len(frame) != count or (has_gaps and self.separator == SPACES):
            return None
        frame = frame.select(pl.int_range(line, line + count).alias(LINE), pl.all())
        is_tidy = block.isascii() and not any(
            space in block for space in " \t\v\f" if space != mark
        )
        return (
            frame
            if is_tidy and not (has_gaps or has_quotes)
            else tidy(list(map(pl.col, names)), frame)
        )

    def _is_neat(self, block: str, mark: str) -> bool:
        """Whether each line is a whole row, with quotes only around whole cells."""
        mark = f"\\x{{{ord(mark):x}}}"
        cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
        rows = rf"\A(?:{cell}(?:{mark}{cell}){{{self.width - 1}}}\n)+\z"
        return self.width <= _WIDEST_NEAT and bool(pl.Series([block]).str.contains(rows).item())

    def _plain(self, block: str, first: int) -> pl.DataFrame:
        """Split a block that has no quotes, so that each line is one row."""
        dialect, line = self._dialect, pl.col("text")
        lines = pl.Series("text", [block[:-1]]).str.split("\n").explode().fill_null("")
        frame = lines.to_frame().with_columns(pl.int_range(first, first + len(lines)).alias(LINE))
        marked = pl.lit(False)
        if "#" in block or "%" in block:
            marked = line.str.contains(r"^\s*[#%]")
            for text, number in frame.filter(line.str.contains(COMMENT)).iter_rows():
                self._skip_comment(text, number)
            frame = frame.filter(~line.str.contains(COMMENT))
        content = line.str.replace(ATTRIBUTE_DICT, "") if dialect.has_dicts else line
        if dialect.separator == SPACES:
            content = content.str.replace_all("\t", " ", literal=True).str.strip_chars()
            if re.search("[ \t]{2}", block):
                content = content.str.replace_all(" +", " ")
        return frame.select(LINE, cells=content.str.split(dialect.separator), marked=marked)

    def _skip_comment(self, text: str, line: int) -> None:
        self._comment_count += 1
        if len(cells := split(text.rstrip("\n"), self._dialect.separator)) == self.width:
            self._fitting.append((line, cells))

    def _quoted_rows(
        self, lines: Iterator[str], first: int
    ) -> Iterator[tuple[int, list[str], bool]]:
        """Parse lines with `csv`, since a quoted cell may span lines.

        Comments are removed first, because they may hold a stray quote.
        """
        start, marked = 0, False  # `start` is the current row's line; 0 between rows

        def tidied() -> Iterator[str]:
            nonlocal start, marked
            for number, (line, following) in enumerate(pairwise(chain(lines, [""])), first):
                if start:
                    yield line
                elif (marked := is_marked(line)) and re.match(COMMENT, line):
                    self._skip_comment(line, number)
                else:
                    start = number
                    yield _tidied(line, following, self._dialect)

        csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
        mark = self._dialect.separator
        try:
            for cells in csv.reader(tidied(), delimiter=mark, skipinitialspace=True, strict=True):
                yield start, cells, marked
                start = 0
        except csv.Error as error:
            problem = "a quote opens here and does not close at the end of its cell."
            raise self.origin.error(problem, start) from error

    def _cells(self, rows: pl.DataFrame, needed: int | None) -> pl.DataFrame:
        """Spread each row's cells into columns.

        A row of the wrong length is refused, since its cells may be shifted.
        """
        width, cells, before = self.width, pl.col("cells"), len(rows)
        rows = rows.filter(~pl.col("marked") | (cells.list.len() == width))
        self._comment_count += before - len(rows)
        odd = rows.filter(cells.list.len() != width)
        if len(odd):
            filled = cells.list.eval(pl.element().str.strip_chars() != "")
            # Under a header, writers that separate by a mark may leave out empty cells at the end.
            fewest = width if needed is None or self.separator == SPACES else needed
            fewest = 2 if self._dialect.has_optional_weight else fewest
            short = (cells.list.len() < fewest) & filled.list.any()
            faulty = odd.filter(short | filled.list.slice(width).list.any())
            if len(faulty):
                raise self._misfit(len(faulty["cells"][0]), faulty[LINE][0], needed is not None)
        return tidy([cells.list.get(at, null_on_oob=True) for at in range(width)], rows)

    def _misfit(self, found: int, line: int, has_header: bool) -> InputError:
        mark = self._dialect.separator
        error = self.origin.error(
            f"this row has {counted(found, 'cell')}, but line {self.first_line} has "
            f"{self.width}, separated by {_SEPARATOR_NAMES.get(mark, quoted(mark))}.",
            line,
        )
        option = "--format adjlist" + " --header" * has_header
        advice = f"If each row lists a node and then its neighbours, use {option}."
        return Unclear(f"{error} {advice}") if self.is_ragged else error


def _numbers(content: bytes, cells: bytes, mark: str, names: list[str]) -> pl.DataFrame | None:
    """Read a block of plain integers as `compact` would store them, or return None.

    Counting the digits shows that none has a leading zero.
    """
    if len(marks := cells.translate(None, b"0123456789")) != marks.count(b"\n") * len(names):
        return None
    frame = pl.read_csv(
        content, separator=mark, schema=dict.fromkeys(names, pl.Int64), ignore_errors=True
    )
    if any(column.has_nulls() for column in frame) or sum(map(digits, frame)) != len(cells) - len(
        marks
    ):
        return None
    return pl.DataFrame(list(map(narrowed, frame)))


def _has_marked_lines(block: str) -> bool:
    return ("#" in block or "%" in block) and re.search(r"(?m)^[^\S\n]*[#%]", block) is not None


def _frame_of(rows: list[tuple[int, list[str], bool]]) -> pl.DataFrame:
    lines, cells, marked = zip(*rows, strict=True)
    joined = pl.Series(["\0".join(row) for row in cells], dtype=pl.String)
    schema = pl.Schema({LINE: pl.Int64(), "cells": pl.List(pl.String), "marked": pl.Boolean()})
    return pl.DataFrame({LINE: lines, "cells": joined.str.split("\0"), "marked": marked}, schema)


def _is_unquoted(line: str, following: str, dialect: Dialect) -> bool:
    """Whether the quotes in a full row are ordinary text, and do not enclose cells.

    In a tab-separated table, this includes a quote that never closes, if the next row is full too.
    """
    mark = dialect.separator
    marks = len(dialect.sample[0]) - 1
    if '"' not in line or line.count(mark) != marks:
        return False
    is_open = mark == "\t" and line.count('"') == 1 and following.count(mark) == marks
    return is_open or has_stray_quote(line, mark)


def _tidied(line: str, following: str, dialect: Dialect) -> str:
    if _is_unquoted(line, following, dialect):
        cells = line[:-1].replace('"', '""').split(dialect.separator)
        return dialect.separator.join(f'"{cell}"' for cell in cells) + "\n"
    if dialect.has_dicts:
        line = re.sub(ATTRIBUTE_DICT, "", line)
    if dialect.separator == SPACES:
        return line.replace("\t", " ").strip() + "\n"
    if '" ' in line:  # stray spaces after a closing quote
        closed = rf'("(?:[^"]|"")*") +(?={re.escape(dialect.separator)}|$)|("(?:[^"]|"")*")'
        return re.sub(closed, lambda cell: cell[1] or cell[2], line)
    return line
