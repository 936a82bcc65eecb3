"""The default method: PageRank along the edges that tie alike nodes, cut by cohesion."""

from motiflens.local.methods._diffusion import Method
from motiflens.local.methods._push import Push
from motiflens.motifs import TRIANGLE
from motiflens.results import Cluster, sweep_of

_SEPARATED = 1 / 3  # the conductance up to which a prefix counts as well separated
_FAR_ENOUGH = 0.02  # the share of the graph's edge volume from which no extra round is added


class Blend(Push):
    """Push along ties, which blend triangles and edges, whichever motif measures the cluster."""

    follows_ties = cuts_by_cohesion = True
    needs_motif = False

    def _start(self) -> None:
        self._index = TRIANGLE.index(self._view)
        super()._start()

    def _falls_short(self, cluster: Cluster) -> bool:
        adjacency, swept = self._view.adjacency, sweep_of(cluster)
        is_far = adjacency.degrees(swept.nodes).sum() >= _FAR_ENOUGH * len(adjacency.neighbours)
        return not (is_far or (swept.conductances <= _SEPARATED).any())


BLEND = Method("blend", "Blended PageRank", Blend, TRIANGLE, alpha=0.01, epsilon=1e-4)
