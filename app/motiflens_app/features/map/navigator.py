"""Where the user is in the map, the way back, and the community or link that is chosen."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import Map
from motiflens.mapping import Bridges, bridges, settings_of
from motiflens.results import as_cluster, levels_of, mapped_view, sweep_of
from motiflens_app.document.clusters.current import CurrentCluster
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
from motiflens_app.jobs.runner import Job, JobRunner


class Link(NamedTuple):
    """Two communities, and the members of each that have links to the other."""

    ends: tuple[Community, Community]
    bridges: tuple[Bridges, Bridges]


class Navigator(QObject):
    """Goes from place to place. A new map starts it afresh."""

    moved = Signal()  # `place`, and so the breadcrumb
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
    ) -> None:
        super().__init__(jobs)
        self._document, self._current, self._focus = document, current, focus
        self._labels, self._mapper = labels, mapper
        self._trail, self._at = [Place(0)], 0
        self._has_moved = False  # until then, it follows the levels as they come
        self.top = 0  # the level at which the whole graph is listed
        self.listing: Listing | None = None
        self.link: Link | None = None
        self._is_listed = self._has_summary = False
        self._listing = Job(jobs, self._receive_listing)
        self._choosing = Job(jobs, self._receive_choice)
        self._linking = Job(jobs, self._receive_link)
        mapper.changed.connect(self._follow_map)
        labels.changed.connect(self._list)
        focus.wanted_changed.connect(self._follow_focus)
        current.chosen.connect(self._choosing.stop)

    @property
    def place(self) -> Place:
        return self._trail[self._at]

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
            self._list()

    def can_step(self, step: int) -> bool:
        return 0 <= self._at + step < len(self._trail)

    def step(self, step: int) -> None:
        """Go back, by -1, or forward."""
        if self.can_step(step):
            self._at += step
            self._arrive()

    def go_to(self, place: Place) -> None:
        if place != self.place:
            self._trail = [*self._trail[: self._at + 1], place]
            self._at, self._has_moved = self._at + 1, True
        self._arrive()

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
            self._choosing.start(lambda: _as_result(found, community), awaited=True)
            return
        self._choosing.stop()
        how = self._current.provenance
        if self.chosen is not None and how.edits is None and how.is_loose:
            self._current.clear()

    def choose_link(self, ends: tuple[Community, Community] | None) -> None:
        if (found := self._mapper.map) is not None and ends is not None:
            self._linking.start(lambda: _link(found, *ends), awaited=True)
        else:
            self._linking.stop()
            self._receive_link(None)

    def _arrive(self) -> None:
        place = self.place
        self.top = place.level if place.parent is None and place.members is None else self.top
        self.choose_link(None)
        self.moved.emit()
        self._list()
        if place.members is None:
            self._focus.decide(False)
        else:
            self.choose(Community(place.level, place.members))

    def _list(self) -> None:
        found, place, drawing = self._mapper.map, self.place, self._document.drawing
        if found is None or not self._is_listed:
            self._listing.stop()
            return
        labels, has_summary = self._labels.texts, self._has_summary
        positions = None if drawing is None else drawing.positions

        def stream() -> Iterator[Listing | None]:
            listing = listing_at(found, place, labels)
            if has_summary:
                summary = yield from summary_of(found, place.level, listing.communities, positions)
                listing = listing._replace(summary=summary)
            yield listing

        self._listing.start(stream, awaited=True)

    def _follow_map(self) -> None:
        found = self._mapper.map
        if found is None:
            self._trail, self._at, self.top, self._has_moved = [Place(0)], 0, 0, False
            self._choosing.stop()
            self.choose_link(None)
            self._listing.stop()
            self._receive_listing(None)
        elif not self._has_moved and first_level(found) != self.top:
            self.top = first_level(found)
            self._trail = [Place(self.top)]
            self._list()
        elif self.listing is None and not self._listing.running:
            self._list()
        self.moved.emit()

    def _follow_focus(self, is_wanted: bool) -> None:
        if not is_wanted and self.place.members is not None:
            self.go_to(self.place._replace(members=None))

    def _receive_listing(self, listing: Listing | None) -> None:
        self.listing = listing
        self.listed.emit()

    def _receive_choice(self, result: Result) -> None:
        self._current.replace_with(result)
        if self.place.members is not None:
            self._focus.decide(True)

    def _receive_link(self, link: Link | None) -> None:
        self.link = link
        self.link_changed.emit()


def _as_result(found: Map, community: Community) -> Iterator[Result | None]:
    level, number = community
    cluster = yield from as_cluster(found, levels_of(found)[level], number)
    yield Result(
        cluster, CommunityProvenance(CommunitySettings(settings_of(found), level + 1, number + 1))
    )


def _link(found: Map, one: Community, other: Community) -> Iterator[Link | None]:
    view, level = mapped_view(found), levels_of(found)[one.level]
    own = yield from bridges(view, level, one.number, other.number)
    theirs = yield from bridges(view, level, other.number, one.number)
    yield Link((one, other), (own, theirs))
