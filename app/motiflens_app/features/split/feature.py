"""Puts "Best split" together, and saves its state."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING

from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import LINE, Colouring, LegendEntry, legend_of
from motiflens_app.features.base import Feature, NodeMenuEntry, SharedModels
from motiflens_app.features.split.actions import SplitActions
from motiflens_app.features.split.contest import MotifContest
from motiflens_app.features.split.model import BestSplit, SplitState
from motiflens_app.features.split.panel import SplitPanel

if TYPE_CHECKING:
    from motiflens_app.features.split.page import SplitPage
    from motiflens_app.figures.plot import Plot


class SplitFeature(Feature):
    """The peel with its controls and its curve."""

    manual_page = "best-split"
    State = SplitState
    question: BestSplit

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        document, current, focus = shared.document, shared.current, shared.focus
        self.question = split = BestSplit(
            shared.questions, shared.jobs, document, shared.columns, shared.styling, current
        )
        shared.query.settings_changed.connect(split.use_motif_of)
        split.scrubbed.connect(lambda: focus.decide(False))  # the fading shows on the whole graph
        self.contest = contest = MotifContest(
            shared.jobs, document, split, shared.query, shared.motifs
        )
        self.actions = actions = SplitActions(split, contest, current, shared.kept, shared.exports)
        self.panel = SplitPanel(
            split, shared.styling, document, current, shared.selection, actions.which_motif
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

    @property
    def state(self) -> SplitState:
        return self.question.state

    def restore(self, state: SplitState) -> None:
        self.question.restore(state)


FEATURE = SplitFeature
