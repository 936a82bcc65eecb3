"""Reading edge tables, including the conventions of SNAP, KONECT and Gephi."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterable
from functools import partial
from itertools import chain

import numpy as np

from motiflens.graph import EdgeData
from motiflens.io._options import ENDS, ReadOptions, Unclear
from motiflens.io.ids._ids import prefixed
from motiflens.io.large._cache import Entry
from motiflens.io.large._spool import Spool
from motiflens.io.parsed._parsed import Parsed, Sides
from motiflens.io.parsed._spellings import respelt
from motiflens.io.parsed._two_mode import projected
from motiflens.io.tables._collector import EdgeCollector
from motiflens.io.tables._ends import Ends, Outcome
from motiflens.io.tables._first_row import check_first_row
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._layout import Layout, flawed, layout_of
from motiflens.io.tables._matrix import Shape, is_doubtful, read_matrix, shape_of
from motiflens.io.tables._names import simplified
from motiflens.runtime import Flags, pl

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s")
_KONECT_COLUMNS = ["source", "target", "weight", "time"]
_STATED_EDGES = re.compile(
    r"^# Nodes: \d+ Edges: (\d{1,18})|^% (\d{1,18}) \d+ \d+\s*$", re.MULTILINE
)
_FIRST_CHECKED = 100_000  # rows, which mostly suffice to clear a guess
_SNAP_DIRECTION = re.compile(r"^# (Und|D)irected graph", re.MULTILINE)


def konect_kind(grid: Grid) -> str | None:
    return match[1] if (match := _KONECT.match("".join(grid.comments))) else None


def table_layout(grid: Grid, options: ReadOptions, *, is_thorough: bool = False) -> Layout:
    known = [*_KONECT_COLUMNS, *[""] * grid.width][: grid.width] if konect_kind(grid) else None
    return layout_of(grid, options, known, is_thorough=is_thorough)


def matrix_shape(grid: Grid, options: ReadOptions) -> Shape | None:
    if not grid.sample:
        raise grid.origin.error("there are no edges, only comments or empty rows.")
    is_table = options.format == "table" or options.source is not None or konect_kind(grid)
    return None if is_table or options.split else shape_of(grid, options)


def has_adjacency_rows(grid: Grid, layout: Layout) -> bool:
    return grid.is_ragged and _has_misfits(grid, layout)


def _has_misfits(grid: Grid, layout: Layout) -> bool:
    """Whether some row has too many cells or, in a table without a header, too few."""
    is_short = not layout.has_header and min(map(len, grid.sample)) < grid.width
    return is_short or any(any(row[grid.width :]) for row in grid.sample)


def read_grid(grid: Grid, options: ReadOptions, entry: Entry) -> Generator[None, None, Parsed]:
    """Read a grid as an edge table or as a matrix, whichever it is."""
    if (shape := matrix_shape(grid, options)) is not None:
        if options.must_be_obvious and is_doubtful(grid, shape):
            raise Unclear("This could be a matrix, or a list of edges.")
        return (yield from read_matrix(grid, shape, options))
    layout = table_layout(grid, options)
    if layout.doubt and not _has_misfits(grid, layout):  # those get a message of their own
        raise layout.refusal(grid, layout.doubt)
    if options.must_be_obvious and not layout.is_obvious:
        raise Unclear(layout.note)
    parsed = yield from _read_edges(grid, layout, options, Spool(entry))
    if layout.ends.is_within:
        return (yield from projected(grid.origin, parsed, "source", shared="rows"))
    if konect_kind(grid) == "bip":
        grid.origin.notes.append(
            "The two sides are numbered apart, so their ids begin with L and R."
        )
        return parsed.with_ids(partial(prefixed, "L"), partial(prefixed, "R"))
    return respelt(grid.origin, parsed)


def _read_edges(
    grid: Grid, layout: Layout, options: ReadOptions, spool: Spool
) -> Generator[None, None, Parsed]:
    origin, collector, ends = grid.origin, EdgeCollector(grid.origin, layout, spool), layout.ends
    grid.may_compact = ends.is_plain and not layout.others
    needed = max(ends.columns) + 1 if ends.is_plain else 1
    for frame in grid.batches(has_header=layout.has_header, needed=needed):
        collector.add(frame)
        yield
    if (more := grid.rescued(lambda: chain.from_iterable(spool.ends()))) is not None:
        collector.add(more)
    lone = [pl.concat([pl.Series(dtype=pl.String), *parts]).unique() for parts in collector.lone]
    if not spool.count:
        found = "no row has two node ids" if any(map(len, lone)) else "only a header"
        raise origin.error(f"there are no edges: {found}.")
    notes = layout.note, _checked(grid, layout, options, spool), _count_note(grid, spool.count)
    origin.notes += [*filter(None, notes), *collector.notes()]
    source, target = (layout.names[end[0]] for end in (ends.sources, ends.targets))
    sides = Sides((source, target) if layout.sample.names else ENDS, lone[0], lone[1])
    nodes = pl.concat(lone).unique() if any(map(len, lone)) else None
    data = _edge_data(grid, layout, spool)
    if spool.is_large:
        return Parsed(pl.Series(), pl.Series(), data, nodes, spool=spool, sides=sides)
    return Parsed(*next(spool.ends()), data, nodes, sides=sides)


def _checked(grid: Grid, layout: Layout, options: ReadOptions, spool: Spool) -> str | None:
    """Check the guesses that only all rows can confirm. May return a note."""
    if not layout.is_checked:
        sources, targets = next(spool.ends())
        is_suspect = Outcome.of_ends(
            sources.head(_FIRST_CHECKED), targets.head(_FIRST_CHECKED)
        ).flaw
        if is_suspect and (flaw := Outcome.of_ends(sources, targets).flaw):
            raise layout.refusal(grid, flawed(layout, flaw))
    if options.header is not None or layout.sample.names or layout.ends != Ends((0,), (1,)):
        return None
    note = check_first_row(grid, options, spool.ends, spool.count)
    if note and options.must_be_obvious:
        raise Unclear(note)
    return note


def _count_note(grid: Grid, count: int) -> str | None:
    stated = _STATED_EDGES.search("".join(grid.comments))
    if stated and (edges := int(stated[1] or stated[2])) > count:
        return f"A comment says {edges:,} edges, but there are {count:,}: is the file cut short?"
    return None


def _edge_data(grid: Grid, layout: Layout, spool: Spool) -> EdgeData:
    used = [name for name in layout.others if any(part.count() for part in spool.cells(name))]
    snap, kind = _SNAP_DIRECTION.search("".join(grid.comments)), konect_kind(grid)
    stated = (snap[1] == "D") if snap else None if kind is None else kind == "asym"
    both_ways = None
    for name in list(used):
        if simplified(name) == "type" and (is_arc := _gephi_arcs(spool.cells(name))) is not None:
            stated, both_ways = bool(is_arc.any()), None if is_arc.all() else ~is_arc
            used.remove(name)
    cells, lines = spool.columns(used)
    return EdgeData(
        cells,
        stated is not False,
        grid.origin.name,
        lines,
        {str(layout.others[name] + 1): name for name in used},
        is_directed=bool(stated),
        both_ways=both_ways if stated else None,
        unit=grid.origin.unit,
    )


def _gephi_arcs(parts: Iterable[pl.Series]) -> Flags | None:
    """Which edges are directed, if this is Gephi's column of types."""
    flags = []
    for part in parts:
        types = part.str.to_lowercase()
        if not types.is_in(["directed", "undirected", "mutual"]).all():
            return None
        flags.append((types == "directed").fill_null(False).to_numpy())
    return np.concatenate(flags)
