"""Adding nodes to the current cluster, and dropping members from it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from motiflens.results import editing, member_nodes
from motiflens.runtime import Int32s, Ints
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.results.provenance import BeforeEdits, Result
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class ClusterEditor:
    """Measures the changed cluster on a worker. If it was kept, the kept one changes with it."""

    def __init__(self, jobs: JobRunner, current: CurrentCluster, kept: KeptClusters) -> None:
        self._current, self._kept = current, kept
        self._job = Job(jobs, self._receive, urgency=Urgency.CLUSTERING)

        self._wanted: Ints = np.zeros(0, np.int32)  # the members that the running job will give
        current.cluster_changed.connect(self._job.stop)

    def add(self, nodes: Ints) -> None:
        self._change_to(np.append(self._members, nodes[~np.isin(nodes, self._members)]))

    def drop(self, nodes: Ints) -> None:
        self._change_to(self._members[~np.isin(self._members, nodes)])

    @property
    def _members(self) -> Ints:
        """With the edits that are still being measured, so that quick ones add up."""
        return self._wanted if self._job.running else self._current.members

    def _change_to(self, wanted: Ints) -> None:
        self._current.stop()
        if (before := self._current.result) is not None and len(wanted) != len(self._members):
            self._wanted = wanted
            members = wanted.astype(np.int32)
            self._job.start(lambda: _edit(before, members), "Measuring", awaited=True)

    def _receive(self, result: Result) -> None:
        self._kept.replace_current(result)


def _edit(before: Result, wanted: Int32s) -> Iterator[Result | None]:
    cluster, provenance, title = before
    members = member_nodes(cluster)
    added, dropped = wanted[~np.isin(wanted, members)], members[~np.isin(members, wanted)]
    edits = provenance.edits or BeforeEdits(before.origin, provenance.options(cluster))
    changed = yield from editing(cluster, added, dropped)
    yield Result(changed, replace(provenance, edits=edits, run=object()), title)
