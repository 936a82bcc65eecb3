"""The project's file, and whether there are edits that it lacks."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.graph import ComputedColumn, Filters, Weighting
from motiflens.io import ProjectFile, write_project
from motiflens_app.document.clusters.kept import KeptCluster, KeptClusters
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.write_queue import WriteQueue


class Edits(NamedTuple):
    """The edits that count as unsaved work. Anything else is quickly done again."""

    kept: tuple[KeptCluster, ...] = ()
    moves: int = 0
    filters: Filters = Filters()
    weighting: Weighting | None = None
    set_edits: int = 0


class Saving(QObject):
    """Writes the project, and compares the present edits with those that were written."""

    state_changed = Signal()  # `path` or `edits`, and so perhaps `is_unsaved`
    saved = Signal(Path)

    def __init__(
        self,
        write_queue: WriteQueue,
        document: Document,
        kept: KeptClusters,
        sets: SetFiles,
        snapshot: Callable[[], ProjectFile | None],
    ) -> None:
        super().__init__(document)
        self._write_queue, self._document, self._kept, self._snapshot = (
            write_queue,
            document,
            kept,
            snapshot,
        )
        self._sets = sets
        self.path: Path | None = None
        self.has_graph = False  # whether the file holds the graph with all its node tables
        self.computed: Mapping[str, ComputedColumn] = {}  # the attributes that only the file adds
        self._on_disk = Edits()
        kept.edited.connect(self.state_changed)
        sets.changed.connect(self.state_changed)
        document.nodes_moved.connect(self.state_changed)
        document.view_changed.connect(self.state_changed)

    @property
    def edits(self) -> Edits:
        if self._document.opened is None:
            return Edits()
        view = self._document.view
        return Edits(
            self._kept.items, self._document.moves, view.filters, view.weighting, self._sets.edits
        )

    @property
    def is_unsaved(self) -> bool:
        return self.edits != self._on_disk

    @property
    def graph_name(self) -> str:
        """The project's or the graph's name without its suffixes, for naming other files."""
        opened = self._document.opened
        title = self.path.name if self.path else opened.source.title if opened else ""
        return re.sub(r"(\.[a-z]\w{1,8}){1,2}$", "", title) or "Graph"

    def begin(self, path: Path | None, on_disk: Edits, *, has_graph: bool) -> None:
        self.path, self._on_disk, self.has_graph = path, on_disk, has_graph
        self.computed = self._document.view.nodes.computed
        self.state_changed.emit()

    def save(self, path: Path, then: Callable[[], None] = lambda: None) -> None:
        """Write the project in the background, and call `then` if that succeeds."""
        if (project := self._snapshot()) is None:
            return
        edits, opened = self.edits, self._document.opened

        def done() -> None:
            if self._document.opened is opened:
                self.begin(path, edits, has_graph=True)
            self.saved.emit(path)
            then()

        self._write_queue.add(lambda: write_project(project, path), done, "Saving")
