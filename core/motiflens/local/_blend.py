"""The default method: PageRank along the edges that tie alike nodes, cut by cohesion."""

from dataclasses import replace

from motiflens.local._diffusion import NEARLY, Method
from motiflens.local._push import Push
from motiflens.motifs import TRIANGLE
from motiflens.results import Cluster, sweep_of

_SEPARATED = 1 / 3  # the conductance up to which a prefix counts as well separated
_FAR_ENOUGH = 0.02  # the share of the graph's edge volume from which no extra round is added


class Blend(Push):
    """Push along ties, which blend triangles and edges, whichever motif measures the cluster."""

    follows_ties = cuts_by_cohesion = True
    needs_motif = False

    def _start(self) -> None:
        self._index, self._extra_rounds = TRIANGLE.index(self._view), 2
        super()._start()

    def review(self, cluster: Cluster) -> Cluster:
        """Push further if need be: at high degrees, a push can end inside the community."""
        adjacency, swept = self._view.adjacency, sweep_of(cluster)
        if not cluster.final or self._extra_rounds == 0 or (swept.conductances <= _SEPARATED).any():
            return cluster
        self._extra_rounds -= 1
        if adjacency.degrees(swept.nodes).sum() >= _FAR_ENOUGH * len(adjacency.neighbours):
            return cluster
        return replace(cluster, final=False, progress=NEARLY)


BLEND = Method("blend", "Blended PageRank", Blend, TRIANGLE, alpha=0.01, epsilon=1e-4)
