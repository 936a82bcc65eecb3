"""Puts "Map" together, and saves its state."""

from collections.abc import Callable, Iterator
from typing import Any

from motiflens import Map
from motiflens.io import ProjectFile
from motiflens.runtime import Int32s, whole_number
from motiflens_app.features.base import Feature, SharedModels
from motiflens_app.features.map.actions import MapActions
from motiflens_app.features.map.breadcrumb import Breadcrumb
from motiflens_app.features.map.mapper import Mapper
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.features.map.names import CommunityNames
from motiflens_app.features.map.navigator import Navigator
from motiflens_app.features.map.page import MapPage
from motiflens_app.features.map.panel import MapPanel
from motiflens_app.features.map.summary_view import SummaryView

_FLAGS = "is_backdrop", "summary", "is_layout_ours", "is_laid_out_by_it"


class MapFeature(Feature):
    """The map with its levels, its breadcrumb, its summary and its list."""

    manual_page = "map"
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
        self.question = question = MapQuestion(
            shared.questions,
            jobs,
            shared.warm_up,
            document,
            current,
            shared.query,
            shared.kept,
            shared.appearance,
            self._mapper,
            Navigator(jobs, document, current, shared.focus, labels, self._mapper),
            CommunityNames(jobs, self._mapper, labels, shared.sets),
        )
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
    def saved_map(self) -> Map | None:
        return self._mapper.map if self._mapper.is_whole else None

    def save_state(self, node_sets: list[Int32s]) -> dict[str, Any]:
        question, document = self.question, self._document
        is_by_it = self._mapper.is_whole and not question.needs_layout
        flags = question.is_backdrop, question.wants_summary, document.is_layout_ours, is_by_it
        return {
            "map": {"random_seed": question.random_seed, **dict(zip(_FLAGS, flags, strict=True))}
        }

    def read_state(self, project: ProjectFile, node_sets: Iterator[Int32s]) -> Callable[[], None]:
        stored, question, document = project.window.get("map", {}), self.question, self._document
        random_seed = whole_number("random seed", stored.get("random_seed", 0), 0)
        is_backdrop, summary, is_ours, is_by_it = (bool(stored.get(key)) for key in _FLAGS)

        def restore() -> None:
            question.random_seed = min(random_seed, 2**31 - 1)
            question.is_backdrop, question.wants_summary = is_backdrop, summary
            document.is_layout_ours |= is_ours
            if project.map is not None:
                self._mapper.restore(
                    project.map, is_laid_out=is_by_it and project.layout is not None
                )

        return restore


FEATURE = MapFeature
