"""A node table, joined to the nodes that the edges name."""

from collections.abc import Generator
from dataclasses import dataclass

import polars as pl

from motiflens._nodes import NodeTable
from motiflens._wording import counted, quoted
from motiflens.io._columns import distinct_names, simplified
from motiflens.io._dialect import sniff
from motiflens.io._table import read_table
from motiflens.io._text import Text

_ID_NAMES = ("id", "nodeid", "node", "vertex", "key", "name")


@dataclass(frozen=True)
class Attributes:
    """One row for each distinct id."""

    ids: pl.Series
    columns: list[pl.Series]
    notes: tuple[str, ...]

    def of(self, ids: pl.Series) -> NodeTable:
        rows = self.ids.to_frame("id").with_row_index("row")
        found = ids.to_frame("id").join(rows, on="id", how="left", maintain_order="left")["row"]
        return NodeTable(ids, [column.gather(found) for column in self.columns])


def read_attributes(text: Text, linked: pl.Series) -> Generator[float, None, Attributes]:
    """`linked` holds the ids that the edges name. Yields the share done."""
    dialect = sniff(text, _names_an_id)
    if not dialect.sample:
        raise text.error("there are no nodes in this table.")
    first = dialect.sample[0]
    has_header = _names_an_id(first) or first[0] not in linked
    table = yield from read_table(text, dialect, has_header=has_header)
    names = distinct_names(first if has_header else [""] * len(first))
    columns = [column.alias(name) for column, name in zip(table.columns, names, strict=True)]
    at = _id_column(text, columns, linked)
    ids, notes = columns[at], list(table.notes)
    if has_header and simplified(ids.name) not in _ID_NAMES:
        notes.append(f"Read the column {quoted(ids.name)} of {text.path.name} as the node ids.")
    if ids.has_nulls():
        raise text.error("this row has no node id.", table.lines.filter(ids.is_null())[0])

    kept = pl.DataFrame(columns).select(pl.struct(pl.all()).is_first_distinct()).to_series()
    ids, lines = ids.filter(kept), table.lines.filter(kept)
    again = ~ids.is_first_distinct()
    if again.any():
        problem = f"node {quoted(ids.filter(again)[0])} is listed again, with other values."
        raise text.error(problem, lines.filter(again)[0])
    matched = int(ids.is_in(linked.implode()).sum())
    if extra := len(ids) - matched:
        notes.append(f"Added {counted(extra, 'node')} with no edges from {text.path.name}.")
    if missing := len(linked) - matched:
        notes.append(f"{text.path.name} has no row for {counted(missing, 'node')}.")
    others = [
        column.filter(kept)
        for place, column in enumerate(columns)
        if place != at and (column.count() or (has_header and first[place]))
    ]
    return Attributes(ids, others, tuple(notes))


def _names_an_id(cells: list[str]) -> bool:
    return any(simplified(cell) in _ID_NAMES for cell in cells)


def _id_column(text: Text, columns: list[pl.Series], linked: pl.Series) -> int:
    """The column named like an id, or else the first, unless another names far more nodes."""
    matches = [int(linked.is_in(column.implode()).sum()) for column in columns]
    if not any(matches):
        raise text.error(f"no column holds the graph's node ids, such as {quoted(linked[0])}.")
    keys = [simplified(column.name) for column in columns]
    preferred = [keys.index(name) for name in _ID_NAMES if name in keys]
    places: list[int] = [*preferred, *range(len(keys))]
    return next(at for at in places if 2 * matches[at] > max(matches))
