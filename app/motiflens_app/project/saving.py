"""The project's file, and whether there is work that it lacks."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.io.project._project import Project, write_project
from motiflens_app.document.document import Document
from motiflens_app.document.kept import Kept, KeptClusters
from motiflens_app.document.source import Source
from motiflens_app.jobs.write_queue import Outbox


class Edits(NamedTuple):
    """What counts as unsaved work. All else is a click away."""

    kept: tuple[Kept, ...] = ()
    moves: int = 0


class Saving(QObject):
    changed = Signal()
    saved = Signal(str)
    written = Signal(Source)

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
        self.has_graph = False  # whether the file holds the graph with all its node tables
        self._on_disk = Edits()
        kept.changed.connect(self.changed)
        document.moved.connect(self.changed)

    @property
    def edits(self) -> Edits:
        return Edits(self._kept.items, self._document.moves)

    @property
    def is_unsaved(self) -> bool:
        return self.edits != self._on_disk

    def begin(self, path: Path | None, on_disk: Edits, *, has_graph: bool) -> None:
        self.path, self._on_disk, self.has_graph = path, on_disk, has_graph
        self.changed.emit()

    def save(self, path: Path, then: Callable[[], None] = lambda: None) -> None:
        """`then` follows only a save that succeeds."""
        if (project := self._snapshot()) is None:
            return
        edits, opened = self.edits, self._document.opened

        def done() -> None:
            if self._document.opened is opened:
                self.begin(path, edits, has_graph=True)
            self.written.emit(Source.file(path))
            self.saved.emit(f"Saved {path}.")
            then()

        self._outbox.send(lambda: write_project(project, path), done, "Saving")
