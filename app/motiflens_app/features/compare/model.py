"""Compare groups: how the nodes are grouped, the groups' coefficients, and the group chosen."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np

from motiflens import Cluster, Graph, Groups, InputError, Triads
from motiflens._streams import silent
from motiflens.triads._details import group_as_cluster
from motiflens.triads._grouping import By
from motiflens.triads._settings import TriadSettings, triad_settings
from motiflens.triads._stream import run_triads
from motiflens_app.common.wording import group_title
from motiflens_app.document.current import Query
from motiflens_app.document.document import Document
from motiflens_app.document.ground_truth import FILE, Truth
from motiflens_app.document.kept import KeptClusters
from motiflens_app.document.provenance import Command, Origin
from motiflens_app.document.questions import Mode
from motiflens_app.jobs.runner import Jobs, Lane

KEPT = "\0kept"
_DEFAULT = "log-degree"
_PROGRESS_SECONDS = 0.15


class _Chosen(NamedTuple):
    cluster: Cluster
    groups: Groups
    number: int
    title: str
    origin: Origin


class Compare(Mode):
    def __init__(
        self, jobs: Jobs, document: Document, query: Query, kept: KeptClusters, truth: Truth
    ) -> None:
        super().__init__(jobs)
        self._document, self._query, self._kept, self._truth = document, query, kept, truth
        self.by = _DEFAULT  # one of GROUPINGS, COLUMN and an attribute's name, KEPT or FILE
        self.settings = triad_settings()
        self.triads: Triads | None = None
        self.problem = ""
        self.lane: Lane[Triads | InputError] = Lane(jobs, self._take, self.changed.emit, paced=True)
        self._selecting = Lane(jobs, self._take_group)
        self._chosen: _Chosen | None = None
        self._compared: By | None = None  # as last given to a run
        document.changed.connect(self._reset)
        query.started.connect(self._selecting.stop)
        for changed in (kept.changed, truth.changed):
            changed.connect(self._follow_groups)

    @property
    def selected(self) -> int | None:
        """The number of the group that is the current cluster."""
        chosen, cluster = self._chosen, self._query.cluster
        if chosen is None or cluster is None or self.triads is None:
            return None
        is_current = (
            cluster._sweep is chosen.cluster._sweep and chosen.groups is self.triads._groups
        )
        return chosen.number if is_current else None

    @property
    def grouping(self) -> Command:
        """The options that give these groups."""
        command = Command()
        if self.by == KEPT:
            for item in self._kept.items:
                found = item.origin.command(item.cluster)
                command = command.then(found.as_input("group", f"{item.name}="))
            return command
        if self.by == FILE and self._truth.file:
            return command.plus(communities=self._truth.file.path or self._truth.file.title)
        return command.plus(by=self.by)

    def _enter(self) -> None:
        if self.triads is None or not self.triads.final:
            self.run()

    def _leave(self) -> None:
        self.lane.stop()
        self._selecting.stop()

    def group_by(self, by: str) -> None:
        if by != self.by:
            self.by = by
            self._regroup()

    def restore(self, by: str, chosen: TriadSettings) -> None:
        self.by, self.settings = by, chosen
        self.run()

    def configure(self, **changes: Any) -> None:
        """Raises InputError, and changes nothing, if a value is out of range."""
        if changes.get("exact"):
            changes["samples"] = None
        elif changes.get("samples") is not None and self.settings.exact:
            changes["exact"] = None
        before, chosen = self.settings, triad_settings(**asdict(self.settings) | changes)
        if chosen != before:
            self.settings = chosen
            if self.by == "leiden" and chosen.random_seed != before.random_seed:
                self._regroup()
            else:
                self.run()

    def run(self) -> None:
        """The groups of the run before are used again, so the chosen one stays chosen."""
        opened, chosen, self.problem = self._document.opened, self.settings, ""
        self._compared = by = self._groups()
        if self.triads is not None:
            by, self.triads = self.triads._groups, replace(self.triads, final=False)
        if self.by == KEPT and not by:
            self.problem = "Nothing is kept yet. Keep a cluster to compare it with the rest."
        if self.problem or opened is None or not self.active:
            self.triads = None
            self.lane.stop()
        else:
            title = "Finding communities" if by == "leiden" else "Comparing groups"
            self.lane.start(lambda: _compare(opened.graph, by, chosen), title)
        self.changed.emit()

    def select(self, number: int) -> None:
        """Make a group the current cluster."""
        if (triads := self.triads) is None:
            return
        groups = triads._groups
        title = group_title(self.by, groups._names[number])
        origin = Origin(self.settings, self.grouping.plus(members=groups._names[number]))

        def gather() -> Iterator[_Chosen | None]:
            cluster = yield from silent(group_as_cluster(triads._graph, groups, number))
            yield _Chosen(cluster, groups, number, title, origin)

        self._selecting.start(gather)

    def select_around(self, node: int) -> None:
        """The smallest of a node's groups."""
        if (triads := self.triads) is not None:
            numbers = triads._groups._around(np.array([node]))
            self.select(int(numbers[np.argmin(triads.sizes[numbers])]))

    def describe(self, node: int) -> list[tuple[str, str]]:
        if not self.active or self.triads is None:
            return []
        groups = self.triads._groups
        return [("group", ", ".join(groups._names.gather(groups._around(np.array([node]))[:9])))]

    def _groups(self) -> By:
        if self.by == KEPT:
            return {item.name: item.cluster for item in self._kept.items}
        return self._truth.file.groups if self.by == FILE and self._truth.file else self.by

    def _regroup(self) -> None:
        self.triads, self.settings = None, replace(self.settings, group_epsilon={})
        self._selecting.stop()
        self.run()

    def _follow_groups(self) -> None:
        if self.by in (KEPT, FILE) and self._groups() != self._compared:
            self._regroup()

    def _take(self, news: Triads | InputError) -> None:
        if isinstance(news, InputError):
            self.problem = str(news)
        elif len(news._groups):
            self.triads, self.lane.title = news, "Comparing groups"
        self.changed.emit()

    def _take_group(self, chosen: _Chosen) -> None:
        self._chosen = chosen
        self._query.show(chosen.cluster, chosen.origin, chosen.title)

    def _reset(self) -> None:
        self.activate(False)
        self.by, self._chosen = _DEFAULT, None
        self._regroup()


def _compare(graph: Graph, by: By, chosen: TriadSettings) -> Iterator[Triads | InputError | None]:
    """Every snapshot takes a frame, so those that only tell of progress are few."""
    shown: Triads | None = None
    try:
        for triads in run_triads(graph, by, chosen, watched=True):
            if (
                shown is None
                or triads._values is not shown._values
                or triads.final
                or triads.seconds > shown.seconds + _PROGRESS_SECONDS
            ):
                yield (shown := triads)
            else:
                yield None
    except InputError as error:
        yield error
