"""Graphs from other libraries' objects. None of those libraries is imported here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from motiflens.graph._dataset import assemble
from motiflens.graph._edge_list import EdgeData
from motiflens.graph._graph import Graph
from motiflens.graph._natural_order import natural_ranking
from motiflens.graph._nodes import NodeTable
from motiflens.graph._view import View
from motiflens.runtime import InputError, counted, frozen, quoted


def from_edges(
    edges: Iterable[Sequence[Any]],
    *,
    nodes: Iterable[Any] = (),
    columns: Mapping[str, Iterable[Any]] | None = None,
) -> Graph:
    """A graph from pairs of ids, which become text.

    Args:
        nodes: Further ids, which may have no edge.
        columns: By name, a value for each edge, such as its weight or its time.
    """
    numbers = {node: number for number, node in enumerate(dict.fromkeys(map(str, nodes)))}
    pairs = []
    for edge in edges:
        if isinstance(edge, str) or len(edge) != 2:
            raise InputError(f"An edge is a pair of node ids, not {edge!r}.")
        pairs.append([numbers.setdefault(str(end), len(numbers)) for end in edge])
    data = EdgeData(_as_text(columns or {}))
    for name, column in data.columns.items():
        if len(column) != len(pairs):
            values = counted(len(column), "value")
            raise InputError(f"{quoted(name)} has {values}, for {counted(len(pairs), 'edge')}.")
    return _graph(list(numbers), pairs, {}, data)


def from_networkx(graph: Any) -> Graph:
    """Ids are the nodes as text; attributes of nodes and edges are kept."""
    numbers = {node: number for number, node in enumerate(graph)}
    attributes = _by_name([values for _, values in graph.nodes(data=True)])
    columns = _by_name([values for *_, values in graph.edges(data=True)])
    data = EdgeData(_as_text(columns), graph.is_directed(), is_directed=graph.is_directed())
    pairs = [(numbers[u], numbers[v]) for u, v in graph.edges()]
    return _graph(list(numbers), pairs, attributes, data)


def from_igraph(graph: Any) -> Graph:
    """Ids are the vertices' names if they have any, else their numbers."""
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    ids = attributes.pop("name", range(graph.vcount()))
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    data = EdgeData(_as_text(columns), graph.is_directed(), is_directed=graph.is_directed())
    return _graph(ids, graph.get_edgelist(), attributes, data)


def from_scipy(matrix: Any, *, ids: Sequence[Any] | None = None) -> Graph:
    """Each non-zero entry of a square sparse matrix is an edge. Ids default to row numbers.

    Unless all are 1, the entries become the edge column "weight".
    """
    size, columns = matrix.shape
    if size != columns:
        raise InputError(f"An adjacency matrix is square; this one is {size} by {columns}.")
    if ids is not None and len(ids) != size:
        raise InputError(f"The matrix has {size:,} rows, but there are {len(ids):,} ids.")
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    directed, entries = bool((matrix != matrix.T).nnz), matrix.tocoo()
    kept = (entries.data != 0) & (directed | (entries.row <= entries.col))
    pairs, weights = np.column_stack([entries.row, entries.col])[kept], entries.data[kept]
    data = EdgeData(
        _as_text({"weight": weights} if (weights != 1).any() else {}),
        directed,
        is_directed=directed,
    )
    return _graph(range(size) if ids is None else ids, pairs, {}, data)


def _by_name(rows: list[dict[Any, Any]]) -> dict[Any, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _as_text(columns: Mapping[Any, Iterable[Any]]) -> dict[str, pl.Series]:
    return {
        str(name): pl.Series(str(name), [None if v is None else str(v) for v in values], pl.String)
        for name, values in columns.items()
    }


def _graph(
    ids: Iterable[Any], pairs: Any, attributes: Mapping[Any, list[Any]], data: EdgeData
) -> Graph:
    """`pairs` are places among the ids. Nodes are renumbered as a file's are, since ties go by
    number; the graph still lists them in the order given.
    """
    texts = [str(node) for node in ids]
    if len(set(texts)) < len(texts):
        raise InputError(f"Two nodes have the id {quoted(Counter(texts).most_common(1)[0][0])}.")
    given = pl.Series("id", texts, pl.String)
    ranking = natural_ranking(given).to_numpy()
    numbers = np.argsort(ranking).astype(np.int32)
    ends = numbers[np.array(pairs, np.int64).reshape(-1, 2)]
    columns = (column.gather(ranking) for column in _as_text(attributes).values())
    dataset = assemble(NodeTable(given.gather(ranking), columns), ends[:, 0], ends[:, 1], data)
    listing = frozen(numbers) if (np.diff(numbers) < 0).any() else None
    return Graph(View(replace(dataset, listing=listing)))
