"""Asking where to save a project, and whether to save before work would be lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from motiflens.io import SUFFIX
from motiflens.runtime import counted, quoted
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.project.file_dialogs import FileDialogs
from motiflens_app.project.saving import Saving

_Button = QMessageBox.StandardButton


class SavePrompts:
    """The dialogs around saving. Each takes the step that is to follow, since none blocks."""

    def __init__(
        self, parent: QWidget | None, dialogs: FileDialogs, saving: Saving, kept: KeptClusters
    ) -> None:
        self._parent, self._dialogs, self._saving, self._kept = parent, dialogs, saving, kept
        self._question: QMessageBox | None = None
        self._warning: QMessageBox | None = None

    def save(self, then: Callable[[], None] = lambda: None) -> None:
        if (path := self._saving.path) is None:
            self.save_as(then)
        elif self._saving.was_changed_elsewhere:
            self._ask_to_overwrite(path, then)
        else:
            self._saving.save(path, then)

    def _ask_to_overwrite(self, path: Path, then: Callable[[], None]) -> None:
        box = QMessageBox(
            QMessageBox.Icon.Warning, "Changed Elsewhere", "", _Button.Cancel, self._parent
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{quoted(path.name)} was changed since this window opened or saved it.")
        box.setInformativeText(
            "Another window may have saved work there, which overwriting would lose."
        )
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        elsewhere = box.addButton("Save &As…", QMessageBox.ButtonRole.AcceptRole)
        overwrite = box.addButton("&Overwrite", QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(elsewhere)
        elsewhere.clicked.connect(lambda: self.save_as(then))
        overwrite.clicked.connect(lambda: self._saving.save(path, then))
        self._warning = box
        box.open()

    def save_as(self, then: Callable[[], None] = lambda: None) -> None:
        save, filters = partial(self._saving.save, then=then), [f"MotifLens project (*{SUFFIX})"]
        self._dialogs.ask_target("Save Project", self._saving.graph_name, filters, save)

    def confirm(self, doing: str, go_on: Callable[[], None]) -> None:
        """Call `go_on` at once if nothing is unsaved, and otherwise after Save or Discard."""
        if self._question is not None:
            self._question.reject()
        if not self._saving.is_unsaved:
            go_on()
            return
        count = len(self._kept.items)
        kept = "kept cluster" if count == 1 else counted(count, "kept cluster")
        what = f"your {kept}" if count and self._saving.path is None else "your changes"
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        box = QMessageBox(QMessageBox.Icon.Warning, "Unsaved Work", "", buttons, self._parent)
        box.setText(f"Save {what} before {doing}?")
        box.setInformativeText(
            "A project holds the graph, its layout, your filters and your clusters."
        )
        box.setDefaultButton(_Button.Save)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def answer(button: int) -> None:
            self._question = None
            if button == _Button.Save:
                self.save(lambda: self.confirm(doing, go_on))  # more may be kept meanwhile
            elif button == _Button.Discard:
                go_on()

        box.finished.connect(answer)
        self._question = box
        box.open()
