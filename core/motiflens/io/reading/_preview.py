"""A table's first rows, and what each way of reading them would give."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from motiflens.io import _limits as limits
from motiflens.io._options import ENDS, ReadOptions
from motiflens.io.formats._arrays import is_arrays
from motiflens.io.project._archive import is_project
from motiflens.io.reading._read import edge_grid
from motiflens.io.source._source import opened
from motiflens.io.tables._conventions import recast
from motiflens.io.tables._dialect import is_number
from motiflens.io.tables._edge_table import has_adjacency_rows, matrix_shape, table_layout
from motiflens.io.tables._ends import Outcome
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._layout import Layout
from motiflens.io.tables._sheets import SheetGrid
from motiflens.runtime import InputError, counted

_MOST_LISTED = 300_000  # pairs of a projection that are listed, to count its edges exactly
_HUGE = 1_000_000  # edges


class Choice(NamedTuple):
    """A reading in words, the graph that it gives, and the options that settle on it."""

    title: str
    gives: str
    options: ReadOptions


@dataclass(frozen=True)
class Preview:
    """A table's first rows, with the separator, sheet and columns that reading would choose."""

    rows: list[list[str]]
    separator: str | None  # None unless the table is a text file
    sheets: list[str]
    sheet: str | None
    format: str = "table"  # or "matrix" or "adjlist"
    layout: Layout | None = None  # of a list of edges
    choices: tuple[Choice, ...] = ()  # the present reading, if there is one, and then its rivals
    problem: str = ""
    is_recast: bool = False  # whether `rows` are a tool's convention, written out


def previewing(path: Path, options: ReadOptions) -> Generator[None, None, Preview | None]:
    """Preview a file as a table. Returns None if it is a project or in a graph format."""
    is_adjacency = options.format == "adjlist"
    with opened(path, options.member) as source:
        if is_project(source) or is_arrays(source):
            return None
        grid, sheets = yield from edge_grid(
            source, replace(options, format="table") if is_adjacency else options
        )
        if not isinstance(grid, Grid):
            return None
        sheet = grid.sheet.name if isinstance(grid, SheetGrid) else None
        bare = Preview(grid.sample, grid.separator, [one.name for one in sheets], sheet)
        try:
            if is_adjacency:
                return _of_adjacency_rows(bare, options)
            if (edges := (yield from recast(grid, options)).edges) is not grid:
                layout = table_layout(edges, options)
                choice = _choices(layout, options)[0]._replace(options=options)
                return replace(
                    bare, rows=edges.sample, layout=layout, choices=(choice,), is_recast=True
                )
            return _of_grid(bare, grid, options)
        except InputError as error:
            return replace(bare, problem=str(error))


def _of_grid(bare: Preview, grid: Grid, options: ReadOptions) -> Preview:
    if (shape := matrix_shape(grid, options)) is not None:
        rows, columns = len(grid.sample) - bool(shape.names), len(shape.names or grid.sample[0])
        is_oblong = rows > columns or (grid.is_whole and rows != columns)
        settled = replace(options, format="matrix", two_mode=options.two_mode or is_oblong)
        size = f"{counted(rows, 'row')} and " * grid.is_whole + counted(columns, "column")
        return replace(bare, format="matrix", choices=(Choice("a matrix", size, settled),))
    layout = table_layout(grid, options, is_thorough=True)
    if has_adjacency_rows(grid, layout) and options.format is None:
        return _of_adjacency_rows(bare, replace(options, header=layout.has_header))
    # A first row of numbers is left open, since only the whole file shows whether it holds counts.
    is_open = options.header is None and all(map(is_number, grid.sample[0]))
    options = options if is_open else replace(options, header=layout.has_header)
    choices, warning = _choices(layout, options), _sentence(layout.doubt)
    if options.project is not None or layout.ends.is_within:
        gives, pairs = _projection(layout, options)
        choices = (choices[0]._replace(gives=gives + _extent(layout)), *choices[1:])
        if pairs > _HUGE:
            warning = (
                f"This projection is huge. Beyond {limits.MOST_IMPLIED:,} edges it is refused."
            )
    return replace(bare, layout=layout, choices=choices, problem=warning)


def _choices(layout: Layout, options: ReadOptions) -> tuple[Choice, ...]:
    return tuple(
        Choice(
            _sentence(layout.title(offer)),
            f"{layout.sample.outcome(offer.ends, is_two_mode=offer.two_mode)}{_extent(layout)}",
            offer.applied(options),
        )
        for offer in layout.offers
    )


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _extent(layout: Layout) -> str:
    return "" if layout.sample.is_whole else f" in the first {len(layout.sample.rows):,} rows"


def _of_adjacency_rows(bare: Preview, options: ReadOptions) -> Preview:
    rows = bare.rows[bool(options.header) :]
    outcome = Outcome.of((row[0], other) for row in rows for other in row[1:] if other)
    choice = Choice("a node, then its neighbours", str(outcome), replace(options, format="adjlist"))
    return replace(bare, format="adjlist", choices=(choice,))


def _projection(layout: Layout, options: ReadOptions) -> tuple[str, int]:
    """What projecting the sample gives, and the most edges that it could have."""
    groups = layout.ends.groups(layout.sample.rows, onto=ENDS.index(options.project or "source"))
    nodes = len(set[str]().union(*groups))
    pairs = sum(len(group) * (len(group) - 1) // 2 for group in groups)
    if pairs > _MOST_LISTED:
        pairs = min(pairs, nodes * (nodes - 1) // 2)
        return f"{counted(nodes, 'node')}, up to {pairs:,} edges", pairs
    edges = len({pair for group in groups for pair in combinations(sorted(group), 2)})
    return str(Outcome(pairs, 0, nodes, edges)), edges
