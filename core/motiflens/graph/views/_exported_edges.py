"""The edges among some nodes, as exports and other libraries get them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from motiflens.graph.columns._nodes import cells_of
from motiflens.graph.filters._merging import find_arcs
from motiflens.graph.structure._subgraph import in_users_terms
from motiflens.graph.views._view import View
from motiflens.runtime import Flags, Floats, Int64s, Ints, flags_at, frozen, pl


class Edges(NamedTuple):
    """Some of a view's edges, as arrays of their ends."""

    tails: Int64s
    heads: Int64s
    rows: Int64s | None = None  # rows of the edge list; None for the simple graph's edges
    is_directed: bool = False


def simple_edges(view: View, chosen: Flags) -> Edges:
    """The simple graph's edges among the chosen nodes, each once."""
    nodes = np.flatnonzero(chosen)
    tails, heads = view.adjacency.edges_among(nodes)
    return Edges(nodes[tails], nodes[heads])


def given_edges(view: View, chosen: Flags) -> Edges:
    """The edges among the chosen nodes as they were given, without loops.

    If they came with neither columns nor a direction, these are the simple graph's edges.
    """
    edges = view.dataset.edge_list
    if edges is None or not (edges.data.columns or edges.data.is_directed):
        return simple_edges(view, chosen)
    rows = view.rows_among(chosen)
    tails, heads = edges.tails[rows].astype(np.int64), edges.heads[rows].astype(np.int64)
    if edges.data.both_ways is not None:  # networkx and igraph have no mixed graphs
        back = edges.data.both_ways[rows]
        tails, heads = np.append(tails, heads[back]), np.append(heads, tails[back])
        rows = np.append(rows, rows[back])
    return Edges(tails, heads, rows, edges.data.is_directed)


def edge_cells(view: View, edges: Edges, *, typed: bool) -> dict[str, pl.Series]:
    """These edges' columns, in their types or as the text that was given."""
    if edges.rows is None or view.dataset.edge_list is None:
        return (
            {"weight": pl.Series(edge_weights(view, edges.tails, edges.heads))}
            if view.is_weighted
            else {}
        )
    return {
        name: (column.typed if typed else column.text).gather(edges.rows)
        for name, column in view.dataset.edge_list.data.typed_columns.items()
    }


def edge_weights(view: View, tails: Ints, heads: Ints) -> Floats:
    """The weights of these edges of a weighted view, in the user's terms."""
    if len(view.weights) == 0:
        return np.full(len(tails), view.subgraph.unit)
    arcs = np.empty((len(tails), 2), np.int64)
    find_arcs(view.adjacency, frozen(tails.astype(np.int32)), frozen(heads.astype(np.int32)), arcs)
    return in_users_terms(view.weights[arcs[:, 0]], view.subgraph.unit)


def rows_of_edge(view: View, u: int, v: int) -> dict[str, list[str | None]]:
    """Each column's cells in the rows that make up one edge of the view."""
    edges = view.dataset.edge_list
    if edges is None or not edges.data.columns:
        return {}
    rows = view.rows_among(flags_at(np.array([u, v]), view.node_count))
    return {name: cells_of(cells, rows) for name, cells in edges.data.columns.items()}
