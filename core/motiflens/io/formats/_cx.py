"""CX and CX2, from Cytoscape and NDEx: JSON that lists aspects, such as nodes, edges and layout."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from motiflens.io.formats._builder import Builder
from motiflens.io.formats._json_values import Object, as_text, as_texts
from motiflens.io.source._source import Origin

_FIRST_ASPECTS = {"CXVersion", "numberVerification", "metaData"}
_OWN_VALUES = {"n": "name", "r": "represents", "i": "interaction"}  # those that CX keeps inline
_Aspects = dict[str, list[Object]]


def is_cx(root: Any) -> bool:
    first = root[0] if isinstance(root, list) and root else None
    return isinstance(first, dict) and (
        bool(_FIRST_ASPECTS & first.keys()) or (len(root) > 1 and list(first) == ["nodes"])
    )


def add_cx(origin: Origin, graph: Builder, root: list[Any]) -> Iterator[None]:
    """Add the nodes and edges, pausing after each."""
    aspects: _Aspects = defaultdict(list)
    for fragment in _objects(root):
        for name, elements in fragment.items():
            aspects[name] += _objects(elements)
    if any(status.get("success") is False for status in aspects["status"]):
        raise origin.error("this CX says that writing it failed, so it may be incomplete.")
    for node, values in _described(aspects, "node"):
        graph.node(_id(node), values)
        graph.place(_id(node), node.get("x"), node.get("y"), up=False)
        yield
    for place in aspects["cartesianLayout"]:
        graph.place(as_text(place.get("node")), place.get("x"), place.get("y"), up=False)
    for edge, values in _described(aspects, "edge"):
        graph.edge(as_text(edge.get("s")), as_text(edge.get("t")), values, False, 0)
        yield


def _objects(value: Any) -> list[Object]:
    return [one for one in value if isinstance(one, dict)] if isinstance(value, list) else []


def _object(value: Any) -> Object:
    return value if isinstance(value, dict) else {}


def _id(element: Object) -> str | None:
    return as_text(element.get("id", element.get("@id")))


def _described(aspects: _Aspects, kind: str) -> Iterator[tuple[Object, dict[str, str | None]]]:
    """Each node or edge, with its attributes.

    CX lists those apart. CX2 has them inline, and declares short names and defaults for them.
    """
    apart: dict[str | None, Object] = defaultdict(dict)
    for one in aspects[f"{kind}Attributes"]:
        for owner in one["po"] if isinstance(one.get("po"), list) else [one.get("po")]:
            apart[as_text(owner)][as_text(one.get("n")) or ""] = one.get("v")
    declared = {
        name: _object(about)
        for part in aspects["attributeDeclarations"]
        for name, about in _object(part.get(f"{kind}s")).items()
    }
    names = {as_text(about.get("a")): name for name, about in declared.items()}
    defaults = {name: about["v"] for name, about in declared.items() if "v" in about}
    for element in aspects[f"{kind}s"]:
        values = {name: element[key] for key, name in _OWN_VALUES.items() if key in element}
        values |= {names.get(key, key): it for key, it in _object(element.get("v")).items()}
        values = defaults | values | apart.get(_id(element), {})
        values.pop("selected", None)
        yield element, as_texts(values)
