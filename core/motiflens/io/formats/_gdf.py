"""GDF, from GUESS and Gephi: a table of nodes and a table of edges, each under its definition."""

import re
from collections.abc import Generator

from motiflens.io.formats._builder import Builder
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text
from motiflens.runtime import counted

_DEFINITION = re.compile(r"\s*(node|edge)def>(.*)", re.IGNORECASE)
_CELL = re.compile(r"""\s*+(?:'(.*?)'\s*+(?=,|$)|"(.*?)"\s*+(?=,|$)|([^,]*)),?""")
_TYPES = "varchar|text|string|(?:tiny|small|big)?int(?:eger)?|long|double|float|real|bool(?:ean)?"
_COLUMN = re.compile(
    rf"(.*?)(?: (?:{_TYPES})(?: ?\(\d+\))?)?(?: default (.*))?", re.IGNORECASE | re.DOTALL
)


def read_gdf(text: Text) -> Generator[None, None, Parsed]:
    graph, kind, names = Builder(text.source), "", list[str]()
    for batch in text.batches():
        for line, row in batch:
            if definition := _DEFINITION.match(row):
                kind = definition[1].lower()
                defaults = graph.node_defaults if kind == "node" else graph.edge_defaults
                names = _define(definition[2], defaults)
            elif row.strip() and kind:
                cells = _cells(row)
                if any(cells[len(names) :]) or len(cells) < 1 + (kind == "edge"):
                    problem = f"{counted(len(cells), 'cell')}, but {kind}def> names {len(names)}"
                    raise text.error(f"this row has {problem}.", line)
                (_add_node if kind == "node" else _add_edge)(graph, names, cells, line)
        yield
    if kind != "edge" and not graph.edge_count:
        raise text.error("there is no edgedef>. The file may be cut short.")
    graph.edge_defaults.pop("directed", None)
    return graph.parsed()


def _cells(row: str) -> list[str]:
    if "'" not in row and '"' not in row:
        return [cell.strip() for cell in row.split(",")]
    return [
        single.replace("''", "'") or double.replace('""', '"') or plain.strip()
        for single, double, plain in _CELL.findall(row)[:-1]
    ]


def _define(definition: str, defaults: dict[str, str | None]) -> list[str]:
    """The names in `name VARCHAR, age INT default 0`. Their defaults are recorded."""
    names = []
    for cell in definition.split(","):
        column = _COLUMN.fullmatch(" ".join(cell.split()))
        assert column is not None
        name = column[1].strip("'\"") or "unnamed"
        names.append(name.lower() if name.lower() in ("directed", "weight", "x", "y") else name)
        defaults[names[-1]] = (column[2] or "").strip("'\"") or None
    return names


def _add_node(graph: Builder, names: list[str], cells: list[str], line: int) -> None:
    graph.node(cells[0], dict(zip(names[1:], cells[1:], strict=False)), line)


def _add_edge(graph: Builder, names: list[str], cells: list[str], line: int) -> None:
    values = dict(zip(names[2:], cells[2:], strict=False))
    directed = values.pop("directed", "") or graph.edge_defaults.get("directed") or ""
    graph.edge(cells[0], cells[1], values, directed.lower() in ("true", "1"), line)
