"""Puts "Compare groups" together, and saves its state."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from motiflens.graph import COLUMN
from motiflens.io import ProjectFile
from motiflens.runtime import Int32s
from motiflens.triads import GROUPINGS, triad_settings
from motiflens_app.document.drawing.colouring import Colouring, LegendEntry, legend_of
from motiflens_app.features.base import Feature, SharedModels
from motiflens_app.features.compare.actions import CompareActions
from motiflens_app.features.compare.model import Comparison, Grouping, GroupSource
from motiflens_app.features.compare.panel import ComparePanel

if TYPE_CHECKING:
    from motiflens_app.features.compare.page import ComparePage
    from motiflens_app.figures.plot import Plot


class CompareFeature(Feature):
    """The comparison with its controls, its chart and its table."""

    manual_page = "compare-groups"
    question: Comparison

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        document, current = shared.document, shared.current
        self.question = compare = Comparison(
            shared.questions, shared.jobs, document, current, shared.kept, shared.truth
        )
        self.actions = actions = CompareActions(compare, shared.exports, shared.command_copier)
        self.panel = ComparePanel(compare, document, current, shared.truth)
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

    def save_state(self, node_sets: list[Int32s]) -> dict[str, Any]:
        return {"compare": asdict(self.question.settings), "groups": _stored(self.question.by)}

    def read_state(self, project: ProjectFile, node_sets: Iterator[Int32s]) -> Callable[[], None]:
        groupings: list[Grouping] = [*GROUPINGS, GroupSource.KEPT]
        groupings += [] if project.communities is None else [GroupSource.FILE]
        groupings += [COLUMN + name for name in project.view.nodes.attributes]
        by = {_stored(one): one for one in groupings}[project.window["groups"]]
        return partial(self.question.restore, by, triad_settings(**project.window["compare"]))


def _stored(by: Grouping) -> str:
    return by if isinstance(by, str) else by.value


FEATURE = CompareFeature
