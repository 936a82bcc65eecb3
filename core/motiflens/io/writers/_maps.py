"""A map as CSV: each node's communities, or a row for each community."""

from __future__ import annotations

from collections.abc import Sequence

from motiflens.explain import level_names
from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.results import Cover, Map, levels_of, mapped_view
from motiflens.runtime import finish, pl


def write_map(found: Map, path: FilePath, *, separator: str = ",") -> None:
    """Write each node's community at every level as CSV, with the rows of `Map.to_frame`.

    Args:
        found: What `map_graph` gave.
        path, separator: As for `write_csv`.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.write_map(motiflens.map_graph(graph), "map.csv")
        >>> from pathlib import Path
        >>> Path("map.csv").read_text().splitlines()[:2]
        ['node,level_1', '1,1']
    """
    _write(found.to_frame(), path, separator, ())


def write_communities(
    found: Map, sets: Sequence[Cover], labels: pl.Series, path: FilePath, *, separator: str
) -> None:
    """Write a row for each community of each level, with its name."""
    names = [finish(level_names(mapped_view(found), it, sets, labels)) for it in levels_of(found)]
    table = found.to_frame("communities").insert_column(2, pl.concat(names).alias("name"))
    _write(table, path, separator, ("cut", "volume", "conductance", "steadiness"))


def _write(table: pl.DataFrame, path: FilePath, separator: str, fractions: Sequence[str]) -> None:
    rows = map(list, table.cast(pl.String).fill_null("").iter_rows())
    texts = table.select(pl.col(pl.String)).get_columns()
    plain = all((it.str.len_bytes() == it.str.len_chars()).all() for it in texts)
    write_rows(table.columns, rows, path, plain=plain, separator=separator, fractions=fractions)
