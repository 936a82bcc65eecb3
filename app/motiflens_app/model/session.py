"""Everything that one window works on."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from motiflens import (
    Cluster,
    Peeling,
    from_edges,
    stream_cluster,
    stream_layout,
    write_csv,
    write_curves,
)
from motiflens._arrays import Int32s
from motiflens._wording import counted
from motiflens.motifs._names import MOTIF_NAMES
from motiflens_app.jobs import Jobs, Lane
from motiflens_app.model.appearance import Appearance, Pointer
from motiflens_app.model.document import Document
from motiflens_app.model.focus import Focus
from motiflens_app.model.kept import Kept, KeptClusters
from motiflens_app.model.query import Query
from motiflens_app.model.search import Search
from motiflens_app.model.split import Split
from motiflens_app.theme import CURRENT_COLOUR


class Session(QObject):
    reported = Signal(str)  # something went well
    warmed_up = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.document = Document(self.jobs)
        self.query = Query(self.jobs, self.document)
        self.kept = KeptClusters(self.document)
        self.split = Split(self.jobs, self.document, self.query)
        self.appearance = Appearance(self.jobs, self.document, self.split)
        self.pointer = Pointer(self.document)
        self.focus = Focus(self.jobs, self.document, self.query)
        self.search = Search(self.jobs, self.document)
        self._warming: Lane[object] = Lane(self.jobs, lambda _: None, self.warmed_up.emit)
        self._last_chosen: int | None = None
        self.document.changed.connect(self._run_example)
        self.query.started.connect(self._leave_split_for_seeds)
        self.split.scrubbed.connect(lambda: self.focus.want(False))

    @property
    def stoppable(self) -> Lane[Any] | None:
        """What Esc would stop: of the running jobs, the one that the user waits for most."""
        lanes: list[Lane[Any]] = [
            self.document.loading,
            self.query.lane,
            self.split.lane,
            self.split.counting,
            self.document.layout,
        ]
        return next((lane for lane in lanes if lane.running and lane.title), None)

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
            order = (self.query.cluster or self.split.request.settings).order
            return f"Split by {MOTIF_NAMES[order]}s"
        more = f" and {len(seeds) - 1} more" if len(seeds) > 1 else ""
        return f"Around {opened.nodes.labels[seeds[0]]}{more}"

    @property
    def groups(self) -> list[tuple[Int32s, str]]:
        """Members and colour of each cluster to draw: the kept ones, then the current one."""
        groups = [(item.members, item.colour) for item in self.kept.items if item.visible]
        if (colour := self.current_colour) is not None:
            groups.append((self.query.members, colour))
        return groups

    @property
    def current_colour(self) -> str | None:
        """None where the current cluster is not to be drawn."""
        if (kept := self.kept.holding(self.query.cluster)) is not None:
            return kept.colour if kept.visible else None
        return None if self.query.cluster is None or self.split.is_peeling else CURRENT_COLOUR

    @property
    def picks_island(self) -> bool:
        return self.split.request.around is not None

    def choose(self, node: int, *, add: bool = False) -> None:
        """The user picked a node: its island is peeled if that is the scope, else it is a seed."""
        if self.split.active and self.picks_island:
            self.split.configure(self.split.request.settings, node)
        else:
            self.query.choose(node, add=add)

    def set_scope(self, scope: str) -> None:
        """The scope "node" is the island of the selected node, the last seed, or a hub."""
        settings, opened = self.split.request.settings, self.document.opened
        if scope != "node":
            self.split.configure(replace(settings, scope=scope), None)
        elif opened is not None:
            known = (*self.pointer.selected, self._last_chosen, int(opened.hubs[0]))
            node = next(node for node in known if node is not None)
            self.split.configure(replace(settings, scope="largest"), node)

    def split_again(self, *, inside: bool) -> None:
        """On the rest, the cluster is kept first: that is how a graph is taken apart."""
        if self.query.cluster is not None:
            if not inside:
                self.keep()
            self.split.split_again(self.query.members, inside=inside)

    def warm_up(self) -> None:
        """Compile or load the kernels that a click needs, before there is one."""
        self._warming.start(_rehearse, "Getting ready (slow only the first time)")

    def stop(self) -> None:
        if (lane := self.stoppable) is not None:
            lane.stop()

    def clear(self) -> None:
        self.split.activate(False)
        self.query.clear()

    def keep(self) -> None:
        if self.query.cluster is not None:
            self.query.lane.stop()
            self.split.lane.stop()
            self.kept.add(self.cluster_name, self.query.cluster, self.query.found_with)

    def bring_back(self, kept: Kept) -> None:
        self.split.activate(False)
        self.query.show(kept.cluster, kept.found_with)

    def export(self, clusters: dict[str, Cluster], path: Path) -> None:
        rows = counted(sum(map(len, clusters.values())), "row")
        self._write(lambda: write_csv(clusters, path), f"Wrote {rows} to {path}.")

    def export_curves(self, peelings: list[Peeling], path: Path) -> None:
        done = f"Wrote {counted(len(peelings), 'curve')} to {path}."
        self._write(lambda: write_curves(peelings, path), done)

    def _write(self, work: Callable[[], None], done: str) -> None:
        def write() -> list[str]:
            work()
            return [done]

        lane: Lane[str] = Lane(self.jobs, self.reported.emit)  # its own: no export replaces another
        lane.start(write)

    def _leave_split_for_seeds(self) -> None:
        if self.query.seeds:
            self._last_chosen = self.query.seeds[-1]
            self.split.activate(False)

    def _run_example(self) -> None:
        opened, self._last_chosen = self.document.opened, None
        if opened is not None and opened.source.seed is not None:
            self.query.run([opened.nodes.index(opened.source.seed)])


def _rehearse() -> Iterator[None]:
    graph = from_edges(combinations(range(13), 2))
    streams = stream_cluster(graph, 0), stream_layout(graph), stream_cluster(graph, 0, order=2)
    for stream in streams:
        for _ in stream:
            yield None
