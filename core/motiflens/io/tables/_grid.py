"""Rows and columns of text, whatever file they come from."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import NamedTuple

from motiflens.io import _limits as limits
from motiflens.io._formulas import is_own_export, restored
from motiflens.io.source._source import Origin
from motiflens.runtime import counted, pl, quoted

SAMPLE_ROWS, SURVEY_ROWS = 200, 5000
_ROWS_A_BATCH = 200_000
LINE = "line"
TOTAL = re.compile(r"((grand )?totals?|sum|summe|gesamt)\W*", re.IGNORECASE)
IsHeader = Callable[[list[str]], bool]
_MOST_TITLE_ROWS = 20


class Table(NamedTuple):
    """A table's line numbers and columns, without blank rows or comments.

    Cells are trimmed, and null where empty.
    """

    lines: pl.Series
    columns: list[pl.Series]

    @classmethod
    def of(cls, frame: pl.DataFrame) -> Table:
        return cls(frame[LINE], frame.drop(LINE).get_columns())


class Grid(ABC):
    """A table of text cells from any file. It can be read once: by `batches`, `table` or `rows`."""

    origin: Origin
    sample: list[list[str]]  # the first rows; none if there are only comments
    is_whole: bool  # whether the sample is all there is
    first_line: int
    titles = 0  # the number of title rows above the first row
    comments: tuple[str, ...] = ()  # the lines above the first row
    separator: str | None = None
    may_compact = False  # whether a batch of nothing but whole numbers may come as numbers

    @property
    def width(self) -> int:
        return len(self.sample[0])

    def survey(self) -> tuple[list[list[str]], bool]:
        """A longer sample, for when the first is not enough; and whether it is all there is."""
        return self.sample, self.is_whole

    @property
    def is_ragged(self) -> bool:
        """Whether the rows have many lengths and each its own first cell, like adjacency rows."""
        lengths = Counter(map(len, self.sample))
        odd, firsts = len(self.sample) - max(lengths.values()), {row[0] for row in self.sample}
        are_named = any(cell in firsts for row in self.sample for cell in row[1:])
        return are_named and 4 * odd >= len(self.sample) == len(firsts) and odd > 1

    @abstractmethod
    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Yield each row's line number and cells, whatever the row's length."""

    @abstractmethod
    def _frames(self, needed: int | None) -> Iterator[pl.DataFrame]:
        """Yield batches of rows, with the column LINE and one for each cell of the first row."""

    def rescued(self, ids: Callable[[], Iterable[pl.Series]]) -> pl.DataFrame | None:
        """The rows skipped as comments whose first cell is one of these ids.

        Call it after reading.
        """
        return None

    def batches(self, *, has_header: bool, needed: int = 1) -> Iterator[pl.DataFrame]:
        """Yield the rows below any header. Under a header, a row may stop after `needed` cells."""
        if self.width > limits.MOST_COLUMNS:
            problem = f"over {limits.MOST_COLUMNS:,} columns are too many, except in a matrix."
            raise self.origin.error(problem, self.first_line)
        is_own = has_header and is_own_export(self.sample[0])
        for frame in self._frames(needed if has_header else None):
            if has_header and len(frame) and frame[LINE][0] == self.first_line:
                frame = frame.slice(1)
            if is_own:
                frame = frame.with_columns(map(restored, frame.drop(LINE).get_columns()))
            yield frame
        if self.titles:
            self.origin.notes.append(
                f"Skipped {counted(self.titles, 'title row')} in {self.origin.name}."
            )

    def table(self, *, has_header: bool) -> Generator[None, None, pl.DataFrame]:
        frames = []
        for frame in self.batches(has_header=has_header):
            frames.append(frame)
            yield
        return pl.concat(frames)

    def note_comments(self, count: int, example: str | None) -> None:
        if count:
            like = "" if example is None else f", such as {quoted(example)}"
            self.origin.notes.append(
                f"Skipped {counted(count, 'comment line')} in {self.origin.name}{like}."
            )


class FrameGrid(Grid):
    """A `Grid` of cells that are in memory."""

    def __init__(self, origin: Origin, frame: pl.DataFrame) -> None:
        """`frame` has the column LINE, and then tidy cells."""
        self.origin, self._frame = origin, frame
        self.sample, self.is_whole = first_rows(frame), len(frame) <= SAMPLE_ROWS
        self.first_line = frame[LINE][0] if len(frame) else 0

    def survey(self) -> tuple[list[list[str]], bool]:
        return first_rows(self._frame, SURVEY_ROWS), len(self._frame) <= SURVEY_ROWS

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        for line, *cells in self._frame.iter_rows():
            yield line, [cell or "" for cell in cells]

    def _frames(self, needed: int | None) -> Iterator[pl.DataFrame]:
        return self._frame.iter_slices(_ROWS_A_BATCH)


def first_rows(frame: pl.DataFrame, most: int = SAMPLE_ROWS) -> list[list[str]]:
    return [[cell or "" for cell in row[1:]] for row in frame.head(most).rows()]


def title_rows(rows: list[list[str]], is_header: IsHeader) -> int:
    """Count the title rows at the top of a table.

    They are the rows above a recognised header that have fewer values than it, or else the leading
    rows with a single value.
    """
    filled = [sum(map(bool, cells)) for cells in rows[: _MOST_TITLE_ROWS + 1]]
    for at, values in enumerate(filled):
        if is_header(rows[at]) and max(filled[:at], default=0) < max(values, 2):
            return at
        if is_header(rows[at]) and values > 1 and _stand_apart(rows[:at], rows[at]):
            return at
    lone = next((at for at, values in enumerate(filled) if values > 1), 0)
    recurs = any(
        cell in row for title in rows[:lone] for cell in title if cell for row in rows[lone:]
    )
    return 0 if recurs and len(rows[0]) > 1 else lone  # `a,` may be a node with no edge


def _stand_apart(above: list[list[str]], header: list[str]) -> bool:
    """Whether every row above the header differs from it in width, or has fewer values.

    This catches a title that was split at its spaces into many values.
    """
    return all(
        len(row) != len(header) or sum(map(bool, row)) < sum(map(bool, header)) for row in above
    )


def tidy(cells: list[pl.Expr], frame: pl.DataFrame) -> pl.DataFrame:
    trimmed = [cell.str.strip_chars() for cell in cells]
    named = {str(at): pl.when(cell != "").then(cell) for at, cell in enumerate(trimmed)}
    return frame.select(LINE, **named).filter(
        pl.any_horizontal(pl.col(name).is_not_null() for name in named)
    )
