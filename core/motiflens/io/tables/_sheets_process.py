"""A script that reads sheets in a process of its own, since a damaged file can crash the reader.

It turns FOLDER/input, a workbook or Parquet, into a file of text cells for each sheet.
"""

from __future__ import annotations

import json
import sys
from functools import partial
from pathlib import Path

from motiflens.runtime import pl

_LARGEST_WHOLE = 2**53


def _as_text(name: str, kind: pl.DataType) -> pl.Expr:
    """Cast a column to text.

    Floats that are all whole lose their ".0", because a column of ids with a gap in it is often
    stored as floats.
    """
    column = pl.col(name)
    if kind.is_float():
        is_whole = ((column % 1 == 0) & (column.abs() < _LARGEST_WHOLE)).fill_null(True)
        whole = column.cast(pl.Int64, strict=False).cast(pl.String)
        text = (
            pl.when((is_whole | column.is_nan()).all())
            .then(whole)
            .otherwise(column.cast(pl.String))
        )
        return pl.when(column.is_not_nan()).then(text)
    if isinstance(kind, pl.Duration):
        return column.dt.to_string()
    if kind.is_nested():
        return pl.struct(column.alias("v")).struct.json_encode().str.slice(5).str.head(-1)
    return column.cast(pl.String, strict=False)


def _parquet(folder: Path, most_cells: int) -> list[dict[str, object]]:
    table = pl.scan_parquet(folder / "input")
    schema = table.collect_schema()
    if table.select(pl.len()).collect().item() * len(schema) > most_cells:
        sys.exit("it unpacks to far more cells than a file of its size should.")
    names = [name for name in schema if not name.startswith("__index_level_")]
    frame = table.select(
        pl.nth(schema.names().index(name)).alias(str(at)) for at, name in enumerate(names)
    )
    kinds = frame.collect_schema().items()
    frame.select(_as_text(name, kind).alias(name) for name, kind in kinds).sink_ipc(folder / "0")
    return [{"name": "", "header": names, "visible": True}]


def _exact(texts: pl.Series, numbers: pl.Series) -> pl.Series:
    """Mend the cells that the reader rounded to nine decimals as it made them text."""
    is_rounded = (texts.cast(pl.Float64, strict=False) != numbers) & numbers.is_finite()
    if not is_rounded.any():
        return texts
    return numbers.cast(pl.String).zip_with(is_rounded.fill_null(False), texts).alias(texts.name)


def _workbook(folder: Path) -> list[dict[str, object]]:
    import fastexcel

    book, sheets = fastexcel.read_excel((folder / "input").read_bytes()), list[dict[str, object]]()
    for name in book.sheet_names:
        load = partial(book.load_sheet, name, header_row=None, skip_rows=0)
        if (sheet := load(dtypes="string")).width and sheet.height:
            columns = map(_exact, pl.DataFrame(sheet), pl.DataFrame(load(dtypes="float")))
            pl.DataFrame(list(columns)).write_ipc(folder / str(len(sheets)))
            sheets.append({"name": name, "header": None, "visible": sheet.visible == "visible"})
    return sheets


def main(name: str, kind: str, most_cells: str) -> None:
    folder = Path(name)
    try:
        sheets = _parquet(folder, int(most_cells)) if kind == "parquet" else _workbook(folder)
    except SystemExit:
        raise
    except BaseException:  # a panic in Rust is no Exception
        sys.exit("it is cut short, damaged or locked by a password.")
    (folder / "sheets").write_text(json.dumps(sheets))


if __name__ == "__main__":
    main(*sys.argv[1:])
