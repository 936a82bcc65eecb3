"""Keeping text from being run as a spreadsheet's formula, and undoing that on reading."""

from __future__ import annotations

import re

from motiflens.runtime import pl

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+([.,]\d+)?([eE][+-]?\d+)?", re.ASCII)
CLUSTER_COLUMNS = ("cluster", "node", "rank", "score", "is_seed", "method", "conductance", "order")
_OWN_HEADERS = (
    CLUSTER_COLUMNS,
    ("node", "radius"),
    ("node", "level_1"),
    ("curve", "order", "method", "step", "node"),
)


def inert(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would run as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _PLAIN_NUMBER.fullmatch(cell) else cell


def inert_column(cells: pl.Series) -> pl.Series:
    risky = cells.str.contains(f"^{_FORMULA.pattern}").arg_true()
    if len(risky) == 0:
        return cells
    return cells.clone().scatter(risky, [inert(cell) for cell in cells.gather(risky)])


def is_own_export(header: list[str]) -> bool:
    """Whether the header is that of a MotifLens export.

    Only there is a leading apostrophe known to come from `inert`.
    """
    return any(tuple(header[: len(own)]) == own for own in _OWN_HEADERS)


def restored(cells: pl.Series) -> pl.Series:
    return cells.str.replace(f"^'({_FORMULA.pattern})", "${1}")
