"""Finding nodes by id or label, off the GUI thread."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from motiflens._nodes import NodeTable
from motiflens_app.jobs import Jobs, Lane
from motiflens_app.model.document import Document

_MOST_MATCHES = 50


@dataclass(frozen=True)
class Matches:
    text: str = ""
    nodes: tuple[int, ...] = ()
    only_near: bool = False  # nothing holds the text; these are spelt like it


class Search(QObject):
    changed = Signal()

    def __init__(self, jobs: Jobs, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self._lane = Lane(jobs, self._take)
        self.matches = Matches()

    def look_for(self, text: str) -> None:
        if not text or (opened := self._document.opened) is None:
            self._lane.stop()
            self._take(Matches())
        else:
            self._lane.start(lambda: _matches(opened.nodes, text))

    def _take(self, matches: Matches) -> None:
        self.matches = matches
        self.changed.emit()


def _matches(nodes: NodeTable, text: str) -> Iterator[Matches | None]:
    if found := (yield from nodes.search(text, _MOST_MATCHES)):
        yield Matches(text, tuple(found))
    else:
        yield Matches(text, tuple((yield from nodes.near(text, most=5))), only_near=True)
