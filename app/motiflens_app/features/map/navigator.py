"""Where the user is in the map, the way back, and the community or link that is chosen."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import Map
from motiflens.graph import View
from motiflens.mapping import Bridges, bridges, settings_of
from motiflens.results import as_cluster, levels_of, mapped_view, on_view, sweep_of
from motiflens.runtime import pl
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.drawing.atlas import MapDisplay
from motiflens_app.document.drawing.layout import Placement
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Result
from motiflens_app.features.map.mapper import Mapper
from motiflens_app.features.map.places import (
    Community,
    Listing,
    Place,
    first_level,
    inside,
    lineage,
    listing_at,
    summary_of,
)
from motiflens_app.features.map.provenance import CommunityProvenance, CommunitySettings
from motiflens_app.jobs.derived import NOT_YET, Derived, Inputs
from motiflens_app.jobs.runner import Job, JobRunner


class Link(NamedTuple):
    """Two communities, and the members of each that have links to the other."""

    ends: tuple[Community, Community]
    bridges: tuple[Bridges, Bridges]


class Navigator(QObject):
    """Goes from place to place. A new map starts it afresh."""

    moved = Signal()  # `place`, and so the breadcrumb
    level_chosen = Signal()  # the user went somewhere, other than by zooming
    listed = Signal()  # `listing`
    link_changed = Signal()

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        current: CurrentCluster,
        focus: Focus,
        labels: NodeLabels,
        mapper: Mapper,
        display: MapDisplay,
    ) -> None:
        super().__init__(jobs)
        self._document, self._current, self._focus = document, current, focus
        self._labels, self._mapper, self._display = labels, mapper, display
        self._trail, self._at = [Place(0)], 0
        self._has_moved = False  # until then, it follows the levels as they come
        self.top = 0  # the level at which the whole graph is listed
        self._is_listed = self._has_summary = False
        self._ends: tuple[Community, Community] | None = None  # of the link that is chosen
        self._choosing = Job(jobs, self._receive_choice)
        mapper.changed.connect(self._begin_at_top)
        display.zoomed.connect(self.moved)
        changes, closing = (
            [self.moved, labels.changed, document.layout.changed],
            document.graph_closing,
        )
        self._listing: Derived[Listing] = Derived(
            jobs, self._to_list, _listing, changes, lingers_until=closing, awaited=True
        )
        self._link: Derived[Link] = Derived(
            jobs, self._to_link, _link, [mapper.changed], lingers_until=closing, awaited=True
        )
        self._listing.changed.connect(self.listed)
        self._link.changed.connect(self.link_changed)
        focus.wanted_changed.connect(self._leave_members)
        current.chosen.connect(self._choosing.stop)

    @property
    def listing(self) -> Listing | None:
        return self._listing.value

    @property
    def link(self) -> Link | None:
        return self._link.value

    @property
    def chosen_place(self) -> Place:
        """Where the user went last."""
        return self._trail[self._at]

    @property
    def place(self) -> Place:
        """The same, but at the level that zooming has led to since."""
        place, display = self.chosen_place, self._display
        is_drawn = self._is_listed and not self._has_summary and place.members is None
        is_zoomed = (
            is_drawn and display.atlas is self._mapper.atlas and display.level == place.level
        )
        return replace(place, level=display.shown_level) if is_zoomed else place

    @property
    def breadcrumb(self) -> list[Community]:
        """The communities that were opened to get here, outermost first."""
        place, found = self.place, self._mapper.map
        last = place.parent if place.members is None else Community(place.level, place.members)
        return [] if last is None or found is None else lineage(found, last, self.top)

    @property
    def chosen(self) -> Community | None:
        """The community of this map that the current cluster is, or was made from."""
        found, how, cluster = self._mapper.map, self._current.provenance, self._current.cluster
        if found is None or cluster is None or not isinstance(how, CommunityProvenance):
            return None
        own, counts = how.settings, found.levels
        is_ours = own.map == settings_of(found) and sweep_of(cluster).view == mapped_view(found)
        if is_ours and own.level <= len(counts) and own.community <= counts[own.level - 1]:
            return Community(own.level - 1, own.community - 1)
        return None

    def keep_listed(self, is_listed: bool, has_summary: bool) -> None:
        """Listing takes time, so it is done only for what is on show."""
        if (is_listed, has_summary) != (self._is_listed, self._has_summary):
            self._is_listed, self._has_summary = is_listed, has_summary
            self.moved.emit()

    def can_step(self, step: int) -> bool:
        return 0 <= self._at + step < len(self._trail)

    def step(self, step: int) -> None:
        """Go back, by -1, or forward."""
        if self.can_step(step):
            self._at += step
            self._arrive()

    def go_to(self, place: Place) -> None:
        if place != self.chosen_place:
            self._trail = [*self._trail[: self._at + 1], place]
            self._at, self._has_moved = self._at + 1, True
        self._arrive()

    def restore(self, place: Place, top: int) -> None:
        """Begin at a saved place, in the map that is about to come."""
        self._trail, self._at, self.top, self._has_moved = [place], 0, top, True

    def go_to_top(self) -> None:
        self.go_to(Place(self.top))

    def open(self, community: Community) -> None:
        """Go to its children or, if it has none, to its members."""
        if (found := self._mapper.map) is None:
            return
        if (place := inside(found, community)) is None:
            parent = next(reversed(lineage(found, community, self.top)[:-1]), None)
            place = Place(community.level, parent, community.number)
        else:
            self.choose(None)
        self.go_to(place)

    def choose(self, community: Community | None) -> None:
        """Make a community the current cluster. None clears one that was made so."""
        if (found := self._mapper.map) is not None and community is not None:
            view = self._document.view  # the map's own has the columns from before the map
            self._choosing.start(lambda: _as_result(found, community, view), awaited=True)
            return
        self._choosing.stop()
        how = self._current.provenance
        if self.chosen is not None and how.edits is None and how.is_loose:
            self._current.clear()

    def choose_link(self, ends: tuple[Community, Community] | None) -> None:
        self._ends = ends
        self._link.refresh()

    def _arrive(self) -> None:
        place = self.chosen_place
        self.top = place.level if place.parent is None and place.members is None else self.top
        self.choose_link(None)
        self.level_chosen.emit()
        self.moved.emit()
        if place.members is None:
            self._focus.decide(False)
        else:
            self.choose(Community(place.level, place.members))

    def _to_list(self) -> Inputs:
        if (found := self._mapper.map) is None:
            return None
        if not self._is_listed:
            return NOT_YET
        layout = self._document.layout
        placement = (layout.by_hand or layout.automatic) if self._has_summary else None
        return found, self.place, self._labels.texts, self._has_summary, placement

    def _to_link(self) -> Inputs:
        found = self._mapper.map
        return None if found is None or self._ends is None else (found, *self._ends)

    def _begin_at_top(self) -> None:
        """Start afresh in a new map, at the level that suits it best so far."""
        if (found := self._mapper.map) is None and self._mapper.whole is None:
            self._trail, self._at, self.top, self._has_moved = [Place(0)], 0, 0, False
            self._ends = None
            self._choosing.stop()
        elif found is not None and not self._has_moved:
            self.top = first_level(found)
            self._trail = [Place(self.top)]
        self.moved.emit()

    def _leave_members(self, is_wanted: bool) -> None:
        if not is_wanted and self.place.members is not None:
            self.go_to(replace(self.place, members=None))

    def _receive_choice(self, result: Result) -> None:
        self._current.replace_with(result)
        if self.place.members is not None:
            self._focus.decide(True)


def _as_result(found: Map, community: Community, view: View) -> Iterator[Result | None]:
    level, number = community
    cluster = on_view((yield from as_cluster(found, levels_of(found)[level], number)), view)
    yield Result(
        cluster, CommunityProvenance(CommunitySettings(settings_of(found), level + 1, number + 1))
    )


def _listing(
    found: Map, place: Place, labels: pl.Series, has_summary: bool, placement: Placement | None
) -> Generator[None, None, Listing]:
    listing = listing_at(found, place, labels)
    if not has_summary:
        return listing
    positions = None if placement is None else placement.positions
    summary = yield from summary_of(found, place.level, listing.communities, positions)
    return listing._replace(summary=summary)


def _link(found: Map, one: Community, other: Community) -> Iterator[Link | None]:
    view, level = mapped_view(found), levels_of(found)[one.level]
    own = yield from bridges(view, level, one.number, other.number)
    theirs = yield from bridges(view, level, other.number, one.number)
    yield Link((one, other), (own, theirs))
