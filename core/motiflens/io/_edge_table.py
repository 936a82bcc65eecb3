"""Edge lists and CSV files."""

from collections.abc import Generator
from dataclasses import dataclass

import polars as pl

from motiflens._links import EdgeData
from motiflens._wording import counted, quoted
from motiflens.io._columns import edge_columns, names_both_ends
from motiflens.io._dialect import sniff
from motiflens.io._table import read_table
from motiflens.io._text import Text


@dataclass(frozen=True)
class Edges:
    """What a reader of any format returns: the two ids of each edge, as in the file."""

    sources: pl.Series
    targets: pl.Series
    data: EdgeData
    notes: tuple[str, ...]
    nodes: pl.Series | None = None  # all ids, where the format names those with no edge too


def read_edge_table(text: Text, header: bool | None) -> Generator[float, None, Edges]:
    dialect = sniff(text, names_both_ends)
    if not dialect.sample:
        raise text.error("there are no edges, only comments or empty rows.")
    columns = edge_columns(text, dialect, header)
    table = yield from read_table(text, dialect, has_header=columns.has_header)
    if len(table.lines) == 0:
        raise text.error("there are no edges, only a header.")
    sources, targets = table.columns[columns.source], table.columns[columns.target]
    incomplete = sources.is_null() | targets.is_null()
    if incomplete.any():
        problem = "an edge needs two node ids, but one is missing here."
        raise text.error(problem, table.lines.filter(incomplete)[0])
    notes = [*table.notes, *columns.notes]
    marked = sources.filter(sources.str.starts_with("#") | sources.str.starts_with("%"))
    if len(marked):
        notes.append(
            f"Read {counted(len(marked), 'row')} starting like {quoted(marked[0])} as edges. "
            "A comment has a space after its # or %."
        )
    used = {name: at for name, at in columns.others.items() if table.columns[at].count()}
    data = EdgeData(
        {name: table.columns[at] for name, at in used.items()},
        file=text.path.name,
        lines=table.lines if used else None,
        numbered={str(at + 1): name for name, at in used.items()},
    )
    return Edges(sources, targets, data, tuple(notes))
