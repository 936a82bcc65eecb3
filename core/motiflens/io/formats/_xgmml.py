"""XGMML, as Cytoscape writes it. The networks inside its groups are flattened."""

from collections.abc import Generator

from motiflens.io.formats._builder import Builder
from motiflens.io.formats._xml import Element, X, Y, parse_xml
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._text import Text


def read_xgmml(text: Text) -> Generator[None, None, Parsed]:
    reader = _Reader(Builder(text.source))
    yield from parse_xml(text, "graph", reader)
    return reader.graph.parsed(may_be_directed=True)


class _Reader:
    """Adds XGMML elements to a `Builder` as they close."""

    def __init__(self, graph: Builder) -> None:
        self.graph = graph

    def closed(self, element: Element) -> None:
        match element.tag, element.parent:
            case "att", Element(tag="node" | "edge") as owner if not _is_hidden(element):
                value = element.get("value") or ", ".join(filter(None, element.values.values()))
                owner.values[element.get("name") or element.get("label") or "unnamed"] = value
            case "att", Element(tag="att") as outer if outer.word("type") == "list":
                outer.values[str(len(outer.values))] = element.get("value")
            case "graphics", Element(tag="node") as owner:
                owner.values |= {X: element.get("x"), Y: element.get("y")}
            case "node" | "edge", _ if element.get("xlink:href"):
                pass  # only a reference to one that is described elsewhere
            case "node", _:
                self._node(element)
            case "edge", Element(tag="graph") as graph:
                self._edge(element, graph)

    def _node(self, node: Element) -> None:
        values, node_id = {"label": node.get("label")} | node.values, node.get("id")
        x, y = values.pop(X, None), values.pop(Y, None)
        self.graph.node(node_id or node.get("label"), values, node.line)
        self.graph.place(node_id or node.get("label"), x, y, up=False)

    def _edge(self, edge: Element, graph: Element) -> None:
        directed = (edge.word("cy:directed") or graph.word("directed")) in ("1", "true")
        values = {"weight": edge.get("weight")} | edge.values
        self.graph.edge(edge.get("source"), edge.get("target"), values, directed, edge.line)


def _is_hidden(attribute: Element) -> bool:
    """Whether Cytoscape keeps an attribute only for itself."""
    return attribute.word("cy:hidden") in ("1", "true") or attribute.word("name") == "selected"
