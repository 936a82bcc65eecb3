"""A minimum cut by push-relabel (Goldberg and Tarjan), on a small graph of its own.

A node's `excess` stands for its link to the source or, if negative, to the sink.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.runtime import SLICE, Flags, Floats, Int64s, kernel


class FlowNetwork(NamedTuple):
    """The residual network of push-relabel, in CSR form."""

    offsets: Int64s
    heads: Int64s  # per arc
    reverse: Int64s  # per arc: the one that leads back
    room: Floats  # per arc: the capacity left
    excess: Floats  # per node
    heights: Int64s  # per node: at most its distance to the sink; the node count if cut off
    queue: Int64s


@kernel
def _measure_heights(net: FlowNetwork) -> bool:
    """Relabel all nodes by a search from the sink.

    Returns whether any excess can still reach it.
    """
    count, end, can_flow = len(net.excess), 0, False
    for u in range(count):
        net.heights[u] = 0 if net.excess[u] < 0 else count
        net.queue[end] = u
        end += net.excess[u] < 0
    at = 0
    while at < end:
        u = net.queue[at]
        at += 1
        for arc in range(net.offsets[u], net.offsets[u + 1]):
            v = net.heads[arc]
            if net.heights[v] == count and net.room[net.reverse[arc]] > 0:
                net.heights[v] = net.heights[u] + 1
                net.queue[end] = v
                end += 1
                can_flow |= net.excess[v] > 0
    net.queue[count] = end
    return can_flow


@kernel
def _push_down(net: FlowNetwork) -> None:
    """From the highest node to the lowest, pass all excess on that the arcs have room for."""
    for at in range(net.queue[len(net.excess)] - 1, -1, -1):
        u = net.queue[at]
        for arc in range(net.offsets[u], net.offsets[u + 1]):
            if net.excess[u] <= 0:
                break
            v = net.heads[arc]
            if net.heights[v] < net.heights[u]:
                amount = min(net.excess[u], net.room[arc])
                net.room[arc] -= amount
                net.room[net.reverse[arc]] += amount
                net.excess[u] -= amount
                net.excess[v] += amount


@kernel
def _flow(net: FlowNetwork, budget: int) -> bool:
    while budget > 0:
        if not _measure_heights(net):
            return True
        _push_down(net)
        budget -= 3 * len(net.heads) + len(net.excess)
    return False


def source_side(
    tails: Int64s, heads: Int64s, capacities: Floats, excess: Floats
) -> Generator[None, None, Flags]:
    """The largest source side of a minimum cut. Arcs come both ways, sorted by tail and head."""
    count = len(excess)
    net = FlowNetwork(
        np.searchsorted(tails, np.arange(count + 1)).astype(np.int64),
        heads,
        np.argsort(heads, kind="stable").astype(np.int64),
        capacities.copy(),
        excess.copy(),
        np.empty(count, np.int64),
        np.empty(count + 1, np.int64),
    )
    while not _flow(net, SLICE):
        yield
    return np.asarray(net.heights == count)
