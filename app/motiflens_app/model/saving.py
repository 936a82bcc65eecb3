"""The project's file, and whether there are clusters that it lacks."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens.io.project._project import Project, write_project
from motiflens_app.model.document import Document
from motiflens_app.model.kept import Kept, KeptClusters
from motiflens_app.model.outbox import Outbox


class Saving(QObject):
    """Only kept clusters count as unsaved work: all else is a click away."""

    changed = Signal()
    saved = Signal(str)

    def __init__(
        self,
        outbox: Outbox,
        document: Document,
        kept: KeptClusters,
        snapshot: Callable[[], Project | None],
    ) -> None:
        super().__init__(document)
        self._outbox, self._document, self._kept, self._snapshot = outbox, document, kept, snapshot
        self.path: Path | None = None
        self._on_disk: tuple[Kept, ...] = ()
        kept.changed.connect(self.changed)

    @property
    def is_unsaved(self) -> bool:
        return self._kept.items != self._on_disk

    def begin(self, path: Path | None, on_disk: tuple[Kept, ...]) -> None:
        self.path, self._on_disk = path, on_disk
        self.changed.emit()

    def save(self, path: Path, then: Callable[[], None] = lambda: None) -> None:
        """`then` follows only a save that succeeds."""
        if (project := self._snapshot()) is None:
            return
        items, opened = self._kept.items, self._document.opened

        def done() -> None:
            if self._document.opened is opened:
                self.begin(path, items)
            self.saved.emit(f"Saved {path}.")
            then()

        self._outbox.send(lambda: write_project(project, path), done, "Saving")
