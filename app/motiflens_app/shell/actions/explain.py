"""The actions on what a cluster is: its sets, its terms, and changing its members by hand."""

from pathlib import Path

import numpy as np

from motiflens import write_terms
from motiflens.explain import explaining
from motiflens.runtime import counted, finish
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.hand_edits import ClusterEditor
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.selection.selection import Selection
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class ExplainActions(ActionSet):
    """Adding and dropping the selected nodes, removing the sets, and exporting the terms."""

    def __init__(
        self,
        current: CurrentCluster,
        kept: KeptClusters,
        selection: Selection,
        editor: ClusterEditor,
        sets: SetFiles,
        exports: Exports,
    ) -> None:
        super().__init__(current)
        self._current, self._kept, self._selection = current, kept, selection
        self._sets, self._exports = sets, exports
        self.add_selection = self.action(
            "Add Selected to the Cl&uster",
            lambda: editor.add(selection.selected),
            "Ctrl+]",
            "plus",
            when=lambda: self._selected_members() not in (None, len(selection.selected)),
            short="Add",
            tip="Add the selected nodes to the cluster",
        )
        self.drop_selection = self.action(
            "Drop Selected fr&om the Cluster",
            lambda: editor.drop(selection.selected),
            "Ctrl+[",
            "minus",
            when=self._selected_members,
            short="Drop",
            tip="Drop the selected members from the cluster",
        )
        self.remove_sets = self.action("Remove the Se&ts", sets.remove_all, when=lambda: sets.files)
        self.export_terms = self.action(
            "What &Stands Out…",
            self._export_terms,
            icon=EXPORT_ICON,
            when=lambda: current.cluster is not None or kept.items,
            tip="Export what stands out, in this cluster and in the kept ones",
        )
        self.refresh_on(
            current.cluster_changed, kept.edited, selection.selection_changed, sets.changed
        )

    def _selected_members(self) -> int | None:
        """How many of the selected nodes are members; None without a cluster or a selection."""
        if self._current.cluster is None or len(selected := self._selection.selected) == 0:
            return None
        return int(np.isin(self._current.members, selected, kind="table").sum())

    def _export_terms(self) -> None:
        clusters, sets = self._kept.with_current, self._sets.files

        def write(path: Path, /, *, separator: str) -> None:
            named = {name: finish(explaining(one, sets)) for name, one in clusters.items()}
            write_terms(named, path, separator=separator)

        what = f"what stands out in {counted(len(clusters), 'cluster')}"
        self._exports.ask_table("What stands out", what, write)
