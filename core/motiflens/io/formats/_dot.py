"""Graphviz DOT. A subgraph whose name starts with "cluster" becomes the attribute `cluster`."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from motiflens.io import _limits as limits
from motiflens.io.formats._builder import Builder
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text
from motiflens.runtime import InputError, quoted

_TOKEN = re.compile(
    r"(?:\s++|//[^\n]*|/\*.*?(?:\*/|\Z)|(?<![^\n])#[^\n]*)*+"
    r'(?:"(?P<quoted>(?:[^"\\]++|\\.)*+)"|<(?P<html>(?:[^<>]++|<[^<>]*+>)*+)>'
    r"|(?P<word>-?(?:[\w.]|[^\0-\x7f])++)|(?P<mark>--|->|.|\Z))",
    re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "name", ""
_DRAWING = re.compile(r"_\w*draw_|(head_|tail_|x)?lp|pos|width|height|rects")
_STEPS_A_PAUSE = 2000
_Nodes = Generator[None, None, list[str]]


class _Token(NamedTuple):
    kind: str  # _NAME, _END, or else the keyword or mark itself
    text: str
    line: int


@dataclass
class _Scope:
    """A graph or subgraph, with the defaults that it has set so far."""

    depth: int = 0
    defaults: dict[str, dict[str, str]] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)

    def inner(self) -> "_Scope":
        return _Scope(self.depth + 1, {kind: dict(it) for kind, it in self.defaults.items()})


def read_dot(text: Text) -> Generator[None, None, Parsed]:
    reader = _Reader(text, _tokens((yield from text.whole())))
    return (yield from reader.graph())


def _tokens(document: str) -> Iterator[_Token]:
    line, counted_to = 1, 0
    for match in _TOKEN.finditer(document):
        group = match.lastgroup or "mark"
        line += document.count("\n", counted_to, start := match.start(group))
        word, counted_to = match[group], start
        if group == "mark" or (group == "word" and word.lower() in _KEYWORDS):
            yield _Token(word.lower(), word, line)
        else:
            plain = word.replace("\\\n", "").replace('\\"', '"')
            yield _Token(_NAME, plain if group == "quoted" else word, line)


class _Reader:
    """Follows DOT's grammar, with one token in view."""

    def __init__(self, text: Text, tokens: Iterator[_Token]) -> None:
        self._origin, self._tokens, self._next = text.source, tokens, next(tokens)
        self._graph, self._steps = Builder(text.source), 0
        self._nodes: dict[str, dict[str, str]] = {}
        self._is_directed = False

    def graph(self) -> Generator[None, None, Parsed]:
        self._took("strict")
        self._is_directed = self._took("digraph") or not self._take("graph")
        if self._next.kind == _NAME:
            self._name()
        yield from self._block(_Scope())
        if self._next.kind in _KEYWORDS:
            raise self._origin.error("this holds several graphs. Save each in a file of its own.")
        for node, values in self._nodes.items():
            x, _, y = values.get("pos", "").rstrip("!").partition(",")
            label = values.get("label", "").replace("\\N", node).replace("\\n", " ")
            self._graph.node(node, _without_drawing(values) | {"label": label * (label != node)})
            self._graph.place(node, x, y.partition(",")[0], up=True)
            yield from self._step()
        return self._graph.parsed()

    def _block(self, scope: _Scope) -> _Nodes:
        """Read `{ … }`, and return the nodes in it."""
        if scope.depth > limits.DEEPEST_NESTING:
            raise self._origin.error(
                f"this is nested over {scope.depth - 1} deep.", self._next.line
            )
        self._take("{")
        while not self._took("}"):
            if (kind := self._next.kind) in ("node", "edge", "graph"):
                self._take(kind)
                scope.defaults.get(kind, {}).update(self._attributes())
            elif not (self._took(";") or self._took(",")):
                yield from self._statement(scope)
            yield from self._step()
        return list(scope.members)

    def _statement(self, scope: _Scope) -> Generator[None, None, None]:
        """Read a node, a subgraph or a chain of edges between such, with its attributes."""
        line, ends = self._next.line, [(yield from self._end(scope))]
        while self._took("->" if self._is_directed else "--"):
            ends.append((yield from self._end(scope)))
        values = self._attributes()
        for node in ends[0] if len(ends) == 1 and values else ():
            self._nodes[node] |= values
        values = _without_drawing(scope.defaults["edge"] | values)
        is_arc = self._is_directed and values.get("dir") not in ("none", "both")
        for sources, targets in pairwise(ends):
            if (count := len(sources) * len(targets)) > 1:
                self._origin.check_implied(self._graph.edge_count + count, line)
            for source, target in product(sources, targets):
                self._graph.edge(source, target, values, is_arc, line)
                yield from self._step()

    def _end(self, scope: _Scope) -> _Nodes:
        """Read one end of an edge: a node, a list of nodes or a subgraph."""
        if self._took("subgraph") or self._next.kind == "{":
            name = self._name() if self._next.kind == _NAME else ""
            nodes = yield from self._block(scope.inner())
            for node in nodes if name.lower().startswith("cluster") else ():
                self._nodes[node].setdefault("cluster", name)
        else:
            nodes = self._listed_nodes()
            for node in nodes:
                self._nodes.setdefault(node, dict(scope.defaults["node"]))
        scope.members |= dict.fromkeys(nodes)
        return nodes

    def _listed_nodes(self) -> list[str]:
        nodes: list[str] = []
        while not nodes or (self._took(",") and self._next.kind == _NAME):
            nodes.append(self._name())
            if self._took("="):  # not a node after all, but an attribute of the graph
                self._name()
                return nodes[:-1]
            while self._took(":"):  # a port
                self._name()
        return nodes

    def _attributes(self) -> dict[str, str]:
        values = {}
        while self._took("["):
            while not self._took("]"):
                name = self._name()
                values[name] = self._name() if self._took("=") else "true"
                _ = self._took(",") or self._took(";")
        return values

    def _name(self) -> str:
        parts = [self._take(_NAME)]
        while self._took("+"):
            parts.append(self._take(_NAME))
        return "".join(parts)

    def _took(self, kind: str) -> bool:
        """Move past the next token, if it is of this kind."""
        if found := self._next.kind == kind:
            self._next = next(self._tokens)
        return found

    def _take(self, kind: str) -> str:
        token = self._next
        if not self._took(kind):
            raise self._unexpected(kind)
        return token.text

    def _unexpected(self, kind: str) -> InputError:
        token, wanted = self._next, "a name" if kind == _NAME else quoted(kind)
        if token.kind == _END:
            return self._origin.error("the DOT ends in the middle. The file may be cut short.")
        return self._origin.error(f"DOT has {wanted} here, not {quoted(token.text)}.", token.line)

    def _step(self) -> list[None]:
        """A pause to yield from, after every so many steps."""
        self._steps += 1
        return [None] * (self._steps % _STEPS_A_PAUSE == 0)


def _without_drawing(values: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in values.items() if not _DRAWING.fullmatch(name)}
