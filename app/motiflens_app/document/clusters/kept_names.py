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
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.jobs.runner import Job, JobRunner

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
        self._job = Job(jobs, self._receive)
        kept.edited.connect(self._follow)
        for changed in (sets.changed, labels.changed):
            changed.connect(self._forget)
        document.graph_opened.connect(self._trust_saved_names)

    def _trust_saved_names(self, opened: OpenGraph) -> None:
        """A project opens as it was saved."""
        if not opened.adds_node_table:
            self._names.update({item.cluster: item.name for item in self._kept.items})
            self._follow()

    def _forget(self) -> None:
        self._names.clear()
        self._follow()

    def _follow(self) -> None:
        # When a graph is replaced, its labels come before the old clusters have gone.
        own = (
            it for it in self._kept.items if it.result.view.dataset is self._document.view.dataset
        )
        unnamed = [it.cluster for it in own if it.is_automatic]
        if unnamed := [cluster for cluster in unnamed if cluster not in self._names]:
            sets, labels = self._sets.files, self._labels.texts
            self._job.start(lambda: _name(unnamed, sets, labels))
        else:
            self._job.stop()
            self._kept.name_automatically(self._names)

    def _receive(self, names: _Names) -> None:
        self._names.update(names)
        self._kept.name_automatically(self._names)


def _name(
    clusters: Sequence[Cluster], sets: Sequence[Cover], labels: pl.Series
) -> Iterator[_Names | None]:
    names = {}
    for cluster in clusters:
        names[cluster] = (yield from explaining(cluster, sets, labels)).name
    yield names
