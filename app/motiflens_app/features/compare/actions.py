"""The actions of "Compare groups"."""

from functools import partial

from motiflens import write_triads
from motiflens.runtime import counted
from motiflens_app.features.compare.command_lines import comparison_command
from motiflens_app.features.compare.model import Comparison
from motiflens_app.project.command_copier import CommandCopier
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class CompareActions(ActionSet):
    """Exporting the comparison, and copying its command line."""

    def __init__(self, compare: Comparison, exports: Exports, copier: CommandCopier) -> None:
        super().__init__(compare)
        self._compare, self._exports = compare, exports
        self.export_groups = self.action(
            "&Groups…", self._export, icon=EXPORT_ICON, when=self._has_groups, short="Export…"
        )
        self.groups_command = self.command_line(
            "&Groups", lambda: copier.copy(comparison_command(compare)), self._has_groups
        )
        self.refresh_on(compare.triads_changed)

    def _has_groups(self) -> bool:
        return self._compare.triads is not None

    def _export(self) -> None:
        if (triads := self._compare.triads) is not None:
            what = counted(len(triads.sizes), "group")
            self._exports.ask_table("Groups", what, partial(write_triads, triads))
