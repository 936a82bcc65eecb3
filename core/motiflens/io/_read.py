"""Reading a graph, as a stream."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from motiflens.graph import Graph
from motiflens.io._building import build
from motiflens.io._formats import FORMATS, TABLES, format_of
from motiflens.io._options import FilePath, ReadOptions
from motiflens.io._parsed import Parsed
from motiflens.io._source import Source, is_node_table_name, opened
from motiflens.io._text import Text
from motiflens.io.large._cache import Entry, entry_for
from motiflens.io.large._stored import cached
from motiflens.io.project._archive import is_project
from motiflens.io.project._project import Project, load_project
from motiflens.io.tables._columns import names_both_ends
from motiflens.io.tables._dialect import sniff
from motiflens.io.tables._edge_table import read_grid
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._node_table import names_an_id, with_attributes
from motiflens.io.tables._sheets import Sheet, SheetGrid, choose_sheet, is_sheets, read_sheets
from motiflens.io.tables._text_grid import TextGrid
from motiflens.runtime import (
    InputError,
    MemoryWatch,
    last_of,
    listed,
    meanwhile,
    one_of,
    quoted,
    relay,
)

_PARSING_SHARE = 0.6  # of the progress


@dataclass(frozen=True)
class Reading:
    """How far reading has come. Only the last snapshot has the graph."""

    progress: float
    graph: Graph | None = None
    _project: Project | None = None


class _Found(NamedTuple):
    graph: Graph
    project: Project | None = None
    beside: Grid | None = None  # a workbook's sheet of nodes
    companion: str | None = None  # an archive's table of nodes


def stream_read(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    format: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    separator: str | None = None,
    skip: int = 0,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
) -> Iterator[Reading]:
    """`read`, with progress. Stop iterating to cancel."""
    options = ReadOptions(format, header, source, target, separator, skip, encoding, sheet, member)
    return run_read(Path(path), None if nodes is None else Path(nodes), options)


@last_of(stream_read)
def read(final: Reading) -> Graph:
    """Read a table, a graph file or a project. What is not given is detected; see `Graph.notes`.

    Args:
        nodes: A table with a row of attributes for each node.
        format: "table", "matrix", "graphml", "gexf", "gml", "pajek", "mtx", "metis", "dimacs",
            "sif", "json" or "adjlist".
        header: Whether a table's first row names the columns.
        source, target: The columns of the edges' ends, by name or by number from 1.
        skip: Lines to leave out at the top of a table.
        sheet, member: Which of a workbook's sheets, or of an archive's files.
    """
    assert final.graph is not None
    return final.graph


def run_read(path: Path, nodes: Path | None, options: ReadOptions) -> Iterator[Reading]:
    if options.format is not None:
        one_of("format", options.format, (*TABLES, *FORMATS))
    with entry_for(path, options) as entry:
        graph, project, beside, companion = yield from _graph_in(path, options, entry)
    later = Reading(1.0)
    if nodes is not None:
        graph = yield from meanwhile(add_node_table(graph, nodes, options.encoding), later)
    elif beside is not None:
        graph = yield from meanwhile(_if_it_fits(graph, with_attributes(graph, beside)), later)
    elif companion is not None:
        adding = add_node_table(graph, path, options.encoding, companion)
        graph = yield from meanwhile(_if_it_fits(graph, adding), later)
    yield Reading(1.0, graph, project if project is None or nodes is None else project.on(graph))


def _graph_in(path: Path, options: ReadOptions, entry: Entry) -> Generator[Reading, None, _Found]:
    if (stored := cached(entry)) is not None and not stored.is_project:
        return _Found(stored.graph, companion=stored.companion)
    done, watch = 0.0, MemoryWatch(f"Reading {path.name}")

    def report(built: float | None) -> Reading:
        nonlocal done
        if not entry.is_drafted:
            watch.check()
        share = _PARSING_SHARE * source.progress + (1 - _PARSING_SHARE) * (built or 0)
        return Reading(done := max(done, share))

    with opened(path, options.member) as source:
        if is_project(source):
            loading = load_project(source, entry if stored is None else stored.graph)
            project = yield from relay(loading, report)
            return _Found(project.graph, project)
        parsed, beside = yield from relay(_parse(source, options, entry), report)
        graph = yield from relay(build(parsed, source, entry), report)
    if graph.node_count == 0:
        raise source.error("this graph has no nodes.")
    return _Found(graph, None, beside, source.companion)


def add_node_table(
    graph: Graph, path: Path, encoding: str | None = None, member: str | None = None
) -> Generator[None, None, Graph]:
    with opened(path, member) as source:
        if is_sheets(source):
            sheets = yield from read_sheets(source)
            grid: Grid = choose_sheet(source, sheets, names_an_id, of_nodes=True)
        else:
            text = Text(source, encoding)
            if format_of(text, None) is not None:
                raise source.error("this is not a table, so it cannot serve as a node table.")
            grid = TextGrid(text, sniff(text, names_an_id))
        return (yield from with_attributes(graph, grid))


def edge_grid(
    source: Source, options: ReadOptions
) -> Generator[None, None, tuple[Grid | Text, list[Sheet]]]:
    """The table of edges, or the text if it is in a graph format; and a workbook's sheets."""
    is_header = partial(names_both_ends, options=options)
    if is_sheets(source):
        sheets = yield from read_sheets(source)
        return choose_sheet(source, sheets, is_header, options.sheet, skip=options.skip), sheets
    if options.sheet is not None:
        raise source.error("this is not a workbook, so it has no sheets to choose from.")
    text = Text(source, options.encoding)
    if format_of(text, options.format) is not None:
        return text, []
    return TextGrid(text, sniff(text, is_header, options.mark, options.skip)), []


def _parse(
    source: Source, options: ReadOptions, entry: Entry
) -> Generator[None, None, tuple[Parsed, Grid | None]]:
    """The edges, and a workbook's sheet of nodes."""
    content, sheets = yield from edge_grid(source, options)
    if isinstance(content, Text):
        known = format_of(content, options.format)
        assert known is not None
        return (yield from known.reader(content)), None
    parsed = yield from read_grid(content, options, entry)
    if not isinstance(content, SheetGrid):
        return parsed, None
    others = [sheet for sheet in sheets if sheet is not content.sheet and sheet.visible]
    of_nodes = [sheet for sheet in others if is_node_table_name(sheet.name)][:1]
    if options.sheet is None and (names := [one.name for one in others if one not in of_nodes]):
        source.notes.append(f"Read the sheet {quoted(content.sheet.name)}, not {listed(names)}.")
    for sheet in of_nodes:
        beside = SheetGrid(source, sheet, names_an_id)
        beside.origin.notes = []
        return parsed, beside
    return parsed, None


def _if_it_fits(graph: Graph, adding: Generator[None, None, Graph]) -> Generator[None, None, Graph]:
    """A node table that was not asked for must not keep the edges from opening."""
    try:
        return (yield from adding)
    except InputError as error:
        notes = [*graph.notes, f"Left out {error}"]
        return Graph(graph._adjacency, graph._nodes, notes, graph._edge_list)
