"""The peers, each behind the same call: a node number in, its cluster's node numbers out."""

import contextlib
import os
import random
import sys

import igraph
import networkit
import numpy as np

from motiflens.graph import edge_weights, view_of

NIBBLE = "NetworKit PageRankNibble, 0.1, 1e-4"


def edges(graph):
    return view_of(graph).adjacency.edges_among(np.arange(graph.node_count))


def as_networkit(graph):
    theirs = networkit.Graph(graph.node_count)
    theirs.addEdges(edges(graph))
    return theirs


def as_igraph(graph):
    return igraph.Graph(graph.node_count, np.column_stack(edges(graph)))


def nibble(graph):
    theirs = as_networkit(graph)
    return _local(theirs, networkit.scd.PageRankNibble(theirs, 0.1, 1e-4))


def community_finders(graph, view):
    """Modularity and Infomap get the view's weights, if it has any."""
    theirs, by_igraph, scd = as_networkit(graph), as_igraph(graph), networkit.scd
    weights = edge_weights(view, *edges(graph)) if len(view.weights) else None
    igraph.set_random_number_generator(random.Random(0))
    partitions = {
        "igraph Leiden, modularity": by_igraph.community_leiden("modularity", weights),
        "igraph Leiden, CPM 0.2": by_igraph.community_leiden("CPM", resolution=0.2),
        "igraph Infomap": by_igraph.community_infomap(weights, trials=1),
    }
    methods = {
        "NetworKit LocalTightnessExpansion": scd.LocalTightnessExpansion(theirs),
        NIBBLE: scd.PageRankNibble(theirs, 0.1, 1e-4),
    }
    return {
        **{title: _local(theirs, method) for title, method in methods.items()},
        **{title: _part(np.array(parts.membership)) for title, parts in partitions.items()},
    }


def _local(graph, method):
    """The method does not keep its graph alive, so the function does."""
    return lambda u, _kept=graph: method.expandOneCommunity(u)


def _part(membership):
    return lambda u: np.flatnonzero(membership == membership[u])


def social(graph):
    """None unless the extra `social` is installed."""
    try:
        import chszlablib
    except ImportError:
        return None
    offsets, neighbours = (np.array(part) for part in view_of(graph).adjacency)
    theirs = chszlablib.Graph.from_csr(offsets, neighbours)

    def find(u):
        with _quiet():
            return chszlablib.Decomposition.motif_cluster(
                theirs, u, bfs_depths=[1, 2, 3]
            ).cluster_nodes

    return find


@contextlib.contextmanager
def _quiet():
    sys.stdout.flush()
    saved, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)
        os.close(nowhere)
