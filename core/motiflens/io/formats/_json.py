"""Graphs in JSON: nodes and links as most tools write them, or each node's neighbours."""

from collections.abc import Generator, Iterator
from typing import Any, NamedTuple

from motiflens.io.formats._builder import Builder
from motiflens.io.formats._cx import add_cx, is_cx
from motiflens.io.formats._json_values import (
    Number,
    Object,
    as_text,
    as_texts,
    key_in,
    load_json,
    value_in,
)
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import Origin
from motiflens.io.source._text import Text
from motiflens.runtime import listed

_ID_KEYS = ("id", "key", "name", "label")
_END_KEYS = (
    *(("source", "target"), ("from", "to"), ("src", "dst")),
    *(("sourceid", "targetid"), ("source_id", "target_id")),
)
_WRAPPERS = ("data", "attributes", "metadata", "properties", "position")
_OUTER_KEYS = ("elements", "graph", "graphs", "data", "network")
_ITEMS_A_PAUSE = 3000
_Parts = tuple[list[Object], list[Any], bool | None]


class _Link(NamedTuple):
    """One edge of the JSON, before its ends are resolved to ids."""

    source: Any
    target: Any
    values: Object


def read_json(text: Text) -> Generator[None, None, Parsed]:
    origin, graph = text.source, Builder(text.source)
    document = yield from text.whole()
    try:
        if is_cx(root := load_json(origin, document)):
            steps, directed = add_cx(origin, graph, root), None
        else:
            nodes, links, directed = _parts(origin, root)
            steps = _add(origin, graph, nodes, links)
        for done, _ in enumerate(steps):
            if done % _ITEMS_A_PAUSE == 0:
                yield
    except RecursionError as error:
        raise origin.error("this is nested too deeply.") from error
    return graph.parsed(directed=bool(directed), may_be_directed=directed is None)


def _parts(origin: Origin, root: Any) -> _Parts:
    """Find the nodes, the links, and whether they are directed (None if the JSON does not say)."""
    if isinstance(root, list):
        items = [_flat(item) if isinstance(item, dict) else item for item in root]
        is_link = [not isinstance(item, dict) or _end_keys(item) is not None for item in items]
        if len(root) == 1 and value_in(root[0], "nodes") is not None:
            return _parts(origin, root[0])
        if not any(is_link):
            raise origin.error('this JSON is a list, but no entry has a "source" and a "target".')
        nodes = [item for item, link in zip(items, is_link, strict=True) if not link]
        return nodes, [item for item, link in zip(items, is_link, strict=True) if link], None
    nodes, links = value_in(root, "nodes", "vertices"), value_in(root, "links", "edges")
    if nodes is None and links is None:
        return _other_parts(origin, root)
    if nodes is None and isinstance(items := value_in(root, "items"), list):
        return list(map(_vosviewer_node, _nodes(origin, items))), _list_of(origin, links), False
    nodes = _nodes(origin, nodes or [])
    if links is None and isinstance(rows := value_in(root, "adjacency"), list):
        links = list(_adjacent(nodes, rows))
    said = as_text(
        value_in(root, "directed")
        if key_in(root, "directed")
        else value_in(value_in(root, "options"), "type")
    )
    directed = None if said is None else said.lower() in ("true", "1", "directed")
    return nodes, _list_of(origin, links), directed


def _list_of(origin: Origin, links: Any) -> list[Any]:
    if not isinstance(links, list):
        raise origin.error('this JSON has no list of "links" or "edges".')
    return links


def _other_parts(origin: Origin, root: Any) -> _Parts:
    """`_parts` of an object with no nodes or links: columns of edges, neighbours, or a wrapper."""
    values = list(root.values()) if isinstance(root, dict) else []
    if values and all(isinstance(value, list | dict) for value in values):
        if _end_keys(root) and len(set(map(len, values))) == 1:
            columns = (value.values() if isinstance(value, dict) else value for value in values)
            return (
                [],
                [dict(zip(root, row, strict=True)) for row in zip(*columns, strict=True)],
                None,
            )
        if (links := _of_neighbours(root)) is not None:
            named = dict.fromkeys([*root, *(as_text(link[1]) for link in links)])
            return [{"id": node} for node in named], links, None
    if not isinstance(inner := value_in(root, *_OUTER_KEYS), dict | list):
        has = f"; it has {listed(list(root))}" if values else ""
        raise origin.error(f'this JSON has no "nodes" with "links" or "edges"{has}.')
    return _parts(origin, inner)


def _of_neighbours(root: Object) -> list[list[Any]] | None:
    """The links of `{"a": ["b"]}` or `{"a": {"b": 2}}`. None unless the keys are plainly nodes."""
    links = [
        [node, *(other if isinstance(other, list | tuple) else [other])]
        for node, others in root.items()
        for other in (others.items() if isinstance(others, dict) else others)
    ]
    if not links or not all(len(link) in (2, 3) and isinstance(link[1], str) for link in links):
        return None
    are_groups = all(isinstance(it, list) for it in root.values()) and len(root) > 2
    are_groups &= len({link[1] for link in links}) < len(links)
    return links if are_groups or 2 * sum(link[1] in root for link in links) >= len(links) else None


def _vosviewer_node(item: Object) -> Object:
    """Turn a VOSviewer item's weights and scores into attributes, and flip its upward y."""
    for group in ("weights", "scores"):
        if isinstance(item.get(group), dict):
            item = item.pop(group) | item
    if isinstance(y := item.get("y"), Number):
        item["y"] = y[1:] if y.startswith("-") else f"-{y}"
    return item


def _nodes(origin: Origin, nodes: Any) -> list[Object]:
    if isinstance(nodes, dict):
        nodes = [
            {**(one if isinstance(one, dict) else {}), "id": key} for key, one in nodes.items()
        ]
    if not isinstance(nodes, list):
        raise origin.error('the "nodes" of this JSON are not a list.')
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _adjacent(nodes: list[Object], rows: list[Any]) -> Iterator[Any]:
    for node, row in zip(nodes, rows, strict=False):
        for other in row if isinstance(row, list) else [row]:
            rest = dict(other) if isinstance(other, dict) else {"id": other}
            yield {"target": rest.pop("id", None), "source": node.get("id"), **rest}


def _flat(item: Object) -> Object:
    inner = [key for key in _WRAPPERS if isinstance(item.get(key), dict)]
    if not inner:
        return item
    flat = {key: value for wrapper in inner for key, value in item[wrapper].items()}
    return flat | {key: value for key, value in item.items() if key not in inner}


def _end_keys(link: Object) -> tuple[str, str] | None:
    for first, second in _END_KEYS:
        if (source := key_in(link, first)) is not None and (
            target := key_in(link, second)
        ) is not None:
            return source, target
    is_neo4j = all(isinstance(link.get(end), dict) for end in ("start", "end"))
    return ("start", "end") if is_neo4j else None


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
        value_in(end, *_ID_KEYS) if isinstance(end, dict) else end for end in (source, target)
    )
    if as_text(source) is None or as_text(target) is None:
        raise origin.error(f"link {number:,} lacks one of its ends.")
    return _Link(source, target, values)


def _add(origin: Origin, graph: Builder, nodes: list[Object], items: list[Any]) -> Iterator[None]:
    links = []
    for number, item in enumerate(items, 1):
        links.append(_link(origin, item, number))
        yield
    key, by_place = _naming(origin, nodes, links) if nodes else (None, False)
    ids = [
        str(at) if key is None else as_text(value_in(node, key)) for at, node in enumerate(nodes)
    ]
    for node_id, node in zip(ids, nodes, strict=True):
        own = None if key is None else key_in(node, key)
        values = {name: value for name, value in as_texts(node).items() if name != own}
        graph.node(node_id, values)
        graph.place(node_id, values.get("x"), values.get("y"), up=False)
        yield
    for link in links:
        source, target = (ids[int(end)] if by_place else as_text(end) for end in link[:2])
        graph.edge(source, target, as_texts(link.values), False, 0)
        yield


def _naming(origin: Origin, nodes: list[Object], links: list[_Link]) -> tuple[str | None, bool]:
    """The key that holds the nodes' ids, and whether links give list indices instead of ids."""
    ends = {as_text(end) for link in links for end in link[:2]}
    names = {key: {as_text(value_in(node, key)) for node in nodes} for key in _ID_KEYS}
    complete = [key for key in _ID_KEYS if not names[key] & {None, ""}]
    are_places = ends <= set(map(str, range(len(nodes))))
    are_numbers = are_places and all(isinstance(link.source, Number) for link in links[:1])
    for key in complete:
        if ends <= names[key] and not (links and are_numbers and key in ("name", "label")):
            return key, False
    has_numbers = any(isinstance(value_in(node, "id"), Number) for node in nodes)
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
