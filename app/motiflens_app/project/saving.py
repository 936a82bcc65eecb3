"""The project's file, and whether the session has work that it lacks."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens.io import write_project
from motiflens_app.document.graph_source import FileStamp
from motiflens_app.document.session.history import History
from motiflens_app.document.session.keeper import SessionKeeper
from motiflens_app.document.session.session import Session
from motiflens_app.jobs.write_queue import WriteQueue
from motiflens_app.project.session_file import project_of_session


class Saving(QObject):
    """Writes the project, and compares the present session with the one that was written."""

    state_changed = Signal()  # `path`, or the work, and so perhaps `is_unsaved`
    saved = Signal(Path)

    def __init__(self, write_queue: WriteQueue, keeper: SessionKeeper, history: History) -> None:
        super().__init__(keeper.document)
        self._write_queue, self._keeper, self._document = write_queue, keeper, keeper.document
        self.stamp: FileStamp | None = None  # the file when this window last read or wrote it
        self.on_disk: Session | None = None  # what needs no saving; None if everything does
        self._seen: Session | None = None
        history.steps_changed.connect(self._announce_new_work)

    @property
    def path(self) -> Path | None:
        return None if self.stamp is None else self.stamp.path

    @property
    def is_unsaved(self) -> bool:
        if self._document.opened is None:
            return False
        return self._keeper.now(with_features=False).has_work_beyond(self.on_disk)

    @property
    def was_changed_elsewhere(self) -> bool:
        """Whether another window or program has written the file since this one knew it."""
        if self.stamp is None or self._write_queue.job.running:
            return False
        return self.stamp.is_outdated and self.stamp.path.exists()

    @property
    def graph_name(self) -> str:
        """The project's or the graph's name without its suffixes, for naming other files."""
        opened = self._document.opened
        title = self.path.name if self.path else opened.source.title if opened else ""
        return re.sub(r"(\.[a-z]\w{1,8}){1,2}$", "", title) or "Graph"

    def begin(self, stamp: FileStamp | None, on_disk: Session | None) -> None:
        self.stamp, self.on_disk = stamp, on_disk
        self.state_changed.emit()

    def save(self, path: Path, then: Callable[[], None] = lambda: None) -> None:
        """Write the project in the background, and call `then` if that succeeds."""
        if self._document.opened is None:
            return
        session, stamps = self._keeper.now(), list[FileStamp]()
        edges = session.work.view.dataset.adjacency.neighbours  # a node table leaves these alone

        def write() -> None:
            write_project(project_of_session(session), path)
            stamps.append(FileStamp.of(path))

        def done() -> None:
            if self._document.view.dataset.adjacency.neighbours is edges:
                self.begin(stamps[0], replace(session, features={}))
            self.saved.emit(path)
            then()

        self._write_queue.add(write, done, "Saving")

    def _announce_new_work(self) -> None:
        now, seen = self._keeper.now(with_features=False), self._seen
        if seen is None or now.has_work_beyond(seen) or seen.has_work_beyond(now):
            self._seen = now
            self.state_changed.emit()
