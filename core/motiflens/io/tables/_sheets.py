"""Workbooks and Parquet files, as sheets of text cells."""

from __future__ import annotations

import json
import re
import zipfile
from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path

from motiflens.io import _limits as limits
from motiflens.io.source._source import InputFile, Origin, is_node_table_name
from motiflens.io.tables._grid import LINE, FrameGrid, IsHeader, first_rows, tidy, title_rows
from motiflens.runtime import listed, pl, printable, quoted, run_script, scratch_folder

_SCRIPT = Path(__file__).with_name("_sheets_process.py")
_CELLS_A_BYTE = 100  # the most cells accepted per byte of a Parquet file
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?r="([A-Z]{1,3})([0-9]{1,9})"[^<>]*(?<!/)>')
_CHUNK = 1 << 18


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet of a workbook, or a Parquet file's table, as text cells."""

    name: str
    cells: pl.DataFrame
    header: list[str] | None  # a Parquet file's column names
    visible: bool


class SheetGrid(FrameGrid):
    """A sheet as a `Grid`, without its title rows and empty columns."""

    def __init__(self, source: InputFile, sheet: Sheet, is_header: IsHeader, skip: int = 0) -> None:
        name = f"{source.name}, sheet {quoted(sheet.name)}" if sheet.name else source.name
        origin, self.sheet = Origin(name, "row"), sheet
        origin.notes = source.notes
        cells = sheet.cells
        if sheet.header is not None:
            cells = pl.concat([pl.DataFrame([sheet.header], cells.schema, orient="row"), cells])
        numbered = cells.with_row_index(LINE, int(sheet.header is None)).cast({LINE: pl.Int64})
        frame = tidy([pl.nth(at + 1) for at in range(cells.width)], numbered.slice(skip))
        self.titles = 0 if sheet.header else title_rows(first_rows(frame), is_header)
        frame = frame.slice(self.titles)
        super().__init__(origin, frame.select(LINE, *(it for it in frame[:, 1:] if it.count())))


def is_sheets(source: InputFile) -> bool:
    return source.archive is not None or source.head.startswith((b"PAR1", b"\xd0\xcf\x11\xe0"))


def read_sheets(source: InputFile) -> Generator[None, None, list[Sheet]]:
    """Read the non-empty sheets of a workbook or a Parquet file, in a separate process."""
    is_parquet = source.head.startswith(b"PAR1")
    with scratch_folder() as folder:
        yield from source.copy_to(folder / "input")
        if source.archive is not None:
            yield from _check_size(source, source.archive)
        most = max(limits.MOST_CELLS, _CELLS_A_BYTE * source.size)
        if cause := (yield from run_script(_SCRIPT, folder, "parquet" * is_parquet, most)):
            kind = "Parquet file" if is_parquet else "workbook"
            raise source.error(f"this {kind} cannot be read: {printable(cause)}")
        sheets = []
        for at, about in enumerate(json.loads((folder / "sheets").read_text())):
            sheets.append(Sheet(cells=pl.read_ipc((folder / str(at)).read_bytes()), **about))
            yield
    if not sheets or not sheets[0].cells.width:
        raise source.error("every cell is empty.")
    return sheets


def _check_size(source: InputFile, archive: zipfile.ZipFile) -> Generator[None, None, None]:
    """Refuse a workbook that is too large.

    The reader allocates every cell up to the farthest one that is filled.
    """
    if source.is_archive_a_bomb:
        raise source.error(limits.BOMB.replace("unpack it first", "save it as CSV"))
    for name in archive.namelist():
        if "worksheets/" not in name or not name.endswith(".xml"):
            continue
        rows, columns, rest = 0, b"A", b""
        with source.guarded(), archive.open(name) as sheet:
            while chunk := sheet.read(_CHUNK):
                if found := _FILLED_CELL.findall(rest + chunk):
                    letters, numbers = zip(*found, strict=True)
                    rows = max(rows, *map(int, numbers))
                    columns = max({columns, *letters}, key=lambda name: (len(name), name))
                rest = chunk[-200:]
                yield
        width = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(columns)))
        if rows * width > limits.MOST_CELLS:
            raise source.error(
                f"a sheet reaches to cell {columns.decode()}{rows}, which makes over "
                f"{limits.MOST_CELLS:,} cells. Delete stray cells, or save it as CSV."
            )


def choose_sheet(
    source: InputFile,
    sheets: list[Sheet],
    is_header: IsHeader,
    wanted: str | None = None,
    *,
    of_nodes: bool = False,
    skip: int = 0,
) -> SheetGrid:
    """The sheet that is asked for, or else the first visible one whose header and name fit best."""
    if wanted is not None:
        named = [sheet for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
        if not named:
            names = listed([sheet.name for sheet in sheets], 10)
            raise source.error(
                f"no sheet with cells is called {quoted(wanted)}. There are: {names}."
            )
        return SheetGrid(source, named[0], is_header, skip)

    def merit(grid: SheetGrid) -> tuple[bool, ...]:
        is_table = bool(grid.sample) and grid.width > 1
        fits = is_node_table_name(grid.sheet.name) == of_nodes
        return grid.sheet.visible, is_table and is_header(grid.sample[0]), is_table, fits

    return max((SheetGrid(source, sheet, is_header, skip) for sheet in sheets), key=merit)
