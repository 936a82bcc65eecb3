"""TGLC+ in anytime rounds: the walk budget, and weight estimates that choose what to sweep."""

import math
from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.local.methods._diffusion import NEARLY, Diffusion, Method, Round
from motiflens.local.methods._walks import allocate_walks
from motiflens.local.reach._workspace import start_at
from motiflens.motifs import TRIANGLE
from motiflens.results import Cluster, WalkRound, member_nodes, sweep_of, walk_rounds
from motiflens.runtime import SLICE, Floats, Int32s, Ints, finish, jaccard, random_state

_FIRST_ROUND = 600  # the most walks in the first round
_WALKS_PER_SWEPT_NODE = 8  # a longer sweep would mostly rank nodes by one chance visit
_SHORTEST_SWEEP = 64
_MOST_EXTRA_ROUNDS = 6
_NO_NODES = np.zeros(0, np.int32)


def walk_budget(node_count: int, alpha: float, epsilon: float, delta: float) -> int:
    """Walks that put every node's PageRank within epsilon, with probability 1 - delta.

    One walk adds alpha times its visits to a node's estimate. It needs two steps to return,
    so that sum has k-th moment at most k! s^k with s = 1 / (2 - alpha). The budget is
    Bernstein's inequality with a union bound over the nodes.
    """
    scale = 1 / (2 - alpha)
    spread = 4 * scale**2 + 2 * scale * epsilon
    return math.ceil(spread * math.log(2 * node_count / delta) / epsilon**2)


def error_bound(node_count: int, alpha: float, walks: int, delta: float) -> float:
    """The epsilon that this many walks give: `walk_budget`, inverted."""
    scale, level = 1 / (2 - alpha), math.log(2 * node_count / delta) / walks
    return scale * (level + math.sqrt(level**2 + 4 * level))


def estimated_weights(degrees: Ints, successes: Ints, trials: Ints) -> Floats:
    """The mean triangle weight of each node's edges, from the wedges sampled there.

    An edge has d - 1 wedges at the node. Laplace's rule covers nodes with few trials.
    """
    return np.asarray((degrees - 1) * (successes + 1) / (trials + 2), np.float64)


class TriangleWalks(Diffusion):
    """TGLC+'s triangle-weighted walks. Each round doubles their number, until the budget is met.

    More rounds follow while the cluster still changes from one to the next.
    """

    cuts_by_cohesion = True
    reviews_from = 0.5

    def _start(self) -> None:
        self._rows, settings, sources = self._index.rows, self._settings, self._sources
        self._random = random_state(settings.random_seed)
        self._node_count = self._view.present_count
        budget = walk_budget(self._node_count, settings.alpha, settings.epsilon, settings.delta)
        self._goal = math.ceil(budget / len(sources))  # this and `_started` are per source
        self._started = 0
        self._before = _NO_NODES
        self._rounds_left = 1 + max(0, math.ceil(math.log2(budget / _FIRST_ROUND)))

    def next_round(self) -> Generator[None, None, Round]:
        space, alpha = self._space, self._settings.alpha
        self._rounds_left -= 1
        due = math.ceil(self._goal / 2**self._rounds_left)
        start_at(space, self._sources, float(due - self._started))
        self._started = due
        while not allocate_walks(self._rows, space, alpha, self._random, SLICE):
            yield
        walks = due * len(self._sources)
        nodes = self._best_reached(max(_SHORTEST_SWEEP, walks // _WALKS_PER_SWEPT_NODE))
        yield from self._index.volumes(nodes)  # the sweep would count these rows anyway
        space.state["exact"][nodes] = True
        return Round(
            nodes,
            alpha * space.state["settled"][nodes] / walks,
            error_bound(self._node_count, alpha, walks, self._settings.delta),
            min(due / self._goal, 1.0),
        )

    def review(self, cluster: Cluster) -> Cluster:
        members, before = member_nodes(cluster), self._before
        agreement = jaccard(members, before) if len(before) else None
        walks, curve = self._started * len(self._sources), sweep_of(cluster).conductances
        rounds = (*walk_rounds(cluster), WalkRound(walks, cluster.size, agreement, curve))
        self._before, cluster = members, replace(cluster, _rounds=rounds)
        if not cluster.final or rounds[-1].is_steady:
            return cluster
        if self._rounds_left > -_MOST_EXTRA_ROUNDS:
            return replace(cluster, final=False, progress=NEARLY)
        note = (
            f"Not steady: after {walks:,} walks, the last two rounds agree on {agreement:.0%} of "
            "their nodes. Another random seed may give another cluster; a smaller ε walks more."
        )
        return replace(cluster, notes=(*cluster.notes, note))

    def _best_reached(self, most: int) -> Int32s:
        """The sources, and the nodes with the most visits for their volume."""
        nodes = self._space.reached().copy()
        sources = len(self._sources)  # they were touched first
        if len(nodes) <= sources + most:
            return nodes
        rank = self._space.state["settled"][nodes] / self._volumes(nodes)
        rank[:sources] = np.inf
        return nodes[np.argsort(-rank, kind="stable")[: sources + most]]

    def _volumes(self, nodes: Int32s) -> Floats:
        """The nodes' volumes, without counting any new row.

        A volume is exact if this query has counted the node's row, and is otherwise estimated from
        the sampled wedges.
        """
        state, degrees = self._space.state, self._view.adjacency.degrees(nodes)
        weights = estimated_weights(degrees, state["successes"][nodes], state["trials"][nodes])
        volumes = np.maximum(degrees * weights / 2, 1) * self._rows.heaviest
        known = state["exact"][nodes] | (self._rows.ties == 1)  # edges are never sampled
        volumes[known] = finish(self._index.volumes(nodes[known]))
        return volumes


TGLC = Method(
    "tglc",
    "TGLC+",
    TriangleWalks,
    TRIANGLE,
    alpha=0.2,
    epsilon=0.1,
    takes_directed=True,
    is_random=True,
    smallest_epsilon=1e-5,
)
