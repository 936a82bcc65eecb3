"""Which nodes the user is pointing at, or has selected: the link between canvas and tables."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, QPoint, Signal

from motiflens._arrays import Int32s, Ints, find
from motiflens_app.document.document import Document

_MOST_SORTED = 10_000


class Pointer(QObject):
    changed = Signal()
    selection_changed = Signal()
    reveal = Signal(int)  # asks the canvas to bring a node into view
    look_up = Signal(int)  # asks the node table to do so
    menu_wanted = Signal(int, QPoint)  # for a node, or for -1, at a point of the screen

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.hovered: int | None = None
        self.selected: Int32s = np.zeros(0, np.int32)  # ascending
        document.leaving.connect(self._clear)

    def hover(self, node: int | None) -> None:
        if node != self.hovered:
            self.hovered = node
            self.changed.emit()

    def is_selected(self, node: int) -> bool:
        return bool(find(self.selected, np.array([node], np.int32))[0] >= 0)

    def select(self, nodes: Ints | Sequence[int], *, add: bool = False) -> None:
        chosen = np.asarray(nodes, np.int32)
        chosen = _ascending(np.concatenate([self.selected, chosen]) if add else chosen)
        if not np.array_equal(chosen, self.selected):
            self.selected = chosen
            self.selection_changed.emit()
            self.changed.emit()

    def toggle(self, node: int) -> None:
        if self.is_selected(node):
            self.select(self.selected[self.selected != node])
        else:
            self.select([node], add=True)

    def _clear(self) -> None:
        self.hover(None)
        self.select(())


def _ascending(nodes: Int32s) -> Int32s:
    """Each once. Millions are marked far faster than they are sorted."""
    if len(nodes) <= _MOST_SORTED:
        return np.unique(nodes)
    marked = np.zeros(int(nodes.max()) + 1, np.bool_)
    marked[nodes] = True
    return np.arange(len(marked), dtype=np.int32)[marked]
