"""Dialogs that ask for files to read or to write."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from motiflens_app.document.preferences import Preferences

_CSV = {"CSV (*.csv)": ",", "CSV with semicolons and decimal commas (*.csv)": ";"}


class FileDialogs:
    """Opens file dialogs in the folder that was used last. They do not block, so jobs go on."""

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        self._parent, self._preferences = parent, preferences

    @property
    def csv_filters(self) -> list[str]:
        """The name filters of the two kinds of CSV, with the one that was used last in front."""
        return sorted(_CSV, key=lambda kind: _CSV[kind] != self._preferences.csv_separator)

    def ask_existing(
        self,
        title: str,
        filters: list[str],
        chosen: Callable[[list[Path]], None],
        *,
        several: bool = False,
        hide_patterns: bool = False,
    ) -> None:
        dialog, modes = self._dialog(title, filters, chosen), QFileDialog.FileMode
        dialog.setOption(QFileDialog.Option.HideNameFilterDetails, hide_patterns)
        dialog.setFileMode(modes.ExistingFiles if several else modes.ExistingFile)
        dialog.open()

    def ask_target(
        self, title: str, name: str, filters: list[str], write: Callable[[Path], None]
    ) -> None:
        """Ask where to write. A name with no suffix gets that of the chosen filter."""
        preferences = self._preferences

        def accept(paths: list[Path]) -> None:
            chosen = dialog.selectedNameFilter()
            preferences.csv_separator = _CSV.get(chosen, preferences.csv_separator)
            write(paths[0])

        dialog = self._dialog(title, filters, accept)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(_suffix(kind)))
        dialog.setDefaultSuffix(_suffix(filters[0]))
        dialog.selectFile(re.sub(r"[^\w -]+", "_", name)[:80] + _suffix(filters[0]))
        dialog.open()

    def _dialog(
        self, title: str, filters: list[str], chosen: Callable[[list[Path]], None]
    ) -> QFileDialog:
        preferences = self._preferences
        dialog = QFileDialog(self._parent, title, preferences.get("folder", ""), ";;".join(filters))
        dialog.resize(dialog.size().expandedTo(self._parent.size() * 0.6))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def accept() -> None:
            paths = list(map(Path, dialog.selectedFiles()))
            preferences.put("folder", str(paths[0].parent))
            chosen(paths)

        dialog.accepted.connect(accept)
        return dialog


def _suffix(name_filter: str) -> str:
    return name_filter.rpartition("*")[2].rstrip(")")
