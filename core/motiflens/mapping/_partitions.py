"""Nested partitions by Leiden, from modularity at the top to the constant Potts model below."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import arc_blocks
from motiflens.mapping._leiden import leiden
from motiflens.mapping._network import Network
from motiflens.runtime import Floats, Int32s

STEPS = 5
_MOST_ITERATIONS = 4
_WORK = 2_000_000  # arcs times iterations, up to which a step gets more than one


class Tuning(NamedTuple):
    """The two fitted numbers: where the resolutions begin and end."""

    modularity: float = 0.5  # the first step's resolution
    density: float = 0.4  # the last step's: the least tie a pair, as a share of the mean tie


TUNING = Tuning()


class Partition(NamedTuple):
    """What one step gives. Its communities are connected, and numbered in no order."""

    communities: Int32s
    surprise: float


def nested_partitions(
    network: Network, random: np.random.Generator
) -> Generator[Partition | None, None, None]:
    """Yield each step's partition, and None at the pauses between. The network's ties are changed.

    From step to step, the nodes' masses move geometrically from those of modularity, which follow
    strength, to equal ones. After each step the ties between communities are set to 0, so that the
    next step can only split communities.
    """
    strengths = yield from _cut_between(network, None)
    total, arcs = float(strengths.sum()) or 1.0, max(len(network.ties), 1)
    first = strengths * np.sqrt(TUNING.modularity / total)
    last = np.sqrt(TUNING.density * total / arcs) * (strengths > 0)
    for share in np.linspace(0, 1, STEPS):
        masses = first ** (1 - share) * last**share
        communities = np.arange(len(masses), dtype=np.int32)
        for _ in range(int(np.clip(_WORK // arcs, 1, _MOST_ITERATIONS))):
            communities = yield from leiden(network, masses, communities, random)
        inside = float((yield from _cut_between(network, communities)).sum()) / total
        yield Partition(communities, _surprise(inside, communities, np.sqrt(strengths)))


def _cut_between(network: Network, communities: Int32s | None) -> Generator[None, None, Floats]:
    """Set the ties between communities to 0, and return the sum of those left at each node."""
    strengths = np.zeros(network.adjacency.node_count)
    for block in arc_blocks(network.adjacency):
        if communities is not None:
            network.ties[block.arcs] *= ~block.leaving(communities)
        strengths[block.nodes] = block.sums(network.ties[block.arcs])
        yield
    return strengths


def _surprise(inside: float, communities: Int32s, masses: Floats) -> float:
    """The relative entropy of the share of ties inside communities, against that by chance.

    This is the asymptotic surprise of Traag, Aldecoa and Delvenne, with chance ties in
    proportion to the product of two nodes' masses.
    """
    own = float((masses**2).sum())
    pairs = float(masses.sum()) ** 2 - own
    chance = (float((np.bincount(communities, masses) ** 2).sum()) - own) / (pairs or 1)
    if not 0 < chance < min(inside, 1):
        return 0.0
    outside = (1 - inside) * np.log((1 - inside) / (1 - chance)) if inside < 1 else 0.0
    return float(inside * np.log(inside / chance) + outside)
