"""SIF and adjacency lists: a line names a node, and then its neighbours."""

import re
from collections.abc import Generator

from motiflens.io._parsed import Parsed
from motiflens.io._text import Text
from motiflens.io.formats._builder import Builder
from motiflens.io.tables._dialect import COMMENT, SPACES, split
from motiflens.runtime import quoted


def read_sif(text: Text) -> Generator[None, None, Parsed]:
    """Read SIF. If the file has tabs, only they separate cells, so names may hold spaces."""
    graph, separator = Builder(text.source), "\t" if "\t" in text.start.strip() else None
    graph.lists_all = False
    for batch in text.batches():
        for line, row in batch:
            cells = [cell.strip() for cell in row.split("\t" if "\t" in row else separator)]
            match [cell for cell in cells if cell]:
                case _ if separator is None and re.match(COMMENT, row):
                    graph.odd("Skipped {}.", "comment line")
                case [node]:
                    graph.describe(node, {})
                case [_, _]:
                    problem = "SIF has a node, an interaction and other nodes on a line"
                    raise text.error(f"{problem}, not {quoted(row)}.", line)
                case [node, kind, *others]:
                    for other in others:
                        graph.edge(node, other, {"interaction": kind}, False, line)
        yield
    return graph.parsed(may_be_directed=True)


def read_adjacency_list(text: Text) -> Generator[None, None, Parsed]:
    rows = [row for row in text.start.splitlines() if not row.startswith("#")]
    separator = next((mark for mark in "\t;," if any(mark in row for row in rows)), SPACES)
    graph = Builder(text.source)
    graph.lists_all = False
    for batch in text.batches():
        for line, row in batch:
            is_command = line == 1 and row.startswith("#")  # networkx writes its command line first
            if not is_command and not re.match(COMMENT, row):
                cells = [cell for cell in split(row, separator) if cell]
                for node in cells[:1]:
                    graph.describe(node, {})
                for other in cells[1:]:
                    graph.edge(cells[0], other, {}, False, line)
        yield
    return graph.parsed(may_be_directed=True)
