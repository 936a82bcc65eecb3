"""Tightening a cluster: choosing a region round it, and the best separated set in that."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.local._cuts import choose_cut, distinct
from motiflens.local._push import Push
from motiflens.local._quotient import Region, improve
from motiflens.local._settings import query_settings
from motiflens.local._sweep import settle, sweep, sweep_in_order
from motiflens.local._workspace import Workspace, WorkspacePool
from motiflens.motifs import MotifIndex, motif_index
from motiflens.results import Cluster, Sweep
from motiflens.runtime import counted

_GENEROUS = 3  # the search covers this many times the cluster's nodes
_FAR = query_settings(method="mappr", alpha=0.01, epsilon=4e-5)


def tightened(cluster: Cluster, rule: str) -> Generator[None, None, Cluster]:
    """The best separated set in a region round the cluster, and never a worse one.

    The region is wide if the cut rule is "lowest", which asks for conductance above all.
    """
    graph, before = cluster._graph, cluster.conductance
    index, swept = motif_index(graph, cluster.order), None
    if before:
        with graph._part(WorkspacePool).lend() as space:
            swept = yield from _region_sweep(cluster, index, space, wide=rule == "lowest")
            swept, size = yield from _best_first(swept, index, space, cluster.size)
    if swept is None or not swept.conductances[size - 1] < before:
        return replace(
            cluster, notes=(*cluster.notes, "Tightening found no better cluster nearby.")
        )
    note = f"Tightened from {counted(cluster.size, 'node')} of conductance {before:.3g}."
    dips = distinct([size, *choose_cut(swept, graph._adjacency, "auto")])
    return replace(cluster, _sweep=swept, size=size, _dips=dips, notes=(*cluster.notes, note))


def _region_sweep(
    cluster: Cluster, index: MotifIndex, space: Workspace, *, wide: bool
) -> Generator[None, None, Sweep]:
    """The cluster's own ranking, and if `wide`, after it what a far push reaches besides."""
    nodes, scores = cluster._sweep.nodes, cluster._sweep.scores
    sources = cluster._seeds[(yield from index.volumes(cluster._seeds, space.marks)) > 0]
    if wide and len(sources):
        push = Push(index, space, sources, _FAR)
        while (spread := (yield from push.next_round())).progress < 1:
            yield
        more = (yield from sweep(index, space, sources, spread.nodes, spread.pagerank)).nodes
        nodes = np.concatenate([nodes, more[~np.isin(more, nodes)]])
        scores = np.pad(scores, (0, len(nodes) - len(scores)))
    count = len(nodes) if wide else _GENEROUS * cluster.size
    swept = yield from sweep_in_order(
        index, space, nodes[:count], scores[:count], len(cluster._seeds)
    )
    return (yield from settle(swept, index, space))


def _best_first(
    swept: Sweep, index: MotifIndex, space: Workspace, size: int
) -> Generator[None, None, tuple[Sweep, int]]:
    """The same nodes with the best set in front, and its size."""
    count = int((2 * swept.volumes <= swept.total).sum())  # a quotient needs the smaller side
    if count < swept.seed_count or swept.volumes[min(size, count) - 1] == 0:
        return swept, size
    members, region = np.zeros(len(swept), np.bool_), Region.of(index, swept.nodes[:count])
    members[:count] = yield from improve(region, swept.seed_count, size)
    ranking = np.argsort(~members, kind="stable")
    again = yield from sweep_in_order(
        index, space, swept.nodes[ranking], swept.scores[ranking], swept.seed_count
    )
    again = replace(again, total=swept.total, total_is_exact=swept.total_is_exact)
    return again, int(members.sum())
