"""Puts "Map" together, and saves its state."""

from dataclasses import dataclass, replace

from motiflens import Map
from motiflens.runtime import whole_number
from motiflens_app.features.base import Feature, SharedModels
from motiflens_app.features.map.actions import MapActions
from motiflens_app.features.map.attributes import publish_levels
from motiflens_app.features.map.breadcrumb import Breadcrumb
from motiflens_app.features.map.mapper import Mapper
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.features.map.names import CommunityNames
from motiflens_app.features.map.navigator import Navigator
from motiflens_app.features.map.page import MapPage
from motiflens_app.features.map.panel import MapPanel
from motiflens_app.features.map.places import Place, is_in
from motiflens_app.features.map.presenter import MapPresenter
from motiflens_app.features.map.scheduler import MapScheduler
from motiflens_app.features.map.summary_view import SummaryView

_LARGEST_SEED = 2**31 - 1


@dataclass(frozen=True)
class MapState:
    """What a session holds of the map."""

    random_seed: int = 0
    is_backdrop: bool = False
    wants_summary: bool = False
    map: Map | None = None  # only a finished one
    is_laid_out: bool = False  # whether the saved positions keep its communities together
    place: Place | None = None  # None for the level that suits it best
    top: int = 0  # the level at which the whole graph is listed

    def __post_init__(self) -> None:
        whole_number("random seed", self.random_seed, 0)
        places = () if self.place is None else (self.place, Place(self.top))
        if self.map is not None and not all(is_in(self.map, it) for it in places):
            raise ValueError("the place is not in the map")


class MapFeature(Feature):
    """The map with its levels, its breadcrumb, its summary and its list."""

    manual_page = "map"
    State = MapState
    question: MapQuestion
    page: MapPage
    bar: Breadcrumb
    stage: SummaryView

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        jobs, document, current, labels = (
            shared.jobs,
            shared.document,
            shared.current,
            shared.labels,
        )
        self._document, self._mapper = document, Mapper(jobs, document)
        questions, look = shared.questions, shared.appearance
        self.question = question = MapQuestion(
            questions,
            document,
            current,
            shared.query,
            look,
            self._mapper,
            Navigator(jobs, document, current, shared.focus, labels, self._mapper, look.map),
            CommunityNames(jobs, self._mapper, labels, shared.sets),
        )
        MapScheduler(
            question, jobs, shared.warm_up, document, current, shared.query, questions, look
        )
        self._presenter = MapPresenter(question, document, current, shared.kept, questions, look)
        self._appearance = look
        publish_levels(jobs, document, shared.columns, question)
        self.actions = actions = MapActions(
            question, labels, shared.sets, shared.exports, shared.command_copier
        )
        self.panels = [MapPanel(question, document)]
        self.page = MapPage(question, current, shared.selection, labels, actions)
        self.bar, self.stage = (
            Breadcrumb(question, actions, labels),
            SummaryView(question, document, current),
        )
        self.cluster_menu = [actions.go_back, actions.go_forward, actions.summary]
        self.table_exports = [actions.export_map, actions.export_communities]
        self.command_lines = [actions.map_command]

    @property
    def state(self) -> MapState:
        question, mapper, layout = self.question, self._mapper, self._document.layout
        found = mapper.map if mapper.is_whole else mapper.whole
        wishes = MapState(question.random_seed, question.is_backdrop, question.wants_summary)
        if found is None:
            return wishes
        is_laid_out = bool(layout.automatic or layout.by_hand) and not layout.ignores_levels
        place, top = question.navigator.place, question.navigator.top
        return replace(wishes, map=found, is_laid_out=is_laid_out, place=place, top=top)

    def restore(self, state: MapState) -> None:
        question, layout = self.question, self._document.layout
        question.use_random_seed(min(state.random_seed, _LARGEST_SEED))
        question.use_as_backdrop(state.is_backdrop)
        question.use_summary(state.wants_summary)
        if state.map is not None:
            has_positions = bool(layout.automatic or layout.by_hand)
            self._mapper.restore(state.map, is_laid_out=state.is_laid_out and has_positions)
        if state.place is not None and self._mapper.whole is not None:
            question.navigator.restore(state.place, state.top)
            self._presenter.keep_zoom(self._appearance.viewpoint is not None)


FEATURE = MapFeature
