"""Connected components, and a renumbering that makes each one a contiguous range of nodes."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, breadth_first
from motiflens.runtime import Flags, Int32s, Int64s, frozen


class Components(NamedTuple):
    """Components, largest first, in breadth-first order so that neighbours are close in memory.

    Neighbour lists are not sorted here.
    """

    adjacency: Adjacency
    starts: Int64s  # component c is the nodes from starts[c] to starts[c + 1]
    nodes: Int32s  # each node's original number


def split_into_components(
    adjacency: Adjacency, present: Flags | None
) -> Generator[None, None, Components]:
    visited, hops = yield from breadth_first(adjacency, 0, adjacency.node_count)
    visited = visited if present is None else visited[present[visited]]
    component = np.cumsum(hops[visited] == 0) - 1
    sizes = np.bincount(component)
    nodes = visited[np.argsort(-sizes[component], kind="stable")]
    renumbered = np.empty(adjacency.node_count, np.int32)
    renumbered[nodes] = np.arange(len(nodes), dtype=np.int32)
    offsets = np.concatenate([[0], np.cumsum(adjacency.degrees(nodes))]).astype(np.int64)
    neighbours = renumbered[adjacency.neighbours[adjacency.arcs(nodes)]]
    starts = np.concatenate([[0], np.cumsum(np.sort(sizes)[::-1])]).astype(np.int64)
    return Components(Adjacency(frozen(offsets), frozen(neighbours)), starts, nodes)
