"""What the current cluster is: its name, what stands out among its members, and their roles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from motiflens import Cluster, Explanation
from motiflens.explain import Roles, attribute_sources, explaining, roles_in, with_roles
from motiflens.results import Cover
from motiflens.runtime import pl
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner

MOST_WITH_ROLES = 50_000
"""Counting roles copies the cluster's edges, which is too much to do unasked for more members."""


class ClusterExplanation(Derived[Explanation]):
    """Explains the current cluster, once its method has ended. The roles come after the terms."""

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        current: CurrentCluster,
        sets: SetFiles,
        labels: NodeLabels,
    ) -> None:
        def inputs() -> Inputs:
            if current.is_running or current.cluster is None:
                return None
            return current.cluster, sets.files, labels.texts

        def to_index() -> Inputs:
            opened = document.opened
            return None if opened is None or opened.is_large else (opened.unfiltered,)

        changes = current.cluster_changed, current.status_changed, sets.changed, labels.changed
        super().__init__(jobs, inputs, _explain, changes)
        Derived(jobs, to_index, attribute_sources, [document.graph_opened])  # before a first click

    @property
    def roles(self) -> Roles | None:
        return None if (explanation := self.value) is None else roles_in(explanation)


def _explain(
    cluster: Cluster, sets: Sequence[Cover], labels: pl.Series
) -> Iterator[Explanation | None]:
    yield (explanation := (yield from explaining(cluster, sets, labels)))
    if cluster.size <= MOST_WITH_ROLES:
        yield (yield from with_roles(explanation))
