"""What the current cluster is: its name, what stands out among its members, and their roles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster, Explanation
from motiflens.explain import Roles, attribute_sources, explaining, roles_in, with_roles
from motiflens.results import Cover
from motiflens.runtime import pl
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.jobs.runner import Job, JobRunner

MOST_WITH_ROLES = 50_000
"""Counting roles copies the cluster's edges, which is too much to do unasked for more members."""


class ClusterExplanation(QObject):
    """Explains the current cluster in the background, once its method has ended."""

    changed = Signal()  # the name and the terms have come, or after them the roles

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        current: CurrentCluster,
        sets: SetFiles,
        labels: NodeLabels,
    ) -> None:
        super().__init__(jobs)
        self._current, self._sets, self._labels = current, sets, labels
        self._subject: Cluster | None = None
        self._explanation: Explanation | None = None
        self._job = Job(jobs, self._receive)
        self._indexing: Job[None] = Job(jobs, lambda _: None)
        for changed in (current.cluster_changed, current.status_changed):
            changed.connect(self._follow)
        for changed in (sets.changed, labels.changed):
            changed.connect(self._explain)
        document.graph_opened.connect(self._index)

    @property
    def explanation(self) -> Explanation | None:
        """The current cluster's, or None while it is not known."""
        return self._explanation if self._subject is self._current.cluster else None

    @property
    def roles(self) -> Roles | None:
        return None if self.explanation is None else roles_in(self.explanation)

    def _index(self, opened: OpenGraph) -> None:
        """Index the attributes ahead of the first click."""
        if opened.is_large:
            self._indexing.stop()
        else:
            self._indexing.start(lambda: attribute_sources(opened.unfiltered))

    def _follow(self) -> None:
        if self._subject is not self._current.cluster:
            self._explain()

    def _explain(self) -> None:
        self._job.stop()
        cluster = None if self._current.is_running else self._current.cluster
        self._subject, self._explanation = cluster, None
        if cluster is not None:
            sets, labels = self._sets.files, self._labels.texts
            self._job.start(lambda: _explain(cluster, sets, labels))

    def _receive(self, explanation: Explanation) -> None:
        self._explanation = explanation
        self.changed.emit()


def _explain(
    cluster: Cluster, sets: Sequence[Cover], labels: pl.Series
) -> Iterator[Explanation | None]:
    yield (explanation := (yield from explaining(cluster, sets, labels)))
    if cluster.size <= MOST_WITH_ROLES:
        yield (yield from with_roles(explanation))
