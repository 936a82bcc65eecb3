"""A copy of unsaved clusters, for after a crash."""

import json
import shutil
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

from motiflens import InputError
from motiflens.graph import Dataset
from motiflens.io import replacing, write_project
from motiflens_app.common.folders import state_folder
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.session.keeper import SessionKeeper
from motiflens_app.document.session.session import Session
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.project.saving import Saving
from motiflens_app.project.session_file import project_of_session

_GRAPH, _STATE, _ABOUT = "graph.motiflens", "work.motiflens", "about.json"


def recovery_folder() -> Path:
    return state_folder() / "recovery"


@dataclass(eq=False)
class RecoveryCopy:
    """A folder that one window has locked. It holds the graph, and the state in a second file.

    The graph is written once, and the state after every edit. Neither is compressed, which would
    take a core from the user's next click.
    """

    folder: Path
    lock: QLockFile
    title: str = ""
    clusters: int = 0
    dataset: Dataset | None = None  # as on disk

    @classmethod
    def claim(cls, folder: Path) -> "RecoveryCopy | None":
        lock = QLockFile(f"{folder}.lock")
        lock.setStaleLockTime(0)  # a lock is stale only if its process has ended
        return cls(folder, lock) if lock.tryLock(0) else None

    def write(self, session: Session) -> None:
        project = project_of_session(session)
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, exist_ok=True)
        if self.dataset is not project.view.dataset:
            write_project(project, self.folder / _GRAPH, compressed=False)
            self.dataset = project.view.dataset
        write_project(project, self.folder / _STATE, with_graph=False, compressed=False)
        about = {"title": session.title, "clusters": len(session.work.kept)}
        with replacing(self.folder / _ABOUT) as draft:
            draft.write_text(json.dumps(about))

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.lock.unlock()


class Recovery(QObject):
    """Keeps a copy of this window's unsaved edits, and offers those of windows that crashed."""

    orphans_changed = Signal()

    def __init__(self, jobs: JobRunner, keeper: SessionKeeper, saving: Saving) -> None:
        super().__init__(jobs)
        self._jobs, self._keeper, self._document = jobs, keeper, keeper.document
        self._saving = saving
        self.orphans: list[RecoveryCopy] = []  # copies that crashed windows left, the newest first
        # This window's own copies. The older ones are removed once the last is written.
        self._copies: list[RecoveryCopy] = []
        self._copied: Session | None = None
        self._has_warned = False
        self._job: Job[str] = Job(jobs, self._receive, self.update_copy)

    def find_orphans(self) -> None:
        with suppress(OSError):
            folders = [one for one in recovery_folder().iterdir() if one.is_dir()]
            for folder in sorted(folders, key=lambda one: -one.stat().st_mtime):
                if (copy := RecoveryCopy.claim(folder)) is None:
                    continue
                try:
                    about = json.loads((folder / _ABOUT).read_text())
                    copy.title, copy.clusters = str(about["title"]), int(about["clusters"])
                    self.orphans.append(copy)
                except (FileNotFoundError, ValueError, LookupError, TypeError):
                    copy.remove()  # the crash came before the first copy was whole
        self.orphans_changed.emit()

    def recover(self) -> None:
        """Open the newest orphan. It stays on offer until it has been opened."""
        copy = self.orphans[0]
        self._document.open(
            GraphSource(copy.title, copy.folder / _GRAPH, recovered_state=copy.folder / _STATE)
        )

    def discard(self) -> None:
        self.orphans.pop(0).remove()
        self.orphans_changed.emit()

    def adopt(self, state_file: Path) -> None:
        """Take over the orphan that was just opened, so that a newer copy replaces it."""
        for copy in [one for one in self.orphans if one.folder == state_file.parent]:
            self.orphans.remove(copy)
            self._copies.insert(0, copy)
        self.orphans_changed.emit()

    def update_copy(self) -> None:
        if not (self._job.running or self._jobs.closed) and (write := self._next_copy()):
            self._job.start(write)

    def close(self, *, keep: bool) -> None:
        """Release the copies, after all jobs have ended. `keep` leaves one for the next start."""
        self._copied = None
        if keep and (write := self._next_copy()) is not None:
            self._receive(*write())
        for copy in self._copies:
            (copy.lock.unlock if keep else copy.remove)()
        for copy in self.orphans:
            copy.lock.unlock()
        self._copies, self.orphans = [], []

    @property
    def _is_only_a_large_view(self) -> bool:
        """A copy holds the whole graph, which for a large one is too much to write for a filter."""
        opened, session = self._document.opened, self._keeper.now(with_features=False)
        has_made = session.work.kept or session.work.layout or session.unkept_edit
        return opened is not None and opened.is_large and not has_made

    def _next_copy(self) -> Callable[[], list[str]] | None:
        if not self._saving.is_unsaved or self._is_only_a_large_view:
            self._copied = None
            self._keep_last(0)
            return None
        if not (session := self._keeper.now()).has_work_beyond(self._copied):
            return None
        self._copied = session
        if not self._copies or self._copies[-1].dataset is not session.work.view.dataset:
            with suppress(OSError):
                recovery_folder().mkdir(parents=True, exist_ok=True)
            if (new := RecoveryCopy.claim(recovery_folder() / uuid.uuid4().hex)) is None:
                self._receive(f"Cannot write to {recovery_folder()}.")
                return None
            self._copies.append(new)
        copy = self._copies[-1]

        def write() -> list[str]:
            try:
                copy.write(session)
            except InputError as error:
                return [str(error)]
            return [""]

        return write

    def _receive(self, problem: str) -> None:
        if not problem:
            self._keep_last(1)
        elif not self._has_warned:
            self._has_warned = True
            self._jobs.failed.emit(f"Save your clusters: a crash would lose them. {problem}")

    def _keep_last(self, count: int) -> None:
        while len(self._copies) > count:
            self._copies.pop(0).remove()
