"""The cut of the default method and TGLC+: where a prefix is both well separated and close-knit.

Separation alone prefers the union of a few tight groups to any one of them. Density alone prefers
a triangle. So density counts as far as the seeds' surroundings are cliquish.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import View
from motiflens.local.reach._ranking import Ranking, never_rising
from motiflens.local.reach._reach import Reach
from motiflens.motifs import EDGE, TRIANGLE
from motiflens.runtime import Flags, Floats, Int32s, Int64s, kernel

_SMALLEST = 3  # a pair is no group
_SMOOTHING = 2  # unlinked pairs that are added to every prefix, so that a tiny one is less dense
_DAMPING = 8  # added to every degree, so that a leaf does not look closely tied
_NOISE = 1e-12


class Tuning(NamedTuple):
    """The numbers that were fitted to known communities; see the manual's benchmarks."""

    density: float = 3.0  # the reward for density, in wholly cliquish surroundings
    drop: float = 0.45  # likewise for a drop in score after the last member
    share: float = 0.3  # the price of holding the whole graph's edges
    growth: float = 0.03  # the price of growing by a factor e, for a set that leaks like chance
    seeds: float = 0.05  # what each factor e in the number of seeds adds to that price
    admission: float = 0.37  # the affinity that admits an outsider, as a share of a member's


TUNING = Tuning()


class Cohesion(NamedTuple):
    """How good a group each prefix of a ranking is. Entry i is about the first i + 1 nodes."""

    size: int  # the chosen prefix
    costs: Floats  # lower is better; infinite where no cut may go
    leaks: Floats  # `leaving`, over what it would be for a random set of that volume
    leaving: Floats  # the share of the members' edge weight that leads outside
    densities: Floats  # the share of the pairs of members that are linked
    is_one_piece: bool  # whether the ranking holds every edge, and no prefix beats chance


@kernel
def _link_back(
    reach: Reach, weights: Floats, ranks: Int64s, limits: Int64s, links: Floats, weight: Floats
) -> None:
    """Count and weigh each place's arcs to the places whose rank is below its limit."""
    for u in range(len(reach.nodes)):
        count, total = 0, 0.0
        for arc in range(reach.offsets[u], reach.offsets[u + 1]):
            is_back = ranks[reach.heads[arc]] < limits[u]
            count += is_back
            total += is_back * (weights[arc] if len(weights) else 1.0)
        links[u], weight[u] = count, total


class Surroundings:
    """What the cut needs to know of the reached nodes. Arrays are by place."""

    def __init__(
        self, view: View, reach: Reach, seed_count: int, strengths: Floats, cliquishness: float
    ) -> None:
        self._reach, self._seed_count, self._cliquishness = reach, seed_count, cliquishness
        self._degrees, self._strengths = view.adjacency.degrees(reach.nodes), strengths
        self._weights = view.weights[reach.arcs] if len(view.weights) else np.zeros(0)
        self._total = EDGE.index(view).tally.volume

    @classmethod
    def of(
        cls, view: View, reach: Reach, seed_count: int, pagerank: Floats
    ) -> Generator[None, None, "Surroundings"]:
        """Measure the surroundings, whose PageRank is known.

        Cliquishness is the triangles on an edge over the most that there could be, averaged by
        PageRank. It is 0 in a tree and 1 in a clique.
        """
        strengths = (yield from EDGE.index(view).volumes(reach.nodes)).astype(np.float64)
        triangles = yield from TRIANGLE.index(view).volumes(reach.nodes)
        most = np.maximum(view.adjacency.degrees(reach.nodes) - 1, 0)
        closed = np.minimum(2 * triangles / np.maximum(strengths, _NOISE), most)
        cliquishness = float(pagerank @ closed) / max(float(pagerank @ most), _NOISE)
        return cls(view, reach, seed_count, strengths, cliquishness)

    def cut(self, ranking: Ranking, tuning: Tuning = TUNING) -> tuple[Ranking, Cohesion]:
        """Cut where the cost is lowest, and then move the outsiders that belong in front of it."""
        cohesion = self._cohesion(ranking, tuning)
        belongs = self._belonging(ranking.places, cohesion.size, tuning)
        if (size := int(belongs.sum())) == cohesion.size:
            return ranking, cohesion
        order = np.argsort(~belongs, kind="stable")
        scores = never_rising(ranking.scores[order], self._seed_count)
        ranking = Ranking(ranking.places[order], scores)
        return ranking, self._cohesion(ranking, tuning)._replace(size=size)

    def _cohesion(self, ranking: Ranking, tuning: Tuning) -> Cohesion:
        places = ranking.places
        sizes, volumes = np.arange(1, len(places) + 1), self._strengths[places].cumsum()
        links, weight = (back.cumsum() for back in self._links_back(places))
        rest = 1 - (share := volumes / self._total)
        leaving = 1 - 2 * weight / volumes
        leaving[2 * links == self._degrees[places].cumsum()] = 0
        leaks = np.where(rest > _NOISE, leaving / np.maximum(rest, _NOISE), 1)
        pairs = sizes * (sizes - 1)
        closeness = tuning.density * 2 * links / (pairs + _SMOOTHING)
        closeness += tuning.drop * _drops(ranking.scores, self._seed_count)
        costs = leaks + tuning.share * share - self._cliquishness**2 * closeness
        # Penalise sets beyond half the graph, or everything but a small twig would look as well
        # separated as that twig.
        costs += np.maximum(share - 0.5, 0)
        # The larger a group, the less likely that several seeds from it lie so close together.
        costs += (tuning.seeds * np.log(self._seed_count) + tuning.growth * leaks) * np.log(sizes)
        costs[: self._seed_count - 1] = np.inf
        smallest = min(max(_SMALLEST, self._seed_count), len(places))
        size = smallest + int(costs[smallest - 1 :].argmin())
        is_one_piece = rest[-1] <= _NOISE and leaks[smallest - 1 :].min() >= 1 - _NOISE
        return Cohesion(size, costs, leaks, leaving, 2 * links / np.maximum(pairs, 1), is_one_piece)

    def _belonging(self, places: Int32s, size: int, tuning: Tuning) -> Flags:
        """Flag the first `size` nodes, and the others that are tied to them nearly as well.

        A node's affinity is its links to them beyond chance, over the root of its degree. An
        outsider must also give them more of its weight than chance would, and rank not far behind
        them, or a few hubs would bring in all their neighbours.
        """
        links, weight = self._links_back(places, size)
        degrees, strengths = self._degrees[places], self._strengths[places]
        share = strengths[:size].sum() / self._total
        links[:size] += 2  # so that in a small group, one link is not enough
        affinity = (links - share * degrees) / np.sqrt(degrees + _DAMPING)
        typical = np.sort(affinity[:size])[(size - 1) // 2 : size // 2 + 1]  # the median
        belongs = affinity >= tuning.admission * (typical[0] + typical[-1]) / 2
        belongs &= weight > share * strengths
        belongs[:size], belongs[3 * size + 10 :] = True, False
        return np.asarray(belongs)

    def _links_back(self, places: Int32s, size: int | None = None) -> tuple[Floats, Floats]:
        """Each ranked node's links, and their weight, to earlier nodes or to the first `size`."""
        count = len(self._reach.nodes)
        ranks, links, weight = np.full(count, count, np.int64), np.empty(count), np.empty(count)
        ranks[places] = np.arange(len(places))
        limits = ranks if size is None else np.full(count, size, np.int64)
        _link_back(self._reach, self._weights, ranks, limits, links, weight)
        return links[places], weight[places]


def _drops(scores: Floats, seed_count: int) -> Floats:
    """The share by which the score falls after each node; 0 at seeds, which lead anyway."""
    kept = np.ones(len(scores))
    np.divide(scores[1:], scores[:-1], out=kept[:-1], where=scores[:-1] > 0)
    kept[:seed_count] = 1
    return 1 - kept
