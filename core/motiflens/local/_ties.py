"""How closely an edge ties its ends: by its weight, and by how alike their neighbourhoods are."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View, degree
from motiflens.local._reach import Reach
from motiflens.motifs import TRIANGLE, Rows, edge_weight, weight
from motiflens.runtime import SLICE, Floats, as_int, inner, kernel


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


def tie_shares(view: View, reach: Reach) -> Generator[None, None, Floats]:
    """For each arc of the reach, its share of all the ties of its head."""
    index, done = TRIANGLE.index(view), 0
    yield from index.volumes(reach.nodes)
    ties, strengths = np.empty(len(reach.arcs)), np.empty(len(reach.nodes))
    while (done := _weigh(index.rows, reach, ties, strengths, done, SLICE)) < len(reach.nodes):
        yield
    return ties / strengths[reach.heads]
