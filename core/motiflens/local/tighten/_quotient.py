"""Max-flow quotient improvement (Lang and Rao), keeping the seeds and staying in one piece."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.local.tighten._flow import source_side
from motiflens.motifs import MotifIndex
from motiflens.runtime import Flags, Floats, Int32s, Int64s, find, kernel


class Region(NamedTuple):
    """Some ranked nodes, numbered by rank, with the motif weights of the arcs among them."""

    tails: Int64s
    heads: Int64s
    weights: Floats
    strengths: Floats  # per node: the weight of all its arcs, also of those that leave

    @classmethod
    def of(cls, index: MotifIndex, nodes: Int32s) -> "Region":
        adjacency, ascending = index.adjacency, np.argsort(nodes)
        arcs = adjacency.arcs(nodes)
        tails = np.repeat(np.arange(len(nodes), dtype=np.int64), adjacency.degrees(nodes))
        heads, weights = find(nodes[ascending], adjacency.neighbours[arcs]), index.weights(arcs)
        strengths = np.bincount(tails, weights, len(nodes)).astype(np.float64)
        inside = (heads >= 0) & (weights > 0)
        tails, heads = tails[inside], ascending[heads[inside]].astype(np.int64)
        order = np.argsort(tails * len(nodes) + heads)
        return cls(tails, heads[order], weights[inside][order].astype(np.float64), strengths)

    def within(self, members: Flags) -> "Region":
        """The region with only the arcs among these members."""
        kept = members[self.tails] & members[self.heads]
        return Region(self.tails[kept], self.heads[kept], self.weights[kept], self.strengths)

    def quotient(self, members: Flags) -> float:
        inside = self.weights @ (members[self.tails] & members[self.heads])
        return float(1 - inside / self.strengths[members].sum())


def improve(region: Region, seed_count: int, size: int) -> Generator[None, None, Flags]:
    """Flag the set of lowest quotient that holds the seeds, improving on the first `size` nodes.

    If the best set is disconnected, the paths from the seeds to its pieces are forced in.
    """
    ranks = np.arange(len(region.strengths))
    kept, start = ranks < seed_count, ranks < size
    parents = _paths(region, kept)
    allowed = parents >= 0
    while True:
        best = yield from _best_subset(region, allowed, kept, region.quotient(start))
        apart = best & (_paths(region.within(best), ranks < seed_count) < 0)
        if not apart.any():
            return best
        while apart.any():  # keep a path to the first node of each piece
            node = int(apart.argmax())
            apart &= _paths(region.within(apart), ranks == node) < 0
            while not kept[node]:
                kept[node], node = True, int(parents[node])


def _best_subset(
    region: Region, allowed: Flags, kept: Flags, quotient: float
) -> Generator[None, None, Flags]:
    """Minimise the quotient by Dinkelbach's method: repeat minimum cuts until none lowers it."""
    while True:
        region = region.within(allowed)
        leaving = region.strengths - np.bincount(region.tails, region.weights, len(allowed))
        excess = np.where(kept, np.inf, quotient * region.strengths - leaving)
        better = allowed & (yield from source_side(*region[:3], excess))
        if not region.strengths[better].any() or region.quotient(better) >= quotient:
            return better
        allowed, quotient = better, region.quotient(better)


def _paths(region: Region, starts: Flags) -> Int64s:
    """Each node's predecessor on a shortest path from the starts, or -1 if there is none."""
    parents = np.where(starts, np.arange(len(starts), dtype=np.int64), -1)
    offsets = np.searchsorted(region.tails, np.arange(len(starts) + 1)).astype(np.int64)
    _search(offsets, region.heads, parents, np.empty(len(starts) + 1, np.int64))
    return parents


@kernel
def _search(offsets: Int64s, heads: Int64s, parents: Int64s, queue: Int64s) -> None:
    at = end = 0
    for u in range(len(parents)):
        queue[end] = u
        end += parents[u] >= 0
    while at < end:
        u = queue[at]
        at += 1
        for v in heads[offsets[u] : offsets[u + 1]]:
            if parents[v] < 0:
                parents[v], queue[end] = u, v
                end += 1
