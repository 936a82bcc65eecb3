"""The known communities that clusters are scored against."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.io import read_cover
from motiflens.results import Cover, by_value
from motiflens_app.document.graph_source import FileStamp
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


@dataclass(frozen=True)
class Truth:
    """The community file that was added, if any, and what clusters are scored against."""

    file: Cover | None = None
    uses_file: bool = False
    column: str | None = None  # a node attribute, unless the file is used
    stamp: FileStamp | None = field(default=None, compare=False, metadata={"stored": False})


class GroundTruth(QObject):
    """The user's choice of known communities. A file that cannot be read changes nothing."""

    changed = Signal()  # `truth` or `groups`
    edited = Signal(str)  # by the user; with the edit's title for Undo

    def __init__(self, jobs: JobRunner, document: Document, columns: NodeColumns) -> None:
        super().__init__(jobs)
        self._document, self._columns = document, columns
        self.truth = Truth()
        self._reading = Job(jobs, self._receive_file, urgency=Urgency.READING)
        document.graph_replaced.connect(self._reset)
        self._of_column: Derived[Cover] = Derived(
            jobs, self._chosen_column, lambda it: by_value(it.text), [columns.changed]
        )
        self._of_column.changed.connect(self.changed)

    @property
    def groups(self) -> Cover | None:
        return self.truth.file if self.truth.uses_file else self._of_column.value

    def use(self, column: str | None = None, *, file: bool = False) -> None:
        """Score against a node attribute, against the file, or against nothing."""
        self.restore(replace(self.truth, uses_file=file, column=column))
        self.edited.emit("Known Communities")

    def restore(self, truth: Truth) -> None:
        if truth != self.truth:
            self.truth = truth
            self._of_column.refresh()
            self.changed.emit()

    def read(self, path: Path) -> None:
        if (opened := self._document.opened) is not None:
            self._reading.start(lambda: _read(opened.unfiltered, path), f"Reading {path.name}")

    def _chosen_column(self) -> Inputs:
        return None if (column := self._columns.get(self.truth.column)) is None else (column,)

    def _receive_file(self, read: tuple[FileStamp, Cover]) -> None:
        stamp, file = read
        self.restore(Truth(file, uses_file=True, stamp=stamp))
        self.edited.emit("Known Communities")

    def _reset(self, opened: OpenGraph) -> None:
        self._reading.stop()
        self.restore(Truth(column=opened.source.truth))


def _read(view: View, path: Path) -> Iterator[tuple[FileStamp, Cover]]:
    yield FileStamp.of(path), replace(read_cover(view, path), title=path.name)
