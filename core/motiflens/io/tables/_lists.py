"""Cells that hold lists: `a; b`, `['a', 'b']` or `@a @b`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from motiflens.runtime import pl

_BRACKETED = r"^(?:\[(.*)\]|\{(.*)\}|c\((.*)\))$"
_ITEM = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^,;\s][^,;]*"""
_QUOTED = r"""^(?:'(.*)'|"(.*)")$"""
_RARE_IN_NAMES = (";", "|")
_MARKS = (*_RARE_IN_NAMES, ",", " and ", "/", " ")


def split_cells(cells: pl.Series, mark: str) -> pl.Series:
    """Each cell as the list of its names. One in brackets is read as Python or R writes it."""
    cell, item = pl.first().cast(pl.String), pl.element().str.strip_chars()
    items = cell.str.replace(_BRACKETED, "${1}${2}${3}").str.extract_all(_ITEM)
    items = items.list.eval(item.str.replace(_QUOTED, "${1}${2}"))
    lists = pl.when(cell.str.contains(_BRACKETED)).then(items).otherwise(cell.str.split(mark))
    tidy = lists.list.eval(item.filter(item != "")).fill_null([])
    return cells.to_frame().select(tidy).to_series()


def lists_in(cells: Sequence[str], mark: str) -> list[list[str]]:
    return split_cells(pl.Series(cells, dtype=pl.String), mark).to_list()


def list_mark(cells: Sequence[str], elsewhere: set[str]) -> str | None:
    """Find the mark that separates names, if these cells hold lists of names.

    `elsewhere` holds the other columns' cells. A cell such as `Smith, J.` is not a list if it
    occurs whole in another column, or if its parts always keep their places.
    """
    filled = list(filter(None, dict.fromkeys(cells)))
    distinct = [cell for cell in filled if cell not in elsewhere]
    if distinct and all(re.match(_BRACKETED, cell) for cell in distinct):
        return "," if any("," in cell for cell in distinct) else None
    text = "\n".join(distinct)
    for mark in (mark for mark in _MARKS if mark in text):
        if not any(mark in cell and cell in elsewhere for cell in cells) and _are_lists(
            [[name.strip() for name in cell.split(mark) if name.strip()] for cell in filled],
            mark,
            elsewhere,
        ):
            return mark
    return None


def _are_lists(lists: list[list[str]], mark: str, elsewhere: set[str]) -> bool:
    several = [names for names in lists if len(set(names)) > 1]
    if 50 * len(several) <= len(lists):
        return False
    known = elsewhere | {names[0] for names in lists if len(names) == 1}
    names = {name for names in several for name in names}
    is_rare, lengths_vary = mark in _RARE_IN_NAMES, len(set(map(len, lists))) > 1
    if 2 * sum(name.removeprefix("@") in known for name in names) > len(names):
        return is_rare or (lengths_vary and len(several) > 1)
    if mark in (" ", "/"):
        return len(several) > 1 and all(name[0] in "@#" for name in names)
    moving = {names[0] for names in several} & {name for names in several for name in names[1:]}
    if is_rare:
        return bool(moving) or (lengths_vary and 2 * len(several) > max(len(lists), 8))
    return lengths_vary and len(moving) > 1 and 10 * len(moving) > len(names)


def names_by_row(columns: list[pl.Series], mark: str | None) -> pl.Series:
    """The names that each row has in these columns, as a list. `mark` splits the cells."""
    parts = (it.cast(pl.String) if mark is None else split_cells(it, mark) for it in columns)
    return pl.select(pl.concat_list(parts).list.drop_nulls()).to_series()
