"""GEXF 1.1 to 1.3. An edge's times are kept; a dynamic attribute keeps only its last value."""

import re
from collections.abc import Generator

from motiflens.io.formats._builder import Builder
from motiflens.io.formats._xml import Element, X, Y, parse_xml
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text

_OF_NODES = {"label": "label", "pid": "parent", "intervals": "intervals", "timestamps": "times"}
_OF_EDGES = {"weight": "weight", "label": "label", "kind": "kind"}
_TIMES = {
    "timestamp": "time",
    "start": "start",
    "startopen": "start",
    "end": "end",
    "endopen": "end",
}


def read_gexf(text: Text) -> Generator[None, None, Parsed]:
    reader = _Reader(Builder(text.source))
    reader.graph.weighs_one = True
    yield from parse_xml(text, "gexf", reader)
    return reader.graph.parsed()


def _picked(element: Element, names: dict[str, str]) -> dict[str, str | None]:
    return {names[key]: value for key, value in element.attributes.items() if key in names}


def _listed_times(edge: Element) -> list[dict[str, str | None]]:
    """The times that GEXF 1.3 lists in an attribute: `<[1, 2]>`, or spans `<[1, 2]; [5, 8]>`."""
    stamps = (edge.get("timestamps") or "").strip("<[]> ").split(",")
    spans = re.findall(r"[\[(]([^,\[(]*),([^\])\[(]*)", edge.get("intervals") or "")
    return [
        *({"time": stamp.strip()} for stamp in stamps if stamp),
        *({"start": start.strip(), "end": end.strip()} for start, end in spans),
    ]


class _Reader:
    """Adds GEXF elements to a `Builder` as they close."""

    def __init__(self, graph: Builder) -> None:
        self.graph = graph
        self._titles: dict[tuple[str, str], str] = {}  # attribute titles, by class and id
        self._spells: list[dict[str, str | None]] = []  # the time spans of the edge being read

    def closed(self, element: Element) -> None:
        match element.tag, element.parent:
            case "attvalue", Element(parent=Element(tag="node" | "edge") as owner):
                self._value(element, owner)
            case "edge", _:
                self._edge(element)
            case "node", _:
                self._node(element)
            case "position", Element(tag="node") as owner:
                owner.values |= {X: element.get("x"), Y: element.get("y")}
            case "spell" | "slice" | "timestamp" | "interval", Element(parent=Element(tag="edge")):
                self._spells.append(_picked(element, _TIMES | {"value": "time"}))
            case "default", Element(tag="attribute") as attribute:
                attribute.values["default"] = element.text
            case "attribute", Element(tag="attributes") as group:
                self._attribute(element, group.word("class") or "node")

    def _attribute(self, attribute: Element, kind: str) -> None:
        key = attribute.get("id") or ""
        title = attribute.get("title") or key
        title = self._titles[kind, key] = "weight" if (kind, key) == ("edge", "weight") else title
        defaults = self.graph.edge_defaults if kind == "edge" else self.graph.node_defaults
        defaults[title] = attribute.values.get("default")

    def _value(self, element: Element, owner: Element) -> None:
        key = element.get("for") or element.get("id") or ""
        title = self._titles.get((owner.tag, key), key)
        if title in owner.values:
            self.graph.odd("Left out {} that a later one replaces.", "value")
        owner.values[title] = element.get("value")

    def _node(self, node: Element) -> None:
        values, node_id = _picked(node, _OF_NODES | _TIMES) | node.values, node.get("id")
        x, y = values.pop(X, None), values.pop(Y, None)
        if (parent := node.above("node")) is not None:
            values["parent"] = parent.get("id")
        self.graph.node(node_id, values, node.line)
        self.graph.place(node_id, x, y, up=True)

    def _edge(self, edge: Element) -> None:
        """Add an edge, once for each spell in which it exists."""
        graph = edge.above("graph")
        kind = edge.word("type") or (graph.word("defaultedgetype") if graph else "")
        values = _picked(edge, _OF_EDGES) | _picked(edge, _TIMES) | edge.values
        spells = self._spells or _listed_times(edge) or [{}]
        self._spells = []
        for times in spells:
            ends = edge.get("source"), edge.get("target")
            self.graph.edge(*ends, values | times, kind == "directed", edge.line)
