"""The sweep: rank nodes by PageRank over volume, and count every prefix's cut exactly."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motiflens._adjacency import degree
from motiflens._arrays import Flags, Floats, Int32s, Int64s, frozen
from motiflens._jit import kernel
from motiflens._streams import SLICE
from motiflens.local._workspace import Workspace, deposit
from motiflens.motifs._index import MotifIndex
from motiflens.motifs._rows import Rows, volume, weight


@dataclass(frozen=True, eq=False)
class Sweep:
    """Entry i of each array is about `nodes[i]`, or about the set `nodes[:i + 1]`."""

    order: int
    seed_count: int  # the seeds come first, and no cut parts them
    nodes: Int32s
    scores: Floats
    cuts: Int64s
    volumes: Int64s
    total: int  # the graph's volume, or a lower bound on it
    total_is_exact: bool

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def settled(self) -> Flags:
        """Where the conductance is exact. The bound settles any set with under half of it."""
        return frozen(self.total_is_exact | (2 * self.volumes <= self.total))

    @cached_property
    def conductances(self) -> Floats:
        """NaN where undefined. Where not settled, the set is taken to be the smaller side."""
        smaller = np.minimum(self.volumes, self.total - self.volumes)
        smaller = np.where(self.settled, smaller, self.volumes)
        undefined = np.full(len(self), np.nan)
        return frozen(np.divide(self.cuts, smaller, out=undefined, where=smaller > 0))

    def updated(self, index: MotifIndex) -> "Sweep":
        """The same sweep, with what the index now knows of the graph's volume."""
        total, exact = index.total_volume(self.nodes, np.diff(self.volumes, prepend=0))
        return replace(self, total=total, total_is_exact=exact)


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

    rows, changes, done = index.rows, np.empty(len(nodes), np.int64), 0
    while True:
        done += _cut_changes(rows, space, nodes[done:], changes[done:], SLICE)
        if done == len(nodes):
            break
        yield
    space.state["swept"][nodes] = False
    # A cut edge counts once in the weighted cut, and a cut triangle on two of its edges.
    cuts = np.cumsum(changes) // (rows.order - 1)
    return Sweep(
        rows.order,
        len(seeds),
        frozen(nodes),
        frozen(scores),
        frozen(cuts),
        frozen(np.cumsum(volumes)),
        *index.total_volume(nodes, volumes),
    )
