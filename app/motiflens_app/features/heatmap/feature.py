"""Puts "Heatmap" together, and saves its state."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from motiflens import Graph, Suggestion
from motiflens.hyperball import INEQUALITIES, MEASURES, RULES, ball_settings, suggested_node
from motiflens.io import ProjectFile, expect
from motiflens.runtime import Int32s, one_of, whole_number
from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import Colouring, LegendEntry, legend_of
from motiflens_app.features.base import Feature, NodeMenuEntry, SharedModels
from motiflens_app.features.heatmap.actions import HeatmapActions
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.panel import HeatmapPanel
from motiflens_app.features.heatmap.seeds import SuggestedSeeds
from motiflens_app.features.heatmap.seeds_panel import SeedsPanel
from motiflens_app.features.heatmap.shading import NodeOrder
from motiflens_app.project.json_values import choice_from_json, choice_to_json

if TYPE_CHECKING:
    from motiflens_app.features.heatmap.page import HeatmapPage
    from motiflens_app.figures.plot import Plot


_NODE_ORDERS = {order.value: order for order in NodeOrder}
_MOST_SEEDS = 10_000


class HeatmapFeature(Feature):
    """The heatmap, the seeds that it suggests, and the clusters found from them."""

    manual_page = "heatmap"
    question: Heatmap

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        document, current, selection = shared.document, shared.current, shared.selection
        self._shared, self._questions = shared, shared.questions
        self.question = heatmap = Heatmap(shared.questions, shared.jobs, document, current)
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
        page = HeatmapPage(self.question, document, matrix, survey, self.actions)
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

    def save_state(self, node_sets: list[Int32s]) -> dict[str, Any]:
        heatmap = self.question
        view = {
            "measure": heatmap.measure,
            "radius": heatmap.radius,
            "sorting": choice_to_json(heatmap.sorting, _NODE_ORDERS),
            "inequality": heatmap.inequality,
            "rule": self.seeds.rule,
            "seeds": self.seeds.count,
        }
        return {"heat": asdict(heatmap.settings), "heat_view": view}

    def read_state(self, project: ProjectFile, node_sets: Iterator[Int32s]) -> Callable[[], None]:
        chosen, view = ball_settings(**project.window["heat"]), project.window["heat_view"]
        expect({chosen.weight, chosen.time} <= {None, *Graph(project.view).edge_columns})
        measure = one_of("measure", view["measure"], MEASURES)
        radius = whole_number("radius", view["radius"], 0)
        sorting = (
            choice_from_json(view["sorting"], _NODE_ORDERS, Graph(project.view)) or NodeOrder.HEAT
        )
        inequality = one_of("inequality", view["inequality"], tuple(INEQUALITIES))
        rule = one_of("rule", view["rule"], tuple(RULES))
        count = min(whole_number("number of seeds", view["seeds"], 1), _MOST_SEEDS)

        def restore() -> None:
            self.question.restore(chosen, inequality)
            self.question.show(measure=measure, radius=radius, sorting=sorting)
            self.seeds.configure(rule, count)

        return restore

    def _pin_seeds(self, suggested: list[Suggestion] | None) -> None:
        self.question.set_pins(suggested_node(seed) for seed in suggested or ())

    def _show_ball(self, node: int) -> None:
        self.question.ask()
        self._questions.pick(node)


FEATURE = HeatmapFeature
