"""The sweep: rank nodes by PageRank over volume, and count every prefix's cut exactly."""

from collections.abc import Generator

import numpy as np

from motiflens._adjacency import degree
from motiflens._arrays import Floats, Int32s, Int64s, frozen
from motiflens._graph import Graph
from motiflens._jit import kernel
from motiflens._streams import SLICE
from motiflens._sweep import Sweep
from motiflens.local._workspace import Workspace, WorkspacePool, deposit
from motiflens.motifs._index import MotifIndex, motif_index
from motiflens.motifs._rows import Rows, volume, weight


@kernel
def _cut_changes(rows: Rows, space: Workspace, nodes: Int32s, changes: Int64s, budget: int) -> int:
    """How the weighted cut changes as each node joins. Returns how many nodes it reached."""
    adjacency, done = rows.adjacency, 0
    while done < len(nodes) and budget > 0:
        u, inward = nodes[done], 0
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            inward += weight(rows, arc) * space.state[adjacency.neighbours[arc]]["swept"]
        changes[done] = (rows.order - 1) * volume(rows, u) - 2 * inward
        deposit(space, u, 0.0)  # a seed that no walk reached must be cleaned up too
        space.state[u]["swept"] = True
        budget -= 2 * degree(adjacency, u) + 1
        done += 1
    return done


def _cuts(rows: Rows, space: Workspace, nodes: Int32s) -> Generator[None, None, Int64s]:
    """A cut edge counts once in the weighted cut, and a cut triangle on two of its edges."""
    changes, done = np.empty(len(nodes), np.int64), 0
    while True:
        done += _cut_changes(rows, space, nodes[done:], changes[done:], SLICE)
        if done == len(nodes):
            break
        yield
    space.state["swept"][nodes] = False
    return np.cumsum(changes) // (rows.order - 1)


def sweep_by_edges(
    graph: Graph, nodes: Int32s, scores: Floats, seed_count: int = 1
) -> Generator[None, None, Sweep]:
    """Sweep nodes in the order given."""
    adjacency, nodes = graph._adjacency, nodes.astype(np.int32)
    with graph._part(WorkspacePool).lend() as space:
        cuts = yield from _cuts(motif_index(graph, 2).rows, space, nodes)
    volumes, total = np.cumsum(adjacency.degrees(nodes)), len(adjacency.neighbours)
    return Sweep(
        2, seed_count, frozen(nodes), frozen(scores), frozen(cuts), frozen(volumes), total, True
    )


def sweep(
    index: MotifIndex, space: Workspace, seeds: Int32s, reached: Int32s, pagerank: Floats
) -> Generator[None, None, Sweep]:
    """Sweep the seeds, then the other reached nodes, pausing after each slice of work."""
    unreached = np.setdiff1d(seeds, reached)
    nodes = np.concatenate([reached, unreached]).astype(np.int32)
    volumes = yield from index.volumes(nodes, space.marks)
    scores = np.concatenate([pagerank, np.zeros(len(unreached))]) / np.maximum(volumes, 1)
    ranking = np.lexsort((nodes, -scores, ~np.isin(nodes, seeds)))
    nodes, scores, volumes = nodes[ranking], scores[ranking], volumes[ranking]

    rows = index.rows
    cuts = yield from index.clique_cuts(nodes) if rows.order > 3 else _cuts(rows, space, nodes)
    return Sweep(
        rows.order,
        len(seeds),
        frozen(nodes),
        frozen(scores),
        frozen(cuts),
        frozen(np.cumsum(volumes)),
        *index.total_volume(nodes, volumes),
    )
