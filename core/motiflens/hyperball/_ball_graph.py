"""The graph that balls grow on: the steps that may be taken, and how often each arc counts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, Dataset, View, build_adjacency
from motiflens.hyperball._columns import read_times, read_weights
from motiflens.hyperball._settings import BallSettings
from motiflens.runtime import (
    InputError,
    Int64s,
    counted,
    frozen,
    inner,
    own_fields,
    repeated,
    restore_frozen,
)

_ALL_ALIKE = frozen(np.zeros(0, np.int64))


class Network(NamedTuple):
    """The arrays that ball kernels read.

    An undirected edge is an arc each way, and an arc of weight w counts as w *replicas*.
    """

    adjacency: Adjacency  # the underlying simple undirected graph
    outward: Int64s  # per arc (u, v): the replicas of u → v; empty if every arc has one
    inward: Int64s  # the same for v → u
    steps: Adjacency  # the arcs that balls follow; with times, each node's events, latest first
    onward: Int64s  # with times, per step: how many steps from its head come later


@dataclass(frozen=True, eq=False)
class BallGraph:
    """A view with the direction, weights and times of the ball settings applied."""

    simple: View  # the view that was given, less any edges of weight 0
    network: Network
    directed: bool = False
    is_plain: bool = True  # no direction, weights or times
    notes: tuple[str, ...] = ()

    __getstate__, __setstate__ = own_fields, restore_frozen

    @property
    def has_times(self) -> bool:
        return len(self.network.onward) > 0


@inner
def replicas(weights: Int64s, arc: int) -> int:
    return int(weights[arc]) if len(weights) else 1


def prepare_ball_graph(view: View, chosen: BallSettings) -> BallGraph:
    adjacency, edges = view.adjacency, view.dataset.edge_list
    if not chosen.directed and chosen.weight is None and chosen.time is None:
        return BallGraph(view, Network(adjacency, _ALL_ALIKE, _ALL_ALIKE, adjacency, _ALL_ALIKE))
    if edges is None or (chosen.directed and not edges.data.has_direction):
        raise InputError("This graph's edges have no direction to follow.")
    rows = view.rows_among(np.ones(view.node_count, np.bool_))
    if view.digest:
        edges, rows = edges.only(rows), np.arange(len(rows))
    weights, notes = np.ones(len(edges.tails), np.int64), list[str]()
    if chosen.weight is not None:
        weights, scaling = read_weights(edges.data, chosen.weight, chosen.scale_weights)
        notes += scaling
    times = None if chosen.time is None else read_times(edges.data, chosen.time)
    rows = rows[weights[rows] > 0]
    tails, heads = edges.tails[rows].astype(np.int64), edges.heads[rows].astype(np.int64)
    if weightless := int((weights == 0).sum()):
        notes.append(f"Left out {counted(weightless, 'edge')} of weight 0.")
        adjacency = build_adjacency(view.node_count, tails, heads)
        view = View(Dataset(adjacency, view.nodes))
    if not chosen.directed:
        tails, heads, rows = np.append(tails, heads), np.append(heads, tails), np.tile(rows, 2)
    elif edges.data.both_ways is not None:
        back = edges.data.both_ways[rows]
        tails, heads = np.append(tails, heads[back]), np.append(heads, tails[back])
        rows = np.append(rows, rows[back])
    outward = _summed(adjacency, tails, heads, weights[rows])
    notes += _repeat_notes(len(rows) - int(np.count_nonzero(outward)), chosen)
    inward = _summed(adjacency, heads, tails, weights[rows]) if chosen.directed else outward
    if chosen.weight is None:
        outward, inward = np.minimum(outward, 1), np.minimum(inward, 1)
    if times is None:
        steps, onward = _arcs_with(adjacency, outward), _ALL_ALIKE
    else:
        steps, onward = _events(view.node_count, tails, heads, times[rows])
    network = Network(adjacency, frozen(outward), frozen(inward), steps, onward)
    return BallGraph(view, network, chosen.directed, False, tuple(notes))


def _repeat_notes(arcs: int, chosen: BallSettings) -> list[str]:
    what = counted(arcs // 2, "repeated or reversed edge")
    what = counted(arcs, "repeated arc") if chosen.directed else what
    if arcs and chosen.weight is not None:
        return [f"Added up the weights of {what}."]
    return [f"Merged {what}."] if arcs and chosen.time is None else []


def _summed(adjacency: Adjacency, tails: Int64s, heads: Int64s, weights: Int64s) -> Int64s:
    """For each arc of the simple graph, the total weight of the given edges along it."""
    starts = repeated(np.arange(adjacency.node_count, dtype=np.int64), adjacency.degrees())
    arcs = np.searchsorted(starts << 32 | adjacency.neighbours, tails << 32 | heads)
    return np.bincount(arcs, weights, len(starts)).astype(np.int64)


def _arcs_with(adjacency: Adjacency, weights: Int64s) -> Adjacency:
    kept = np.flatnonzero(weights)
    offsets = np.searchsorted(kept, adjacency.offsets).astype(np.int64)
    return Adjacency(frozen(offsets), frozen(adjacency.neighbours[kept]))


def _events(count: int, tails: Int64s, heads: Int64s, times: Int64s) -> tuple[Adjacency, Int64s]:
    ages = times.max(initial=0) - times
    order = np.argsort(tails << 32 | ages, kind="stable")
    keys, heads, ages = (tails << 32 | ages)[order], heads[order], ages[order]
    offsets = np.searchsorted(keys, np.arange(count + 1, dtype=np.int64) << 32).astype(np.int64)
    onward = np.searchsorted(keys, heads << 32 | ages) - offsets[heads]
    return Adjacency(frozen(offsets), frozen(heads.astype(np.int32))), frozen(onward)
