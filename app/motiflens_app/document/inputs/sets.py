"""The files of sets, such as pathways, that clusters are explained by."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens.graph import NodeTable
from motiflens.io import reading_sets
from motiflens.results import Cover
from motiflens.runtime import counted
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import Occasion
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class SetFiles(QObject):
    """Reads files of sets. One that cannot be read changes nothing."""

    changed = Signal()
    edited = Signal(str)  # by the user; with the edit's title for Undo

    def __init__(self, jobs: JobRunner, messages: Messages, document: Document) -> None:
        super().__init__(jobs)
        self._messages, self._document = messages, document
        self.files: tuple[Cover, ...] = ()
        self._job = Job(jobs, self._receive, urgency=Urgency.READING)
        self._paths: tuple[Path, ...] = ()  # those being read
        document.graph_replaced.connect(self._reset)

    def add(self, paths: Sequence[Path]) -> None:
        """Read more files. Each replaces any of the same name."""
        if (opened := self._document.opened) is not None and paths:
            self._paths = wanted = (*(self._paths if self._job.running else ()), *paths)
            self._job.start(lambda: _read(opened.nodes, wanted), f"Reading {paths[0].name}")

    def remove_all(self) -> None:
        self.restore(())
        self.edited.emit("Remove Sets")

    def restore(self, files: Iterable[Cover]) -> None:
        if (files := tuple({one.title: one for one in files}.values())) != self.files:
            self.files = files
            self.changed.emit()

    def _receive(self, read: list[Cover]) -> None:
        self.restore([*self.files, *read])
        self.edited.emit("Add Sets")
        notes = (note for one in read for note in one.notes)
        added = f"Added {counted(sum(map(len, read)), 'set')}."
        self._messages.reported.emit(" ".join([added, *notes]))

    def _reset(self) -> None:
        is_interrupted = self._job.running and self._document.occasion is Occasion.NODE_TABLE
        self._job.stop()
        self.restore(())
        if is_interrupted:
            self.add(self._paths)


def _read(nodes: NodeTable, paths: Sequence[Path]) -> Iterator[list[Cover] | None]:
    read = []
    for path in paths:
        read.append((yield from reading_sets(nodes, path)))
    yield read
