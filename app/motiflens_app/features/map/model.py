"""The question "Map": when the graph is mapped, and how much of the map the window shows."""

from PySide6.QtCore import Signal

from motiflens.mapping import MapSettings, map_settings
from motiflens.results import levels_of
from motiflens.runtime import Int32s
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Fading, Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.drawing.atlas import Presence
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.features.map.attributes import LevelAttributes
from motiflens_app.features.map.mapper import Mapper
from motiflens_app.features.map.names import CommunityNames
from motiflens_app.features.map.navigator import Navigator
from motiflens_app.features.map.places import Community
from motiflens_app.jobs.runner import Job, JobRunner

_NAMED_IN_THE_LIST = 400


class MapQuestion(Question):
    """Maps the view while it is active, and in the background for a graph that was just opened.

    A large graph is mapped only on request, unless the cache has its map.
    """

    key = "map"
    title = "Map"
    menu_title = "&Map"
    tooltip = "What are all the communities, and how do they relate?"
    hint = "Click a community to see what it is. Double-click to open it, or just zoom in."
    large_graph_hint = "Click a community to see what it is, and double-click to open it."
    uses_motif = holds_view = True

    state_changed = Signal()

    def __init__(
        self,
        questions: Questions,
        jobs: JobRunner,
        warm_up: Job[object],
        document: Document,
        current: CurrentCluster,
        query: SeededQuery,
        kept: KeptClusters,
        appearance: Appearance,
        mapper: Mapper,
        navigator: Navigator,
        names: CommunityNames,
    ) -> None:
        super().__init__(questions)
        self._document, self._current, self._query, self._kept = document, current, query, kept
        self._appearance, self._display = appearance, appearance.map
        self.mapper, self.navigator, self.names = mapper, navigator, names
        self._warm_up, self._was_warming = warm_up, False
        self.random_seed = 0
        self.wants_summary = False
        self.is_backdrop = False  # whether the first question shows the map behind its clusters
        self._is_switching = False  # from one graph to another
        self._is_first_map = False  # of a graph, which the layout has been waiting for
        self._tried_rating = False
        self._opened: Int32s | None = None  # the nodes that the canvas is zoomed to
        self._attributes = LevelAttributes(jobs, document)
        self._display.name_of = names.short
        document.graph_closing.connect(self._forget)
        document.graph_opened.connect(self._greet)
        query.settings_changed.connect(self._follow)
        for changed in (mapper.changed, questions.active_changed, appearance.style_changed):
            changed.connect(self._follow)
        current.cluster_changed.connect(self._follow)
        for changed in (kept.edited, document.drawing_changed):
            changed.connect(self._show)
        jobs.progress_changed.connect(self._follow_warm_up)
        navigator.listed.connect(self._follow_listing)
        names.changed.connect(self._display.names_changed)
        self._display.regions_shown.connect(lambda level, named: names.want("canvas", level, named))
        self._display.region_clicked.connect(self._click_region)

    @property
    def settings(self) -> MapSettings:
        return map_settings(motif=self._query.settings.motif.name, random_seed=self.random_seed)

    @property
    def is_large(self) -> bool:
        return self._document.opened is not None and self._document.opened.is_large

    @property
    def is_on_show(self) -> bool:
        """Whether the map is in the middle of the window, at least as a backdrop."""
        is_first = self._questions.active is self._questions.all[0]
        return self.active or (is_first and self.is_backdrop and self._appearance.maps_unasked)

    @property
    def has_drawing(self) -> bool:
        document = self._document
        return not self.is_large or document.drawing is not None or document.layout_job.running

    @property
    def shows_summary(self) -> bool:
        return self.is_on_show and (not self.has_drawing or (self.active and self.wants_summary))

    @property
    def needs_layout(self) -> bool:
        """Whether the positions were made without this map."""
        document = self._document
        return (
            self.has_drawing
            and bool(document.levels)
            and document.laid_out_by is not document.levels
        )

    def run(self) -> None:
        """Map the view, however large it is."""
        self.ask()
        self.mapper.start(self.settings)

    def use_random_seed(self, random_seed: int) -> None:
        self.random_seed = random_seed
        self._follow()

    def use_summary(self, wanted: bool) -> None:
        self.wants_summary = wanted
        self._show()

    def enter(self) -> None:
        self._tried_rating = False

    def leave(self) -> None:
        self._attributes.stop()
        if not self.is_large:
            self.mapper.rating.stop()
        if self.navigator.place.parent is not None and self.has_drawing:
            self.navigator.keep_listed(False, False)
            self._zoom_to(None)

    def follow_view(self, keep_cluster: bool) -> None:
        self._is_first_map = False
        self.mapper.clear()
        super().follow_view(keep_cluster)

    def pick(self, node: int) -> bool:
        if (found := self.mapper.map) is not None and self._document.shown.shows(node):
            level = min(self._display.shown_level, len(found.levels) - 1)
            if self.navigator.place.members is not None:
                level = self.navigator.place.level
            self.choose(Community(level, int(levels_of(found)[level].numbers[node])))
        return True

    def choose(self, community: Community) -> None:
        """Make it the current cluster. In Focus, that is a move to its members."""
        place = self.navigator.place
        self.ask()
        if place.members is not None and community.level == place.level:
            self.navigator.go_to(place._replace(members=community.number))
        else:
            self.navigator.choose(community)

    def open(self, community: Community) -> None:
        self.ask()
        self.navigator.open(community)

    def describe(self, node: int) -> list[tuple[str, str]]:
        if (found := self.mapper.map) is None:
            return []
        level = min(self._display.shown_level, len(found.levels) - 1)
        number = int(levels_of(found)[level].numbers[node])
        return [("community", self.names.short(level, number))] * (number >= 0)

    @property
    def fading(self) -> Fading | None:
        return None if self._opened is None else Fading(self._opened, self._opened[:0])

    def _click_region(self, level: int, number: int, is_double: bool) -> None:
        found = self.mapper.map
        if found is None or level >= len(found.levels) or number >= found.levels[level]:
            return
        if is_double and (self.active or self._current.is_empty):
            self.open(Community(level, number))
        elif self.active:
            self.choose(Community(level, number))

    def _forget(self) -> None:
        self.is_backdrop = self.wants_summary = self._is_first_map = False
        self._is_switching = True
        self._attributes.stop()
        self._opened = None
        self.mapper.clear()

    def _greet(self, opened: OpenGraph) -> None:
        """A graph that opens with no question asked gets its map."""
        self._is_switching = False
        if opened.project is None and self._current.is_empty:
            self.is_backdrop = self._is_first_map = True
        self._follow()

    def _follow(self) -> None:
        """Start whatever the present state calls for."""
        mapper = self.mapper
        if self._document.opened is not None and not self._is_switching:
            if self.active and mapper.settings != self.settings:
                self._tried_rating = False
                mapper.start(self.settings, only_cached=self.is_large)
            elif mapper.settings is None and self._is_wanted_unasked:
                mapper.start(map_settings(random_seed=self.random_seed), only_cached=self.is_large)
            elif mapper.is_whole:
                self._use_whole_map()
        self._document.awaits_levels = (
            self._is_first_map and mapper.job.running and not self.is_large
        )
        self._show()

    @property
    def _is_wanted_unasked(self) -> bool:
        is_wanted = self.is_on_show and (self._is_first_map or self._current.is_empty)
        return is_wanted and (self.is_large or not self._warm_up.running)

    def _follow_warm_up(self) -> None:
        was_warming, self._was_warming = self._was_warming, self._warm_up.running
        if was_warming and not self._was_warming:
            self._follow()

    def _use_whole_map(self) -> None:
        document, mapper = self._document, self.mapper
        is_untouched = self._current.is_empty and self._appearance.viewpoint is None
        is_awaited = self._is_first_map and (document.layout_job.running or is_untouched)
        self._is_first_map = False
        if (
            (self.active or is_awaited)
            and self.needs_layout
            and document.is_layout_ours
            and not self.is_large
        ):
            document.lay_out_by_levels()
        if self.active and mapper.map is not None:
            self._attributes.follow(mapper.map)
        if self.active and not (self.is_large or mapper.is_rated or self._tried_rating):
            self._tried_rating = True
            mapper.rate()

    def _show(self) -> None:
        display, atlas, listing = self._display, self.mapper.atlas, self.navigator.listing
        self.navigator.keep_listed(self.active or self.shows_summary, self.shows_summary)
        leads = self.active or (self._current.is_empty and not self._kept.items)
        presence = Presence.ALL if leads else Presence.REGIONS
        presence = presence if atlas is not None and self.is_on_show else Presence.NONE
        level = listing.place.level if listing is not None and self.active else self.navigator.top
        if atlas is not display.atlas or (presence, level) != (display.presence, display.level):
            display.atlas, display.presence, display.level = atlas, presence, level
            display.shown_level, display.overview = level, atlas and display.overview
            display.changed.emit()
        self.state_changed.emit()

    def _follow_listing(self) -> None:
        listing = self.navigator.listing
        if listing is not None:
            named = listing.communities[:_NAMED_IN_THE_LIST].tolist()
            self.names.want("list", listing.place.level, named)
            if listing.summary is not None and listing.place.parent is None:
                self._display.overview = listing.summary
        self._zoom_to(listing.nodes if listing is not None and self.active else None)
        self._show()

    def _zoom_to(self, nodes: Int32s | None) -> None:
        if nodes is not self._opened:
            self._opened = nodes
            self.marks_changed.emit()
            self._display.zoom_requested.emit(nodes)
