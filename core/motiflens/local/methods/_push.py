"""Deterministic PageRank push: MAPPR on motif weights, and PageRank-Nibble on edges."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.graph import Adjacency, degree
from motiflens.local.methods._diffusion import NEARLY, Diffusion, Method, Round
from motiflens.local.reach._ties import tie, tie_strength
from motiflens.local.reach._workspace import (
    Workspace,
    deposit,
    dequeue,
    enqueue,
    peek,
    reached_count,
    start_at,
)
from motiflens.motifs import (
    CLIQUES,
    EDGE,
    TRIANGLE,
    Rows,
    awaits_row,
    ensure_row,
    strength,
    weight,
)
from motiflens.results import Cluster
from motiflens.runtime import SLICE, Floats, Int32s, as_int, kernel, prefetch

_ARC_COST = 4
_COARSEST = 1e-2
_MOSTLY_CUT = 2 / 3  # a conductance
REFINEMENT = 4  # each round divides the tolerance by this


@kernel
def push_mass(
    rows: Rows, space: Workspace, alpha: float, tolerance: float, by_ties: bool, budget: int
) -> bool:
    """Push until each node's residual is below tolerance times its degree, or the budget ends.

    An edge weighs its motifs or, with `by_ties`, its `tie`. The test uses the plain degree so that
    a row is counted only for a node that is pushed. Triangles are counted here. At a missing row of
    any other motif it stops early, so that the index can count that.
    """
    adjacency = rows.adjacency
    while budget > 0:
        u = peek(space)
        if u < 0 or awaits_row(rows, u):
            return u < 0
        dequeue(space)
        node, arcs = space.state[u], range(adjacency.offsets[u], adjacency.offsets[u + 1])
        if node["settled"] == 0:
            for arc in arcs:
                prefetch(space.state, adjacency.neighbours[arc])
                prefetch(adjacency.offsets, adjacency.neighbours[arc])
            budget -= ensure_row(rows, space.marks, u)
            node["strength"] = tie_strength(rows, u) if by_ties else strength(rows, u)
        budget -= _ARC_COST * degree(adjacency, u)
        share = (1 - alpha) * node["waiting"] / node["strength"]
        node["settled"] += alpha * node["waiting"]
        node["waiting"] = 0
        for arc in arcs:
            own = tie(rows, u, arc) if by_ties else weight(rows, arc)
            if own > 0:
                v = as_int(adjacency.neighbours[arc])
                deposit(space, v, share * own)
                if space.state[v]["waiting"] >= tolerance * degree(adjacency, v):
                    enqueue(space, v)
    return False


@kernel
def _queue_residuals(adjacency: Adjacency, space: Workspace, tolerance: float) -> None:
    for node in space.touched[: reached_count(space)]:
        u = as_int(node)
        if space.state[u]["waiting"] >= tolerance * degree(adjacency, u):
            enqueue(space, u)


@kernel
def _collect(space: Workspace, nodes: Int32s, pagerank: Floats) -> int:
    """Write out the nodes that were pushed and their PageRank. Returns their number."""
    count = 0
    for u in space.touched[: reached_count(space)]:
        nodes[count], pagerank[count] = u, space.state[u]["settled"]
        count += pagerank[count] > 0
    return count


class Push(Diffusion):
    """PageRank by forward push. Each round pushes the last one's residual to a finer tolerance."""

    follows_ties = False  # or else motif weights

    def _start(self) -> None:
        # A lazy walk that restarts with probability a has the PageRank of a plain walk that
        # restarts with 2a / (1 + a), which needs half the pushes.
        self._alpha = 2 * self._settings.alpha / (1 + self._settings.alpha)
        self._goal = self._tolerance = self._settings.epsilon
        while self._tolerance * REFINEMENT <= _COARSEST:
            self._tolerance *= REFINEMENT
        self._extra_rounds = 2
        start_at(self._space, self._sources, 1 / len(self._sources))

    def review(self, cluster: Cluster) -> Cluster:
        """Ask for another round if the final cluster suggests that the push stopped too soon."""
        if not (cluster.final and self._extra_rounds and self._falls_short(cluster)):
            return cluster
        self._extra_rounds -= 1
        return replace(cluster, final=False, progress=NEARLY)

    def _falls_short(self, cluster: Cluster) -> bool:
        """Whether the motif is no clique, and the cluster's conductance is still high.

        Directed motifs and 4-cycles gather at hubs, which a push reaches last.
        """
        return self._motif not in CLIQUES and (cluster.conductance or 0) > _MOSTLY_CUT

    def next_round(self) -> Generator[None, None, Round]:
        while True:
            tolerance = self._tolerance
            yield from self._push(tolerance)
            self._tolerance /= REFINEMENT
            reached = len(self._space.reached())
            nodes, pagerank = np.empty(reached, np.int32), np.empty(reached)
            pushed = _collect(self._space, nodes, pagerank)
            # A hub spreads its mass so thin that only a finer tolerance gets past it.
            if not pushed == len(self._sources) < reached:
                progress = min(1.0, self._goal / tolerance)
                return Round(nodes[:pushed], pagerank[:pushed], tolerance, progress)

    def _push(self, tolerance: float) -> Generator[None, None, None]:
        rows, space = self._index.rows, self._space
        _queue_residuals(rows.adjacency, space, tolerance)
        while not push_mass(rows, space, self._alpha, tolerance, self.follows_ties, SLICE):
            yield
            yield from self._index.volumes(space.queued())  # all of these will be pushed


MAPPR = Method("mappr", "MAPPR", Push, TRIANGLE, alpha=0.1, epsilon=1e-4, takes_any_motif=True)
NIBBLE = Method("nibble", "PageRank-Nibble", Push, EDGE, alpha=0.1, epsilon=1e-4)
