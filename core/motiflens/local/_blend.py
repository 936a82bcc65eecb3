"""The default method: PageRank on triangles and edges together, ranked and cut by both."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import Adjacency, View
from motiflens.local._diffusion import Method, Round
from motiflens.local._push import Push
from motiflens.local._ranking import sweep_by_score
from motiflens.motifs import EDGE, TRIANGLE
from motiflens.results import Sweep, settle, sweep_in_order
from motiflens.runtime import Amounts, Floats, Int32s, finish

_EDGE = 1 / 3  # what an edge weighs, in triangles
_SEPARATED = 1 / 3  # the conductance up to which a prefix counts as well separated
_FAR_ENOUGH = 0.02  # the share of the graph's edge volume from which no extra round is added
_SHARE_WEIGHT, _CLIQUISH_WEIGHT, _CLIQUISH_POWER = 0.4, 3, 4


class Blend(Push):
    """Push on weights that blend triangles and edges, whichever motif measures the cluster."""

    floor = _EDGE
    needs_motif = False

    def _start(self) -> None:
        self._index, self._extra_rounds = TRIANGLE.index(self._view), 2
        super()._start()

    def sweep(
        self, spread: Round, seed_count: int
    ) -> Generator[None, None, tuple[Sweep, Floats | None]]:
        view = self._view
        by_triangles = yield from sweep_by_score(
            view, TRIANGLE, seed_count, spread.nodes, spread.pagerank, above_chance
        )
        if spread.progress >= 1:
            by_triangles = yield from settle(by_triangles)
        by_edges = yield from sweep_in_order(
            view, EDGE, by_triangles.nodes, by_triangles.scores, seed_count
        )
        swept = next(one for one in (by_triangles, by_edges) if one.motif == self._motif)
        return swept, blended_costs(by_triangles, by_edges, view.adjacency)

    def goes_on(self, swept: Sweep) -> bool:
        """Whether to push further: at high degrees, a push can end inside the community."""
        adjacency = self._view.adjacency
        if self._extra_rounds == 0 or (swept.conductances <= _SEPARATED).any():
            return False
        self._extra_rounds -= 1
        return bool(adjacency.degrees(swept.nodes).sum() < _FAR_ENOUGH * len(adjacency.neighbours))


def above_chance(view: View, nodes: Int32s, pagerank: Floats, triangles: Amounts) -> Floats:
    """Score nodes by their PageRank above its stationary share, over the root of their strength.

    The whole graph's strength is unknown, so it is extrapolated from that of these nodes.
    """
    edges = EDGE.index(view)
    degrees = finish(edges.volumes(nodes))
    strengths = np.where(degrees > 0, 2 * triangles + _EDGE * degrees, _EDGE)
    forgotten = pagerank.sum() * degrees.sum() / edges.tally.volume / strengths.sum()
    return np.asarray((pagerank - forgotten * strengths) / np.sqrt(strengths))


def blended_costs(by_triangles: Sweep, by_edges: Sweep, adjacency: Adjacency) -> Floats:
    """The cost of cutting after each prefix; lower is better. Both sweeps have the same ranking."""
    curves = np.fmin(by_triangles.conductances, 1) + np.fmin(by_edges.conductances, 1)
    share = by_edges.volumes / by_edges.total
    leak = curves / 2 / np.maximum(1 - share, 0.5)  # 1 for a random set
    seeds = by_edges.nodes[: by_edges.seed_count]
    neighbourhood = len({*seeds.tolist(), *adjacency.neighbours[adjacency.arcs(seeds)].tolist()})
    beyond = np.maximum(np.log(np.arange(1, len(curves) + 1) / neighbourhood), 0)
    cliquish = _CLIQUISH_WEIGHT * _clustering(by_triangles, by_edges) ** _CLIQUISH_POWER
    return np.asarray(leak + _SHARE_WEIGHT * share + cliquish * (beyond - _drops(by_edges)))


def _clustering(by_triangles: Sweep, by_edges: Sweep) -> float:
    """The mean clustering coefficient of the swept nodes."""
    strengths, degrees = by_edges.own_volumes, by_edges.view.adjacency.degrees(by_edges.nodes)
    pairs = strengths * (degrees - 1)
    return float(
        np.minimum(2 * by_triangles.own_volumes / np.where(pairs > 0, pairs, np.inf), 1).mean()
    )


def _drops(sweep: Sweep) -> Floats:
    """The relative drop in score after each node; 0 at seeds, which lead whatever they score."""
    scores, kept = np.maximum(sweep.scores, 0), np.ones(len(sweep))
    np.divide(scores[1:], scores[:-1], out=kept[:-1], where=scores[:-1] > 0)
    kept[: sweep.seed_count] = 1
    return 1 - kept


BLEND = Method("blend", "Blended PageRank", Blend, TRIANGLE, alpha=0.01, epsilon=1.5e-4)
