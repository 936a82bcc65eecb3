"""Graphs from other libraries' objects. None of those libraries is imported here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from motiflens._errors import InputError
from motiflens._graph import Graph, assemble
from motiflens._nodes import NodeTable
from motiflens._wording import quoted

_UNDIRECTED = "Ignored the edges' direction."


def from_edges(edges: Iterable[Sequence[Any]], *, nodes: Iterable[Any] = ()) -> Graph:
    """A graph from pairs of ids. `nodes` adds ids that may have no edge. Ids become text."""
    numbers = {node: number for number, node in enumerate(dict.fromkeys(map(str, nodes)))}
    pairs = []
    for edge in edges:
        if isinstance(edge, str) or len(edge) != 2:
            raise InputError(f"An edge is a pair of node ids, not {edge!r}.")
        pairs.append([numbers.setdefault(str(end), len(numbers)) for end in edge])
    return _graph(list(numbers), pairs, {}, [])


def from_networkx(graph: Any) -> Graph:
    """Ids are the nodes as text; node attributes are kept."""
    numbers = {node: number for number, node in enumerate(graph)}
    data = [values for _, values in graph.nodes(data=True)]
    names = dict.fromkeys(name for values in data for name in values)
    attributes = {name: [values.get(name) for values in data] for name in names}
    pairs = [(numbers[u], numbers[v]) for u, v in graph.edges()]
    return _graph(list(numbers), pairs, attributes, [_UNDIRECTED] * graph.is_directed())


def from_igraph(graph: Any) -> Graph:
    """Ids are the vertices' names if they have any, else their numbers."""
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    ids = attributes.pop("name", range(graph.vcount()))
    return _graph(ids, graph.get_edgelist(), attributes, [_UNDIRECTED] * graph.is_directed())


def from_scipy(matrix: Any, *, ids: Sequence[Any] | None = None) -> Graph:
    """Each non-zero entry of a square sparse matrix is an edge. Ids default to row numbers."""
    size, columns = matrix.shape
    if size != columns:
        raise InputError(f"An adjacency matrix is square; this one is {size} by {columns}.")
    if ids is not None and len(ids) != size:
        raise InputError(f"The matrix has {size:,} rows, but there are {len(ids):,} ids.")
    present = matrix.tocsr() != 0
    directed = (present != present.T).nnz > 0
    pairs = np.column_stack((present + present.T).nonzero())
    pairs = pairs[pairs[:, 0] <= pairs[:, 1]]
    return _graph(range(size) if ids is None else ids, pairs, {}, [_UNDIRECTED] * directed)


def _graph(
    ids: Iterable[Any], pairs: Any, attributes: Mapping[Any, list[Any]], notes: list[str]
) -> Graph:
    texts = [str(node) for node in ids]
    if len(set(texts)) < len(texts):
        raise InputError(f"Two nodes have the id {quoted(Counter(texts).most_common(1)[0][0])}.")
    columns = [
        pl.Series(str(name), [None if v is None else str(v) for v in values], pl.String)
        for name, values in attributes.items()
    ]
    ends = np.array(pairs, np.int64).reshape(-1, 2)
    table = NodeTable(pl.Series("id", texts, pl.String), columns)
    return assemble(table, ends[:, 0], ends[:, 1], notes)
