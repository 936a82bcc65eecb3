"""Puts "Compare groups" together, and saves its state."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from motiflens_app.document.drawing.colouring import Colouring, LegendEntry, legend_of
from motiflens_app.features.base import Feature, SharedModels
from motiflens_app.features.compare.actions import CompareActions
from motiflens_app.features.compare.model import CompareState, Comparison
from motiflens_app.features.compare.panel import ComparePanel

if TYPE_CHECKING:
    from motiflens_app.features.compare.page import ComparePage
    from motiflens_app.figures.plot import Plot


class CompareFeature(Feature):
    """The comparison with its controls, its chart and its table."""

    manual_page = "compare-groups"
    State = CompareState
    question: Comparison

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        document, current = shared.document, shared.current
        self.question = compare = Comparison(
            shared.questions,
            shared.jobs,
            document,
            shared.columns,
            current,
            shared.kept,
            shared.truth,
        )
        self.actions = actions = CompareActions(compare, shared.exports, shared.command_copier)
        self.panel = ComparePanel(compare, document, shared.columns, current, shared.truth)
        self.panels, self._document, self._current = [self.panel], document, current
        self.table_exports, self.command_lines = [actions.export_groups], [actions.groups_command]

    @cached_property
    def page(self) -> ComparePage:  # type: ignore[override]
        from motiflens_app.features.compare.page import ComparePage

        return ComparePage(self.question, self._document, self._current, self.actions)

    @property
    def plot(self) -> Plot:
        return self.page.chart

    def plot_legend(self) -> Colouring:
        from motiflens_app.features.compare.plot import COLOURS, SYMBOLS

        return legend_of(
            LegendEntry(f"Mean {name}", colour, symbol=SYMBOLS[name])
            for name, colour in COLOURS.items()
        )

    @property
    def state(self) -> CompareState:
        return self.question.state

    def restore(self, state: CompareState) -> None:
        self.question.restore(state)


FEATURE = CompareFeature
