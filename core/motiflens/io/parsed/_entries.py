"""From a matrix's entries to edges, whatever file the matrix came in."""

from __future__ import annotations

from dataclasses import replace

from motiflens.graph import EdgeData, parse_numbers
from motiflens.io._options import ENDS
from motiflens.io.parsed._parsed import Parsed, Sides
from motiflens.io.source._source import Origin
from motiflens.runtime import pl


def entries_of(rows: list[tuple[int, int, str, int]]) -> pl.DataFrame:
    """A table of entries from each one's row and column, counted from 0, its value and its line."""
    schema = {"source": pl.Int64, "target": pl.Int64, "weight": pl.String, "line": pl.Int64}
    return pl.DataFrame(rows, schema, orient="row")


def parsed_matrix(
    origin: Origin,
    entries: pl.DataFrame,
    of_rows: pl.Series,
    of_columns: pl.Series,
    *,
    is_two_mode: bool,
) -> Parsed:
    """Each entry is an edge from its row to its column. A symmetric matrix gives each edge once.

    `of_rows` and `of_columns` are the ids. Entries may lack lines, and have further columns.
    """
    entries = entries.with_columns(
        source=of_rows.gather(entries["source"]), target=of_columns.gather(entries["target"])
    )
    is_symmetric = not is_two_mode and _is_symmetric(entries.drop("line", strict=False))
    if is_symmetric:
        entries = entries.filter(pl.col("source") <= pl.col("target"))
    columns = entries.drop(*ENDS, "line", strict=False).to_dict()
    if (parse_numbers(columns["weight"]).values == 1).all():
        del columns["weight"]
    directed, lines = not (is_symmetric or is_two_mode), entries.get_column("line", default=None)
    data = EdgeData(columns, directed, origin.name, lines, is_directed=directed, unit=origin.unit)
    kind = (
        "two-mode matrix, with rows and columns as different nodes"
        if is_two_mode
        else "adjacency matrix"
    )
    origin.notes.append(f"Read this as a {len(of_rows):,} by {len(of_columns):,} {kind}.")
    parsed = Parsed(entries["source"], entries["target"], data)
    if is_two_mode:
        return replace(parsed, sides=Sides(("row", "column"), of_rows, of_columns, is_stated=True))
    return replace(parsed, nodes=of_rows)


def _is_symmetric(entries: pl.DataFrame) -> bool:
    mirrored = entries.rename(dict(zip(ENDS, reversed(ENDS), strict=True)))
    return len(entries.join(mirrored, on=entries.columns, how="semi")) == len(entries)
