"""Nodes that the user drags, in the whole graph or in Focus."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens._arrays import Float32s, Int64s
from motiflens_app.document.document import Document
from motiflens_app.document.focus import Focus
from motiflens_app.document.scene import Scene


class Move(NamedTuple):
    scene: Scene
    places: Int64s
    before: Float32s
    after: Float32s

    def undone(self) -> "Move":
        return self._replace(before=self.after, after=self.before)


class Moving(QObject):
    """A move in a scene that has been laid out anew since does nothing."""

    finished = Signal(Move)

    def __init__(self, document: Document, focus: Focus) -> None:
        super().__init__(document)
        self._document, self._focus = document, focus

    def show(self, move: Move) -> None:
        """While the drag lasts."""
        whole, closeup = self._document.picture, self._focus.closeup
        if whole is not None and whole.scene is move.scene:
            self._document.rearrange(whole.moved(move.places, move.after))
        elif closeup is not None and closeup.picture.scene is move.scene:
            self._focus.rearrange(closeup.picture.moved(move.places, move.after))

    def make(self, move: Move) -> None:
        self.show(move)
        if (whole := self._document.picture) is not None and whole.scene is move.scene:
            self._document.count_move()

    def finish(self, move: Move) -> None:
        self.make(move)
        self.finished.emit(move)
