"""The files of sets, such as pathways, that clusters are explained by."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens.graph import NodeTable
from motiflens.io import reading_sets
from motiflens.results import Cover
from motiflens.runtime import counted
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class SetFiles(QObject):
    """Reads files of sets. One that cannot be read changes nothing."""

    changed = Signal()

    def __init__(self, jobs: JobRunner, messages: Messages, document: Document) -> None:
        super().__init__(jobs)
        self._messages, self._document = messages, document
        self.files: tuple[Cover, ...] = ()
        self.edits = 0  # times that the user has changed them
        self._job = Job(jobs, self._receive, urgency=Urgency.READING)
        self._paths: tuple[Path, ...] = ()  # those being read
        self._are_own = False  # whether they came with the graph
        document.graph_replaced.connect(self._reset)

    def add(self, paths: Sequence[Path]) -> None:
        """Read more files. Each replaces any of the same name."""
        if (opened := self._document.opened) is not None and paths:
            wanted = (*(self._paths if self._job.running else ()), *paths)
            self._paths, self._are_own = wanted, False
            self._job.start(lambda: _read(opened.given_nodes, wanted), f"Reading {paths[0].name}")

    def remove_all(self) -> None:
        self.files, self.edits = (), self.edits + 1
        self.changed.emit()

    def _receive(self, read: list[Cover]) -> None:
        self.files = tuple({one.title: one for one in (*self.files, *read)}.values())
        self.edits += not self._are_own
        self.changed.emit()
        if not self._are_own:
            notes = (note for one in read for note in one.notes)
            added = f"Added {counted(sum(map(len, read)), 'set')}."
            self._messages.reported.emit(" ".join([added, *notes]))

    def _reset(self, opened: OpenGraph) -> None:
        interrupted = self._paths if self._job.running and opened.adds_node_table else ()
        self._job.stop()
        self.files = () if opened.project is None else opened.project.sets
        self.edits = 0
        self.changed.emit()
        self.add(interrupted if opened.adds_node_table else opened.source.sets)
        self._are_own = not opened.adds_node_table


def _read(nodes: NodeTable, paths: Sequence[Path]) -> Iterator[list[Cover] | None]:
    read = []
    for path in paths:
        read.append((yield from reading_sets(nodes, path)))
    yield read
