"""The library's calls that count motifs."""

import numpy as np

from motiflens.graph import Graph, view_of
from motiflens.motifs._occurrence import find_islands
from motiflens.motifs._registry import DEFAULT_ORDER, choose_motif
from motiflens.motifs._triangle import TRIANGLE
from motiflens.runtime import finish


def count_triangles(graph: Graph) -> int:
    """The number of triangles. This completes the index, which later queries reuse."""
    return finish(TRIANGLE.index(view_of(graph)).count())


def islands(
    graph: Graph, order: int = DEFAULT_ORDER, *, motif: str | None = None
) -> list[list[str]]:
    """The node ids of each motif island, largest first. No motif joins one island to another."""
    view = view_of(graph)
    found = finish(find_islands(view, choose_motif(motif, order) or TRIANGLE))
    listed = np.arange(view.node_count)[view.listing]
    nodes = listed[np.argsort(found.roots[listed], kind="stable")]
    starts = np.searchsorted(found.roots[nodes], found.firsts).tolist()
    ids = view.nodes.ids_of(nodes)
    return [ids[at : at + size] for at, size in zip(starts, found.sizes.tolist(), strict=True)]
