"""Graphs: the dataset as it was read, views of it, typed columns, conversion and generators."""

from motiflens.graph._adjacency import Adjacency
from motiflens.graph._lfr import COMMUNITY
from motiflens.graph._columns import Column
from motiflens.graph._dataset import Dataset
from motiflens.graph._edge_list import EdgeData
from motiflens.graph._edge_list import EdgeList
from motiflens.graph._graph import Graph
from motiflens.graph._lfr import LARGEST
from motiflens.graph._nodes import NodeTable
from motiflens.graph._lfr import PRESETS
from motiflens.graph._lfr import Recipe
from motiflens.graph._view import View
from motiflens.graph._dataset import assemble
from motiflens.graph._adjacency import build_adjacency
from motiflens.graph._nodes import cells_of
from motiflens.graph._clique_chain import clique_chain
from motiflens.graph._adjacency import degree
from motiflens.graph._adjacency import distinct_sorted
from motiflens.graph._subgraph import edge_cells
from motiflens.graph._lfr import fewest_nodes
from motiflens.graph._adjacency import find_arc
from motiflens.graph._convert import from_edges
from motiflens.graph._convert import from_igraph
from motiflens.graph._convert import from_networkx
from motiflens.graph._convert import from_scipy
from motiflens.graph._lfr import generating
from motiflens.graph._subgraph import given_edges
from motiflens.graph._lfr import lfr
from motiflens.graph._natural_order import natural_order
from motiflens.graph._natural_order import natural_ranking
from motiflens.graph._lfr import recipe
from motiflens.graph._dataset import simplifying
from motiflens.graph._adjacency import sorted_arcs
from motiflens.graph._graph import view_of

__all__ = ['Adjacency', 'COMMUNITY', 'Column', 'Dataset', 'EdgeData', 'EdgeList', 'Graph', 'LARGEST', 'NodeTable', 'PRESETS', 'Recipe', 'View', 'assemble', 'build_adjacency', 'cells_of', 'clique_chain', 'degree', 'distinct_sorted', 'edge_cells', 'fewest_nodes', 'find_arc', 'from_edges', 'from_igraph', 'from_networkx', 'from_scipy', 'generating', 'given_edges', 'lfr', 'natural_order', 'natural_ranking', 'recipe', 'simplifying', 'sorted_arcs', 'view_of']
