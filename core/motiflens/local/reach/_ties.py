"""How closely an edge ties its ends: by its weight, and by how alike their neighbourhoods are."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View, degree
from motiflens.local.reach._ranking import Ranking, grow
from motiflens.local.reach._reach import Reach
from motiflens.motifs import TRIANGLE, Rows, edge_weight, weight
from motiflens.runtime import SLICE, Floats, as_int, inner, kernel

_LEAST_MERIT = 0.02  # the share of its PageRank that a node keeps if chance explains all of it


@inner
def tie(rows: Rows, u: int, arc: int) -> float:
    """The squared cosine similarity of the closed neighbourhoods at an arc's ends.

    With weights, the edge's triangles and the edge itself are weighed, not counted.
    """
    adjacency, shared = rows.adjacency, weight(rows, arc) + 2 * edge_weight(rows, arc)
    v = as_int(adjacency.neighbours[arc])
    return shared * shared / ((degree(adjacency, u) + 1.0) * (degree(adjacency, v) + 1.0))


@inner
def tie_strength(rows: Rows, u: int) -> float:
    """The sum of u's ties. Its row of triangles must be known."""
    total = 0.0
    for arc in range(rows.adjacency.offsets[u], rows.adjacency.offsets[u + 1]):
        total += tie(rows, u, arc)
    return total


@kernel
def _weigh(
    rows: Rows, reach: Reach, ties: Floats, strengths: Floats, done: int, budget: int
) -> int:
    while done < len(reach.nodes) and budget > 0:
        u = as_int(reach.nodes[done])
        strengths[done] = tie_strength(rows, u)
        for arc in range(reach.offsets[done], reach.offsets[done + 1]):
            ties[arc] = tie(rows, u, reach.arcs[arc])
        budget -= 8 * degree(rows.adjacency, u) + 1
        done += 1
    return done


def grow_along_ties(
    view: View, reach: Reach, seed_count: int, pagerank: Floats
) -> Generator[None, None, Ranking]:
    """Rank by PageRank beyond chance, times the share of a node's ties that lead to earlier nodes.

    Chance is what a walk that had forgotten its start would leave: a node's share of all ties. The
    whole graph's ties are unknown, so they are scaled up from these nodes' by the number of edges.
    """
    index, adjacency, done = TRIANGLE.index(view), view.adjacency, 0
    yield from index.volumes(reach.nodes)
    ties, strengths = np.empty(len(reach.arcs)), np.empty(len(reach.nodes))
    while (done := _weigh(index.rows, reach, ties, strengths, done, SLICE)) < len(reach.nodes):
        yield
    reached = adjacency.degrees(reach.nodes).sum() / len(adjacency.neighbours)
    chance = strengths * (pagerank.sum() * reached / strengths.sum())
    merits = np.maximum(pagerank - chance, _LEAST_MERIT * pagerank)
    return (yield from grow(reach, seed_count, merits, ties / strengths[reach.heads]))
