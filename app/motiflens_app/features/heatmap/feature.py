"""Puts "Heatmap" together, and saves its state."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from motiflens.graph import COLUMN
from motiflens.hyperball import (
    INEQUALITIES,
    MEASURES,
    RULES,
    BallSettings,
    suggested_node,
)
from motiflens.runtime import one_of, whole_number
from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import Colouring, LegendEntry, legend_of
from motiflens_app.features.base import Feature, NodeMenuEntry, SharedModels
from motiflens_app.features.heatmap.actions import HeatmapActions
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.panel import HeatmapPanel
from motiflens_app.features.heatmap.seeds import Found, SuggestedSeeds
from motiflens_app.features.heatmap.seeds_panel import SeedsPanel
from motiflens_app.features.heatmap.shading import NodeOrder

if TYPE_CHECKING:
    from motiflens_app.features.heatmap.page import HeatmapPage
    from motiflens_app.figures.plot import Plot


_MOST_SEEDS = 10_000


@dataclass(frozen=True)
class HeatmapState:
    """What a session holds of the heatmap. The balls themselves are measured again."""

    settings: BallSettings
    measure: str
    radius: int
    sorting: str  # the value of a NodeOrder, or COLUMN followed by a column's name
    inequality: str
    rule: str
    seed_count: int
    found: Found | None = None

    def __post_init__(self) -> None:
        one_of("measure", self.measure, MEASURES)
        one_of("inequality", self.inequality, tuple(INEQUALITIES))
        one_of("rule", self.rule, tuple(RULES))
        whole_number("radius", self.radius, 0)
        whole_number("number of seeds", self.seed_count, 1)
        if not self.sorting.startswith(COLUMN):
            NodeOrder(self.sorting)


class HeatmapFeature(Feature):
    """The heatmap, the seeds that it suggests, and the clusters found from them."""

    manual_page = "heatmap"
    State = HeatmapState
    question: Heatmap

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        document, current, selection = shared.document, shared.current, shared.selection
        self._shared, self._questions = shared, shared.questions
        self.question = heatmap = Heatmap(
            shared.questions, shared.jobs, document, shared.columns, current
        )
        self.seeds = seeds = SuggestedSeeds(shared.jobs, document, shared.query, heatmap)
        self.actions = actions = HeatmapActions(
            heatmap, seeds, shared.kept, shared.exports, shared.command_copier
        )
        self.panel = HeatmapPanel(heatmap, document)
        self.panel.legend.nodes_chosen.connect(selection.select)
        self.seeds_panel = SeedsPanel(
            seeds, document, selection, shared.query, actions.find_clusters
        )
        self.panels = [self.panel, self.seeds_panel]
        self.cluster_menu = [actions.find_clusters, actions.keep_found]
        self.cluster_exports, self.table_exports = [actions.export_found], [actions.export_balls]
        self.command_lines = [actions.heat_command, actions.seeds_command, actions.found_command]
        seeds.suggestions_changed.connect(self._pin_seeds)

    @cached_property
    def page(self) -> HeatmapPage:  # type: ignore[override]
        from motiflens_app.features.heatmap.matrix_plot import MatrixPlot
        from motiflens_app.features.heatmap.page import HeatmapPage
        from motiflens_app.features.heatmap.survey_page import SurveyPage

        document, current = self._shared.document, self._shared.current
        matrix = MatrixPlot(self.question, document, current, self._shared.selection)
        survey = SurveyPage(self.seeds, document, current)
        page = HeatmapPage(
            self.question, document, self._shared.columns, matrix, survey, self.actions
        )
        self.seeds.survey_started.connect(page.show_survey)
        return page

    @property
    def plot(self) -> Plot:
        return self.page.plot

    def plot_legend(self) -> Colouring:
        from motiflens_app.features.heatmap.survey_page import RULE_COLOURS, RULE_SYMBOLS

        if self.plot is not self.page.matrix:
            return legend_of(
                LegendEntry(RULES[rule], colour, symbol=RULE_SYMBOLS[rule])
                for rule, colour in RULE_COLOURS.items()
            )
        if (colouring := self.question.colouring) is None:
            return legend_of([])
        scale = colouring.scale and replace(
            colouring.scale, low="row's lowest", high="highest", logarithmic=False
        )
        unknown, title = LegendEntry("no value", theme.current().unknown), self.question.measure
        return replace(
            colouring, entries=(unknown,), entry_of=None, scale=scale, title=title.capitalize()
        )

    def node_menu(self, node: int) -> list[NodeMenuEntry]:
        return [NodeMenuEntry("Show Its &Ball", partial(self._show_ball, node))]

    @property
    def state(self) -> HeatmapState:
        heatmap, seeds, by = self.question, self.seeds, self.question.sorting
        return HeatmapState(
            heatmap.settings,
            heatmap.measure,
            heatmap.radius,
            by.value if isinstance(by, NodeOrder) else COLUMN + by,
            heatmap.inequality,
            seeds.rule,
            seeds.count,
            seeds.found,
        )

    def restore(self, state: HeatmapState) -> None:
        by = state.sorting
        sorting = by.removeprefix(COLUMN) if by.startswith(COLUMN) else NodeOrder(by)
        self.question.restore(state.settings, state.inequality)
        self.question.show(measure=state.measure, radius=state.radius, sorting=sorting)
        self.seeds.configure(state.rule, min(state.seed_count, _MOST_SEEDS))
        self.seeds.restore(state.found)

    def _pin_seeds(self) -> None:
        self.question.set_pins(suggested_node(seed) for seed in self.seeds.suggested or ())

    def _show_ball(self, node: int) -> None:
        self.question.ask()
        self._questions.pick(node)


FEATURE = HeatmapFeature
