"""GraphML, with the labels and positions that yEd keeps in elements of its own."""

from collections.abc import Generator

from motiflens.io.formats._builder import Builder
from motiflens.io.formats._xml import Element, X, Y, parse_xml
from motiflens.io.parsed._numbers import number
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text


def read_graphml(text: Text) -> Generator[None, None, Parsed]:
    reader = _Reader(Builder(text.source))
    yield from parse_xml(text, "graphml", reader)
    if reader.graphs > 1:
        text.source.notes.append(f"Read the file's {reader.graphs:,} graphs as one.")
    return reader.graph.parsed(may_be_directed=reader.is_silent)


class _Reader:
    """Adds GraphML elements to a `Builder`. Nested graphs are flattened, and their parents kept."""

    def __init__(self, graph: Builder) -> None:
        self.graph = graph
        self.graphs, self.is_silent = 0, False  # silent: a graph states no edge direction
        self._names: dict[str, str] = {}  # attribute names, by key id

    def closed(self, element: Element) -> None:
        match element.tag, element.parent:
            case "data", Element(tag="node" | "edge") as owner:
                key = element.get("key") or ""
                owner.values[self._names.get(key, key)] = element.text or None
            case "edge", Element(tag="graph") as graph:
                self._edge(element, graph)
            case "node", Element(tag="graph"):
                self._node(element)
            case "default", Element(tag="key") as key:
                key.values["default"] = element.text
            case "key", Element(tag="graphml"):
                self._key(element)
            case "graph", Element(tag="graphml"):
                self.graphs += 1
                self.is_silent |= not element.word("edgedefault")
            case "hyperedge", _:
                self.graph.odd("Left out {}.", "hyperedge")
            case "nodelabel" | "edgelabel" | "label.text" | "geometry" | "rectd", _:
                self._drawing(element)

    def _key(self, key: Element) -> None:
        kind, key_id = key.word("for") or "all", key.get("id") or ""
        name = self._names[key_id] = key.get("attr.name") or key_id
        for kinds, defaults in (
            ("node", self.graph.node_defaults),
            ("edge", self.graph.edge_defaults),
        ):
            if kind in (kinds, "all") and key.values.get("default"):
                defaults[name] = key.values["default"]

    def _drawing(self, element: Element) -> None:
        if (owner := element.above("node", "edge")) is None:
            return
        if element.tag in ("geometry", "rectd"):
            for name, corner, side in ((X, "x", "width"), (Y, "y", "height")):
                middle = number(element.get(corner)) + number(element.get(side) or 0) / 2
                owner.values.setdefault(name, repr(middle))
        elif element.text and not owner.values.get("label"):
            owner.values["label"] = element.text

    def _node(self, node: Element) -> None:
        values, node_id = node.values, node.get("id")
        x, y = values.pop(X, None), values.pop(Y, None)
        self.graph.node(node_id, values, node.line)
        self.graph.place(node_id, x, y, up=False)

    def _edge(self, edge: Element, graph: Element) -> None:
        own = edge.word("directed")
        directed = own in ("true", "1") if own else graph.word("edgedefault") == "directed"
        values = {name: value for name, value in edge.values.items() if name not in (X, Y)}
        self.graph.edge(edge.get("source"), edge.get("target"), values, directed, edge.line)
