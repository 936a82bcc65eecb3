"""Nodes that the user drags, in the whole graph or in Focus."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.runtime import Float32s, Int32s, Int64s
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document


class Move(NamedTuple):
    """A drag of some nodes of a scene, with their positions before and after it."""

    layout: Int32s  # the `nodes` that the scenes of its layout share
    places: Int64s
    before: Float32s
    after: Float32s

    def undone(self) -> "Move":
        return self._replace(before=self.after, after=self.before)


class NodeMover(QObject):
    """Applies moves to the drawing that they belong to. A move in an old layout does nothing."""

    finished = Signal(Move)

    def __init__(self, document: Document, focus: Focus) -> None:
        super().__init__(document)
        self._document, self._focus = document, focus

    def show(self, move: Move, *, in_passing: bool = False) -> bool:
        """Show the nodes at their new positions. Return whether their layout still exists."""
        whole = self._document.drawing
        if whole is None or whole.scene.nodes is not move.layout:
            return self._focus.move(move.layout, move.places, move.after)
        self._document.rearrange(whole.moved(move.places, move.after, in_passing=in_passing))
        return True

    def make(self, move: Move) -> None:
        """Apply a move, and count it as an unsaved edit."""
        if self.show(move):
            self._document.count_move()

    def finish(self, move: Move) -> None:
        """Apply the move that ends a drag, and announce it for undo."""
        self.make(move)
        self.finished.emit(move)
