"""The actions of "Best split"."""

from functools import partial

from motiflens import write_curves
from motiflens.runtime import counted
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.features.split.contest import MotifContest
from motiflens_app.features.split.model import BestSplit
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class SplitActions(ActionSet):
    """Splitting the current cluster or its complement again, ranking motifs, and exporting."""

    def __init__(
        self,
        split: BestSplit,
        contest: MotifContest,
        current: CurrentCluster,
        kept: KeptClusters,
        exports: Exports,
    ) -> None:
        super().__init__(split)
        self._split, self._kept, self._exports = split, kept, exports
        self.split_inside = self.action(
            "Split Again &Inside",
            partial(split.split_again, inside=True),
            when=lambda: current.cluster is not None,
            short="Inside",
            tip="Peel this cluster as if the graph had no other nodes",
        )
        self.split_rest = self.action(
            "Split the &Rest",
            self._split_rest,
            when=lambda: current.cluster is not None,
            short="The rest",
            tip="Keep this cluster, and peel what is left without it",
        )
        self.which_motif = self.action(
            "Which Motif &Divides Best?",
            contest.run,
            when=lambda: not contest.job.running,
            short="Which motif?",
            tip="Peel by every motif that occurs, and rank them against shuffled graphs",
        )
        self.export_curves = self.action(
            "Peeling C&urves…",
            self._export_curves,
            icon=EXPORT_ICON,
            when=lambda: split.curves,
            short="Export curves…",
        )
        self.refresh_on(
            current.cluster_changed,
            split.peel_changed,
            split.run_ended,
            split.earlier_changed,
            contest.changed,
        )

    def _split_rest(self) -> None:
        """Keep the cluster first, so that repeating this takes the graph apart."""
        self._kept.keep_current()
        self._split.split_again(inside=False)

    def _export_curves(self) -> None:
        curves = self._split.curves
        what = counted(len(curves), "curve")
        self._exports.ask_table("Peeling curves", what, partial(write_curves, curves))
