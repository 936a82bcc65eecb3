"""GML. Ids are text, so they may be negative, huge, fractional or words."""

import html
import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field

from motiflens.io import _limits as limits
from motiflens.io.formats._builder import Builder
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text
from motiflens.runtime import quoted

# GML has no escapes, but some programs write \" for a quote inside a string. So \" ends a string
# only if what follows it looks like more GML.
_GML_FOLLOWS = r'(?:[ \t]+\w+[ \t]+[-+.\deE]+\b){0,20}+\s*+(?:\]|\w+\s+["\[])'
_STRING = rf'"(?:[^"\\]++|\\"(?=[^\n"]*+")(?!{_GML_FOLLOWS})|\\)*+"'
_TOKEN = re.compile(_STRING + r'|[\[\]"]|#[^\n]*|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")
_TOKENS_A_PAUSE = 20_000
_KEYWORDS = {"id", "label", "source", "target", "directed", "graph", "node", "edge", "graphics"}


@dataclass(slots=True)
class _List:
    """A bracketed GML list: its key, its line and the values in it."""

    key: str
    line: int
    values: dict[str, str | None] = field(default_factory=dict)

    def add(self, key: str, value: str | None) -> None:
        """Store a value. The values of a repeated key are joined by commas."""
        earlier = self.values.get(key)
        is_first = earlier in (None, "_networkx_list_start")
        self.values[key] = value if is_first else f"{earlier}, {value}"


def read_gml(text: Text) -> Generator[None, None, Parsed]:
    graph, directions = Builder(text.source), []
    for closed in _lists(text, (yield from text.whole())):
        match closed:
            case None:
                yield
            case [_, _List(key="graph"), _List(key="node") as node]:
                _add_node(graph, node)
            case [_, _List(key="graph"), _List(key="edge", values=values) as edge]:
                ends = values.pop("source", None), values.pop("target", None)
                values.pop("id", None)
                graph.edge(*ends, _without_drawing(values), False, edge.line)
            case [_, _List(key="graph", values=values)]:
                directions.append((values.get("directed") or "").lower() in ("1", "true"))
            case [_, _, _, *_, inner]:
                for key, value in inner.values.items():
                    closed[-2].add(f"{inner.key}.{key}", value)
    if not directions:
        raise text.error('this is not GML: it has no "graph [".')
    if len(directions) > 1:
        raise text.error(f"this holds {len(directions):,} graphs. Save each in a file of its own.")
    return graph.parsed(directed=directions[0])


def _add_node(graph: Builder, node: _List) -> None:
    values = node.values
    node_id = values.pop("id", None) or values.get("label")
    x, y = (values.get(f"graphics.{a}") or values.get(f"graphics.center.{a}") for a in "xy")
    values.setdefault("label", values.get("LabelGraphics.text"))
    graph.node(node_id, _without_drawing(values), node.line)
    graph.place(node_id, x, y, up=False)


def _without_drawing(values: dict[str, str | None]) -> dict[str, str | None]:
    drawing = ("graphics.", "LabelGraphics.", "edgeAnchor.")
    return {key: value for key, value in values.items() if not key.startswith(drawing)}


def _lists(text: Text, document: str) -> Iterator[list[_List] | None]:
    """Yield the stack of open lists whenever the innermost closes, and None at pauses."""
    lists, key, line, counted_to = [_List("", 1)], None, 1, 0
    for number, match in enumerate(_TOKEN.finditer(document)):
        if number % _TOKENS_A_PAUSE == 0:
            yield None
        token = match[0]
        if key is None and token[0] not in '[]"':
            if token[0] != "#":
                key = token.lower() if token.lower() in _KEYWORDS else token
            continue
        line, counted_to = line + document.count("\n", counted_to, match.start()), match.start()
        if token == "]" and key is None and len(lists) > 1:
            yield lists
            lists.pop()
        elif key is None or token in ("]", '"') or len(lists) > limits.DEEPEST_NESTING:
            raise text.error(_fault(key, token), line)
        elif token == "[":
            lists.append(_List(key, line))
        else:
            lists[-1].add(key, _unquoted(token))
        key = None
    if len(lists) > 1:
        problem = f"{quoted(lists[-1].key + ' [')} is never closed. The file may be cut short."
        raise text.error(problem, lists[-1].line)


def _fault(key: str | None, token: str) -> str:
    if token == '"':
        return "a quote opens here and is never closed."
    if key is None:
        return f"GML has a key here, not {quoted(token)}."
    if token == "]":
        return f"{quoted(key)} has no value."
    return f"this is nested over {limits.DEEPEST_NESTING} deep."


def _unquoted(token: str) -> str:
    if token[0] != '"':
        return token
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1].replace('\\"', '"'))
