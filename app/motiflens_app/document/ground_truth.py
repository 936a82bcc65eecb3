"""The known communities that clusters are scored against."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import Groups, read_communities
from motiflens.triads._details import as_truth
from motiflens_app.document.document import Document
from motiflens_app.jobs.runner import Jobs, Lane

FILE = "\0file"  # no attribute has this name


class Known(NamedTuple):
    title: str
    groups: Groups
    path: Path | None = None  # a project keeps only its name


class Truth(QObject):
    """A file that cannot be read leaves the choice as it was."""

    changed = Signal()

    def __init__(self, jobs: Jobs, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self.choice: str | None = None  # an attribute's name, or FILE
        self.groups: Groups | None = None
        self.file: Known | None = None
        self.reading = Lane(jobs, self._take_file)
        self._grouping: Lane[Groups] = Lane(jobs, self._take)
        document.changed.connect(self._reset)

    def use(self, choice: str | None) -> None:
        self.choice, opened = choice, self._document.opened
        self._grouping.stop()
        self._take(self.file.groups if choice == FILE and self.file else None)
        if choice is not None and choice != FILE and opened is not None:
            self._grouping.start(lambda: [as_truth(opened.graph, choice)])

    def restore(self, choice: str | None, file: Known | None) -> None:
        self.file = file
        self.use(choice)

    def read(self, path: Path) -> None:
        if (opened := self._document.opened) is not None:
            self.reading.start(
                lambda: [Known(path.name, read_communities(opened.graph, path), path.absolute())],
                f"Reading {path.name}",
            )

    def _take_file(self, file: Known) -> None:
        self.file = file
        self.use(FILE)

    def _take(self, groups: Groups | None) -> None:
        self.groups = groups
        self.changed.emit()

    def _reset(self) -> None:
        self.reading.stop()
        self.file, opened = None, self._document.opened
        wanted = None if opened is None else opened.source.truth
        self.use(wanted if opened is not None and wanted in opened.graph.attribute_names else None)
