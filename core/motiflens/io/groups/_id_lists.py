"""Parsing lists of node ids: typed, pasted, or in a file with one query per line."""

from collections.abc import Callable, Generator, Iterable
from itertools import chain
from pathlib import Path

from motiflens.graph import MatchedNames, NodeTable, look_up, match_names
from motiflens.io._formulas import inert
from motiflens.io.source._text import read_lines
from motiflens.io.tables._dialect import SPACES, split
from motiflens.runtime import InputError


def ids_on(line: str, nodes: NodeTable) -> list[str]:
    """Split a line into ids, by the separator that gives the largest share of known nodes."""
    return _best(_readings(line, nodes), lambda name: nodes.named(name) is not None)


def match_list(lines: Iterable[str], nodes: NodeTable) -> Generator[None, None, MatchedNames]:
    """Split the lines of a list into names, and match those as a search would."""
    readings = []
    for line in lines:
        readings.append(_readings(line, nodes))
        yield
    found = yield from look_up(nodes, chain.from_iterable(chain.from_iterable(readings)))
    names = (name for ways in readings for name in _best(ways, found.__contains__))
    return match_names(nodes, names, found)


def _readings(line: str, nodes: NodeTable) -> list[list[str]]:
    """List the ways to read a line as ids: whole, and split by each separator.

    A line that is itself a node's id is not split.
    """
    if nodes.find(line) is not None:
        return [[line]]
    line = line.strip()
    readings = [[line], *(split(line, separator) for separator in ("\t", ",", ";", SPACES))]
    return [[_as_known(cell, nodes) for cell in cells if cell] for cells in readings]


def _best(readings: list[list[str]], is_known: Callable[[str], bool]) -> list[str]:
    return max(readings, key=lambda names: sum(map(is_known, names)) / max(len(names), 1))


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


def read_list(path: Path, nodes: NodeTable) -> Generator[None, None, MatchedNames]:
    """Read a whole file as one list of seeds."""
    source, lines = read_lines(path)
    named = [it for it in lines if not it.lstrip().startswith("#") or nodes.find(it) is not None]
    if not any(map(str.strip, named)):
        raise source.error("there are no seeds, only comments.")
    return (yield from match_list(named, nodes))
