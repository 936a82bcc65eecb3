"""The sweep: rank the reached nodes, and count every prefix's cut exactly."""

from collections.abc import Callable, Generator

import numpy as np

from motiflens.graph import Adjacency, Graph, degree
from motiflens.local._workspace import Workspace, WorkspacePool
from motiflens.motifs import MotifIndex, Rows, motif_index, volume, weight
from motiflens.results import Sweep
from motiflens.runtime import SLICE, Floats, Int32s, Int64s, frozen, kernel

Score = Callable[[Adjacency, Int32s, Floats, Int64s], Floats]
"""What to rank nodes by, given their PageRank and their volumes."""


def per_volume(_adjacency: Adjacency, _nodes: Int32s, pagerank: Floats, volumes: Int64s) -> Floats:
    return pagerank / np.maximum(volumes, 1)


@kernel
def _count_cuts(
    rows: Rows, space: Workspace, nodes: Int32s, cuts: Int64s, done: int, budget: int
) -> int:
    """Go on from the first `done` nodes. Returns how many are done then.

    A cut edge counts once in the weighted cut, and a cut triangle on two of its edges.
    """
    adjacency, cut = rows.adjacency, cuts[done - 1] if done else 0
    while done < len(nodes) and budget > 0:
        u, inward = nodes[done], 0
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            inward += weight(rows, arc) * space.state[adjacency.neighbours[arc]]["swept"]
        cuts[done] = cut = cut + volume(rows, u) - 2 * inward // (rows.order - 1)
        space.state[u]["swept"] = True
        budget -= 2 * degree(adjacency, u) + 1
        done += 1
    return done


def sweep_in_order(
    index: MotifIndex, space: Workspace, nodes: Int32s, scores: Floats, seed_count: int
) -> Generator[None, None, Sweep]:
    volumes = yield from index.volumes(nodes, space.marks)
    if index.rows.order > 3:
        cuts = yield from index.clique_cuts(nodes)
    else:
        cuts, done, nodes = np.empty(len(nodes), np.int64), 0, nodes.astype(np.int32)
        try:
            while (done := _count_cuts(index.rows, space, nodes, cuts, done, SLICE)) < len(nodes):
                yield
        finally:
            space.state["swept"][nodes] = False
    return Sweep(
        index.rows.order,
        seed_count,
        frozen(nodes),
        frozen(scores),
        frozen(cuts),
        frozen(volumes.cumsum()),
        *index.total_volume(nodes, volumes),
    )


def sweep_by_edges(
    graph: Graph, nodes: Int32s, scores: Floats, seed_count: int = 1
) -> Generator[None, None, Sweep]:
    """Sweep nodes in the order given."""
    with graph._part(WorkspacePool).lend() as space:
        return (yield from sweep_in_order(motif_index(graph, 2), space, nodes, scores, seed_count))


def sweep(
    index: MotifIndex,
    space: Workspace,
    seeds: Int32s,
    nodes: Int32s,
    pagerank: Floats,
    score: Score = per_volume,
) -> Generator[None, None, Sweep]:
    """Sweep the seeds, which lead `nodes`, and then the others by falling score."""
    volumes = yield from index.volumes(nodes, space.marks)
    scores = score(index.rows.adjacency, nodes, pagerank, volumes)
    ranking = np.lexsort((nodes, -scores, np.arange(len(nodes)) >= len(seeds)))
    return (yield from sweep_in_order(index, space, nodes[ranking], scores[ranking], len(seeds)))


def settle(swept: Sweep, index: MotifIndex, space: Workspace) -> Generator[None, None, Sweep]:
    """Count just enough more of the graph to know the smaller side of every cut."""
    counting = index.complete(space.marks)
    while not swept.settled[-1]:
        next(counting, None)
        swept = swept.updated(index)
        if not swept.settled[-1]:
            yield
    return swept
