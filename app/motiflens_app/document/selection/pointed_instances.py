"""The motif's instances at the member under the mouse."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Cluster
from motiflens.motifs import EDGE, Motif
from motiflens.results import member_nodes, sweep_of
from motiflens.runtime import Int32s, silent
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.runner import Job, JobRunner

_MOST_LISTED = 3000
_MOST_DRAWN = 60  # of the whole ones, and of the cut ones


class Instances(NamedTuple):
    """A row of nodes for each instance that is drawn, in the order of its outline."""

    node: int
    motif: Motif
    whole: Int32s  # those within the cluster
    cut: Int32s
    text: str  # how many there are, for the node's card


class PointedInstances(QObject):
    """Lists them on a worker."""

    changed = Signal()

    def __init__(self, jobs: JobRunner, current: CurrentCluster, selection: Selection) -> None:
        super().__init__(jobs)
        self._current, self._selection = current, selection
        self.found: Instances | None = None
        self._job: Job[Instances] = Job(jobs, self._receive)
        selection.hover_changed.connect(self._look_up)
        current.cluster_changed.connect(self._look_up)

    def _look_up(self) -> None:
        node, cluster = self._selection.hovered, self._current.cluster
        self._job.stop()
        if self.found is not None:
            self._receive(None)
        if node is not None and cluster is not None and sweep_of(cluster).motif != EDGE:
            self._job.start(lambda: _instances(cluster, node))

    def _receive(self, found: Instances | None) -> None:
        self.found = found
        self.changed.emit()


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
