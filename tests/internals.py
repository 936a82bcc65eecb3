"""Short ways to the library's insides, for tests and benchmarks."""

from motiflens.graph._graph import view_of
from motiflens.motifs._registry import clique_of_order


def motif_index(graph, order):
    return clique_of_order(order).index(view_of(graph))
