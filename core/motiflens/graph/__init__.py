"""Graphs: the dataset as it was read, views of it, typed columns, conversion and generators."""

from motiflens.graph._adjacency import (
    Adjacency,
    build_adjacency,
    degree,
    distinct_sorted,
    find_arc,
    sorted_arcs,
)
from motiflens.graph._api import Filtering, filter_graph, stream_filter_graph, weighted_view
from motiflens.graph._clique_chain import clique_chain
from motiflens.graph._columns import BlockedTable, Column, Kind, names_beside
from motiflens.graph._components import breadth_first, in_tiny_components
from motiflens.graph._conditions import (
    COLUMN,
    COMPONENT,
    CORE,
    DEGREE,
    ID,
    LARGEST_COMPONENT,
    OPERATORS,
    OWN_COLUMNS,
    Condition,
    Filters,
    attribute_as_column,
    edge_column,
    nodes_condition,
    parse_filters,
)
from motiflens.graph._convert import from_edges, from_igraph, from_networkx, from_scipy
from motiflens.graph._counting import count_view
from motiflens.graph._dataset import (
    COLUMNS_ARE_KEPT,
    CacheReference,
    Dataset,
    assemble,
    edge_list_of,
    simplifying,
)
from motiflens.graph._degeneracy import Degeneracy, upwards
from motiflens.graph._edge_list import EdgeData, EdgeList
from motiflens.graph._export import as_igraph, as_networkx, node_frame
from motiflens.graph._exported_edges import edge_cells, edge_weights, given_edges, rows_of_edge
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
from motiflens.graph._lookup import MatchedNames, look_up, match_all, match_names
from motiflens.graph._nodes import NodeTable, cells_of
from motiflens.graph._profile import Categories, Histogram, profile_of_edges, profile_of_nodes
from motiflens.graph._subgraph import NO_WEIGHTS, in_users_terms
from motiflens.graph._view import View, degeneracy_of, lazy_degeneracy, on_its_own
from motiflens.graph._weighting import (
    TRANSFORMS,
    Weighting,
    parse_weighting,
    plain_strength,
    weight_columns,
)

__all__ = [
    "COLUMN",
    "COLUMNS_ARE_KEPT",
    "COMMUNITY",
    "COMPONENT",
    "CORE",
    "DEGREE",
    "ID",
    "LARGEST",
    "LARGEST_COMPONENT",
    "NO_WEIGHTS",
    "OPERATORS",
    "OWN_COLUMNS",
    "PRESETS",
    "TRANSFORMS",
    "Adjacency",
    "BlockedTable",
    "CacheReference",
    "Categories",
    "Column",
    "Condition",
    "Dataset",
    "Degeneracy",
    "EdgeData",
    "EdgeList",
    "Filtering",
    "Filters",
    "Graph",
    "Histogram",
    "Kind",
    "MatchedNames",
    "NodeTable",
    "Recipe",
    "View",
    "Weighting",
    "as_igraph",
    "as_networkx",
    "assemble",
    "attribute_as_column",
    "breadth_first",
    "build_adjacency",
    "cells_of",
    "clique_chain",
    "count_view",
    "degeneracy_of",
    "degree",
    "distinct_sorted",
    "edge_cells",
    "edge_column",
    "edge_list_of",
    "edge_weights",
    "fewest_nodes",
    "filter_graph",
    "find_arc",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_scipy",
    "generating",
    "given_edges",
    "in_tiny_components",
    "in_users_terms",
    "lazy_degeneracy",
    "lfr",
    "look_up",
    "match_all",
    "match_names",
    "names_beside",
    "natural_order",
    "natural_ranking",
    "node_frame",
    "nodes_condition",
    "on_its_own",
    "parse_filters",
    "parse_weighting",
    "plain_strength",
    "profile_of_edges",
    "profile_of_nodes",
    "recipe",
    "rows_of",
    "rows_of_edge",
    "simplifying",
    "sorted_arcs",
    "stream_filter_graph",
    "upwards",
    "view_of",
    "weight_columns",
    "weighted_view",
]
