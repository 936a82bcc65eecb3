"""The default method: PageRank on triangles and edges together, ranked and cut by both."""

import numpy as np

from motiflens.graph import Adjacency
from motiflens.local._push import Push
from motiflens.results import Sweep
from motiflens.runtime import Floats, Int32s, Int64s

_EDGE = 1 / 3  # what an edge weighs, in triangles
_SEPARATED = 1 / 3  # conductance
_FAR_ENOUGH = 0.02  # of all edge ends
_SHARE_WEIGHT, _CLIQUISH_WEIGHT, _CLIQUISH_POWER = 0.4, 3, 4


class Blend(Push):
    floor = _EDGE
    _extra_rounds = 2

    def goes_on(self, swept: Sweep) -> bool:
        """Whether to add a round. Where degrees are high, a push can end within the community."""
        adjacency = self._rows.adjacency
        if self._extra_rounds == 0 or (swept.conductances <= _SEPARATED).any():
            return False
        self._extra_rounds -= 1
        return bool(adjacency.degrees(swept.nodes).sum() < _FAR_ENOUGH * len(adjacency.neighbours))


def above_chance(
    adjacency: Adjacency, nodes: Int32s, pagerank: Floats, triangles: Int64s
) -> Floats:
    """PageRank beyond what a walk that forgot its seed would leave, over the root of the strength.

    The graph's whole strength is unknown, so it is scaled up from that of these nodes.
    """
    degrees = adjacency.degrees(nodes)
    strengths = np.maximum(2 * triangles + _EDGE * degrees, _EDGE)
    forgotten = pagerank.sum() * degrees.sum() / len(adjacency.neighbours) / strengths.sum()
    return np.asarray((pagerank - forgotten * strengths) / np.sqrt(strengths))


def blended_costs(by_triangles: Sweep, by_edges: Sweep, adjacency: Adjacency) -> Floats:
    """How poor a community each prefix makes. The two sweeps rank the same nodes alike."""
    curves = np.fmin(by_triangles.conductances, 1) + np.fmin(by_edges.conductances, 1)
    share = by_edges.volumes / by_edges.total
    leak = curves / 2 / np.maximum(1 - share, 0.5)  # a random set's is 1
    seeds = by_edges.nodes[: by_edges.seed_count]
    neighbourhood = len({*seeds.tolist(), *adjacency.neighbours[adjacency.arcs(seeds)].tolist()})
    beyond = np.maximum(np.log(np.arange(1, len(curves) + 1) / neighbourhood), 0)
    cliquish = _CLIQUISH_WEIGHT * _clustering(by_triangles, by_edges) ** _CLIQUISH_POWER
    return np.asarray(leak + _SHARE_WEIGHT * share + cliquish * (beyond - _drops(by_edges)))


def _clustering(by_triangles: Sweep, by_edges: Sweep) -> float:
    """The mean clustering coefficient of the swept nodes."""
    degrees = by_edges.own_volumes
    return float((2 * by_triangles.own_volumes / np.maximum(degrees * (degrees - 1), 1)).mean())


def _drops(sweep: Sweep) -> Floats:
    """The share by which the score falls after each node. Seeds lead whatever their score."""
    scores, kept = np.maximum(sweep.scores, 0), np.ones(len(sweep))
    np.divide(scores[1:], scores[:-1], out=kept[:-1], where=scores[:-1] > 0)
    kept[: sweep.seed_count] = 1
    return 1 - kept
