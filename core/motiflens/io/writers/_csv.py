"""Writing CSV that a spreadsheet displays unchanged."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from motiflens.io._formulas import inert
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing
from motiflens.runtime import InputError

_OTHER_FORMATS = ".xlsx .xls .ods .parquet .json .graphml .gexf .gml .png .svg .gz .zip .motiflens"


def csv_path(name: FilePath) -> Path:
    """Refuse a path with another format's suffix, which other programs would reject or misread."""
    path = Path(name)
    if path.suffix.lower() in _OTHER_FORMATS.split():
        raise InputError(
            f"Cannot write {path}: this is CSV, so its name should end in .csv, not {path.suffix}."
        )
    return path


def checked_separator(separator: str) -> str:
    if separator not in (",", ";"):
        raise InputError(f'The separator must be "," or ";", not {separator!r}.')
    return separator


def write_rows(
    header: Sequence[str],
    rows: Iterable[list[str]],
    path: FilePath,
    *,
    plain: bool,
    separator: str,
    fractions: Iterable[str],
) -> None:
    """Write rows as CSV, with a byte-order mark unless they are `plain` ASCII.

    Excel needs the mark to show accents. With semicolons it also expects decimal commas, so the
    columns named in `fractions` get them.
    """
    places = [header.index(name) for name in fractions if checked_separator(separator) == ";"]

    def cells() -> Iterator[Iterable[str]]:
        yield map(inert, header)
        for row in rows:
            for at in places:
                row[at] = row[at].replace(".", ",")
            yield map(inert, row)

    with (
        replacing(csv_path(path)) as draft,
        draft.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file,
    ):
        csv.writer(file, delimiter=separator).writerows(cells())
