"""Reading known communities: one per line as SNAP lists them, node labels, or a cluster export."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from motiflens.graph import Graph, View, natural_order, rows_of, view_of
from motiflens.io._formulas import CLUSTER_COLUMNS
from motiflens.io._options import FilePath
from motiflens.io.source._source import Origin, opened
from motiflens.io.source._text import Text
from motiflens.io.tables._dialect import COMMENT, SPACES, sniff, split
from motiflens.io.tables._grid import Table
from motiflens.io.tables._node_table import as_ids
from motiflens.io.tables._text_grid import TextGrid
from motiflens.results import Cover, Groups, build_cover, by_value
from motiflens.runtime import counted, finish, pl, quoted, require_polars


def read_communities(graph: Graph, path: FilePath) -> Groups:
    """Read known communities, to score clusters against or to compare.

    Args:
        graph: The graph whose nodes the file names.
        path: A file with one community's ids on each line, or a node and its community on each, or
            the CSV that `write_csv` wrote.

    Returns:
        The groups, which may overlap. Their `notes` name any ids that the graph does not have.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> from pathlib import Path
        >>> _ = Path("known.txt").write_text("1 2 3\\n3 4\\n")
        >>> motiflens.read_communities(graph, "known.txt")
        <2 groups of 4 nodes>
    """
    view = view_of(graph)
    cover = replace(read_cover(view, Path(path)), title=Path(path).name)
    return Groups(cover, view.nodes.ids)


def read_cover(view: View, path: Path) -> Cover:
    """`read_communities` for a view: the groups by node number."""
    require_polars("Reading a file")
    with opened(path) as source:
        text = Text(source)
        if re.match("[,;]".join(CLUSTER_COLUMNS), text.start):
            return _of_export(view, text)
        return _groups_in(view, source, list(text.lines()))


def _of_export(view: View, text: Text) -> Cover:
    grid = TextGrid(text, sniff(text, lambda _: True))
    names, ids, *_ = Table.of(finish(grid.table(has_header=True))).columns
    ids = as_ids(ids, view.nodes.ids, view.nodes.ids)
    cells = pl.DataFrame({"name": names, "id": ids, "node": rows_of(ids, view.nodes.ids)})
    if len(known := cells.drop_nulls()) == 0:
        raise text.error("none of these clusters' members is in the graph.")
    names = known["name"].unique(maintain_order=True)
    numbers, notes = rows_of(known["name"], names).to_numpy(), _notes(text.source, cells)
    return build_cover(names, known["node"].to_numpy(), numbers, view.node_count, notes)


def _groups_in(view: View, text: Origin, rows: list[str]) -> Cover:
    """Read one community per line, named after its line number, or else node–label pairs."""
    lines = pl.DataFrame({"text": [row[:-1] for row in rows]}).with_row_index("line", 1)
    lines = lines.filter(~pl.col("text").str.contains(COMMENT))
    nodes = view.nodes.ids.to_frame("id").with_row_index("node")
    readings = [
        _cells(lines, separator).join(nodes, on="id", how="left", maintain_order="left")
        for separator in ("\t", ",", ";", SPACES)
        if separator == SPACES or any(separator in row for row in rows)
    ]
    cells = max(readings, key=lambda cells: cells["node"].count())
    if cells["node"].count() == 0:
        example = f", such as {quoted(view.nodes.ids[0])}" if view.node_count else ""
        raise text.error(f"no line holds any of the graph's node ids{example}.")
    if (of_nodes := _column_of_nodes(cells)) is not None:
        return _of_labels(
            view, text, cells[of_nodes::2].with_columns(label=cells["id"][1 - of_nodes :: 2])
        )
    known = cells.drop_nulls("node")
    numbers = known["line"].rank("dense").to_numpy().astype("int64") - 1
    names = "line " + known["line"].unique().sort().cast(pl.String)
    notes = _notes(text, cells)
    return build_cover(names, known["node"].to_numpy(), numbers, view.node_count, notes)


def _cells(lines: pl.DataFrame, separator: str) -> pl.DataFrame:
    rows = [[cell for cell in split(line, separator) if cell] for line in lines["text"]]
    numbers = [number for number, row in zip(lines["line"], rows, strict=True) for _ in row]
    columns = {"line": numbers, "id": [cell for row in rows for cell in row]}
    return pl.DataFrame(columns, {"line": pl.Int64, "id": pl.String})


def _column_of_nodes(cells: pl.DataFrame) -> int | None:
    """Detect a file in which each line has a node and its group, and return the node's column.

    The other column is taken for groups if it has far fewer values, or values that are not nodes.
    None means that each line is a community.
    """
    if not (cells["line"].unique_counts() == 2).all():
        return None
    for at in (0, 1):
        nodes, groups = cells[at::2], cells[1 - at :: 2]
        count, kinds = nodes["id"].n_unique(), groups["id"].n_unique()
        is_partition = at == 0 and count == len(nodes) > kinds
        are_names = 2 * groups["node"].count() < nodes["node"].count()
        if (
            is_partition
            or are_names
            or (3 * kinds <= 2 * count and groups["node"].count() <= nodes["node"].count())
        ):
            return at
    return None


def _of_labels(view: View, text: Origin, rows: pl.DataFrame) -> Cover:
    is_header = rows["node"][0] is None and (rows["label"] == rows["label"][0]).sum() == 1
    known = (rows := rows[int(is_header) :]).drop_nulls("node")
    names = natural_order(known["label"].unique())
    notes = f"Read each line of {text.name} as a node and its community.", *_notes(text, rows)
    if known["node"].is_unique().all():
        column = pl.Series([None] * view.node_count, dtype=pl.String)
        return replace(by_value(column.scatter(known["node"], known["label"])), notes=notes)
    numbers = rows_of(known["label"], names).to_numpy()
    return build_cover(names, known["node"].to_numpy(), numbers, view.node_count, notes)


def _notes(text: Origin, cells: pl.DataFrame) -> tuple[str, ...]:
    unknown = cells.filter(pl.col("node").is_null())["id"].unique(maintain_order=True)
    if len(unknown) == 0:
        return tuple(text.notes)
    left_out = f"{counted(len(unknown), 'id')} of {text.name} that the graph does not have"
    return (*text.notes, f"Left out {left_out}, such as {quoted(unknown[0])}.")
