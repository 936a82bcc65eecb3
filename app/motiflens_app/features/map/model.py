"""The question "Map": its settings, and what a click on a node or a region does."""

from dataclasses import replace

from PySide6.QtCore import Signal

from motiflens.mapping import MapSettings, map_settings
from motiflens.results import levels_of
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Fading, Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.features.map.mapper import Mapper
from motiflens_app.features.map.names import CommunityNames
from motiflens_app.features.map.navigator import Navigator
from motiflens_app.features.map.places import Community


class MapQuestion(Question):
    """While it is active, the map is the subject. Otherwise it may be a backdrop to the first."""

    key = "map"
    title = "Map"
    menu_title = "&Map"
    tooltip = "What are all the communities, and how do they relate?"
    hint = "Click a community to see what it is. Double-click to open it, or just zoom in."
    large_graph_hint = "Click a community to see what it is, and double-click to open it."
    uses_motif = holds_view = True

    wishes_changed = Signal()  # `random_seed`, `wants_summary` or `is_backdrop`
    state_changed = Signal()  # anything that its panels show

    def __init__(
        self,
        questions: Questions,
        document: Document,
        current: CurrentCluster,
        query: SeededQuery,
        appearance: Appearance,
        mapper: Mapper,
        navigator: Navigator,
        names: CommunityNames,
    ) -> None:
        super().__init__(questions)
        self._document, self._current, self._query = document, current, query
        self._appearance, self._display = appearance, appearance.map
        self.mapper, self.navigator, self.names = mapper, navigator, names
        self.random_seed = 0
        self.wants_summary = False
        self.is_backdrop = False  # whether the first question shows the map behind its clusters
        self._display.region_clicked.connect(self._click_region)
        self._display.opened_changed.connect(self.marks_changed)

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
        return self._document.layout.is_drawn

    @property
    def shows_summary(self) -> bool:
        return self.is_on_show and (not self.has_drawing or (self.active and self.wants_summary))

    @property
    def fading(self) -> Fading | None:
        opened = self._display.opened
        return None if opened is None else Fading(opened, opened[:0])

    def run(self) -> None:
        """Map the view, however large it is."""
        self.ask()
        self.mapper.start(self.settings)

    def use_random_seed(self, random_seed: int) -> None:
        self.random_seed = random_seed
        self.wishes_changed.emit()

    def use_summary(self, wanted: bool) -> None:
        self.wants_summary = wanted
        self.wishes_changed.emit()

    def use_as_backdrop(self, wanted: bool) -> None:
        self.is_backdrop = wanted
        self.wishes_changed.emit()

    def ask_in_new_view(self, keep_cluster: bool) -> None:
        self.mapper.clear()
        super().ask_in_new_view(keep_cluster)

    def pick(self, node: int) -> bool:
        if (found := self.mapper.map) is not None and self._document.shown.shows(node):
            level = self.navigator.place.level
            self.choose(Community(level, int(levels_of(found)[level].numbers[node])))
        return True

    def choose(self, community: Community) -> None:
        """Make it the current cluster. In Focus, that is a move to its members."""
        place = self.navigator.place
        self.ask()
        if place.members is not None and community.level == place.level:
            self.navigator.go_to(replace(place, members=community.number))
        else:
            self.navigator.choose(community)

    def open(self, community: Community) -> None:
        self.ask()
        self.navigator.open(community)

    def describe(self, node: int) -> list[tuple[str, str]]:
        if (found := self.mapper.map) is None:
            return []
        level = self.navigator.place.level
        number = int(levels_of(found)[level].numbers[node])
        return [("community", self.names.short(level, number))] if number >= 0 else []

    def _click_region(self, level: int, number: int, is_double: bool) -> None:
        found = self.mapper.map
        if found is None or level >= len(found.levels) or number >= found.levels[level]:
            return
        if is_double and (self.active or self._current.is_empty):
            self.open(Community(level, number))
        elif self.active:
            self.choose(Community(level, number))
