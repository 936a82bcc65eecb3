"""METIS and DIMACS: nodes are numbered from 1, and a first line says how many there are."""

from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass

from motiflens.io.formats._builder import (
    Builder,
    node_number,
    numbered_nodes,
    whole,
    with_all_nodes,
)
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import Origin
from motiflens.io.source._text import Text
from motiflens.runtime import quoted

_IF_NOT_METIS = " If this is an edge list, use --format table."


@dataclass(frozen=True)
class _MetisHead:
    """A METIS file's header."""

    nodes: int
    edges: int
    node_values: list[str]  # the names of the values that start each node's line
    step: int  # words for each neighbour
    line: int


def read_metis(text: Text) -> Generator[None, None, Parsed]:
    """Read METIS, in which line i lists node i's neighbours, so that each edge comes twice."""
    origin, graph = text.source, Builder(text.source)
    head, node, graph.lists_all = None, 0, False
    unanswered = Counter[tuple[int, int]]()
    for batch in text.batches():
        for line, row in batch:
            if row.lstrip().startswith("%"):
                continue
            words = row.split()
            if head is None:
                head = _metis_head(origin, words, line) if words else None
            elif (node := node + 1) <= head.nodes:
                _metis_row(origin, graph, head, node, words, line, unanswered)
            elif words:
                problem = f"METIS has a line a node, and line {head.line} says {head.nodes:,}."
                raise origin.error(problem + _IF_NOT_METIS, line)
        yield
    if head is None:
        raise origin.error("there are only comments.")
    if unanswered:
        u, v = min(unanswered)
        cause = " The file may be cut short." if node < head.nodes else _IF_NOT_METIS
        raise origin.error(f"in METIS, nodes {u} and {v} must both list each other.{cause}")
    if head.edges not in (graph.edge_count, 2 * graph.edge_count):
        problem = f"this says {head.edges:,} edges, but there are {graph.edge_count:,}."
        raise origin.error(problem + " The file may be cut short." * (node < head.nodes), head.line)
    return with_all_nodes(graph.parsed(), numbered_nodes(origin, head.nodes, node, head.line))


def _metis_head(origin: Origin, words: list[str], line: int) -> _MetisHead:
    code = "".join(words[2:3]).zfill(3)
    if not 2 <= len(words) <= 4 or not all(map(str.isdigit, words)) or code.strip("01") or code[3:]:
        problem = (
            f"METIS starts with the numbers of nodes and edges, not {quoted(' '.join(words))}."
        )
        raise origin.error(problem + _IF_NOT_METIS, line)
    nodes, edges, *rest = (whole(origin, word, "a count", line) for word in words)
    weights = min(rest[1] if rest[1:] else 1, 1000) * int(code[1])
    names = ["size"] * int(code[0]) + [
        f"weight{f' {at + 1}' * (weights > 1)}" for at in range(weights)
    ]
    return _MetisHead(nodes, edges, names, 1 + int(code[2]), line)


def _metis_row(
    origin: Origin,
    graph: Builder,
    head: _MetisHead,
    node: int,
    words: list[str],
    line: int,
    unanswered: Counter[tuple[int, int]],
) -> None:
    own = len(head.node_values)
    if len(words) < own or (len(words) - own) % head.step:
        raise origin.error(f"a weight is missing, which line {head.line} announces.", line)
    if own:
        graph.node(str(node), dict(zip(head.node_values, words, strict=False)), line)
    for at in range(own, len(words), head.step):
        other = int(name := node_number(origin, words[at], head.nodes, line))
        if other >= node:
            graph.edge(
                str(node), name, {"weight": words[at + 1]} if head.step > 1 else {}, False, line
            )
        if other != node:
            pair = min(node, other), max(node, other)
            unanswered[pair] += 1 if other > node else -1
            if not unanswered[pair]:
                del unanswered[pair]


def read_dimacs(text: Text) -> Generator[None, None, Parsed]:
    origin, graph = text.source, Builder(text.source)
    nodes, edges, first, graph.lists_all = 0, 0, 0, False
    for batch in text.batches():
        for line, row in batch:
            words = row.split() or ["c"]
            match words[0].lower(), words[1:], bool(first):
                case ("e" | "a") as kind, [source, target, *values], True:
                    ends = (node_number(origin, end, nodes, line) for end in (source, target))
                    names = ("weight",) if len(values) < 3 else ("least", "most", "weight")
                    graph.edge(
                        next(ends),
                        next(ends),
                        dict(zip(names, values, strict=False)),
                        kind == "a",
                        line,
                    )
                case "n", [node, value, *_], True:
                    graph.describe(node_number(origin, node, nodes, line), {"value": value})
                case "p", [_, node_count, edge_count, *_], False:
                    nodes, edges = (
                        whole(origin, n, "a count", line) for n in (node_count, edge_count)
                    )
                    first = line
                case kind, _, _ if kind[0] not in "c%#" and not (first and kind in "dvx"):
                    wanted = '"e" and two nodes' if first else '"p edge" and two counts'
                    raise origin.error(f"DIMACS has {wanted} here, not {quoted(row)}.", line)
        yield
    if not first:
        raise origin.error("there are only comments.")
    if graph.edge_count < edges != 2 * graph.edge_count:  # some count each edge both ways
        problem = f"this says {edges:,} edges, but there are {graph.edge_count:,}."
        raise origin.error(f"{problem} The file may be cut short.", first)
    return with_all_nodes(graph.parsed(), numbered_nodes(origin, nodes, graph.edge_count, first))
