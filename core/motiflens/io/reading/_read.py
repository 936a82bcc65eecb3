"""Reading a graph, as a stream."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from motiflens.graph import Dataset, Graph, View
from motiflens.io._options import Misread, ReadOptions
from motiflens.io.formats._arrays import is_arrays, read_arrays
from motiflens.io.large._cache import Entry, entry_for
from motiflens.io.large._stored import cached
from motiflens.io.parsed._cautions import with_plain_weights
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.parsed._two_mode import in_modes
from motiflens.io.project._archive import is_project
from motiflens.io.project._file import ProjectFile, load_project
from motiflens.io.reading._building import build
from motiflens.io.reading._formats import FORMATS, TABLES, format_of
from motiflens.io.source._source import InputFile, Origin, is_node_table_name, opened
from motiflens.io.source._text import Text
from motiflens.io.tables._conventions import recast
from motiflens.io.tables._dialect import sniff
from motiflens.io.tables._edge_table import read_grid
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._names import names_an_id, names_both_ends
from motiflens.io.tables._node_table import with_attributes
from motiflens.io.tables._sheets import Sheet, SheetGrid, choose_sheet, is_sheets, read_sheets
from motiflens.io.tables._text_grid import TextGrid
from motiflens.runtime import (
    InputError,
    MemoryWatch,
    listed,
    meanwhile,
    one_of,
    quoted,
    relay,
    require_polars,
)

_PARSING_SHARE = 0.6  # of the progress


@dataclass(frozen=True)
class Reading:
    """How far reading has come.

    Attributes:
        progress: The share of the work that is done, from 0 to 1.
        graph: The graph, in the last snapshot; None before it.
    """

    progress: float
    graph: Graph | None = None
    _project: ProjectFile | None = field(default=None, repr=False)


def project_of(reading: Reading) -> ProjectFile | None:
    """The project that was read, or None if the file was not a project."""
    return reading._project


class _Found(NamedTuple):
    """A file's dataset, and whatever else the file holds."""

    dataset: Dataset
    project: ProjectFile | None = None
    beside: Grid | None = None  # a table of nodes in the same file
    companion: str | None = None  # an archive's table of nodes


def run_read(path: Path, nodes: Sequence[Path], options: ReadOptions) -> Iterator[Reading]:
    """Yield the snapshots of reading a file, and any node tables."""
    require_polars("Reading a file")
    if options.format is not None:
        one_of("format", options.format, (*TABLES, *FORMATS))
    with entry_for(path, options) as entry:
        try:
            found = yield from _graph_in(path, options, entry)
        except Misread as misread:
            if not path.is_file():  # a pipe cannot be read again
                raise
            entry.close()
            found = yield from _graph_in(path, misread.options, entry, [misread.note])
    dataset, project, beside, companion = found
    later = Reading(1.0)
    if nodes:
        for at, table in enumerate(nodes):
            adding = add_node_table(dataset, table, options.encoding, adds_nodes=at == 0)
            dataset = yield from meanwhile(adding, later)
    elif beside is not None:
        dataset = yield from meanwhile(
            _add_optional_table(dataset, with_attributes(dataset, beside)), later
        )
    elif companion is not None:
        adding = add_node_table(dataset, path, options.encoding, companion)
        dataset = yield from meanwhile(_add_optional_table(dataset, adding), later)
    if project is None:
        yield Reading(1.0, Graph(View(dataset)))
    else:
        project = project.on(View(dataset)) if nodes else project
        yield Reading(
            1.0, Graph(project.view.unfiltered.with_columns(project.view.lasting)), project
        )


def _graph_in(
    path: Path, options: ReadOptions, entry: Entry, notes: Sequence[str] = ()
) -> Generator[Reading, None, _Found]:
    stored = yield from relay(cached(entry), Reading)
    if stored is not None and not stored.is_project:
        return _Found(stored.dataset, companion=stored.companion)
    done, watch = 0.0, MemoryWatch(f"Reading {path.name}")

    def report(built: float | None) -> Reading:
        nonlocal done
        if not entry.is_drafted:
            watch.check()
        share = _PARSING_SHARE * source.progress + (1 - _PARSING_SHARE) * (built or 0)
        return Reading(done := max(done, share))

    with opened(path, options.member) as source:
        source.notes += notes
        if is_project(source):
            if options.is_two_mode or options.split:
                raise source.error(
                    "a project keeps its graph as it was read. Use the graph's file."
                )
            loading = load_project(source, entry if stored is None else View(stored.dataset))
            project = yield from relay(loading, report)
            return _Found(project.view.dataset, project)
        parsed, beside = yield from relay(_parse(source, options, entry), report)
        parsed = yield from relay(
            in_modes(source, with_plain_weights(source, parsed), options), report
        )
        dataset = yield from relay(build(parsed, source, entry), report)
    if len(dataset.nodes) == 0:
        raise source.error("this graph has no nodes.")
    return _Found(dataset, None, beside, source.companion)


def add_node_table(
    dataset: Dataset,
    path: Path,
    encoding: str | None = None,
    member: str | None = None,
    *,
    adds_nodes: bool = True,
) -> Generator[None, None, Dataset]:
    """Read a node table from a file, and join it as `with_attributes` does."""
    with opened(path, member) as source:
        if is_sheets(source):
            sheets = yield from read_sheets(source)
            grid: Grid = choose_sheet(source, sheets, names_an_id, of_nodes=True)
        else:
            text = Text(source, encoding)
            if format_of(text, None) is not None:
                raise source.error("this is not a table, so it cannot serve as a node table.")
            grid = TextGrid(text, sniff(text, names_an_id))
        return (yield from with_attributes(dataset, grid, adds_nodes=adds_nodes))


def edge_grid(
    source: InputFile, options: ReadOptions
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
    source: InputFile, options: ReadOptions, entry: Entry
) -> Generator[None, None, tuple[Parsed, Grid | None]]:
    """Parse the edges. Also returns the table of nodes, if a workbook or a table has one."""
    content, sheets = (None, []) if is_arrays(source) else (yield from edge_grid(source, options))
    if not isinstance(content, Grid):
        if options.split is not None:
            raise source.error("this is not a table, so it has no cells to split.")
        if content is None:
            return (yield from read_arrays(source, options)), None
        known = format_of(content, options.format)
        assert known is not None
        content.skipped = options.skip + bool(options.header)
        return (yield from known.reader(content)), None
    edges, nodes = yield from recast(content, options)
    parsed = yield from read_grid(edges, options, entry)
    if nodes is not None:
        nodes.origin = Origin(source.name, nodes.origin.unit)
    if nodes is not None or not isinstance(content, SheetGrid):
        return parsed, nodes
    others = [sheet for sheet in sheets if sheet is not content.sheet and sheet.visible]
    of_nodes = [sheet for sheet in others if is_node_table_name(sheet.name)][:1]
    if options.sheet is None and (names := [one.name for one in others if one not in of_nodes]):
        source.notes.append(f"Read the sheet {quoted(content.sheet.name)}, not {listed(names)}.")
    for sheet in of_nodes:
        beside = SheetGrid(source, sheet, names_an_id)
        beside.origin.notes = []
        return parsed, beside
    return parsed, None


def _add_optional_table(
    dataset: Dataset, adding: Generator[None, None, Dataset]
) -> Generator[None, None, Dataset]:
    """Add a node table that the user did not ask for. If that fails, note it and keep the edges."""
    try:
        return (yield from adding)
    except InputError as error:
        return dataset.with_nodes(dataset.nodes, [f"Left out {error}"])
