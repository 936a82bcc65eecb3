"""Choosing the radius up to which exact search is cheaper than HyperLogLog registers."""

from collections.abc import Generator

import numpy as np

from motiflens.hyperball._ball_graph import Network
from motiflens.hyperball._breadth_first import BreadthFirstSearch
from motiflens.hyperball._counters import Counter
from motiflens.hyperball._registers import WIDTH
from motiflens.hyperball._settings import BallSettings

INSTANT = 1.5e8
"""An amount of work, in arcs scanned, that feels instant: about a fifth of a second."""
_SAMPLE = 200
_MERGE_COST = 3  # the cost of merging one row, in arcs scanned
_NODE_COST = 6  # the overhead of one node, in row merges
_LIKELY_DEPTH = 12  # the radius assumed when balls grow until nothing changes
_WORTH_ADDING = 0.2  # a search that does not replace the registers may add this share to their cost


def sketch_cost(network: Network, counters: tuple[Counter, ...], chosen: BallSettings) -> float:
    rows = len(network.steps.neighbours) + _NODE_COST * network.adjacency.node_count
    passes = sum(4 if counter == Counter.TRIANGLES else 1 for counter in counters)
    passes += len(counters) * (_LIKELY_DEPTH if chosen.radius is None else chosen.radius)
    return _MERGE_COST * rows * passes * max(chosen.registers // WIDTH, 1)


def affordable_radius(
    search: BreadthFirstSearch, node_count: int, radius: int | None, other_cost: float
) -> Generator[None, None, tuple[int | None, float]]:
    """The radius to search to and its likely cost, from searches around a sample of nodes."""
    sample = np.random.default_rng(0).choice(node_count, min(_SAMPLE, node_count), replace=False)
    scale, limit = node_count / max(len(sample), 1), max(other_cost, INSTANT)
    best: tuple[int | None, float] = 0, 0.0
    for trial in [*(near for near in (1, 2, 3) if radius is None or near < radius), radius]:
        for _ in search.around(sample.astype(np.int32), trial):
            if search.work * scale > limit:
                return best
            yield
        cost = search.work * scale
        if trial == radius or cost <= max(_WORTH_ADDING * other_cost, INSTANT):
            best = trial, cost
    return best
