"""The current cluster's density, clustering and best match among the known communities."""

from collections.abc import Generator

from motiflens import Cluster, Details
from motiflens.explain import describing
from motiflens.results import Cover, sweep_of
from motiflens.runtime import silent
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner


def cluster_details(
    jobs: JobRunner, current: CurrentCluster, truth: GroundTruth
) -> Derived[Details]:
    """Compute the details in the background, once the cluster's method has ended."""

    def inputs() -> Inputs:
        return (
            None if current.is_running or not current.cluster else (current.cluster, truth.groups)
        )

    changes = current.cluster_changed, current.status_changed, truth.changed
    return Derived(jobs, inputs, _details, changes)


def _details(cluster: Cluster, truth: Cover | None) -> Generator[None, None, Details]:
    yield from silent(sweep_of(cluster).view.whole.prepare())
    return (yield from describing(cluster, truth))
