"""The weighted graph that Leiden works on, and its quotient by a partition."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, degree
from motiflens.runtime import (
    SLICE,
    Float32s,
    Floats,
    Int32s,
    Int64s,
    as_int,
    frozen,
    inner,
    kernel,
    prefetch,
)

ARC_COST = 2  # simple operations, of which a slice has a fixed number
NODE_COST = 20
_AHEAD = 4  # how many nodes ahead to prefetch


class Network(NamedTuple):
    """A graph whose arcs have *ties*. An arc whose tie is 0 is as good as absent."""

    adjacency: Adjacency  # its lists need not be sorted
    ties: Float32s


class Links(NamedTuple):
    """Scratch space that sums ties by the community that they lead to. It is clear between uses."""

    sums: Floats  # per community
    met: Int32s  # the communities whose sums are not 0

    @classmethod
    def of(cls, count: int) -> "Links":
        return cls(np.zeros(count), np.empty(count + 1, np.int32))


@inner
def add_links(network: Network, u: int, communities: Int32s, links: Links, met: int) -> int:
    """Add u's ties to the sums. Takes and returns the number of communities met."""
    offsets, neighbours = network.adjacency
    for arc in range(np.uint64(offsets[u]), np.uint64(offsets[u + 1])):
        community, tie = np.uint32(communities[np.uint32(neighbours[arc])]), network.ties[arc]
        links.met[np.uint64(met)] = community
        met += (links.sums[community] == 0) & (tie > 0)
        links.sums[community] += tie
    return met


@inner
def prefetch_ahead(network: Network, nodes: Int32s, at: int) -> None:
    """Start loading the lists of the nodes that come soon after `nodes[at]`."""
    offsets, neighbours = network.adjacency
    prefetch(offsets, nodes[min(at + 2 * _AHEAD, len(nodes) - 1)])
    first = offsets[nodes[min(at + _AHEAD, len(nodes) - 1)]]
    prefetch(neighbours, first)
    prefetch(network.ties, first)


@kernel
def _sort_by_part(parts: Int32s, ends: Int64s, nodes: Int32s) -> None:
    for u in range(len(parts) - 1, -1, -1):
        ends[parts[u]] -= 1
        nodes[ends[parts[u]]] = u


@kernel
def _merge(
    network: Network,
    parts: Int32s,
    nodes: Int32s,
    links: Links,
    merged: tuple[Int64s, Int32s, Float32s],
    cursors: Int64s,
) -> None:
    """Write the lists of the parts. `cursors` holds the nodes done and the communities met."""
    offsets, neighbours, ties = merged
    at, met, budget = cursors[0], cursors[1], SLICE
    while at < len(nodes) and budget > 0:
        u = as_int(nodes[at])
        prefetch_ahead(network, nodes, at)
        met = add_links(network, u, parts, links, met)
        budget -= NODE_COST + ARC_COST * degree(network.adjacency, u)
        at += 1
        if at == len(nodes) or parts[nodes[at]] != parts[u]:
            end = offsets[parts[u]]
            for other in links.met[:met]:
                if other != parts[u]:
                    neighbours[end], ties[end] = other, links.sums[other]
                    end += 1
                links.sums[other] = 0
            offsets[parts[u] + 1], met = end, 0
    cursors[0], cursors[1] = at, met


def quotient(network: Network, parts: Int32s, count: int) -> Generator[None, None, Network]:
    """A node for each part, with the sum of the ties between each two. No part may be empty."""
    parts, nodes = np.require(parts, np.int32, "W"), np.empty(len(parts), np.int32)
    _sort_by_part(parts, np.cumsum(np.bincount(parts)), nodes)
    links, cursors = Links.of(count), np.zeros(2, np.int64)
    most, offsets = min(len(network.ties), count * count), np.zeros(count + 1, np.int64)
    neighbours, ties = np.empty(most, np.int32), np.empty(most, np.float32)
    while cursors[0] < len(nodes):
        _merge(network, parts, nodes, links, (offsets, neighbours, ties), cursors)
        yield
    neighbours.resize(offsets[-1], refcheck=False)
    ties.resize(offsets[-1], refcheck=False)
    return Network(Adjacency(frozen(offsets), frozen(neighbours)), ties)
