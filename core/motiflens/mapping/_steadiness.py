"""How steady a map's communities are under other random seeds."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.mapping._partitions import STEPS, nested_partitions
from motiflens.mapping._ties import tied_network
from motiflens.results import Level, Map
from motiflens.runtime import Floats, Int32s, frozen, meanwhile

RERUNS = 3
"""How many further maps the window and the command line draw."""


def with_steadiness(found: Map, reruns: int) -> Generator[float, None, Map]:
    """Map the graph so many more times, and match the communities. Yields the share done."""
    view, motif, levels = found._view, found._motif, found._levels
    yield from meanwhile(view.prepare(), 0.0)
    yield from meanwhile(motif.index(view).fill(), 0.0)
    sums = {level.step: np.zeros(len(level)) for level in levels}
    for run in range(reruns):
        network, step = (yield from meanwhile(tied_network(view, motif), run / reruns)), 0
        random = np.random.default_rng([found._random_seed, run + 1])
        for partition in nested_partitions(network, random):
            if partition is not None:
                for level in (one for one in levels if one.step == step):
                    sums[step] += _best_matches(level, partition.communities)
                step += 1
            yield (run + step / STEPS) / reruns
        del network
    rated = (replace(one, steadiness=frozen(sums[one.step] / reruns)) for one in levels)
    return replace(found, _levels=tuple(rated))


def _best_matches(level: Level, others: Int32s) -> Floats:
    """Each community's Jaccard similarity with the most similar of another partition."""
    nodes = level.numbers >= 0
    keys = level.numbers[nodes].astype(np.int64) << 32 | others[nodes]
    pairs, shared = np.unique(keys, return_counts=True)
    own, other = pairs >> 32, pairs.astype(np.int32)
    best = np.zeros(len(level))
    np.maximum.at(best, own, shared / (level.sizes[own] + np.bincount(others)[other] - shared))
    return best
