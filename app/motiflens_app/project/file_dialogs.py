"""Dialogs that ask for files to read or to write."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox, QWidget

from motiflens_app.document.preferences import Preferences

_CSV = {"CSV (*.csv)": ",", "CSV with semicolons and decimal commas (*.csv)": ";"}
_FIGURE_SUFFIXES = {".pdf", ".svg", ".png"}  # a figure is written as whichever its name ends in
_Button = QMessageBox.StandardButton


class FileDialogs:
    """Opens file dialogs in the folder that was used last. They do not block, so jobs go on."""

    def __init__(self, parent: QWidget | None, preferences: Preferences) -> None:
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
        """Ask where to write. A name that ends in no filter's suffix gets the chosen filter's."""
        suggested = re.sub(r"[^\w -]+", "_", name)[:80] + _suffix(filters[0])
        self._ask_target(title, suggested, filters, filters[0], write)

    def _ask_target(
        self, title: str, name: str, filters: list[str], kind: str, write: Callable[[Path], None]
    ) -> None:
        """Qt adds a suffix only to a name without a dot, so other names are completed here."""
        preferences = self._preferences

        def accept(paths: list[Path]) -> None:
            chosen = dialog.selectedNameFilter() or kind
            preferences.csv_separator = _CSV.get(chosen, preferences.csv_separator)
            path = paths[0].with_name(_completed(paths[0].name, chosen, filters))
            if path != paths[0] and os.path.lexists(path):
                ask_again = partial(self._ask_target, title, paths[0].name, filters, chosen, write)
                self._confirm_replacing(title, path, partial(write, path), ask_again)
            else:
                write(path)

        dialog = self._dialog(title, filters, accept)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.selectNameFilter(kind)
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_suffix(chosen)))
        dialog.setDefaultSuffix(_suffix(kind))
        dialog.selectFile(name)
        dialog.open()
        _keep_typed_name(dialog, filters)

    def _confirm_replacing(
        self, title: str, path: Path, replace: Callable[[], None], decline: Callable[[], None]
    ) -> None:
        box = QMessageBox(
            QMessageBox.Icon.Warning, title, "", _Button.Yes | _Button.No, self._parent
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{path.name} already exists.\nDo you want to replace it?")
        box.setDefaultButton(_Button.No)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.finished.connect(lambda button: replace() if button == _Button.Yes else decline())
        box.open()

    def _dialog(
        self, title: str, filters: list[str], chosen: Callable[[list[Path]], None]
    ) -> QFileDialog:
        preferences = self._preferences
        dialog = QFileDialog(self._parent, title, preferences.get("folder", ""), ";;".join(filters))
        if self._parent is not None:
            dialog.resize(dialog.size().expandedTo(self._parent.size() * 0.6))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def accept() -> None:
            paths = list(map(Path, dialog.selectedFiles()))
            preferences.put("folder", str(paths[0].parent))
            chosen(paths)

        dialog.accepted.connect(accept)
        return dialog


def _completed(name: str, chosen: str, filters: list[str]) -> str:
    """Add the chosen filter's suffix to a file name, unless it ends in one that can be written."""
    suffixes = set(map(_suffix, filters))
    if suffixes & _FIGURE_SUFFIXES:
        suffixes |= _FIGURE_SUFFIXES
    if Path(name).suffix.lower() in suffixes:
        return name
    return name.removesuffix(".") + _suffix(chosen)


def _keep_typed_name(dialog: QFileDialog, filters: list[str]) -> None:
    """Stop Qt's own dialog from cutting a typed name at its last dot when the filter changes."""
    field = dialog.findChild(QLineEdit, "fileNameEdit")
    if field is None:  # the dialog is the system's
        return
    names = ["", field.text()]

    def restore(chosen: str) -> None:
        before, now = names[-2:]
        whole = _completed(before, chosen, filters)
        if whole != before and now == before.rpartition(".")[0] + _suffix(chosen):
            field.setText(whole)

    field.textChanged.connect(names.append)
    dialog.filterSelected.connect(restore)


def _suffix(name_filter: str) -> str:
    return name_filter.rpartition("*")[2].rstrip(")")
