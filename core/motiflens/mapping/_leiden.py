"""The Leiden algorithm of Traag, Waltman and van Eck, "From Louvain to Leiden".

Each node has a *mass*. A partition's quality is the sum, over the pairs of nodes that share a
community, of their tie less the product of their masses. Equal masses give the constant Potts
model, and masses in proportion to strength give modularity.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import degree
from motiflens.mapping._network import (
    ARC_COST,
    NODE_COST,
    Links,
    Network,
    add_links,
    prefetch_ahead,
    quotient,
)
from motiflens.runtime import (
    SLICE,
    Flags,
    Floats,
    Int32s,
    Int64s,
    as_int,
    inner,
    kernel,
    renumbered,
    sums_by,
)

_NOISE = 1e-7  # a move must gain more than this share, or rounding could decide a tie
_RUNS = 1000
_NEXT, _WAITING, _UNUSED = range(3)


class _Partition(NamedTuple):
    """Each node's community, with each community's mass and number of nodes."""

    communities: Int32s
    masses: Floats
    sizes: Int64s

    @classmethod
    def of(cls, communities: Int32s, masses: Floats) -> "_Partition":
        count = len(communities)
        sizes = np.bincount(communities, minlength=count)
        return cls(communities, sums_by(communities, masses, count), sizes)


class _Queue(NamedTuple):
    """The nodes that may gain by a move, as a ring; and a stack of the empty communities."""

    nodes: Int32s
    is_waiting: Flags
    unused: Int32s
    cursors: Int64s


@inner
def _shift(partition: _Partition, u: int, mass: float, to: int) -> None:
    own = partition.communities[u]
    partition.masses[own] -= mass
    partition.sizes[own] -= 1
    partition.communities[u] = to
    partition.masses[to] += mass
    partition.sizes[to] += 1


@inner
def _best_community(partition: _Partition, u: int, mass: float, links: Links, met: int) -> int:
    """The community in which u gains most, or -1 if it is better off alone. Clears the links."""
    best = own = as_int(partition.communities[u])
    most = links.sums[own] - mass * (partition.masses[own] - mass)
    most += _NOISE * (links.sums[own] + mass * partition.masses[own])
    if most < 0:
        best, most = -1, 0.0
    for other in links.met[:met]:
        gain = links.sums[other] - mass * partition.masses[other]
        links.sums[other] = 0
        if gain > most:
            best, most = as_int(other), gain
    return best


@kernel
def _move_nodes(
    network: Network, masses: Floats, partition: _Partition, links: Links, queue: _Queue
) -> None:
    """Move each waiting node to its best community. The neighbours that it leaves then wait."""
    (offsets, neighbours), count, budget = network.adjacency, len(masses), SLICE
    at, waiting, unused = queue.cursors[_NEXT], queue.cursors[_WAITING], queue.cursors[_UNUSED]
    while waiting and budget > 0:
        u = as_int(queue.nodes[at])
        prefetch_ahead(network, queue.nodes, at)
        at, waiting, queue.is_waiting[u] = (at + 1 if at + 1 < count else 0), waiting - 1, False
        budget -= NODE_COST + ARC_COST * degree(network.adjacency, u)
        met = add_links(network, u, partition.communities, links, as_int(0))
        own, best = partition.communities[u], _best_community(partition, u, masses[u], links, met)
        if best == own or (best < 0 and partition.sizes[own] == 1):
            continue
        if best < 0:
            unused -= 1
            best = queue.unused[unused]
        _shift(partition, u, masses[u], best)
        if partition.sizes[own] == 0:
            queue.unused[unused], partition.masses[own] = own, 0
            unused += 1
        for arc in range(offsets[u], offsets[u + 1]):
            v = neighbours[arc]
            if not queue.is_waiting[v] and network.ties[arc] and partition.communities[v] != best:
                queue.nodes[at + waiting - count * (at + waiting >= count)] = v
                waiting, queue.is_waiting[v] = waiting + 1, True
    queue.cursors[_NEXT], queue.cursors[_WAITING], queue.cursors[_UNUSED] = at, waiting, unused


@kernel
def _refine(
    network: Network,
    masses: Floats,
    communities: Int32s,
    parts: _Partition,
    links: Links,
    order: Int32s,
    at: int,
) -> int:
    """Join each node that is still alone to the best part of its own community.

    A part has the number of a node in it, and is connected.
    """
    budget = SLICE
    while at < len(order) and budget > 0:
        u = as_int(order[at])
        prefetch_ahead(network, order, at)
        at, budget = at + 1, budget - NODE_COST
        if parts.sizes[u] == 1:
            met = add_links(network, u, parts.communities, links, as_int(0))
            for part in links.met[:met]:
                links.sums[part] *= communities[part] == communities[u]
            best = _best_community(parts, u, masses[u], links, met)
            if best >= 0 and best != u:
                _shift(parts, u, masses[u], best)
            budget -= ARC_COST * degree(network.adjacency, u)
    return at


def _moved(
    network: Network, masses: Floats, communities: Int32s, links: Links, order: Int32s
) -> Generator[None, None, Int32s]:
    partition, count = _Partition.of(communities.copy(), masses), len(masses)
    empty, unused = np.flatnonzero(partition.sizes == 0), np.empty(count, np.int32)
    unused[: len(empty)] = empty
    cursors = np.array([0, count, len(empty)], np.int64)
    queue = _Queue(order.copy(), np.ones(count, np.bool_), unused, cursors)
    while cursors[_WAITING]:
        _move_nodes(network, masses, partition, links, queue)
        yield
    return partition.communities


def _refined(
    network: Network, masses: Floats, communities: Int32s, links: Links, order: Int32s
) -> Generator[None, None, Int32s]:
    parts, at = _Partition.of(np.arange(len(masses), dtype=np.int32), masses), 0
    while (at := _refine(network, masses, communities, parts, links, order, at)) < len(order):
        yield
    return parts.communities


def _random_order(count: int, random: np.random.Generator) -> Int32s:
    """Put the nodes in a random order.

    A large graph's nodes are shuffled in consecutive runs, because jumping about in memory would
    take most of the time.
    """
    run = 1 + count // _RUNS
    order = (run * random.permutation(-(-count // run))[:, None] + np.arange(run)).ravel()
    return order[order < count].astype(np.int32)


def leiden(
    network: Network, masses: Floats, communities: Int32s, random: np.random.Generator
) -> Generator[None, None, Int32s]:
    """One iteration, which improves a partition. Each community that it gives is connected."""
    links, merged_into = Links.of(len(masses)), np.arange(len(masses), dtype=np.int32)
    while True:
        order = _random_order(len(masses), random)
        communities = yield from _moved(network, masses, communities, links, order)
        parts, count = renumbered((yield from _refined(network, masses, communities, links, order)))
        if count == len(masses):
            return merged_into
        network = yield from quotient(network, parts, count)
        coarser = np.empty(count, np.int32)
        coarser[parts] = renumbered(communities)[0]
        communities, masses, merged_into = (
            coarser,
            sums_by(parts, masses, count),
            parts[merged_into],
        )
