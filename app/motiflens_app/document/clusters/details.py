"""The current cluster's density, clustering and best match among the known communities."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster, Details
from motiflens.explain import describing
from motiflens.results import Cover, sweep_of
from motiflens.runtime import silent
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.jobs.runner import Job, JobRunner


class ClusterDetails(QObject):
    """Computes the details in the background, once the cluster's method has ended."""

    details_changed = Signal(object)  # the Details

    def __init__(self, jobs: JobRunner, current: CurrentCluster, truth: GroundTruth) -> None:
        super().__init__(jobs)
        self._current, self._truth = current, truth
        self._subject: tuple[Cluster | None, Cover | None] = None, None
        self._details: Details | None = None
        self._job = Job(jobs, self._receive)
        for changed in (current.cluster_changed, current.status_changed, truth.groups_changed):
            changed.connect(self._follow)

    @property
    def details(self) -> Details | None:
        """The current cluster's details, or None while they are not known."""
        return self._details if self._is_up_to_date else None

    @property
    def _is_up_to_date(self) -> bool:
        cluster, truth = self._subject
        return cluster is self._current.cluster and truth is self._truth.groups

    def _follow(self) -> None:
        if self._is_up_to_date or self._current.is_running:
            return
        self._subject = cluster, truth = self._current.cluster, self._truth.groups
        self._details = None
        if cluster is None:
            self._job.stop()
        else:
            self._job.start(lambda: _describe(cluster, truth))

    def _receive(self, details: Details) -> None:
        self._details = details
        self.details_changed.emit(details)


def _describe(cluster: Cluster, truth: Cover | None) -> Iterator[Details | None]:
    yield from silent(sweep_of(cluster).view.whole.prepare())
    yield (yield from describing(cluster, truth))
