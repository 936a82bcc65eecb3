"""The motif's instances at the member under the mouse."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motiflens import Cluster
from motiflens.motifs import EDGE, Motif
from motiflens.results import member_nodes, sweep_of
from motiflens.runtime import Int32s, silent
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner

_MOST_LISTED = 3000
_MOST_DRAWN = 60  # of the whole ones, and of the cut ones


class Instances(NamedTuple):
    """A row of nodes for each instance that is drawn, in the order of its outline."""

    node: int
    motif: Motif
    whole: Int32s  # those within the cluster
    cut: Int32s
    text: str  # how many there are, for the node's card


def pointed_instances(
    jobs: JobRunner, current: CurrentCluster, selection: Selection
) -> Derived[Instances]:
    """List the instances on a worker, whenever the mouse comes upon a member."""

    def inputs() -> Inputs:
        node, cluster = selection.hovered, current.cluster
        if node is None or cluster is None or sweep_of(cluster).motif == EDGE:
            return None
        return cluster, node

    return Derived(jobs, inputs, _instances, [selection.hover_changed, current.cluster_changed])


def _instances(cluster: Cluster, node: int) -> Iterator[Instances | None]:
    members, motif, view = member_nodes(cluster), sweep_of(cluster).motif, sweep_of(cluster).view
    if node not in members:
        return
    yield from silent(view.prepare())
    yield from motif.prepare(view)
    index, listed = motif.index(view.plain), list[tuple[int, ...]]()
    (count,) = yield from index.volumes(np.array([node], np.int32))
    for instance in index.instances_at(node):
        listed += filter(None, [instance])
        if len(listed) == min(count, _MOST_LISTED):
            break
        yield None
    rows = np.array(listed, np.int32).reshape(-1, motif.size)
    is_whole = np.isin(rows, members).all(axis=1)
    whole, cut = (
        it[:: 1 + (len(it) - 1) // _MOST_DRAWN or 1] for it in (rows[is_whole], rows[~is_whole])
    )
    text = f"{count:,}"
    if 0 < count == len(listed):
        text = f"{is_whole.sum():,} of {text} inside"
    text += f" ({len(whole) + len(cut)} drawn)" * bool(len(whole) + len(cut) < count)
    yield Instances(node, motif, whole, cut, text)
