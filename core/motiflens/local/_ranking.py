"""Ranking the nodes that a diffusion has reached, so that they can be swept."""

from collections.abc import Callable, Generator

import numpy as np

from motiflens.graph import View
from motiflens.motifs import Motif
from motiflens.results import Sweep, sweep_in_order
from motiflens.runtime import Amounts, Floats, Int32s

Score = Callable[[View, Int32s, Floats, Amounts], Floats]
"""What to rank nodes by, given their PageRank and their volumes."""


def per_volume(_view: View, _nodes: Int32s, pagerank: Floats, volumes: Amounts) -> Floats:
    return pagerank / np.where(volumes > 0, volumes, 1)


def sweep_by_score(
    view: View,
    motif: Motif,
    seed_count: int,
    nodes: Int32s,
    pagerank: Floats,
    score: Score = per_volume,
) -> Generator[None, None, Sweep]:
    """Sweep the seeds, which lead `nodes`, and then the others by falling score."""
    volumes = yield from motif.index(view).volumes(nodes)
    scores = score(view, nodes, pagerank, volumes)
    ranking = np.lexsort((nodes, -scores, np.arange(len(nodes)) >= seed_count))
    return (yield from sweep_in_order(view, motif, nodes[ranking], scores[ranking], seed_count))
