"""Tables in which a tool keeps its edges in a way of its own. Each is recast as a plain one."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator
from typing import NamedTuple

from motiflens.io._options import ENDS, ReadOptions
from motiflens.io.tables._ends import cells_at
from motiflens.io.tables._grid import LINE, FrameGrid, Grid, tidy
from motiflens.io.tables._names import distinct_names, named_ends, simplified
from motiflens.runtime import pl

_MITAB_COLUMNS = (
    *("source", "target", "other ids A", "other ids B", "aliases A", "aliases B", "method"),
    *("author", "publication", "taxon A", "taxon B", "interaction", "database", "record"),
    "confidence",
)
_MITAB_NAME = r'(?:^|\|)[^:|]+:"?([^"(|]+)"?\({}\)'
_EDGE_NAME = r"^(.+?) \(([^()]*)\) (.+)$"
_NEO4J = ("_id", "_start", "_end")
_FEWEST_EDGES = 5  # in rows that are really columns


class Recast(NamedTuple):
    """The edges, and perhaps the nodes, as tables with headers."""

    edges: Grid
    nodes: Grid | None = None


_Tables = tuple["pl.DataFrame", "pl.DataFrame | None"]
_Recipe = Callable[["pl.DataFrame"], _Tables]


def recast(grid: Grid, options: ReadOptions) -> Generator[None, None, Recast]:
    """Rewrite a table that follows a tool's convention as a plain one. Others stay as they are."""
    first = grid.sample[0] if grid.sample else []
    if options.source is not None or options.format is not None or not first:
        return Recast(grid)
    if _is_two_rows(grid) and not options.is_two_mode:
        grid.origin.notes.append(
            "Read the first row as the sources, and the second as the targets."
        )
        rows = [pl.Series(name, row) for name, row in zip(ENDS, grid.sample, strict=True)]
        return Recast(_headed(grid, pl.DataFrame(rows).with_row_index(LINE, 1)))
    names, has_header = distinct_names(first), True
    recipe: _Recipe
    if _is_mitab(grid.sample[-1]):
        recipe, has_header = _of_mitab, not _is_mitab(first)
        names = distinct_names(
            [*_MITAB_COLUMNS, *(first if has_header else [""] * len(first))[15:]]
        )
    elif set(_NEO4J) <= set(first):
        recipe = _of_neo4j
    elif _edge_name_in(grid.sample) is not None:
        recipe = _of_cytoscape
    else:
        return Recast(grid)
    frame = yield from grid.table(has_header=has_header)
    names = distinct_names([LINE, *names])
    edges, nodes = recipe(frame.rename(dict(zip(frame.columns, names, strict=True))))
    return Recast(_headed(grid, edges), None if nodes is None else _headed(grid, nodes))


def _headed(grid: Grid, frame: pl.DataFrame) -> Grid:
    """A grid of the filled columns, with their names as its first row."""
    frame = frame.select(it for at, it in enumerate(frame) if at < 3 or it.count())
    frame = frame.cast(pl.String).cast({LINE: pl.Int64})
    header = pl.DataFrame([[0, *frame.columns[1:]]], frame.schema, orient="row")
    cells = [pl.nth(at) for at in range(1, frame.width)]
    return FrameGrid(grid.origin, tidy(cells, pl.concat([header, frame])))


def _is_two_rows(grid: Grid) -> bool:
    """Whether it is an `edge_index`: a row of sources above a row of targets."""
    if not grid.is_whole or len(grid.sample) != 2 or grid.width < _FEWEST_EDGES:
        return False
    sources, targets = grid.sample
    are_ids = len(sources) == len(targets) and all(map(str.isdigit, [*sources, *targets]))
    return are_ids and len(set(sources) & set(targets)) > 2


def _is_mitab(row: list[str]) -> bool:
    are_ids = all(re.match(r"[\w /.-]+:\S|-$", cell) for cell in row[:2])
    return len(row) >= len(_MITAB_COLUMNS) and are_ids and "MI:" in row[6] + row[11]


def _of_mitab(frame: pl.DataFrame) -> _Tables:
    """Recast a PSI-MITAB table as edges and nodes.

    A dash is an empty cell. Gene names become the nodes' labels, and the last confidence score
    becomes the column `score`.
    """
    frame = frame.with_columns(pl.exclude(LINE).replace("-", None))
    sides = [
        frame.select(
            LINE,
            id=end,
            label=pl.coalesce(
                pl.col(f"aliases {side}").str.extract(_MITAB_NAME.format(kind))
                for kind in ("gene name", "display_short")
            ),
            taxon=pl.col(f"taxon {side}").str.extract(r"taxid:(-?\d+)"),
        )
        for end, side in (("source", "A"), ("target", "B"))
    ]
    nodes = pl.concat(sides).drop_nulls("id").unique("id", keep="first", maintain_order=True)
    score = pl.col("confidence").str.extract(r"score:([-+.\deE]+)(?:\([^|]*\))?$")
    of_nodes = [name for name in _MITAB_COLUMNS if name.endswith((" A", " B"))]
    return frame.drop(of_nodes).with_columns(score.alias("score")), nodes


def _of_neo4j(frame: pl.DataFrame) -> _Tables:
    """Split a Neo4j APOC export, which has nodes and relationships in one table, into the two."""
    is_edge = pl.col("_start").is_not_null()
    rest = pl.exclude(LINE, *_NEO4J, "source", "target", "id")
    edges = frame.filter(is_edge).select(
        LINE, pl.col("_start").alias("source"), pl.col("_end").alias("target"), rest
    )
    return edges, frame.filter(~is_edge).select(LINE, pl.col("_id").alias("id"), rest)


def _edge_name_in(sample: list[list[str]]) -> str | None:
    """The column in which Cytoscape names each edge `source (interaction) target`."""
    header, *rows = sample
    for at, name in enumerate(header if rows and named_ends(header) is None else ()):
        if simplified(name) in ("name", "sharedname", "id", "canonicalname") and all(
            re.match(_EDGE_NAME, cell) for cell in cells_at(rows, at)
        ):
            return name
    return None


def _of_cytoscape(frame: pl.DataFrame) -> _Tables:
    """Take each edge's ends from its Cytoscape name, `source (interaction) target`.

    A node's name may hold brackets too, so the column `interaction` says where to cut, if there is
    one.
    """
    sample = [
        frame.columns,
        *([cell or "" for cell in row] for row in frame.head(20).cast(pl.String).rows()),
    ]
    name = pl.col(_edge_name_in(sample) or "name")
    kind = name.str.extract(_EDGE_NAME, 2)
    if "interaction" in frame.columns:
        is_inside = name.str.contains(" (" + pl.col("interaction") + ") ", literal=True)
        kind = pl.when(is_inside).then("interaction").otherwise(kind)
    ends = name.str.split(" (" + kind + ") ")
    own = pl.exclude(
        LINE, "source", "target", "interaction", "SUID", "selected", "name", "^shared .*$"
    )
    source = ends.list.first().alias("source")
    target = ends.list.get(1, null_on_oob=True).alias("target")
    return frame.select(LINE, source, target, kind.alias("interaction"), own), None
