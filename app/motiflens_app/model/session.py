"""Everything that one window works on."""

from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster, from_edges, stream_cluster, stream_layout, write_csv
from motiflens._wording import counted
from motiflens_app.jobs import Jobs, Lane
from motiflens_app.model.appearance import Appearance, Pointer
from motiflens_app.model.document import Document
from motiflens_app.model.focus import Focus
from motiflens_app.model.kept import KeptClusters
from motiflens_app.model.query import Query
from motiflens_app.model.search import Search


class Session(QObject):
    reported = Signal(str)  # something went well
    warmed_up = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.document = Document(self.jobs)
        self.query = Query(self.jobs, self.document)
        self.kept = KeptClusters(self.document)
        self.appearance = Appearance(self.jobs, self.document)
        self.pointer = Pointer(self.document)
        self.focus = Focus(self.jobs, self.document, self.query)
        self.search = Search(self.jobs, self.document)
        self._warming: Lane[object] = Lane(self.jobs, lambda _: None, self.warmed_up.emit)
        self.document.changed.connect(self._run_example)

    @property
    def stoppable(self) -> Lane[Any] | None:
        """What Esc would stop: of the running jobs, the one that the user waits for most."""
        lanes: list[Lane[Any]] = [self.document.loading, self.query.lane, self.document.layout]
        return next((lane for lane in lanes if lane.running), None)

    @property
    def foremost(self) -> Lane[Any] | None:
        """The job for the status bar. Until the kernels are ready, all others wait for that."""
        if self._warming.running and not self.document.loading.running:
            return self._warming
        return self.stoppable

    @property
    def cluster_name(self) -> str:
        """The current cluster's name: the user's, or else after its seeds."""
        if (kept := self.kept.holding(self.query.cluster)) is not None:
            return kept.name
        opened, seeds = self.document.opened, self.query.seeds
        if opened is None or not seeds:
            return ""
        more = f" and {len(seeds) - 1} more" if len(seeds) > 1 else ""
        return f"Around {opened.nodes.labels[seeds[0]]}{more}"

    def warm_up(self) -> None:
        """Compile or load the kernels that a click needs, before there is one."""
        self._warming.start(_rehearse, "Getting ready (slow only the first time)")

    def stop(self) -> None:
        if (lane := self.stoppable) is not None:
            lane.stop()

    def keep(self) -> None:
        if self.query.cluster is not None:
            self.query.lane.stop()
            self.kept.add(self.cluster_name, self.query.cluster, self.query.found_with)

    def export(self, clusters: dict[str, Cluster], path: Path) -> None:
        def write() -> list[str]:
            write_csv(clusters, path)
            rows = counted(sum(map(len, clusters.values())), "row")
            return [f"Wrote {rows} to {path}."]

        lane: Lane[str] = Lane(self.jobs, self.reported.emit)  # its own: no export replaces another
        lane.start(write)

    def _run_example(self) -> None:
        opened = self.document.opened
        if opened is not None and opened.source.seed is not None:
            self.query.run([opened.nodes.index(opened.source.seed)])


def _rehearse() -> Iterator[None]:
    graph = from_edges(combinations(range(13), 2))
    streams = stream_cluster(graph, 0), stream_layout(graph), stream_cluster(graph, 0, order=2)
    for stream in streams:
        for _ in stream:
            yield None
