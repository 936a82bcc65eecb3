"""The actions of "Map"."""

from functools import partial

from motiflens import write_map
from motiflens.io import write_communities
from motiflens.mapping import settings_of
from motiflens.results import is_reproducible, mapped_view
from motiflens.runtime import counted
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.results.command_line import command_on
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.project.command_copier import CommandCopier
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class MapActions(ActionSet):
    """Going back and forward, the summary, the exports and the command line."""

    def __init__(
        self,
        question: MapQuestion,
        labels: NodeLabels,
        sets: SetFiles,
        exports: Exports,
        copier: CommandCopier,
    ) -> None:
        super().__init__(question)
        self._mapper, self._labels, self._sets = question.mapper, labels, sets
        self._exports, self._copier, navigator = exports, copier, question.navigator
        self.go_back, self.go_forward = (
            self.action(
                text,
                partial(navigator.step, step),
                f"Alt+{side.capitalize()}",
                f"arrow-{side}",
                when=lambda step=step: question.active and navigator.can_step(step),  # type: ignore[misc]
            )
            for text, step, side in (
                ("Back in the Ma&p", -1, "left"),
                ("&Forward in the Map", 1, "right"),
            )
        )
        self.summary = self.toggle(
            "Summar&y",
            question.use_summary,
            lambda: question.shows_summary,
            "Ctrl+Shift+M",
            "chart-bubble",
            when=lambda: question.active and question.has_drawing,
        )
        self.summary.setToolTip("Draw one disc for each community, and one line for each pair")
        export = partial(self.action, icon=EXPORT_ICON, when=self._has_map)
        self.export_map = export(
            "Every &Node's Community…",
            self._export_nodes,
            short="Nodes…",
            tip="Export every node's community at each level",
        )
        self.export_communities = export(
            "Co&mmunities…",
            self._export_communities,
            short="List…",
            tip="Export all levels' communities with their scores",
        )
        self.map_command = self.command_line("&Map", self._copy_command, self._has_map)
        self.refresh_on(question.state_changed, navigator.moved)

    def _has_map(self) -> bool:
        return self._mapper.map is not None

    def _export_nodes(self) -> None:
        if (found := self._mapper.map) is not None:
            what = f"the communities of {counted(mapped_view(found).present_count, 'node')}"
            self._exports.ask_table("Map", what, partial(write_map, found))

    def _export_communities(self) -> None:
        if (found := self._mapper.map) is not None:
            write = partial(write_communities, found, self._sets.files, self._labels.texts)
            self._exports.ask_table("Communities", f"{sum(found.levels):,} communities", write)

    def _copy_command(self) -> None:
        if (found := self._mapper.map) is not None:
            start = command_on(mapped_view(found), "map", is_exact=is_reproducible(found))
            self._copier.copy(start.plus(**settings_of(found).arguments()))
