"""The peers, each behind the same call: a node number in, its cluster's node numbers out."""

import contextlib
import os
import random
import sys

import igraph
import networkit
import numpy as np

from motiflens.graph._graph import view_of

NIBBLE = "NetworKit PageRankNibble, 0.1, 1e-4"


def edges(graph):
    return view_of(graph).adjacency.edges_among(np.arange(graph.node_count))


def as_networkit(graph):
    theirs = networkit.Graph(graph.node_count)
    theirs.addEdges(edges(graph))
    return theirs


def as_igraph(graph):
    return igraph.Graph(graph.node_count, np.column_stack(edges(graph)))


def community_finders(graph):
    theirs, scd = as_networkit(graph), networkit.scd
    igraph.set_random_number_generator(random.Random(0))
    leiden = np.array(as_igraph(graph).community_leiden("modularity").membership)
    methods = {
        NIBBLE: scd.PageRankNibble(theirs, 0.1, 1e-4),
        "NetworKit PageRankNibble, 0.1, 1e-3": scd.PageRankNibble(theirs, 0.1, 1e-3),
        "NetworKit LocalTightnessExpansion": scd.LocalTightnessExpansion(theirs),
    }
    return {
        **{title: method.expandOneCommunity for title, method in methods.items()},
        "igraph Leiden, the seed's community": lambda u: np.flatnonzero(leiden == leiden[u]),
        "The seed and its neighbours": lambda u: [u, *theirs.iterNeighbors(u)],
    }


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
