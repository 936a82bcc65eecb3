"""The actions of "Heatmap"."""

from dataclasses import replace
from functools import partial

from motiflens import write_balls
from motiflens.runtime import counted, pl
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.results.command_line import Command
from motiflens_app.features.heatmap.command_lines import (
    heatmap_command,
    seeds_command,
)
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.seeds import SuggestedSeeds
from motiflens_app.project.command_copier import CommandCopier
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class HeatmapActions(ActionSet):
    """Finding and keeping clusters, the exports, and the command lines."""

    def __init__(
        self,
        heatmap: Heatmap,
        seeds: SuggestedSeeds,
        kept: KeptClusters,
        exports: Exports,
        copier: CommandCopier,
    ) -> None:
        super().__init__(heatmap)
        self._heatmap, self._seeds, self._kept, self._exports = heatmap, seeds, kept, exports
        self._copier = copier
        has_balls, has_found = self._has_balls, self._has_found
        self.find_clusters = self.action(
            "Find C&lusters",
            seeds.find,
            icon="auto-fix",
            when=lambda: heatmap.active and seeds.can_find,
            short="Find clusters",
            tip="Run the top seeds of all five rules, as Around a node would",
        )
        self.keep_found = self.action(
            "Keep &All Found",
            self._keep_found,
            icon="pin-outline",
            when=has_found,
            short="Keep all",
        )
        export = partial(self.action, icon=EXPORT_ICON)
        self.export_balls = export(
            "&Heatmap Table…", self._export_balls, when=has_balls, short="Export table…"
        )
        self.export_found = export(
            "Clusters &Found…", self._export_found, when=has_found, short="Export…"
        )
        self.heat_command = self.command_line("&Heatmap", self._copy_heatmap_command, has_balls)
        self.seeds_command = self.command_line(
            "Suggested &Seeds",
            self._copy_seeds_command,
            lambda: seeds.suggested,
        )
        self.found_command = self.command_line(
            "Clusters &Found", self._copy_found_command, has_found
        )
        self.refresh_on(
            heatmap.active_changed,
            heatmap.balls_changed,
            heatmap.run_ended,
            heatmap.display_changed,
            seeds.suggestions_changed,
            seeds.survey_changed,
        )

    def _has_balls(self) -> bool:
        return self._heatmap.balls is not None and not self._heatmap.job.running

    def _has_found(self) -> bool:
        return self._seeds.found is not None and len(self._seeds.found.clusters) > 0

    def _keep_found(self) -> None:
        self._seeds.job.stop()
        if (found := self._seeds.found) is not None:
            named = ((it.origin, it.cluster) for it in found.clusters.results)
            self._kept.add(named, found.provenance)

    def _export_balls(self) -> None:
        if (balls := self._heatmap.balls) is not None:
            columns = len(matrix.order) if (matrix := self._heatmap.matrix) else 0
            rows = counted(columns * (balls.radius + 1), "row") if columns else "the table"
            write = partial(write_balls, balls, inequality=self._heatmap.inequality)
            self._exports.ask_table("Balls", rows, write)

    def _export_found(self) -> None:
        if (found := self._seeds.found) is not None:
            names = pl.Series([result.origin for result in found.clusters.results])
            self._exports.ask_clusters(
                "Clusters found", replace(found.clusters, names=names).by_name
            )

    def _copy_heatmap_command(self) -> None:
        if (balls := self._heatmap.balls) is not None:
            self._copier.copy(heatmap_command(balls, self._heatmap.inequality))

    def _copy_seeds_command(self) -> None:
        if (balls := self._heatmap.balls) is not None:
            seeds = self._seeds
            self._copier.copy(seeds_command(balls, seeds.rule, self._heatmap.radius, seeds.count))

    def _copy_found_command(self) -> None:
        if (found := self._seeds.found) is not None:
            self._copier.copy(Command(("seeds",)).then(found.command))
