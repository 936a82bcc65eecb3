"""Graphs: the dataset as it was read, views of it, typed columns, conversion and generators."""

from motiflens.graph._adjacency import (
    Adjacency,
    build_adjacency,
    degree,
    distinct_sorted,
    find_arc,
    sorted_arcs,
)
from motiflens.graph._clique_chain import clique_chain
from motiflens.graph._columns import Column, names_beside
from motiflens.graph._convert import from_edges, from_igraph, from_networkx, from_scipy
from motiflens.graph._dataset import CacheReference, Dataset, assemble, simplifying
from motiflens.graph._edge_list import EdgeData, EdgeList
from motiflens.graph._export import as_igraph, as_networkx, node_frame
from motiflens.graph._graph import Graph, view_of
from motiflens.graph._ids import natural_order, natural_ranking, rows_of
from motiflens.graph._lfr import (
    COMMUNITY,
    LARGEST,
    PRESETS,
    Recipe,
    fewest_nodes,
    generating,
    lfr,
    recipe,
)
from motiflens.graph._nodes import NodeTable, cells_of
from motiflens.graph._subgraph import edge_cells, given_edges
from motiflens.graph._view import View

__all__ = [
    "COMMUNITY",
    "LARGEST",
    "PRESETS",
    "Adjacency",
    "CacheReference",
    "Column",
    "Dataset",
    "EdgeData",
    "EdgeList",
    "Graph",
    "NodeTable",
    "Recipe",
    "View",
    "as_igraph",
    "as_networkx",
    "assemble",
    "build_adjacency",
    "cells_of",
    "clique_chain",
    "degree",
    "distinct_sorted",
    "edge_cells",
    "fewest_nodes",
    "find_arc",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_scipy",
    "generating",
    "given_edges",
    "lfr",
    "names_beside",
    "natural_order",
    "natural_ranking",
    "node_frame",
    "recipe",
    "rows_of",
    "simplifying",
    "sorted_arcs",
    "view_of",
]
