"""The known communities that clusters are scored against."""

from enum import Enum
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.explain import as_truth
from motiflens.io import read_cover
from motiflens.results import Cover
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class TruthSource(Enum):
    """Known communities that are no node attribute. The value is what projects store."""

    FILE = "file"


TruthChoice = TruthSource | str | None
"""The community file, the name of a node attribute, or None to score against nothing."""


class CommunityFile(NamedTuple):
    """Known communities that were read from a file."""

    title: str
    groups: Cover
    path: Path | None = None  # a project keeps only its name


class GroundTruth(QObject):
    """The user's choice of known communities. A file that cannot be read changes nothing."""

    groups_changed = Signal(object)  # the Cover or None; `choice` and `file` change with them

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self.choice: TruthChoice = None
        self.groups: Cover | None = None
        self.file: CommunityFile | None = None
        self._reading = Job(jobs, self._receive_file, urgency=Urgency.READING)
        self._grouping: Job[Cover] = Job(jobs, self._receive)
        document.graph_replaced.connect(self._reset)
        document.attributes_replaced.connect(self._follow_attributes)

    def use(self, choice: TruthChoice) -> None:
        self.choice, opened = choice, self._document.opened
        self._grouping.stop()
        self._receive(self.file.groups if choice is TruthSource.FILE and self.file else None)
        if isinstance(choice, str) and opened is not None:
            self._grouping.start(lambda: [as_truth(opened.unfiltered, choice)])

    def restore(self, choice: TruthChoice, file: CommunityFile | None) -> None:
        self.file = file
        self.use(choice)

    def read(self, path: Path) -> None:
        if (opened := self._document.opened) is not None:
            self._reading.start(
                lambda: [
                    CommunityFile(path.name, read_cover(opened.unfiltered, path), path.absolute())
                ],
                f"Reading {path.name}",
            )

    def _receive_file(self, file: CommunityFile) -> None:
        self.file = file
        self.use(TruthSource.FILE)

    def _receive(self, groups: Cover | None) -> None:
        self.groups = groups
        self.groups_changed.emit(groups)

    def _follow_attributes(self) -> None:
        view, choice = self._document.view, self.choice
        if isinstance(choice, str) and choice not in view.dataset.nodes.attributes:
            self.use(choice if choice in view.nodes.attributes else None)
        else:
            self.groups_changed.emit(self.groups)

    def _reset(self, opened: OpenGraph) -> None:
        self._reading.stop()
        self.file, wanted = None, opened.source.truth
        self.use(wanted if wanted in opened.graph.attribute_names else None)
