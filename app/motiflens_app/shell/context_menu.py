"""The menu that a right-click opens, on the canvas or in a table of nodes."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.hand_edits import ClusterEditor
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features.base import Feature
from motiflens_app.shell.clipboard import Clipboard
from motiflens_app.widgets.menus import add_entry, add_groups, menu_text


class ContextMenu(QObject):
    """Offers what can be done with a node, with the selection, or with the empty background."""

    def __init__(
        self,
        window: QWidget,
        document: Document,
        selection: Selection,
        current: CurrentCluster,
        editor: ClusterEditor,
        labels: NodeLabels,
        focus: Focus,
        clipboard: Clipboard,
        features: Sequence[Feature],
        selection_actions: Sequence[QAction],
        background_actions: Sequence[Sequence[QAction]],
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._selection = window, document, selection
        self._clipboard, self._features, self._focus = clipboard, features, focus
        self._current, self._editor, self._labels = current, editor, labels
        self._selection_actions, self._background_actions = selection_actions, background_actions
        selection.menu_requested.connect(self._pop_up)

    def _pop_up(self, node: int, at: QPoint) -> None:
        selection, menu = self._selection, QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document.graph_closing.connect(menu.close)
        if node >= 0 and not self._document.shown.shows(node):
            menu.addAction("The filter hides this node").setEnabled(False)
        elif node >= 0:
            self._fill_for_node(menu, node)
        if len(selection.selected) > (node >= 0 and selection.is_selected(node)):
            add_groups(menu, self._selection_actions)
        if node < 0:
            add_groups(menu, *self._background_actions)
        menu.popup(at)

    def _fill_for_node(self, menu: QMenu, node: int) -> None:
        selection = self._selection
        menu.addAction(menu_text(self._labels.texts[node], 40)).setEnabled(False)
        menu.addSeparator()
        entries = [entry for feature in self._features for entry in feature.node_menu(node)]
        for entry in sorted(entries, key=lambda entry: entry.rank):
            add_entry(menu, entry.title, entry.run)
        if node in self._current.members:
            add_entry(menu, "&Drop from the Cluster", partial(self._editor.drop, np.array([node])))
        elif self._current.cluster is not None:
            add_entry(menu, "Add to the &Cluster", partial(self._editor.add, np.array([node])))
        menu.addSeparator()
        if self._focus.closeup is not None:
            add_entry(
                menu, "Add Its Neighbours to the &Focus", partial(self._focus.add_neighbours, node)
            )
        around = np.append(self._document.view.adjacency.around(node), node)
        add_entry(menu, "Select with Its &Neighbours", partial(selection.select, around))
        add_entry(menu, "Show in the Node &Table", partial(selection.row_requested.emit, node))
        add_entry(menu, "Copy Its &Id", partial(self._clipboard.copy_ids, np.array([node])))
