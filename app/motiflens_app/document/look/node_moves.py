"""Nodes that the user drags, in the whole graph or in Focus."""

from typing import NamedTuple

from motiflens.runtime import Float32s, Int32s, Int64s
from motiflens_app.document.drawing.layout import GraphLayout
from motiflens_app.document.look.focus import Focus


class Move(NamedTuple):
    """A drag of some nodes of a scene, with their positions before and after it."""

    layout: Int32s  # the `nodes` that the scenes of its layout share
    places: Int64s
    before: Float32s
    after: Float32s


class NodeMover:
    """Applies moves to the drawing that they belong to. A move in an old layout does nothing."""

    def __init__(self, layout: GraphLayout, focus: Focus) -> None:
        self._layout, self._focus = layout, focus

    def show(self, move: Move, *, in_passing: bool) -> None:
        """Show the nodes at their new positions. Unless `in_passing`, that ends the drag."""
        whole, closeup = self._layout.drawing, self._focus.closeup
        if whole is not None and whole.scene.nodes is move.layout:
            self._layout.move(move.places, move.after, in_passing=in_passing)
        elif closeup is not None and closeup.drawing.scene.nodes is move.layout:
            self._focus.move(move.places, move.after, in_passing=in_passing)
