"""Naming the kept clusters that the user has not named."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject

from motiflens import Cluster
from motiflens.explain import explaining
from motiflens.results import Cover
from motiflens.runtime import pl
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import Occasion
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner

_Names = dict[Cluster, str]


class KeptNamer(QObject):
    """Names them in the background, and again when the sets, attributes or labels change."""

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        kept: KeptClusters,
        sets: SetFiles,
        labels: NodeLabels,
    ) -> None:
        super().__init__(jobs)
        self._document, self._kept, self._sets, self._labels = document, kept, sets, labels
        self._names = WeakKeyDictionary[Cluster, str]()
        self._naming: Derived[_Names] = Derived(jobs, self._unnamed, _name, ())
        self._naming.arrived.connect(self._receive)
        kept.edited.connect(self._name_all)
        for changed in (sets.changed, labels.changed):
            changed.connect(self._forget)
        document.graph_opened.connect(self._trust_saved_names)

    def _unnamed(self) -> Inputs:
        # When a graph is replaced, its labels come before the old clusters have gone.
        clusters = tuple(
            it.cluster
            for it in self._kept.items
            if it.is_automatic and it.cluster not in self._names
            if it.result.view.dataset is self._document.view.dataset
        )
        return (clusters, self._sets.files, self._labels.texts) if clusters else None

    def _trust_saved_names(self) -> None:
        """A project opens as it was saved."""
        if self._document.occasion is not Occasion.NODE_TABLE:
            self._names.update({item.cluster: item.name for item in self._kept.items})
            self._name_all()

    def _forget(self) -> None:
        self._names.clear()
        self._name_all()

    def _receive(self) -> None:
        self._names.update(self._naming.value or {})
        self._name_all()

    def _name_all(self) -> None:
        self._naming.refresh()
        if not self._naming.job.running:
            self._kept.name_automatically(self._names)


def _name(
    clusters: Sequence[Cluster], sets: Sequence[Cover], labels: pl.Series
) -> Iterator[_Names | None]:
    names = {}
    for cluster in clusters:
        names[cluster] = (yield from explaining(cluster, sets, labels)).name
    yield names
