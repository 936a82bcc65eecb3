"""The current cluster, and the seeds and parameters that give it."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Cluster, Graph
from motiflens._arrays import Int32s
from motiflens.local._query import run_query
from motiflens.local._settings import METHODS, Settings, settings
from motiflens.local._tighten import tightened
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import Origin, tightened_origin
from motiflens_app.jobs.runner import Jobs, Lane

_NO_NODES = np.zeros(0, np.int32)


class Current(NamedTuple):
    cluster: Cluster
    origin: Origin
    title: str | None  # if it is not named after its seeds or its motif


class Query(QObject):
    """`cluster` always belongs to `seeds` and the open graph, or is None. A peel's has no seeds."""

    changed = Signal()  # the seeds, the cluster, or whether it is running
    started = Signal()
    settings_changed = Signal()

    def __init__(self, jobs: Jobs, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self.settings = settings()
        self.seeds: tuple[int, ...] = ()
        self.cluster: Cluster | None = None
        self.origin = Origin(self.settings)
        self.title: str | None = None
        self.lane = Lane(jobs, self._take, self.changed.emit, paced=True)
        document.changed.connect(self.clear)
        document.indexed.connect(self._settle)

    @property
    def members(self) -> Int32s:
        return _NO_NODES if self.cluster is None else self.cluster._nodes

    @property
    def current(self) -> Current | None:
        return None if self.cluster is None else Current(self.cluster, self.origin, self.title)

    @property
    def is_empty(self) -> bool:
        return not self.seeds and self.cluster is None

    @property
    def dips(self) -> tuple[int, ...]:
        """The sizes worth offering: the rule's own, then its alternatives."""
        return () if self.cluster is None else self.cluster._dips

    def run(self, seeds: Iterable[int]) -> None:
        nodes, chosen = tuple(dict.fromkeys(seeds)), self.settings
        if not nodes or (opened := self._document.opened) is None:
            self.clear()
            return
        self.seeds, self.cluster, self.origin, self.title = nodes, None, Origin(chosen), None
        self.lane.start(lambda: _rounds(opened.graph, nodes, chosen), "Finding the cluster")
        self.started.emit()
        self.changed.emit()

    def choose(self, node: int, *, add: bool = False) -> None:
        """Start from this node alone or, with `add`, put it among the seeds or take it out."""
        others = [seed for seed in self.seeds if seed != node] if add else []
        self.run(others if add and node in self.seeds else [*others, node])

    def configure(self, chosen: Settings) -> None:
        if chosen != self.settings:
            self.settings = chosen
            self.settings_changed.emit()
            if self.seeds:
                self.run(self.seeds)

    def changed_settings(self, name: str, value: object) -> dict[str, Any]:
        """Unchecked. Method and motif go together, and a new method brings its own α and ε."""
        values = asdict(self.settings) | {name: value}
        follows_order = self.settings.method == settings(order=self.settings.order).method
        if values["order"] not in METHODS[values["method"]].orders or (
            name == "order" and follows_order
        ):
            values["method" if name == "order" else "order"] = None
        if settings(method=values["method"], order=values["order"]).method != self.settings.method:
            values["alpha"] = values["epsilon"] = None
        return values

    def set_order(self, order: int) -> None:
        self.configure(settings(**self.changed_settings("order", order)))

    @property
    def can_tighten(self) -> bool:
        is_loose = isinstance(self.origin.settings, Settings) and not self.origin.settings.tighten
        return is_loose and self.cluster is not None and not self.lane.running

    def tighten(self) -> None:
        """The cluster as it is cut now."""
        cluster, origin = self.cluster, self.origin
        if self.can_tighten and cluster is not None:
            self.lane.start(lambda: _tightening(cluster, origin), "Tightening")
            self.changed.emit()

    def cut_at(self, size: int) -> None:
        """Move the cut along the curve. A running query stops, so that the curve holds still."""
        if self.cluster is None or not self.seeds:
            return
        self.lane.stop()
        size = int(np.clip(size, len(self.seeds), len(self.cluster._sweep)))
        if size != self.cluster.size:
            self.cluster = self.cluster.at(size)
            self.changed.emit()

    def show(
        self, cluster: Cluster, origin: Origin, title: str | None = None, *, new: bool = True
    ) -> None:
        """Make a cluster that was found earlier, or in another way, the current one."""
        self.lane.stop()
        self.seeds, self.origin = tuple(cluster._seeds.tolist()), origin
        self.cluster, self.title = cluster._updated(), title
        if new:
            self.started.emit()
        self.changed.emit()

    def restore(self, current: Current | None) -> None:
        if current is None:
            self.clear()
        else:
            self.show(*current)

    def clear(self) -> None:
        self.seeds, self.cluster, self.title = (), None, None
        self.lane.stop()
        self.changed.emit()

    def _take(self, news: Cluster | tuple[Cluster, Origin]) -> None:
        cluster, self.origin = (news, self.origin) if isinstance(news, Cluster) else news
        self.cluster = cluster._updated() if cluster.provisional else cluster
        self.changed.emit()

    def _settle(self) -> None:
        if self.cluster is not None and not self.cluster.final:
            self._take(self.cluster._updated())


def _rounds(graph: Graph, seeds: tuple[int, ...], chosen: Settings) -> Iterator[Cluster | None]:
    shown: object = None, 0.0, False
    for snapshot in run_query(graph, seeds, chosen):
        news = snapshot.epsilon, snapshot.progress, snapshot.final
        yield snapshot if news != shown else None
        shown = news


def _tightening(cluster: Cluster, origin: Origin) -> Iterator[tuple[Cluster, Origin] | None]:
    assert isinstance(origin.settings, Settings)
    yield (yield from tightened(cluster, origin.settings.cut)), tightened_origin(origin, cluster)
