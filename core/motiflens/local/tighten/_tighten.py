"""Tightening a cluster: choosing a region round it, and the best separated set in that."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.graph import runs_of
from motiflens.local.cuts._cuts import ladder_around
from motiflens.local.methods._push import MAPPR, Push
from motiflens.local.methods._registry import query_settings
from motiflens.local.reach._ranking import grow
from motiflens.local.reach._reach import reach_of
from motiflens.local.reach._workspace import WorkspacePool
from motiflens.local.tighten._quotient import Region, improve
from motiflens.results import (
    Cluster,
    Sweep,
    member_nodes,
    seed_nodes,
    settle,
    sweep_in_order,
    sweep_of,
    with_hand_edits,
)
from motiflens.runtime import counted

_GENEROUS = 3  # the search covers this many times the cluster's nodes
_FAR = query_settings(method=MAPPR.name, alpha=0.01, epsilon=4e-5)


def tightened(cluster: Cluster, rule: str) -> Generator[None, None, Cluster]:
    """The cluster improved to the best-separated set in a region round it, and never made worse.

    The region is wide if the cut rule is "lowest", which asks for conductance above all.
    """
    before, swept = cluster.conductance, None
    if before:
        swept = yield from _region_sweep(cluster, wide=rule == "lowest")
        swept, size = yield from _best_first(swept, cluster.size)
    if swept is None or not swept.conductances[size - 1] < before:
        return replace(
            cluster, notes=(*cluster.notes, "Tightening found no better cluster nearby.")
        )
    note = f"Tightened from {counted(cluster.size, 'node')} of conductance {before:.3g}."
    return replace(
        with_hand_edits(cluster, (), ()),  # they do not describe the new members
        _sweep=swept,
        size=size,
        _rungs=ladder_around(swept, size),
        _reason="This is the best-separated set that tightening found nearby.",
        notes=(*cluster.notes, note),
    )


def tightened_group(cluster: Cluster) -> Generator[None, None, Cluster]:
    """The same for a cluster without seeds, among the outsiders with most links to it.

    Its first member stays in.
    """
    own, members = sweep_of(cluster), member_nodes(cluster)
    adjacency, links = own.view.adjacency, np.zeros(own.view.node_count, np.int64)
    for nodes in runs_of(adjacency, members):
        np.add.at(links, adjacency.neighbours[adjacency.arcs(nodes)], 1)
        yield
    links[members] = 0
    around = np.flatnonzero(links)
    around = around[np.argsort(-links[around] / adjacency.degrees(around), kind="stable")]
    nodes = np.append(members, around[: (_GENEROUS - 1) * len(members)]).astype(np.int32)
    scores = np.append(cluster.scores, np.full(len(nodes) - len(members), np.nan))
    swept = yield from settle((yield from sweep_in_order(own.view, own.motif, nodes, scores, 1)))
    tight = yield from tightened(replace(cluster, _sweep=swept), "auto")
    return replace(tight, _sweep=replace(sweep_of(tight), seed_count=0), _rungs=(), _reason=None)


def _region_sweep(cluster: Cluster, *, wide: bool) -> Generator[None, None, Sweep]:
    """The cluster's own ranking and, if `wide`, the further nodes that a long push reaches."""
    own, seeds = sweep_of(cluster), seed_nodes(cluster)
    view, motif, nodes, scores = own.view, own.motif, own.nodes, own.scores
    sources = seeds[(yield from motif.index(view).volumes(seeds)) > 0]
    if wide and len(sources):
        with view.cached(WorkspacePool).lend() as space:
            push = Push(view, motif, space, sources, _FAR)
            while (spread := (yield from push.next_round())).progress < 1:
                yield
            far, _ = yield from push.sweep(spread, len(sources))
        nodes = np.concatenate([nodes, far.nodes[~np.isin(far.nodes, nodes)]])
        scores = np.pad(scores, (0, len(nodes) - len(scores)))
    count = len(nodes) if wide else _GENEROUS * cluster.size
    swept = yield from sweep_in_order(view, motif, nodes[:count], scores[:count], len(seeds))
    return (yield from settle(swept))


def _best_first(swept: Sweep, size: int) -> Generator[None, None, tuple[Sweep, int]]:
    """Re-sweep the same nodes with the best set in front. Returns that sweep and the set's size."""
    count = int((2 * swept.volumes <= swept.total).sum())  # a quotient needs the smaller side
    if count < swept.seed_count or swept.volumes[min(size, count) - 1] == 0:
        return swept, size
    index = swept.motif.index(swept.view)
    yield from index.volumes(swept.nodes[:count])  # again, in case the index was evicted
    members, region = np.zeros(len(swept), np.bool_), Region.of(index, swept.nodes[:count])
    members[:count] = yield from improve(region, swept.seed_count, size)
    ranking = np.argsort(~members, kind="stable")
    with swept.view.cached(WorkspacePool).lend() as space:
        reach = yield from reach_of(swept.view, space, swept.nodes[ranking])
    joined = yield from grow(reach, swept.seed_count, -np.arange(len(ranking), dtype=np.float64))
    ranking = ranking[joined.places]
    again = yield from sweep_in_order(
        swept.view, swept.motif, swept.nodes[ranking], swept.scores[ranking], swept.seed_count
    )
    again = replace(again, total=swept.total, total_is_exact=swept.total_is_exact)
    return again, int(members.sum())
