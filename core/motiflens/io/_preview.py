"""A table's first rows, and what reading would make of them."""

from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path

from motiflens.io._options import ReadOptions
from motiflens.io._read import edge_grid
from motiflens.io._source import opened
from motiflens.io._text import Text
from motiflens.io.project._archive import is_project
from motiflens.io.tables._columns import EdgeColumns
from motiflens.io.tables._edge_table import columns_of, matrix_shape
from motiflens.io.tables._sheets import SheetGrid
from motiflens.runtime import InputError


@dataclass(frozen=True)
class Preview:
    """A table's first rows, with the separator, sheet and columns that reading would choose."""

    rows: list[list[str]]
    separator: str | None  # None unless the table is a text file
    sheets: list[str]
    sheet: str | None
    columns: EdgeColumns | None  # None for a matrix, or if there is a `problem`
    problem: str = ""


def previewing(path: Path, options: ReadOptions) -> Generator[None, None, Preview | None]:
    """Preview a file as a table. Returns None if it is a project or in a graph format."""
    with opened(path, options.member) as source:
        if is_project(source):
            return None
        grid, sheets = yield from edge_grid(source, options)
    if isinstance(grid, Text):
        return None
    columns, problem = None, ""
    try:
        if matrix_shape(grid, options) is None:
            columns = columns_of(grid, options)
    except InputError as error:
        problem = str(error)
    sheet = grid.sheet.name if isinstance(grid, SheetGrid) else None
    return Preview(
        grid.sample, grid.separator, [one.name for one in sheets], sheet, columns, problem
    )
