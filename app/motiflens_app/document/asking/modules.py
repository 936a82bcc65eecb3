"""Sorting seeds into modules, which are then kept, so that they are listed and drawn together."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from motiflens import Cluster, Modules
from motiflens.local import run_modules
from motiflens.results import seed_nodes
from motiflens.runtime import counted, listed
from motiflens_app.document.asking.query import QueryProvenance, SeededQuery
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Result
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


@dataclass(frozen=True)
class ModuleProvenance(QueryProvenance):
    """The cluster of some seeds that were sorted out of a longer list."""

    kind = "module"
    is_module = True

    def origin(self, cluster: Cluster | None, seeds: str) -> str:
        return f"Module of {seeds}"


class ModuleFinder:
    """Sorts seeds in the background, with the seeded query's settings."""

    def __init__(
        self,
        jobs: JobRunner,
        messages: Messages,
        document: Document,
        current: CurrentCluster,
        query: SeededQuery,
        kept: KeptClusters,
    ) -> None:
        self._messages, self._document, self._query = messages, document, query
        self._current, self._kept = current, kept
        self._seeds: list[int] = []
        self._provenance = ModuleProvenance(query.settings)
        self._job = Job(jobs, self._receive, urgency=Urgency.CLUSTERING)
        current.chosen.connect(self._job.stop)
        document.graph_replaced.connect(self._job.stop)
        document.view_changed.connect(self._sort_in_new_view)

    def sort(self, seeds: Iterable[int]) -> None:
        """Sort those of the seeds that are shown."""
        self._seeds, view = list(seeds), self._document.view
        self._provenance = provenance = ModuleProvenance(self._query.settings)
        shown = list(filter(self._document.shown.shows, self._seeds))

        def snapshots() -> Iterator[Modules]:
            return run_modules(view, shown, provenance.settings)

        if shown:
            self._job.start(snapshots, "Sorting the seeds into modules")

    def _sort_in_new_view(self) -> None:
        if self._job.running:
            self._job.stop()
            self.sort(self._seeds)

    def _receive(self, modules: Modules) -> None:
        if not modules.final:
            return
        results = [self._as_kept(Result(one, self._provenance)) for one in modules.clusters]
        new = [one.cluster for one in results if one.provenance is self._provenance]
        self._kept.add((("Module", one) for one in new), self._provenance, show=results[0])
        seeds = counted(sum(len(seed_nodes(one)) for one in modules.clusters), "seed")
        found = counted(len(results), "module")
        self._messages.reported.emit(f"Sorted {seeds} into {found}, listed as kept clusters.")
        if hidden := [seed for seed in self._seeds if not self._document.shown.shows(seed)]:
            names = listed(self._document.view.nodes.labels.gather(hidden).to_list())
            self._messages.warned.emit(f"The filter hides {names}, which no module has as a seed.")

    def _as_kept(self, result: Result) -> Result:
        """The same module from an earlier sorting, if it is still kept."""
        cluster = result.cluster
        for item in self._kept.items:
            is_alike = item.provenance == result.provenance and item.result.view == result.view
            if is_alike and (item.cluster.seeds, item.cluster.size) == (
                cluster.seeds,
                cluster.size,
            ):
                return item.result
        return result
