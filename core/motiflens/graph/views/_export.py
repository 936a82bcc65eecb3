"""Nodes and edges as polars tables, and as networkx and igraph graphs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from motiflens.graph.columns._columns import names_beside
from motiflens.graph.views._exported_edges import Edges, edge_cells, given_edges, simple_edges
from motiflens.graph.views._view import View
from motiflens.runtime import Ints, flags_at, pl, require_polars


def node_frame(view: View, nodes: Ints, own: Mapping[str, Any] | None = None) -> pl.DataFrame:
    """A row for each of these nodes: its id, the columns in `own`, and its typed attributes."""
    require_polars("Making a table")
    columns = {"node": view.nodes.ids.gather(nodes), **(own or {})}
    names = names_beside(list(columns), list(view.nodes.columns))[len(columns) :]
    attributes = (column.typed.gather(nodes) for column in view.nodes.columns.values())
    return pl.DataFrame(columns | dict(zip(names, attributes, strict=True)), nan_to_null=True)


def edge_frame(view: View) -> pl.DataFrame:
    """A row for each edge: its ends, and its typed columns."""
    require_polars("Making a table")
    edges = given_edges(view, np.ones(view.node_count, np.bool_))
    cells, ids = edge_cells(view, edges, typed=True), view.nodes.ids
    names = names_beside(["source", "target"], list(cells), "edge_")
    columns = ids.gather(edges.tails), ids.gather(edges.heads), *cells.values()
    return pl.DataFrame(dict(zip(names, columns, strict=True)))


def as_networkx(view: View, nodes: Ints, table: pl.DataFrame, simple: bool) -> Any:
    """The subgraph of these nodes, with their rows of `node_frame` as attributes."""
    import networkx

    edges, cells = _edges_among(view, nodes, simple)
    tails, heads = edges.tails, edges.heads
    if not edges.is_directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    if pl.Series(tails << 32 | heads).n_unique() < len(tails):
        graph = networkx.MultiDiGraph() if edges.is_directed else networkx.MultiGraph()
    else:
        graph = networkx.DiGraph() if edges.is_directed else networkx.Graph()
    graph.add_nodes_from(zip(table["node"], _records(table.drop("node"), len(nodes)), strict=True))
    ends = view.nodes.ids_of(edges.tails), view.nodes.ids_of(edges.heads)
    graph.add_edges_from(zip(*ends, _records(pl.DataFrame(cells), len(tails)), strict=True))
    return graph


def as_igraph(view: View, nodes: Ints, table: pl.DataFrame, simple: bool) -> Any:
    """The subgraph of these nodes, with their rows of `node_frame` as attributes."""
    import igraph

    edges, cells = _edges_among(view, nodes, simple)
    places = np.empty(view.node_count, np.int64)
    places[nodes] = np.arange(len(nodes))
    names = names_beside(["name"], table.columns[1:])
    return igraph.Graph(
        len(nodes),
        np.column_stack([places[edges.tails], places[edges.heads]]).tolist(),
        directed=edges.is_directed,
        vertex_attrs=dict(zip(names, map(pl.Series.to_list, table.get_columns()), strict=True)),
        edge_attrs={name: column.to_list() for name, column in cells.items()},
    )


def _edges_among(view: View, nodes: Ints, simple: bool) -> tuple[Edges, dict[str, pl.Series]]:
    edges = (simple_edges if simple else given_edges)(view, flags_at(nodes, view.node_count))
    return edges, edge_cells(view, edges, typed=True)


def _records(table: pl.DataFrame, count: int) -> Iterator[dict[str, Any]]:
    """A dict for each row, without its empty cells.

    `count` gives the number of rows, which a table with no columns does not keep.
    """
    for row in table.iter_rows(named=True) if table.width else [{}] * count:
        yield {name: value for name, value in row.items() if value is not None}
