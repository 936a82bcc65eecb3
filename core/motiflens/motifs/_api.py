"""The library's calls that count motifs."""

import numpy as np

from motiflens.graph import Graph, view_of
from motiflens.motifs._occurrence import count_instances, find_islands
from motiflens.motifs._registry import DEFAULT_ORDER, choose_motif, motif_named
from motiflens.motifs._triangle import TRIANGLE
from motiflens.runtime import finish


def count_triangles(graph: Graph) -> int:
    """Count the triangles. This completes the index, which later queries reuse.

    Args:
        graph: A graph from `read`, `from_edges` or their like.

    Returns:
        Their number.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.count_triangles(graph)
        2
    """
    return finish(TRIANGLE.index(view_of(graph).plain).count())


def count_motif(graph: Graph, motif: str) -> int:
    """Count the instances of a motif.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        motif: The motif by its name, as for `cluster`.

    Returns:
        Their number.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (2, 3), (1, 3), (3, 4), (4, 1)])
        >>> [motiflens.count_motif(graph, name) for name in ("M1", "M5", "butterfly")]
        [1, 1, 1]
    """
    return finish(count_instances(view_of(graph), motif_named(motif)))


def islands(
    graph: Graph, order: int = DEFAULT_ORDER, *, motif: str | None = None
) -> list[list[str]]:
    """Find the motif islands: the groups of nodes that no instance of the motif joins to another.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        order: The motif by its number of nodes, from 2 to 8.
        motif: The motif by its name, as for `cluster`. If both are given, they must agree.

    Returns:
        Each island's node ids, largest first. A node in no instance is in no island.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.islands(graph)
        [['1', '2', '3'], ['4', '5', '6']]
    """
    view = view_of(graph).plain
    found = finish(find_islands(view, choose_motif(motif, order) or TRIANGLE))
    listed = view.listed_nodes()
    nodes = listed[np.argsort(found.roots[listed], kind="stable")]
    starts = np.searchsorted(found.roots[nodes], found.firsts).tolist()
    ids = view.nodes.ids_of(nodes)
    return [ids[at : at + size] for at, size in zip(starts, found.sizes.tolist(), strict=True)]
