"""The current cluster's details, worked out once it holds still."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster, Details, Groups
from motiflens.triads._details import describing
from motiflens_app.document.current import Query
from motiflens_app.document.ground_truth import Truth
from motiflens_app.features.split.model import Split
from motiflens_app.jobs.runner import Jobs, Lane


class Facts(QObject):
    changed = Signal()

    def __init__(self, jobs: Jobs, query: Query, split: Split, truth: Truth) -> None:
        super().__init__(jobs)
        self._query, self._split, self._truth = query, split, truth
        self._subject: tuple[Cluster | None, Groups | None] = None, None
        self._details: Details | None = None
        self._lane = Lane(jobs, self._take)
        for changed in (query.changed, split.changed, truth.changed):
            changed.connect(self._follow)

    @property
    def details(self) -> Details | None:
        """Never those of an earlier cluster."""
        return self._details if self._is_current else None

    @property
    def _is_current(self) -> bool:
        cluster, truth = self._subject
        return cluster is self._query.cluster and truth is self._truth.groups

    def _follow(self) -> None:
        if self._is_current or self._query.lane.running or self._split.lane.running:
            return
        self._subject = cluster, truth = self._query.cluster, self._truth.groups
        self._details = None
        if cluster is None:
            self._lane.stop()
        else:
            self._lane.start(lambda: _describe(cluster, truth))

    def _take(self, details: Details) -> None:
        self._details = details
        self.changed.emit()


def _describe(cluster: Cluster, truth: Groups | None) -> Iterator[Details | None]:
    yield (yield from describing(cluster, truth))
