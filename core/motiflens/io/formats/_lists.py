"""SIF and adjacency lists: a line names a node, and then its neighbours."""

import re
from collections.abc import Generator

from motiflens.io.formats._builder import Builder
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text
from motiflens.io.tables._dialect import COMMENT, SPACES, split
from motiflens.runtime import quoted


def read_sif(text: Text) -> Generator[None, None, Parsed]:
    """Read SIF. If the file has tabs, only they separate cells, so names may hold spaces."""
    graph, separator = Builder(text.source), "\t" if "\t" in text.start.strip() else None
    graph.lists_all, kinds = False, set[str]()
    for batch in text.batches():
        for line, row in batch:
            match _sif_cells(row, "\t" if "\t" in row else separator, kinds):
                case _ if separator is None and re.match(COMMENT, row):
                    graph.odd("Skipped {}.", "comment line")
                case [node]:
                    graph.describe(node, {})
                case [_, _]:
                    problem = "SIF has a node, an interaction and other nodes on a line"
                    raise text.error(f"{problem}, not {quoted(row)}.", line)
                case [node, kind, *others]:
                    kinds.add(kind)
                    for other in others:
                        graph.edge(node, other, {"interaction": kind}, False, line)
                    for named in filter(None, [node, *others] if "" in (node, *others) else ()):
                        graph.describe(named, {})
        yield
    return graph.parsed(may_be_directed=True)


def _sif_cells(row: str, separator: str | None, kinds: set[str]) -> list[str]:
    """A line's filled cells, and an empty one where a name or the interaction is missing.

    `kinds` are the interactions so far, which tell an empty first name from an indented line.
    """
    cells = [cell.strip() for cell in row.split(separator)]
    filled = [cell for cell in cells if cell]
    if len(filled) > 1 and row[0].isspace() and filled[0] in kinds and filled[1] not in kinds:
        return ["", *filled]
    if len(filled) == 2 and len(cells) > 2:
        return cells[:3]
    return [*filled, ""] if len(filled) == 2 and row[-1] == " " and filled[1] in kinds else filled


def read_adjacency_list(text: Text) -> Generator[None, None, Parsed]:
    rows = [row for row in text.start.splitlines() if not row.startswith("#")]
    separator = next((mark for mark in "\t;," if any(mark in row for row in rows)), SPACES)
    graph = Builder(text.source)
    graph.lists_all = False
    for batch in text.batches():
        for line, row in batch:
            is_command = line == 1 and row.startswith("#")  # networkx writes its command line first
            if line > text.skipped and not is_command and not re.match(COMMENT, row):
                cells = [cell for cell in split(row, separator) if cell]
                for node in cells[:1]:
                    graph.describe(node, {})
                for other in cells[1:]:
                    graph.edge(cells[0], other, {}, False, line)
        yield
    return graph.parsed(may_be_directed=True)
