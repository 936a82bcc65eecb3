"""Reading edge tables, including the conventions of SNAP, KONECT and Gephi."""

import re
from collections.abc import Generator, Iterable
from itertools import chain

import numpy as np
import polars as pl

from motiflens.graph import EdgeData
from motiflens.io._ids import alike, compact
from motiflens.io._options import ReadOptions, Unclear
from motiflens.io._parsed import Parsed
from motiflens.io.large._cache import Entry
from motiflens.io.large._spool import Spool
from motiflens.io.tables._columns import EdgeColumns, edge_columns, simplified
from motiflens.io.tables._grid import LINE, TOTAL, Grid, Table
from motiflens.io.tables._matrix import Shape, is_doubtful, read_matrix, shape_of
from motiflens.runtime import Flags, counted, quoted

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s")
_KONECT_COLUMNS = ["source", "target", "weight", "time"]
_STATED_EDGES = re.compile(
    r"^# Nodes: \d+ Edges: (\d{1,18})|^% (\d{1,18}) \d+ \d+\s*$", re.MULTILINE
)
_SNAP_DIRECTION = re.compile(r"^# (Und|D)irected graph", re.MULTILINE)


def konect_kind(grid: Grid) -> str | None:
    return match[1] if (match := _KONECT.match("".join(grid.comments))) else None


def columns_of(grid: Grid, options: ReadOptions) -> EdgeColumns:
    known = [*_KONECT_COLUMNS, *[""] * grid.width][: grid.width] if konect_kind(grid) else None
    return edge_columns(grid, options, known)


def matrix_shape(grid: Grid, options: ReadOptions) -> Shape | None:
    if not grid.sample:
        raise grid.origin.error("there are no edges, only comments or empty rows.")
    is_table = options.format == "table" or options.source is not None or konect_kind(grid)
    return None if is_table else shape_of(grid, sure=options.format == "matrix")


def read_grid(grid: Grid, options: ReadOptions, entry: Entry) -> Generator[None, None, Parsed]:
    """Read a grid as an edge table or as a matrix, whichever it is."""
    if (shape := matrix_shape(grid, options)) is not None:
        if options.must_be_obvious and is_doubtful(grid, shape):
            raise Unclear("This could be a matrix, or a list of edges.")
        return (yield from read_matrix(grid, shape))
    columns = columns_of(grid, options)
    if columns.doubt and options.must_be_obvious:
        raise Unclear(columns.doubt)
    return (yield from _read_edges(grid, columns, Spool(entry)))


def _read_edges(grid: Grid, columns: EdgeColumns, spool: Spool) -> Generator[None, None, Parsed]:
    is_two_sided = konect_kind(grid) == "bip"
    origin, collector = grid.origin, _EdgeCollector(columns, spool, is_two_sided)
    grid.may_compact = not columns.others
    needed = max(columns.source, columns.target) + 1
    for frame in grid.batches(has_header=columns.has_header, needed=needed):
        collector.add(frame)
        yield
    if (more := grid.rescued(lambda: chain.from_iterable(spool.ends()))) is not None:
        collector.add(more)
    if not spool.count:
        found = "no row has two node ids" if collector.lone else "only a header"
        raise origin.error(f"there are no edges: {found}.")
    origin.notes += [
        *filter(None, [columns.doubt]),
        *collector.notes(origin.unit),
        *_edge_count_notes(grid, spool.count),
    ]
    nodes = pl.concat(alike(collector.lone)).unique() if collector.lone else None
    data = _edge_data(grid, columns, spool)
    if is_two_sided:
        origin.notes.append("The two sides are numbered apart, so their ids begin with L and R.")
    if spool.is_large:
        return Parsed(pl.Series(), pl.Series(), data, nodes, spool=spool)
    return Parsed(*next(spool.ends()), data, nodes)


class _EdgeCollector:
    """Adds batches of an edge table's rows to a spool, with ids as integers where possible."""

    def __init__(self, columns: EdgeColumns, spool: Spool, is_two_sided: bool) -> None:
        self._columns, self._spool, self._is_two_sided = columns, spool, is_two_sided
        self.lone: list[pl.Series] = []  # the ids from rows that have only one end
        self._first_incomplete = self._incomplete = self._marked = self._headers = 0
        self._example = ""

    def add(self, frame: pl.DataFrame) -> None:
        frame = self._without_headers(frame)
        places = self._columns.source, self._columns.target
        source, target = (Table.of(frame).columns[at] for at in places)
        if source.has_nulls() or target.has_nulls():
            whole = source.is_not_null() & target.is_not_null()
            lone = source.fill_null(target).filter(~whole).drop_nulls()
            is_total = len(lone) and not whole[-1] and TOTAL.fullmatch(lone[-1])
            self.lone.append(lone[:-1] if is_total else lone)
            self._first_incomplete = self._first_incomplete or frame[LINE].filter(~whole)[0]
            self._incomplete += int((~whole).sum())
            frame, source, target = frame.filter(whole), source.filter(whole), target.filter(whole)
        others = Table.of(frame.drop(source.name, target.name)).columns
        if self._is_two_sided:
            source, target = "L" + source.cast(pl.String), "R" + target.cast(pl.String)
        cells, source = dict(zip(self._columns.others, others, strict=False)), compact(source)
        self._spool.add(source, compact(target), cells, frame[LINE] if cells else None)
        if source.dtype == pl.String:
            marked = source.filter(source.str.starts_with("#") | source.str.starts_with("%"))
            self._marked += len(marked)
            self._example = self._example or "".join(marked.head(1))

    def _without_headers(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Drop repeats of the header, which concatenated files have."""
        cells, columns = Table.of(frame).columns, self._columns
        sources, ends = cells[columns.source], (columns.source, columns.target)
        is_text = columns.has_header and sources.dtype == pl.String
        if not is_text or columns.names[columns.source] not in sources:
            return frame
        same = (
            (column == name).fill_null(at not in ends)  # other cells may be empty
            for at, (column, name) in enumerate(zip(cells, columns.names, strict=True))
        )
        rest = frame.filter(~pl.all_horizontal(same))
        self._headers += len(frame) - len(rest)
        return rest

    def notes(self, unit: str) -> list[str]:
        notes = [f"Skipped {counted(self._headers, 'repeat')} of the header."] * bool(self._headers)
        if self._incomplete:
            notes.append(
                f"Took no edge from {counted(self._incomplete, 'row')} with an end missing, first "
                f"on {unit} {self._first_incomplete}. Nodes named there are kept."
            )
        if self._marked:
            notes.append(
                f"Read {counted(self._marked, 'row')} starting like {quoted(self._example)} as "
                "edges. A comment has a space after its # or %."
            )
        return notes


def _edge_count_notes(grid: Grid, count: int) -> list[str]:
    first = grid.sample[0]
    stated = _STATED_EDGES.search("".join(grid.comments))
    if stated and (edges := int(stated[1] or stated[2])) > count:
        return [f"A comment says {edges:,} edges, but there are {count:,}: is the file cut short?"]
    if count > 10 and len(first) == 2 and first[1] == str(count - 1) != grid.sample[1][-1]:
        is_size = first[0].isdecimal() and first[0] not in ("0", "1")
        return ["The first row may count the nodes and edges. If so, use --skip 1."] * is_size
    return []


def _edge_data(grid: Grid, columns: EdgeColumns, spool: Spool) -> EdgeData:
    used = [name for name in columns.others if any(part.count() for part in spool.cells(name))]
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
        {str(columns.others[name] + 1): name for name in used},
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
