"""Pajek networks and projects. A node's id is its number."""

import math
import re
from collections.abc import Callable, Generator

from motiflens.io.formats._builder import (
    Builder,
    node_number,
    numbered_nodes,
    whole,
    with_all_nodes,
)
from motiflens.io.parsed._numbers import number
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text
from motiflens.runtime import quoted

_WORD = re.compile(r'"((?:[^"\\]|\\"(?!\s|$)|\\)*+)"|(\S+)')
_OF_NODES = ("partition", "vector")
_SHAPES = (
    *("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"),
    *("circle", "square", "rectangle"),
)
_Row = Callable[[list[str], int], None]


def read_pajek(text: Text) -> Generator[None, None, Parsed]:
    reader = _Reader(text)
    for batch in text.batches():
        for line, row in batch:
            if (row := row.strip()) and row[0] not in "%#":
                (reader.begin if row[0] == "*" else reader.take)(_words(row), line)
        yield
    return reader.parsed()


def _words(row: str) -> list[str]:
    if '"' not in row:
        return row.split()
    return [plain or inside.replace('\\"', '"') for inside, plain in _WORD.findall(row)]


def _is_number(word: str) -> bool:
    return not math.isnan(number(word))


def _vertex_details(words: list[str]) -> tuple[list[str], dict[str, str]]:
    """A vertex's coordinates and its name–value pairs, which come in any order with its shape."""
    rest = (word for word in words if not word.startswith("["))
    place, values, has_shape = list[str](), dict[str, str](), False
    for word in rest:
        if _is_number(word):
            place.append(word)
        elif word.lower() in _SHAPES and not has_shape:
            has_shape = True
        else:
            values[word] = next(rest, "")
    return place, values


class _Reader:
    """Reads Pajek section by section. `take` handles one row of the current section."""

    def __init__(self, text: Text) -> None:
        self._origin, self._graph = text.source, Builder(text.source)
        self._graph.weighs_one, self._graph.lists_all = True, False
        self.take: _Row = self._refuse
        self._count, self._count_line, self._first_mode = -1, 0, 0
        self._by_label: dict[str, str] = {}
        self._directed = self._has_edges = self._is_other = False
        self._relation: dict[str, str] = {}
        self._attribute: str | None = None  # the name of the partition or vector being read
        self._cell = self._cells = 0  # a matrix's entries: read so far, and expected

    def begin(self, words: list[str], line: int) -> None:
        self._check_matrix(line)
        section, details = words[0][1:].lower(), words[1:]
        sections = {"arcs": self._edge, "edges": self._edge, "matrix": self._matrix}
        sections |= {"arcslist": self._list, "edgeslist": self._list}
        if section == "network" and self._count >= 0:
            self._is_other = True
            self._graph.odd("Left out {} after the first.", "network")
        self.take = lambda _words, _line: None
        if self._is_other or section == "network":
            return
        if section == "vertices":
            self._begin_vertices(details, line)
        elif section in sections:
            if self._count < 0:
                raise self._origin.error(f"*Vertices must come before {quoted(words[0])}.", line)
            self.take, self._has_edges = sections[section], True
            self._directed = not section.startswith("edges")
            is_named = bool(details) and details[0].startswith(":")
            self._relation = {"relation": details[-1].lstrip(":")} if is_named else {}
            if section == "matrix":
                rows = self._first_mode or self._count
                self._cell, self._cells = 0, rows * (self._count - self._first_mode)
        elif section in _OF_NODES:
            self._attribute = " ".join(details) or section
        else:
            self._attribute = None
            self._graph.odd("Left out {} of a kind that holds no nodes or edges.", "section")

    def parsed(self) -> Parsed:
        self._check_matrix(None)
        if self._count < 0:
            raise self._origin.error("this is not Pajek: it has no *Vertices.")
        if not self._has_edges:
            raise self._origin.error("there are no *Edges or *Arcs. The file may be cut short.")
        nodes = numbered_nodes(self._origin, self._count, self._graph.edge_count, self._count_line)
        return with_all_nodes(self._graph.parsed(), nodes)

    def _begin_vertices(self, details: list[str], line: int) -> None:
        count, *mode = (
            whole(self._origin, word, "a number of nodes", line) for word in details[:2] or [""]
        )
        if self._count < 0:
            self._count, self._count_line, self.take = count, line, self._vertex
            self._first_mode = mode[0] if mode and mode[0] < count else 0
        elif self._attribute is not None and count == self._count:
            self._cell, self.take = 0, self._value

    def _refuse(self, words: list[str], line: int) -> None:
        raise self._origin.error(f"Pajek starts with *Vertices, not {quoted(words[0])}.", line)

    def _node(self, word: str, line: int) -> str:
        if not word.isdigit() and word in self._by_label:
            return self._by_label[word]
        return node_number(self._origin, word, self._count, line)

    def _vertex(self, words: list[str], line: int) -> None:
        node, label = self._node(words[0], line), "".join(words[1:2])
        place, values = _vertex_details(words[2:])
        values = {"label": label, **values}
        if self._first_mode:
            values["mode"] = "1" if int(node) <= self._first_mode else "2"
        self._graph.node(node, values, line)
        self._by_label[label] = node
        if len(place) >= 2:
            self._graph.place(node, place[0], place[1], up=False)

    def _value(self, words: list[str], line: int) -> None:
        for word in words:
            self._cell += 1
            self._graph.describe(self._node(str(self._cell), line), {self._attribute or "": word})

    def _edge(self, words: list[str], line: int) -> None:
        values = dict(self._relation)
        if words[0].endswith(":"):
            values["relation"], words = words[0][:-1], words[1:]
        if len(words) < 2:
            raise self._origin.error("an edge needs two nodes. The file may be cut short.", line)
        if words[2:] and _is_number(words[2]):
            values["weight"] = words[2]
        if len(words) > 2 and (times := re.search(r"\[\s*(\d+)", " ".join(words[2:]))):
            values["time"] = times[1]
        ends = self._node(words[0], line), self._node(words[1], line)
        self._graph.edge(*ends, values, self._directed, line)

    def _list(self, words: list[str], line: int) -> None:
        first, *others = (self._node(word.removeprefix("-"), line) for word in words)
        for other in others:
            self._graph.edge(first, other, self._relation, self._directed, line)

    def _matrix(self, words: list[str], line: int) -> None:
        """Read matrix entries, whose rows may wrap.

        If two-mode, rows are mode 1 and columns mode 2.
        """
        if self._cell + len(words) > self._cells:
            raise self._origin.error(f"the matrix has more than {self._cells:,} entries.", line)
        for at, word in enumerate(words, self._cell):
            if word != "0" and number(word) != 0:
                if not _is_number(word):
                    raise self._origin.error(f"the entry {quoted(word)} is not a number.", line)
                row, column = divmod(at, self._count - self._first_mode)
                ends = str(row + 1), str(self._first_mode + column + 1)
                self._graph.edge(
                    *ends, {**self._relation, "weight": word}, not self._first_mode, line
                )
        self._cell += len(words)

    def _check_matrix(self, line: int | None) -> None:
        if self._cell < self._cells:
            problem = f"the matrix ends after {self._cell:,} of its {self._cells:,} entries."
            raise self._origin.error(problem, line)
        self._cells = 0
