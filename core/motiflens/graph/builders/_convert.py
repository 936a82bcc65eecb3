"""Graphs from other libraries' objects. None of those libraries is imported here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motiflens.graph._dataset import assemble
from motiflens.graph._graph import Graph
from motiflens.graph.builders._from_frames import (
    as_text,
    columns_of_frame,
    end_columns,
    id_column,
    ids_in,
    is_frame,
    text_column,
)
from motiflens.graph.columns._edge_list import EdgeData
from motiflens.graph.columns._ids import natural_ranking, rows_of
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.views._view import View
from motiflens.runtime import InputError, counted, frozen, pl, quoted, require_polars


def from_edges(
    edges: Iterable[Sequence[Any]] | Any,
    *,
    nodes: Iterable[Any] | Any = (),
    columns: Mapping[str, Iterable[Any]] | None = None,
    source: str | None = None,
    target: str | None = None,
) -> Graph:
    """Make a graph from pairs of ids, or from a pandas or polars data frame.

    Ids become text. The order of the rows changes no result, only the order of `Graph.ids`.

    Args:
        edges: Pairs of ids; or a frame with a row for each edge, whose other columns are kept.
        nodes: Further ids, which may have no edge; or a frame of nodes and their attributes. Its
            ids are in the column "id", "node" or "name", or else in the first.
        columns: By name, a value for each edge, such as its weight or its time.
        source: The frame's column of first ends. By default "source" or "from", or else the first.
        target: Its column of second ends. By default "target" or "to", or else the second.

    Returns:
        The graph. `Graph.notes` says what was merged, dropped or guessed.

    Example:
        >>> motiflens.from_edges([("a", "b"), ("b", "c")], nodes=["lone"])
        <Graph of 4 nodes, 2 edges>
        >>> import polars as pl
        >>> frame = pl.DataFrame({"score": [0.9, 0.4], "from": [1, 2], "to": [2, 3]})
        >>> motiflens.from_edges(frame).edge_columns
        ('score',)
    """
    require_polars("Making a graph")
    if is_frame(edges):
        ends, cells, notes = _edges_of_frame(edges, source, target)
    elif source is not None or target is not None:
        raise InputError("`source` and `target` name columns, so the edges must be a data frame.")
    else:
        ends, cells, notes = _edges_of_pairs(edges), {}, ()
    count, cells = len(ends) // 2, cells | _as_text(columns or {})
    for name, column in cells.items():
        if len(column) != count:
            values = counted(len(column), "value")
            raise InputError(f"{quoted(name)} has {values}, for {counted(count, 'edge')}.")
    named, attributes = _nodes_of(nodes)
    ids = pl.concat([named, ends]).unique(maintain_order=True)
    padded = [one.extend_constant(None, len(ids) - len(one)) for one in attributes]
    return _graph(ids, rows_of(ends, ids).to_numpy(), padded, EdgeData(cells), notes)


def from_networkx(graph: Any) -> Graph:
    """Make a graph from one of networkx's.

    Args:
        graph: Any networkx graph. Its nodes become text ids.

    Returns:
        The graph, with the attributes of the nodes and edges.

    Example:
        >>> import networkx
        >>> motiflens.from_networkx(networkx.karate_club_graph())
        <Graph of 34 nodes, 78 edges>
    """
    numbers = {node: number for number, node in enumerate(graph)}
    attributes = _by_name([values for _, values in graph.nodes(data=True)])
    columns = _by_name([values for *_, values in graph.edges(data=True)])
    data = EdgeData(_as_text(columns), graph.is_directed(), is_directed=graph.is_directed())
    pairs = [(numbers[u], numbers[v]) for u, v in graph.edges()]
    return _graph(_distinct(numbers), pairs, _as_text(attributes).values(), data)


def from_igraph(graph: Any) -> Graph:
    """Make a graph from one of igraph's.

    Args:
        graph: Any igraph graph. Ids are the vertices' names if they have any, else their numbers.

    Returns:
        The graph, with the attributes of the vertices and edges.

    Example:
        >>> import igraph
        >>> motiflens.from_igraph(igraph.Graph.Famous("Zachary"))
        <Graph of 34 nodes, 78 edges>
    """
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    ids = attributes.pop("name", range(graph.vcount()))
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    data = EdgeData(_as_text(columns), graph.is_directed(), is_directed=graph.is_directed())
    return _graph(_distinct(ids), graph.get_edgelist(), _as_text(attributes).values(), data)


def from_scipy(matrix: Any, *, ids: Sequence[Any] | None = None) -> Graph:
    """Make a graph from an adjacency matrix.

    Args:
        matrix: A square sparse matrix. Each entry that is not zero is an edge.
        ids: An id for each row. By default, the rows' numbers from 0.

    Returns:
        The graph. Unless all entries are 1, they become its edge column "weight".

    Example:
        >>> from scipy import sparse
        >>> motiflens.from_scipy(sparse.csr_array([[0, 1], [1, 0]]), ids=["a", "b"]).ids()
        ['a', 'b']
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
    return _graph(_distinct(range(size) if ids is None else ids), pairs, (), data)


def _by_name(rows: list[dict[Any, Any]]) -> dict[Any, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _as_text(columns: Mapping[Any, Iterable[Any]]) -> dict[str, pl.Series]:
    return {str(name): text_column(name, values) for name, values in columns.items()}


def _edges_of_pairs(edges: Iterable[Sequence[Any]]) -> pl.Series:
    """The edges' end ids in one series: the first edge's two, then the second's, and so on."""
    ends: list[str] = []
    for edge in edges:
        if isinstance(edge, str) or len(edge) != 2:
            raise InputError(f"An edge is a pair of node ids, not {edge!r}.")
        ends += map(str, edge)
    return pl.Series("id", ends, pl.String)


def _edges_of_frame(
    frame: Any, source: str | None, target: str | None
) -> tuple[pl.Series, dict[str, pl.Series], tuple[str, ...]]:
    """The ends as `_edges_of_pairs` gives them, the other columns, and a note on any guess."""
    columns = columns_of_frame(frame)
    source, target, is_guess = end_columns(list(columns), source, target)
    both = pl.concat([ids_in(columns.pop(name)).alias("id") for name in (source, target)])
    ends = both.gather(np.arange(len(both)).reshape(2, -1).T.ravel())
    note = f"Took the columns {quoted(source)} and {quoted(target)} for the edges' ends."
    return ends, {name: as_text(one) for name, one in columns.items()}, (note,) * is_guess


def _nodes_of(nodes: Any) -> tuple[pl.Series, list[pl.Series]]:
    """The distinct ids and, if they come in a frame, their attributes."""
    if not is_frame(nodes):
        return _distinct(dict.fromkeys(map(str, nodes))), []
    if not (columns := columns_of_frame(nodes)):
        raise InputError("A frame of nodes needs a column of ids.")
    ids = ids_in(columns.pop(id_column(list(columns))))
    return _distinct(ids), list(map(as_text, columns.values()))


def _distinct(ids: Iterable[Any]) -> pl.Series:
    texts = [str(node) for node in ids]
    if len(set(texts)) < len(texts):
        raise InputError(f"Two nodes have the id {quoted(Counter(texts).most_common(1)[0][0])}.")
    return pl.Series("id", texts, pl.String)


def _graph(
    ids: pl.Series,
    pairs: Any,
    attributes: Iterable[pl.Series],
    data: EdgeData,
    notes: Iterable[str] = (),
) -> Graph:
    """Build a graph from ids, and from edges given as `pairs` of indices into the ids.

    Methods break ties by node number, so nodes are numbered as a file's are, whatever order they
    came in. The graph still lists them in that order.
    """
    require_polars("Making a graph")
    ranking = natural_ranking(ids).to_numpy()
    numbers = np.argsort(ranking).astype(np.int32)
    tails, heads = numbers[np.array(pairs, np.int64).reshape(-1, 2)].T
    table = NodeTable(ids.gather(ranking), (column.gather(ranking) for column in attributes))
    listing = frozen(numbers) if (np.diff(numbers) < 0).any() else None
    return Graph(View(replace(assemble(table, tails, heads, data, notes), listing=listing)))
