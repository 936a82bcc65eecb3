"""Puts "Best split" together, and saves its state."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from motiflens.io import ProjectFile, expect, typed
from motiflens.peeling import peel_settings
from motiflens.runtime import Int32s
from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import LINE, Colouring, LegendEntry, legend_of
from motiflens_app.features.base import Feature, NodeMenuEntry, SharedModels
from motiflens_app.features.split.actions import SplitActions
from motiflens_app.features.split.colouring import PeelOrderColouring
from motiflens_app.features.split.contest import MotifContest
from motiflens_app.features.split.frames import Part, PeelRequest
from motiflens_app.features.split.model import BestSplit
from motiflens_app.features.split.panel import SplitPanel
from motiflens_app.project.json_values import command_from_json

if TYPE_CHECKING:
    from motiflens_app.features.split.page import SplitPage
    from motiflens_app.figures.plot import Plot


class SplitFeature(Feature):
    """The peel with its controls and its curve."""

    manual_page = "best-split"
    question: BestSplit

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        document, current, focus = shared.document, shared.current, shared.focus
        self.question = split = BestSplit(shared.questions, shared.jobs, document, current)
        shared.query.settings_changed.connect(split.follow_query)
        split.scrubbed.connect(lambda: focus.decide(False))  # the fading shows on the whole graph
        colouring = PeelOrderColouring(split, shared.appearance)
        self.contest = contest = MotifContest(
            shared.jobs, document, split, shared.query, shared.motifs
        )
        self.actions = actions = SplitActions(split, contest, current, shared.kept, shared.exports)
        self.panel = SplitPanel(
            split, colouring, document, current, shared.selection, actions.which_motif
        )
        self.panels = [self.panel]
        self.cluster_tools = [("Split again", [actions.split_inside, actions.split_rest])]
        self.cluster_menu = [actions.split_inside, actions.split_rest, actions.which_motif]
        self.table_exports = [actions.export_curves]

    @cached_property
    def page(self) -> SplitPage:  # type: ignore[override]
        from motiflens_app.features.split.page import SplitPage

        return SplitPage(self.question, self.contest, self.actions.export_curves)

    @property
    def plot(self) -> Plot:
        return self.page.plot

    def plot_legend(self) -> Colouring:
        split = self.question
        present = [] if split.peel is None else [(split.peel.title, theme.current().text)]
        earlier = [(one.peel.title, one.colour) for one in split.behind if one.overlaid]
        return legend_of(LegendEntry(*pair, symbol=LINE, size=2) for pair in (*present, *earlier))

    def node_menu(self, node: int) -> list[NodeMenuEntry]:
        return [NodeMenuEntry("&Peel Its Island", partial(self.peel_island, node), rank=1)]

    def peel_island(self, node: int) -> None:
        self.question.choose_island(node)
        self.question.ask()

    def save_state(self, node_sets: list[Int32s]) -> dict[str, Any]:
        request = self.question.request
        parts, part = list[Part](), request.part
        while part is not None:
            parts.insert(0, part)
            part = part.parent
        node_sets.extend(part.nodes for part in parts)
        return {
            "split": request.settings.arguments(),
            "split_around": request.around,
            "split_parts": [part.title for part in parts],
            "split_commands": [asdict(part.command) for part in parts],
        }

    def read_state(self, project: ProjectFile, node_sets: Iterator[Int32s]) -> Callable[[], None]:
        window, part = project.window, None
        titles = window["split_parts"]
        commands = window.get("split_commands", [None] * len(titles))
        sets = islice(node_sets, len(titles))
        for title, nodes, command in zip(titles, sets, commands, strict=True):
            part = Part(nodes, typed(title, str), part, command_from_json(command))
        around = window["split_around"]
        expect(around is None or typed(around, int) in range(project.view.node_count))
        request = PeelRequest(peel_settings(**window["split"]), around, part)
        return partial(self.question.set_request, request)


FEATURE = SplitFeature
