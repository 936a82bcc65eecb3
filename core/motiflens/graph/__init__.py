"""Graphs: the dataset as it was read, views of it, typed columns, conversion and generators."""

from motiflens.graph._adjacency import (
    Adjacency,
    build_adjacency,
    degree,
    distinct_sorted,
    find_arc,
    restricted,
    sorted_arcs,
)
from motiflens.graph._convert import from_edges, from_igraph, from_networkx, from_scipy
from motiflens.graph._edge_list import EdgeData, EdgeList
from motiflens.graph._graph import Graph, assemble, simplifying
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

__all__ = [
    "COMMUNITY",
    "LARGEST",
    "PRESETS",
    "Adjacency",
    "EdgeData",
    "EdgeList",
    "Graph",
    "NodeTable",
    "Recipe",
    "assemble",
    "build_adjacency",
    "cells_of",
    "degree",
    "distinct_sorted",
    "fewest_nodes",
    "find_arc",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_scipy",
    "generating",
    "lfr",
    "recipe",
    "restricted",
    "simplifying",
    "sorted_arcs",
]
