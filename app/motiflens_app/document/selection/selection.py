"""Which nodes the user has selected or is pointing at."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, QPoint, Signal

from motiflens.runtime import Int32s, Ints, distinct, find
from motiflens_app.document.opened.document import Document

_MOST_SORTED = 10_000


class Selection(QObject):
    """The selected nodes and the hovered one. It links the canvas, the tables and the plots.

    A node that the filter hides is neither.
    """

    hover_changed = Signal(object)  # the node, or None
    selection_changed = Signal(object)  # the selected nodes
    reveal_requested = Signal(int)  # the canvas should bring this node into view
    row_requested = Signal(int)  # the node table should show this node's row
    menu_requested = Signal(int, QPoint)  # for this node, or -1 for none, at this screen point

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.hovered: int | None = None
        self.selected: Int32s = np.zeros(0, np.int32)  # ascending
        document.graph_closing.connect(self._clear)
        document.view_replaced.connect(self._drop_hidden)

    def hover(self, node: int | None) -> None:
        node = node if node is not None and self._document.shown.shows(node) else None
        if node != self.hovered:
            self.hovered = node
            self.hover_changed.emit(node)

    def is_selected(self, node: int) -> bool:
        return bool(find(self.selected, np.array([node], np.int32))[0] >= 0)

    def select(self, nodes: Ints | Sequence[int], *, add: bool = False) -> None:
        """Select nodes. A legend or a list may offer those of the graph before, for a moment."""
        chosen = np.asarray(nodes, np.int32)
        if len(chosen) and chosen.max() >= self._document.view.node_count:
            return
        chosen = self._document.shown.visible(chosen) if len(chosen) else chosen
        self._put(_ascending(np.concatenate([self.selected, chosen]) if add else chosen))

    def _put(self, chosen: Int32s) -> None:
        if not np.array_equal(chosen, self.selected):
            self.selected = chosen
            self.selection_changed.emit(chosen)

    def select_stretches(self, stretches: Sequence[Ints]) -> None:
        """Select the nodes of some rows of a table. If those are all, they need no sorting."""
        if len(stretches) == 1 and len(stretches[0]) == len(self._document.view.nodes):
            self._put(np.arange(len(stretches[0]), dtype=np.int32))
        else:
            self.select(np.concatenate([self.selected[:0], *stretches]))

    def toggle(self, node: int) -> None:
        if self.is_selected(node):
            self.select(self.selected[self.selected != node])
        else:
            self.select([node], add=True)

    def _drop_hidden(self) -> None:
        self.hover(self.hovered)
        self.select(self.selected)

    def _clear(self) -> None:
        self.hover(None)
        self.select(())


def _ascending(nodes: Int32s) -> Int32s:
    """Sort nodes and drop repeats. For millions, marking them is far faster than sorting."""
    if len(nodes) <= _MOST_SORTED:
        return distinct(nodes)
    if (nodes[1:] > nodes[:-1]).all():
        return nodes.copy()
    marked = np.zeros(int(nodes.max()) + 1, np.bool_)
    marked[nodes] = True
    return np.arange(len(marked), dtype=np.int32)[marked]
