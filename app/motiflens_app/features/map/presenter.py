"""How much of the map the canvas shows, at which level, and zoomed to which community."""

from PySide6.QtCore import QObject

from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.drawing.atlas import Presence
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.features.map.places import Community, Listing

_NAMED_IN_THE_LIST = 400


class MapPresenter(QObject):
    """Keeps the `MapDisplay` in step with the map, the user's place in it, and the question."""

    def __init__(
        self,
        question: MapQuestion,
        document: Document,
        current: CurrentCluster,
        kept: KeptClusters,
        questions: Questions,
        appearance: Appearance,
    ) -> None:
        super().__init__(question)
        self._question, self._navigator, self._display = (
            question,
            question.navigator,
            appearance.map,
        )
        self._current, self._kept = current, kept
        self._opened: Community | None = None  # the one that the canvas is zoomed to
        self._keeps_zoom = False  # for the community that a project had open
        names = question.names
        self._display.name_with(names.short, names.changed)
        self._display.regions_shown.connect(lambda level, named: names.want("canvas", level, named))
        self._navigator.listed.connect(self._name_listed)
        self._navigator.level_chosen.connect(self._hold_level)
        for changed in (
            question.wishes_changed,
            question.mapper.changed,
            self._navigator.listed,
            questions.active_changed,
            appearance.style_changed,
            current.cluster_changed,
            kept.edited,
            document.layout.changed,
            document.graph_opened,
        ):
            changed.connect(self._show)

    def keep_zoom(self, keeps: bool) -> None:
        """Show a saved place at the zoom that was saved with it."""
        self._keeps_zoom = keeps
        self._display.hold_level()

    def _show(self) -> None:
        question, navigator, atlas = self._question, self._navigator, self._question.mapper.atlas
        navigator.keep_listed(question.active or question.shows_summary, question.shows_summary)
        leads = question.active or (self._current.is_empty and not self._kept.items)
        presence = Presence.ALL if leads else Presence.REGIONS
        if atlas is None or not question.is_on_show:
            presence = Presence.NONE
        level = navigator.chosen_place.level if question.active else navigator.top
        self._display.show(atlas, presence, level)
        self._zoom_to(navigator.listing if question.active else None)
        question.state_changed.emit()

    def _hold_level(self) -> None:
        self._show()
        self._display.hold_level()

    def _zoom_to(self, listing: Listing | None) -> None:
        parent, zooms = None if listing is None else listing.place.parent, not self._keeps_zoom
        self._keeps_zoom &= listing is None
        if parent != self._opened:
            self._opened = parent
            self._display.open(None if listing is None else listing.nodes, zooms=zooms)

    def _name_listed(self) -> None:
        if (listing := self._navigator.listing) is not None:
            named = listing.communities[:_NAMED_IN_THE_LIST].tolist()
            self._question.names.want("list", listing.place.level, named)
            if listing.summary is not None and listing.place.parent is None:
                self._display.show_overview(listing.summary)
