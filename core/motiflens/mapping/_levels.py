"""Turning partitions into levels: which to keep, and their communities' hubs and scores."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View, arc_blocks
from motiflens.mapping._partitions import Partition
from motiflens.motifs import Motif
from motiflens.results import HUBS, Level
from motiflens.runtime import Floats, Int32s, frozen, sums_by

_LEAST_CHANGE = 0.01  # the share of the linked nodes that a level must split off
_LEAST_DIVISION = 0.1  # the same share for the first level, which splits the whole graph
_SMALLEST = 3  # nodes of a community that is not minor
_TINY = 20  # nodes below which a component is minor, if it is under a tenth of the largest


def is_worth_a_level(view: View, communities: Int32s, coarser: Level | None) -> bool:
    """Whether a partition differs enough from the coarser level to be a level of its own.

    The difference is the share of the linked nodes that lie outside their parent's largest child.
    """
    is_linked = view.adjacency.degrees() > 0
    own = communities[is_linked]
    parents = np.zeros(len(own), np.int32) if coarser is None else coarser.numbers[is_linked]
    largest = np.zeros(parents.max(initial=0) + 1, np.int64)
    np.maximum.at(largest, parents, np.bincount(own)[own])
    least = _LEAST_DIVISION if coarser is None else _LEAST_CHANGE
    return bool(len(own) - largest.sum() > least * len(own))


def scored_level(
    view: View, motif: Motif, partition: Partition, step: int, coarser: Level | None
) -> Generator[None, None, Level]:
    numbers, index = _by_size(view, partition.communities), motif.index(view)
    count = int(numbers.max(initial=-1)) + 1
    inward, outward = yield from _links_of_nodes(view, numbers)
    cuts = yield from index.part_cuts(numbers, count)
    volumes = sums_by(numbers, index.known_volumes(), count)
    sizes = np.bincount(numbers + 1, minlength=count + 1)[1:]
    hubs = _hubs(numbers, inward, count)
    if coarser is None:
        is_minor = (sums_by(numbers, outward, count) == 0) & (sizes < min(_TINY, sizes[0] / 10))
    else:
        is_minor = coarser.is_minor[coarser.numbers[hubs[:, 0]]]
    # The limit is lowered if need be, so that some community is not minor.
    is_minor |= sizes < min(_SMALLEST, sizes[~is_minor].max())
    arrays = frozen(numbers), frozen(hubs), frozen(cuts), frozen(volumes), frozen(is_minor)
    return Level(*arrays, step, partition.surprise)


def _by_size(view: View, communities: Int32s) -> Int32s:
    """Number the communities from the largest, and those of one size by their lowest nodes."""
    sizes = np.bincount(communities, view.present)
    lowest = np.empty(len(sizes), np.int32)
    lowest[communities[::-1]] = np.arange(len(communities))[::-1]
    numbers = np.empty(len(sizes), np.int32)
    numbers[np.lexsort((lowest, -sizes))] = np.arange(len(sizes))
    return np.where(sizes > 0, numbers, -1).astype(np.int32)[communities]


def _links_of_nodes(view: View, numbers: Int32s) -> Generator[None, None, tuple[Floats, Floats]]:
    """Each node's links, or weight, within its community; and its links out."""
    inward, outward = np.zeros((2, view.node_count))
    for block in arc_blocks(view.adjacency):
        leaving = block.leaving(numbers)
        outward[block.nodes] = out = block.sums(leaving)
        if len(view.weights):
            inward[block.nodes] = block.sums(view.weights[block.arcs] * ~leaving)
        else:
            inward[block.nodes] = block.degrees - out
        yield
    return inward, outward


def _hubs(numbers: Int32s, inward: Floats, count: int) -> Int32s:
    """Each community's members with most links inside. Among equals, the lowest come first."""
    hubs, left = np.full((count + 1, HUBS), -1, np.int32), inward.copy()
    for place in range(HUBS):
        most = np.zeros(count + 1)
        np.maximum.at(most, numbers, left)
        best = np.flatnonzero(left == most[numbers])[::-1]
        hubs[numbers[best], place] = best
        left[hubs[hubs[:, place] >= 0, place]] = -1
    return hubs[:count]
