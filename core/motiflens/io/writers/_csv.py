"""CSV that a spreadsheet shows as it is."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from motiflens._errors import InputError
from motiflens.io._formulas import inert
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing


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
    """Excel needs a byte-order mark to show accents; `plain` ASCII is better off without it.

    Where it expects semicolons, it expects decimal commas in the columns of `fractions`.
    """
    places = [header.index(name) for name in fractions if checked_separator(separator) == ";"]

    def cells() -> Iterator[Iterable[str]]:
        yield map(inert, header)
        for row in rows:
            for at in places:
                row[at] = row[at].replace(".", ",")
            yield map(inert, row)

    with (
        replacing(Path(path)) as draft,
        draft.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file,
    ):
        csv.writer(file, delimiter=separator).writerows(cells())
