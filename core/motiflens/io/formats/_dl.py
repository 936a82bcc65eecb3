"""UCINET's DL: matrices, edge lists and node lists, of one mode or two."""

from __future__ import annotations

import math
import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from motiflens.io.formats._builder import node_number, numbered_nodes, whole
from motiflens.io.parsed._entries import entries_of, parsed_matrix
from motiflens.io.parsed._numbers import number
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import Origin
from motiflens.io.source._text import Text
from motiflens.runtime import pl, quoted

_WORD = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,]+)""")
_LABELS = re.compile(r"\b(?:(row|col|matrix|level)[a-z]* +)?labels *(embedded *)?:", re.IGNORECASE)
_DATA = re.compile(r"\bdata *:", re.IGNORECASE)
_LAYOUTS = ("fullmatrix", "upperhalf", "lowerhalf", "edgelist", "nodelist")
_SHORT_LAYOUTS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_SHORT_LAYOUTS |= {"el": "edgelist", "nl": "nodelist"}
_NEXT_MATRIX = "!"
_MISSING = (".", "-")
_STEPS_A_PAUSE = 20_000
_Entry = tuple[int, int, str, int, int]  # row, column, value, line, matrix


@dataclass
class _Axis:
    """The matrix's rows or its columns."""

    origin: Origin
    size: int
    labels: list[str]
    is_embedded: bool  # whether the data name them, rather than number them
    _places: dict[str, int] = field(init=False)

    def __post_init__(self) -> None:
        if len(self.labels) not in (0, self.size):
            raise self.origin.error(
                f"there are {len(self.labels):,} labels for {self.size:,} nodes."
            )
        self._places = {label: at for at, label in enumerate(self.labels)}

    def place(self, word: str, line: int) -> int:
        if not self.is_embedded and (word.isdigit() or word not in self._places):
            return int(node_number(self.origin, word, self.size, line)) - 1
        if word not in self._places:
            if len(self.labels) == self.size:
                raise self.origin.error(
                    f"{quoted(word)} is one node more than {self.size:,}.", line
                )
            self._places[word] = len(self.labels)
            self.labels.append(word)
        return self._places[word]

    def ids(self, edges: int) -> pl.Series:
        """The labels, if they tell the nodes apart; else the numbers."""
        if self.labels and len(self._places) == len(self.labels) and all(self.labels):
            return pl.Series(self.labels)
        if self.labels:
            self.origin.notes.append("Numbered the nodes, since some have the same label.")
        return numbered_nodes(self.origin, self.size, edges, 0).cast(pl.String)


@dataclass(frozen=True)
class _Head:
    """What stands before DATA:."""

    layout: str
    rows: _Axis
    columns: _Axis  # the same object, unless there are two modes
    matrices: int
    relations: list[str]  # the matrices' names
    has_diagonal: bool


def read_dl(text: Text) -> Generator[None, None, Parsed]:
    origin, document = text.source, (yield from text.whole())
    if (data := _DATA.search(document)) is None:
        raise origin.error("this DL has no DATA:. The file may be cut short.")
    head = _head(origin, document[: data.start()])
    first = document.count("\n", 0, data.end()) + 1
    lines = enumerate(map(_words, document[data.end() :].split("\n")), first)
    reader = _of_lists if head.layout.endswith("list") else _of_matrices
    found, matrices = [], []
    for step, (row, column, value, line, matrix) in enumerate(reader(origin, head, lines)):
        if value not in _MISSING and math.isnan(number(value)):
            raise origin.error(f"the entry {quoted(value)} is not a number.", line)
        if value not in _MISSING and number(value):
            both = head.layout.endswith("half") and row != column
            found += [(row, column, value, line), *[(column, row, value, line)] * both]
            matrices += ["".join(head.relations[matrix:][:1]) or str(matrix + 1)] * (1 + both)
        if step % _STEPS_A_PAUSE == 0:
            yield
    entries = entries_of(found)
    if len(set(matrices)) > 1:
        entries = entries.with_columns(relation=pl.Series(matrices))
    ids = head.rows.ids(len(found)), head.columns.ids(len(found))
    return parsed_matrix(origin, entries, *ids, is_two_mode=head.rows is not head.columns)


def _words(line: str) -> list[str]:
    return ["".join(parts) for parts in _WORD.findall(line)]


def _head(origin: Origin, text: str) -> _Head:
    settings, *parts = _LABELS.split(text)
    labels: dict[str, list[str]] = {}
    for kind, embedded, words in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        words, *after = re.split(r"(?im)^(?=\s*(?:(?:\w+ +)?labels +embedded|format *=))", words)
        settings += "\n".join(["", *after, f"{kind or ''} labels {embedded or ''}"])
        labels[(kind or "").lower()] = _words(words)
    settings = settings.lower()
    sizes = {
        name: whole(origin, size, "a number of nodes", 0)
        for name, size in re.findall(r"\b(n[rcm]?)[\s=,]+(\d+)", settings)
    }
    said = re.search(r"\bformat[\s=]+([a-z]+)(\w*)", settings)
    layout, variant = said.groups() if said else ("fullmatrix", "")
    layout = _SHORT_LAYOUTS.get(layout) or next((n for n in _LAYOUTS if n.startswith(layout)), "")
    if said and (not layout or variant not in ("", "1", "2")):
        raise origin.error(f"MotifLens does not read DL's format {quoted(said[1] + said[2])}.")
    embedded = {kind[:3] for kind in re.findall(r"(?:(row|col)[a-z]* +)?labels +embed", settings)}

    def axis(kind: str, size: int | None, names: list[str] | None) -> _Axis:
        if size is None:
            raise origin.error("DL starts with the number of nodes: N, or NR and NC.")
        return _Axis(origin, size, names or [], bool({"", kind} & embedded))

    rows = axis("row", sizes.get("nr", sizes.get("n")), labels.get("row", labels.get("")))
    columns = axis("col", sizes.get("nc", sizes.get("n")), labels.get("col"))
    if "n" in sizes and "nr" not in sizes and variant != "2":
        rows.is_embedded, columns = bool(embedded), rows
    elif rows.size == columns.size and rows.labels and rows.labels == columns.labels:
        columns = rows
    relations = labels.get("matrix") or labels.get("level") or []
    has_diagonal = not re.search(r"diag\w*[\s=]+absent", settings)
    return _Head(layout, rows, columns, sizes.get("nm", 1), relations, has_diagonal)


def _of_lists(
    origin: Origin, head: _Head, lines: Iterator[tuple[int, list[str]]]
) -> Iterator[_Entry]:
    matrix = 0
    for line, words in lines:
        if words == [_NEXT_MATRIX]:
            matrix += 1
        elif words:
            row, is_edge = head.rows.place(words[0], line), head.layout == "edgelist"
            if is_edge and len(words) > 3:
                raise origin.error("an edge has two nodes and perhaps a value, and no more.", line)
            value = words[2] if is_edge and words[2:] else "1"
            for word in words[1:2] if is_edge else words[1:]:
                yield row, head.columns.place(word, line), value, line, matrix


def _of_matrices(
    origin: Origin, head: _Head, lines: Iterator[tuple[int, list[str]]]
) -> Iterator[_Entry]:
    """Read matrices, whose rows may wrap."""
    words = ((word, line) for line, row in lines for word in row if word != _NEXT_MATRIX)

    def take() -> tuple[str, int]:
        for found in words:
            return found
        raise origin.error("the matrix ends too soon. The file may be cut short.")

    for matrix in range(head.matrices if head.rows.size * head.columns.size > 1 else 0):
        places: range | list[int] = range(head.columns.size)
        if head.columns.is_embedded:
            places = [head.columns.place(*take()) for _ in places]
        for at in range(head.rows.size):
            row = head.rows.place(*take()) if head.rows.is_embedded else at
            for column in _columns_in_row(head, at):
                yield row, places[column], *take(), matrix
    for word, line in islice(words, 1):
        raise origin.error(f"the matrix is full, but {quoted(word)} follows.", line)


def _columns_in_row(head: _Head, row: int) -> Iterator[int]:
    size = head.columns.size
    before = range(0 if head.layout == "upperhalf" else min(row, size))
    after = range(row + 1, 0 if head.layout == "lowerhalf" else size)
    return chain(before, [row] * (head.has_diagonal and row < size), after)
