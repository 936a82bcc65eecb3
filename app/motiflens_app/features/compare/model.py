"""The state of "Compare groups": the grouping, the groups' coefficients, and the chosen group."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Signal

from motiflens import InputError, Triads
from motiflens.graph import COLUMN, Column, View
from motiflens.results import Cover, sweep_of
from motiflens.runtime import silent
from motiflens.triads import (
    GROUPINGS,
    By,
    TriadSettings,
    compared_view,
    group_as_cluster,
    grouped,
    groups_of,
    run_triads,
    triad_settings,
    values_of,
)
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.shown_view import prepare_nonempty
from motiflens_app.document.results.command_line import Command, checksums
from motiflens_app.document.results.provenance import Result
from motiflens_app.features.compare.provenance import GroupProvenance
from motiflens_app.features.compare.wording import group_title
from motiflens_app.jobs.runner import Job, JobRunner, Urgency

_DEFAULT = "log-degree"
_PROGRESS_SECONDS = 0.15


class GroupSource(Enum):
    """Groups that come from the window, not from the graph. The value is what projects store."""

    KEPT = "kept"
    FILE = "file"


Grouping = GroupSource | str
"""One of those, one of the library's GROUPINGS, or COLUMN followed by an attribute's name."""


@dataclass(frozen=True)
class CompareState:
    """What a session holds of the comparison."""

    settings: TriadSettings
    by: str | None = None  # a Grouping, or its value; None for the one that suits the graph

    def __post_init__(self) -> None:
        known = (None, *GROUPINGS, *(it.value for it in GroupSource))
        if self.by not in known and not str(self.by).startswith(COLUMN):
            raise ValueError(f"there is no grouping {self.by!r}")


class _Chosen(NamedTuple):
    """A group as a cluster, with the groups that it is one of and its number among them."""

    result: Result
    groups: Cover
    number: int


class Comparison(Question):
    """Estimates each group's mean coefficients, and makes a chosen group the current cluster."""

    key = "compare"
    title = "Compare groups"
    menu_title = "Compare &Groups"
    tooltip = "Which groups are close-knit?"
    hint = "Click a group in the chart or the table to see it here."
    large_graph_hint = "Click a group in the chart or the table to list its members."
    without_weights = "The weights are not used here: every edge counts once."

    triads_changed = Signal(object)  # the newest Triads or None; new settings also emit it
    run_ended = Signal()

    def __init__(
        self,
        questions: Questions,
        jobs: JobRunner,
        document: Document,
        columns: NodeColumns,
        current: CurrentCluster,
        kept: KeptClusters,
        truth: GroundTruth,
    ) -> None:
        super().__init__(questions)
        self._document, self._current, self._kept, self._truth = document, current, kept, truth
        self._columns = columns
        self._by: Grouping | None = None  # the user's choice, if they have made one
        self.settings = triad_settings()
        self.triads: Triads | None = None
        self.problem = ""
        self.job: Job[Triads | InputError] = Job(
            jobs, self._receive, self.run_ended.emit, paced=True, urgency=Urgency.ESTIMATING
        )
        self._selecting = Job(jobs, self._receive_group)
        self._chosen: _Chosen | None = None
        self._compared: object = None  # the `_members` of the last run
        self._view: View | None = None  # likewise
        self._awaited: str | None = None  # the group that was chosen in the view before
        document.graph_replaced.connect(self._reset)
        current.chosen.connect(self._stop_selecting)
        for changed in (kept.edited, truth.changed, columns.changed):
            changed.connect(self._regroup_if_outdated)

    @property
    def by(self) -> Grouping:
        """The user's choice if it still exists, else the graph's classes, else its degrees."""
        by, opened = self._by, self._document.opened
        is_gone = isinstance(by, str) and by.startswith(COLUMN) and self._column(by) is None
        is_gone |= by is GroupSource.FILE and self._truth.truth.file is None
        if by is not None and not is_gone:
            return by
        return f"{COLUMN}{opened.classes}" if opened and opened.classes else _DEFAULT

    @property
    def state(self) -> CompareState:
        by = self._by
        return CompareState(self.settings, by.value if isinstance(by, GroupSource) else by)

    @property
    def selected(self) -> int | None:
        """The number of the group that is the current cluster."""
        chosen, cluster = self._chosen, self._current.cluster
        if chosen is None or cluster is None or self.triads is None:
            return None
        is_current = sweep_of(cluster) is sweep_of(
            chosen.result.cluster
        ) and chosen.groups is groups_of(self.triads)
        return chosen.number if is_current else None

    @property
    def grouping(self) -> Command:
        """The options that give these groups."""
        command = Command()
        if self.by is GroupSource.KEPT:
            for item in self._kept.items:
                found = item.provenance.command(item.cluster)
                command = command.then(found.as_input("group", f"{item.name}="))
            return command
        if self.by is GroupSource.FILE and (file := self._truth.truth.file) is not None:
            stamp = self._truth.truth.stamp
            return command.plus(communities=file.title if stamp is None else stamp.path)
        return Command(columns=checksums([self._column(self.by)])).plus(by=self.by)

    def has_groups_of(self, triads: Triads) -> bool:
        """Whether a result that is on show has the groups that are being compared."""
        return self.triads is not None and groups_of(triads) is groups_of(self.triads)

    def enter(self) -> None:
        if self.triads is None or not self.triads.final:
            self.run()

    def leave(self) -> None:
        self.job.stop()
        self._stop_selecting()

    def ask_in_new_view(self, keep_cluster: bool) -> None:
        if self._view != self._document.view.weighted(None):
            triads, number, name = self.triads, self.selected, self._awaited
            if triads is not None and number is not None:
                name = groups_of(triads).names[number]
            self._regroup(keep_tolerances=True)
            if name is not None and self.active and not keep_cluster:
                self._current.clear()
                self._awaited = name
        super().ask_in_new_view(keep_cluster)

    def group_by(self, by: Grouping) -> None:
        if by != self.by:
            self._by = by
            self._regroup()

    def restore(self, state: CompareState) -> None:
        sources: dict[str | None, Grouping] = {it.value: it for it in GroupSource}
        self._by, self.settings = sources.get(state.by, state.by), state.settings
        self.run()

    def configure(self, **changes: Any) -> None:
        """Change some settings and run again. A bad value raises InputError and changes nothing."""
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
        """Compare the groups.

        Those of the run before are reused, so the chosen one stays chosen.
        """
        opened, chosen, self.problem = self._document.opened, self.settings, ""
        self._compared, by = self._members(), self._grouped_by()
        if self.triads is not None:
            by, self.triads = groups_of(self.triads), replace(self.triads, final=False)
        if self.by is GroupSource.KEPT and not by:
            self.problem = "Nothing is kept yet. Keep a cluster to compare it with the rest."
        if self.problem or opened is None or not self.active:
            self.triads = None
            self.job.stop()
        else:
            title = "Finding communities" if by == "leiden" else "Comparing groups"
            self._view = view = self._document.view.weighted(None)
            self.job.start(lambda: _compare(view, by, chosen), title)
        self.triads_changed.emit(self.triads)

    def select(self, number: int) -> None:
        """Make a group the current cluster."""
        if (triads := self.triads) is None:
            return
        groups = groups_of(triads)
        name = groups.names[number]
        title = group_title(self.by, name) if isinstance(self.by, str) else name
        provenance = GroupProvenance(self.settings, self.grouping.plus(members=name))

        def gather() -> Iterator[_Chosen | None]:
            cluster = yield from silent(group_as_cluster(compared_view(triads), groups, number))
            yield _Chosen(Result(cluster, provenance, title), groups, number)

        self._selecting.start(gather)

    def pick(self, node: int) -> bool:
        """Make the smallest of the node's groups the current cluster."""
        if (triads := self.triads) is not None:
            numbers = groups_of(triads).around(np.array([node]))
            if len(numbers):
                self.select(int(numbers[np.argmin(triads.sizes[numbers])]))
        return True

    def describe(self, node: int) -> list[tuple[str, str]]:
        if self.triads is None:
            return []
        groups = groups_of(self.triads)
        return [("group", ", ".join(groups.names.gather(groups.around(np.array([node]))[:9])))]

    def _grouped_by(self) -> By:
        """The grouping, as the library takes it."""
        if isinstance(self.by, str):
            return self.by
        if self.by is GroupSource.KEPT:
            return self._kept.by_name
        return self._truth.truth.file or {}

    def _column(self, by: Grouping) -> Column | None:
        is_column = isinstance(by, str) and by.startswith(COLUMN)
        return self._columns.get(str(by).removeprefix(COLUMN)) if is_column else None

    def _members(self) -> object:
        """Return a value that changes whenever the groups would, apart from a new view."""
        return self._column(self.by) or self._grouped_by()

    def _regroup(self, *, keep_tolerances: bool = False) -> None:
        self.triads = None
        if not keep_tolerances:
            self.settings = replace(self.settings, group_epsilon={})
        self._stop_selecting()
        self.run()

    def _stop_selecting(self) -> None:
        self._awaited = None
        self._selecting.stop()

    def _regroup_if_outdated(self) -> None:
        if self._members() != self._compared:
            self._regroup()

    def _receive(self, snapshot: Triads | InputError) -> None:
        if isinstance(snapshot, InputError):
            self.problem = str(snapshot)
        elif len(groups_of(snapshot)):
            self.triads, self.job.title = snapshot, "Comparing groups"
            name, self._awaited = self._awaited, None
            if (
                name is not None
                and (number := groups_of(snapshot).names.index_of(name)) is not None
            ):
                self.select(number)
        self.triads_changed.emit(self.triads)

    def _receive_group(self, chosen: _Chosen) -> None:
        self._chosen = chosen
        self._current.show(chosen.result)

    def _reset(self) -> None:
        self._by = self._chosen = self._view = None
        self._regroup()


def for_groups(chosen: TriadSettings, groups: Cover) -> TriadSettings:
    """Leave out the tolerances of groups that a filter has emptied. They come back with those."""
    own = {name: it for name, it in chosen.group_epsilon.items() if name in groups.names}
    return replace(chosen, group_epsilon=own)


def _compare(view: View, by: By, chosen: TriadSettings) -> Iterator[Triads | InputError | None]:
    """Yield the comparison's snapshots. Each takes a frame, so few that only show progress pass."""
    shown: Triads | None = None
    try:
        yield from prepare_nonempty(view)
        if chosen.group_epsilon:
            by = yield from silent(grouped(view, by, chosen.random_seed))
            chosen = for_groups(chosen, by)
        for triads in run_triads(view, by, chosen, watched=True):
            if (
                shown is None
                or values_of(triads) is not values_of(shown)
                or triads.final
                or triads.seconds > shown.seconds + _PROGRESS_SECONDS
            ):
                yield (shown := triads)
            else:
                yield None
    except InputError as error:
        yield error
