"""Node-link JSON, as networkx, D3, Cytoscape, vis and graphology write it."""

import json
import re
from collections.abc import Generator, Iterator
from typing import Any, NamedTuple

from motiflens.io._parsed import Parsed
from motiflens.io._source import Origin
from motiflens.io._text import Text
from motiflens.io.formats._builder import Builder
from motiflens.runtime import listed

_ID_KEYS = ("id", "key", "name", "label")
_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"), ("sourceid", "targetid"))
_WRAPPERS = ("data", "attributes", "metadata", "properties", "position")
_LAXITY = re.compile(r'("(?:[^"\\]|\\.)*+"?)|//[^\n]*|/\*.*?(?:\*/|\Z)|,(?=\s*+[\]}])', re.DOTALL)
_UNFIT = re.compile("[\0\ud800-\udfff]")
_ITEMS_A_PAUSE = 3000
_Object = dict[str, Any]


class _Number(str):
    """A JSON number kept as it was written, so that 1.10 and 1.1 are different ids."""

    __slots__ = ()


class _Link(NamedTuple):
    """One edge of the JSON, before its ends are resolved to ids."""

    source: Any
    target: Any
    values: _Object


def read_json(text: Text) -> Generator[None, None, Parsed]:
    origin, graph = text.source, Builder(text.source)
    document = yield from text.whole()
    try:
        nodes, links, directed = _parts(origin, _load(origin, document))
        for done, _ in enumerate(_add(origin, graph, nodes, links)):
            if done % _ITEMS_A_PAUSE == 0:
                yield
    except RecursionError as error:
        raise origin.error("this is nested too deeply.") from error
    return graph.parsed(directed=bool(directed), may_be_directed=directed is None)


def _load(origin: Origin, document: str) -> Any:
    """Parse JSON, also allowing comments, trailing commas and one object per line."""
    decoder = json.JSONDecoder(
        parse_int=_Number,
        parse_float=_Number,
        parse_constant=_Number,
        object_hook=lambda found: found,  # a call into Python lets other threads run
        strict=False,
    )
    try:
        return decoder.decode(document)
    except json.JSONDecodeError:
        document = _LAXITY.sub(lambda part: part[1] or "\n" * part[0].count("\n"), document)
    try:
        if re.match(r"\s*\{[^\n]*\}[ \t]*\n\s*\{", document):
            document = "[" + re.sub(r"\}(?=[ \t]*\n\s*\{)", "},", document) + "]"
        return decoder.decode(document)
    except json.JSONDecodeError as error:
        problem = f"the JSON is not valid at column {error.colno}: {error.msg.lower()}."
        if error.pos >= len(document.rstrip()) - 5 or error.msg.startswith("Unterminated"):
            problem = "the JSON ends in the middle. The file may be cut short."
        raise origin.error(problem, error.lineno) from error


def _key(found: _Object, *names: str) -> str | None:
    """The object's key that matches the earliest of these names, ignoring case."""
    if names[0] in found:
        return names[0]
    keys = {key.strip().lower(): key for key in found}
    return next((keys[name] for name in names if name in keys), None)


def _get(found: Any, *names: str) -> Any:
    key = _key(found, *names) if isinstance(found, dict) else None
    return None if key is None else found[key]


def _parts(origin: Origin, root: Any) -> tuple[list[_Object], list[Any], bool | None]:
    """Find the nodes, the links, and whether they are directed (None if the JSON does not say)."""
    if isinstance(root, list):
        items = [_flat(item) if isinstance(item, dict) else item for item in root]
        is_link = [not isinstance(item, dict) or _end_keys(item) is not None for item in items]
        if len(root) == 1 and _get(root[0], "nodes") is not None:
            return _parts(origin, root[0])
        if not any(is_link):
            raise origin.error('this JSON is a list, but no entry has a "source" and a "target".')
        nodes = [item for item, link in zip(items, is_link, strict=True) if not link]
        return nodes, [item for item, link in zip(items, is_link, strict=True) if link], None
    nodes, links = _get(root, "nodes", "vertices"), _get(root, "links", "edges")
    if nodes is None and links is None:
        if not isinstance(inner := _get(root, "elements", "graph", "graphs", "data"), dict | list):
            has = f"; it has {listed(list(root))}" if isinstance(root, dict) and root else ""
            raise origin.error(f'this JSON has no "nodes" with "links" or "edges"{has}.')
        return _parts(origin, inner)
    nodes = _nodes(origin, nodes or [])
    if links is None and isinstance(rows := _get(root, "adjacency"), list):
        links = list(_adjacent(nodes, rows))
    if not isinstance(links, list):
        raise origin.error('this JSON has no list of "links" or "edges".')
    said = _text(
        _get(root, "directed") if _key(root, "directed") else _get(_get(root, "options"), "type")
    )
    return nodes, links, None if said is None else said.lower() in ("true", "1", "directed")


def _nodes(origin: Origin, nodes: Any) -> list[_Object]:
    if isinstance(nodes, dict):
        nodes = [
            {**(one if isinstance(one, dict) else {}), "id": key} for key, one in nodes.items()
        ]
    if not isinstance(nodes, list):
        raise origin.error('the "nodes" of this JSON are not a list.')
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _adjacent(nodes: list[_Object], rows: list[Any]) -> Iterator[Any]:
    for node, row in zip(nodes, rows, strict=False):
        for other in row if isinstance(row, list) else [row]:
            rest = dict(other) if isinstance(other, dict) else {"id": other}
            yield {"target": rest.pop("id", None), "source": node.get("id"), **rest}


def _flat(item: _Object) -> _Object:
    inner = [key for key in _WRAPPERS if isinstance(item.get(key), dict)]
    if not inner:
        return item
    flat = {key: value for wrapper in inner for key, value in item[wrapper].items()}
    return flat | {key: value for key, value in item.items() if key not in inner}


def _end_keys(link: _Object) -> tuple[str, str] | None:
    for first, second in _END_KEYS:
        if (source := _key(link, first)) is not None and (target := _key(link, second)) is not None:
            return source, target
    return None


def _link(origin: Origin, link: Any, number: int) -> _Link:
    """Read one link. Its ends may be whole node objects, as D3 leaves them after a simulation."""
    if isinstance(link, list) and len(link) in (2, 3):
        source, target, *rest = link
        values = {} if not rest else rest[0] if isinstance(rest[0], dict) else {"weight": rest[0]}
    elif isinstance(link, dict) and (keys := _end_keys(values := dict(_flat(link)))):
        source, target = map(values.pop, keys)
        values.pop("id", None)
    else:
        raise origin.error(f'link {number:,} has no "source" and "target".')
    source, target = (
        _get(end, *_ID_KEYS) if isinstance(end, dict) else end for end in (source, target)
    )
    if not (_text(source) and _text(target)):
        raise origin.error(f"link {number:,} lacks one of its ends.")
    return _Link(source, target, values)


def _add(origin: Origin, graph: Builder, nodes: list[_Object], items: list[Any]) -> Iterator[None]:
    links = []
    for number, item in enumerate(items, 1):
        links.append(_link(origin, item, number))
        yield
    key, by_place = _naming(origin, nodes, links) if nodes else (None, False)
    ids = [str(at) if key is None else _text(_get(node, key)) for at, node in enumerate(nodes)]
    for node_id, node in zip(ids, nodes, strict=True):
        own = None if key is None else _key(node, key)
        values = {name: value for name, value in _texts(node).items() if name != own}
        graph.node(node_id, values)
        graph.place(node_id, values.get("x"), values.get("y"), up=False)
        yield
    for link in links:
        source, target = (ids[int(end)] if by_place else _text(end) for end in link[:2])
        graph.edge(source, target, _texts(link.values), False, 0)
        yield


def _naming(origin: Origin, nodes: list[_Object], links: list[_Link]) -> tuple[str | None, bool]:
    """The key that holds the nodes' ids, and whether links give list indices instead of ids."""
    ends = {_text(end) for link in links for end in link[:2]}
    names = {key: {_text(_get(node, key)) for node in nodes} for key in _ID_KEYS}
    complete = [key for key in _ID_KEYS if not names[key] & {None, ""}]
    are_places = ends <= set(map(str, range(len(nodes))))
    are_numbers = are_places and all(isinstance(link.source, _Number) for link in links[:1])
    for key in complete:
        if ends <= names[key] and not (links and are_numbers and key in ("name", "label")):
            return key, False
    has_numbers = any(isinstance(_get(node, "id"), _Number) for node in nodes)
    if are_places and (not has_numbers or len(ends - names["id"]) > 1 or "0" in ends - names["id"]):
        if "id" in complete:
            origin.notes.append("Read the links' ends as places in the list of nodes, from 0.")
        return next((key for key in complete if len(names[key]) == len(nodes)), None), True
    if not any(ends & names[key] for key in complete) and links:
        raise origin.error(
            f"the links name nodes such as {listed(sorted(map(str, ends)), 2)}, which are neither "
            'the "id" of a node nor places in the list of nodes.'
        )
    return max(complete, key=lambda key: len(ends & names[key]), default=None), False


def _texts(values: _Object) -> dict[str, str | None]:
    return {_text(key) or "unnamed": _text(value) for key, value in values.items()}


def _text(value: Any) -> str | None:
    if isinstance(value, str):
        return str(value) if value.isprintable() else _UNFIT.sub("\ufffd", value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        return ", ".join(_text(one) or "" for one in value)
    if isinstance(value, dict):
        return ", ".join(f"{key}: {one or ''}" for key, one in _texts(value).items())
    return None
