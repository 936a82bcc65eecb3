"""Parsing lists of node ids: typed, pasted, or in a file with one query per line."""

from pathlib import Path

from motiflens.graph import NodeTable
from motiflens.io._formulas import inert
from motiflens.io._text import read_lines
from motiflens.io.tables._dialect import SPACES, split
from motiflens.runtime import InputError


def ids_on(line: str, nodes: NodeTable) -> list[str]:
    """Split a line into ids, by the separator that gives the largest share of known nodes.

    A line that is itself an id is not split.
    """
    if nodes.find(line) is not None:
        return [line]
    line = line.strip()
    readings = [[line], *(split(line, separator) for separator in ("\t", ",", ";", SPACES))]
    readings = [[_as_known(cell, nodes) for cell in cells if cell] for cells in readings]

    def share_known(ids: list[str]) -> float:
        return sum(nodes.named(node_id) is not None for node_id in ids) / max(len(ids), 1)

    return max(readings, key=share_known)


def _as_known(cell: str, nodes: NodeTable) -> str:
    """Remove the apostrophe that an export put before a cell, unless the cell is an id as it is."""
    is_guarded = cell.startswith("'") and inert(cell[1:]) == cell and nodes.find(cell) is None
    return cell[1:] if is_guarded else cell


def read_queries(path: Path, nodes: NodeTable) -> list[list[int]]:
    """Read the seed nodes of one query from each line. All are checked before any query runs."""
    (source, lines), queries = read_lines(path), []
    for number, line in enumerate(lines, 1):
        ids = ids_on(line, nodes)
        if not ids or (line.lstrip().startswith("#") and nodes.find(ids[0]) is None):
            continue
        try:
            queries.append([nodes.index(node_id) for node_id in ids])
        except InputError as error:
            raise source.error(str(error), number) from error
    if not queries:
        raise source.error("there are no seeds, only comments.")
    return queries
