"""The list of kept clusters."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QColorDialog, QHBoxLayout, QVBoxLayout, QWidget

from motiflens.graph import View
from motiflens.results import describe
from motiflens.runtime import pl
from motiflens_app.common import theme
from motiflens_app.document.clusters.kept import KeptCluster, KeptClusters
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.ranked_list import Figure, RankedList
from motiflens_app.jobs.turns import once_a_turn
from motiflens_app.widgets.cell_painting import TICK_ROOM
from motiflens_app.widgets.cluster_table import ClusterTable
from motiflens_app.widgets.controls import action_button
from motiflens_app.widgets.table import Column

_MOST_ROWS = 6  # that the list asks room for


class _KeptTable(ClusterTable):
    """Each row has a check box, which shows or hides its cluster, and a name that can be edited."""

    def __init__(self, kept: KeptClusters) -> None:
        super().__init__("Kept clusters")
        self._kept = kept
        self.horizontalHeader().hide()
        self.horizontalHeader().setMinimumSectionSize(1)

    def _columns(self, listed: RankedList) -> list[Column]:
        names, *figures = super()._columns(listed)
        shown = [item.visible for item in self._kept.items]
        names = names._replace(is_ticked=shown.__getitem__, rename=self._kept.rename)
        narrow = self.fontMetrics().horizontalAdvance("x" * 11)
        return [names, *(column._replace(title="", widest=narrow) for column in figures)]

    def _toggle(self, row: int) -> None:
        self._kept.set_visible(row, not self._kept.items[row].visible)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row, is_left = (
            self.rowAt(event.position().toPoint().y()),
            event.button() == Qt.MouseButton.LeftButton,
        )
        if row >= 0 and is_left and event.position().x() < TICK_ROOM:
            self._toggle(row)
        else:
            super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self._toggle(self.currentIndex().row())
        else:
            super().keyPressEvent(event)


class KeptPanel(QWidget):
    """Lists the kept clusters. A click makes one current."""

    filled_changed = Signal(bool)  # whether there are any

    def __init__(self, document: Document, kept: KeptClusters, export_all: QAction) -> None:
        super().__init__()
        self._document, self._kept = document, kept
        self._listed: tuple[KeptCluster, ...] = ()
        self.list = _KeptTable(kept)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.rename = self._action("Rename", "pencil-outline", QKeySequence("F2"))
        self.recolour = self._action("Change Colour…", "palette-outline", QKeySequence())
        self.remove = self._action("Remove", "trash-can-outline", QKeySequence("Del"))
        self.rename.triggered.connect(self._rename)
        self.recolour.triggered.connect(self._ask_colour)
        self.remove.triggered.connect(lambda: self._kept.remove(self._row))

        bar = QHBoxLayout()
        bar.setSpacing(2)
        bar.addStretch()
        for action in (self.rename, self.recolour, self.remove, export_all):
            bar.addWidget(action_button(action, text=False))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(9, 0, 9, 2)
        layout.setSpacing(3)
        layout.addWidget(self.list)
        layout.addLayout(bar)

        self.list.chosen.connect(lambda row: kept.make_current(kept.items[row]))
        self.list.doubleClicked.connect(self._rename)
        self.list.itemDelegate().closeEditor.connect(self._refresh_after_typing)
        kept.edited.connect(self._refresh)
        document.view_changed.connect(self._refresh)

    @property
    def _row(self) -> int:
        return self.list.currentIndex().row()

    @property
    def _is_of_same_clusters(self) -> bool:
        return [it.cluster for it in self._listed] == [it.cluster for it in self._kept.items]

    def _refresh_after_typing(self) -> None:
        self._refresh()

    def _action(self, text: str, icon: str, keys: QKeySequence) -> QAction:
        action = QAction(theme.icon(icon), text, self)
        action.setShortcut(keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.addAction(action)
        return action

    @once_a_turn
    def _refresh(self) -> None:
        """A cluster that was just kept gets the selection. A name that is being typed is spared."""
        if self.list.state() == ClusterTable.State.EditingState and self._is_of_same_clusters:
            return
        before, items, row = self._listed, self._kept.items, self._row
        if len(items) > len(before):
            entry = self._kept.current_entry
            row = len(items) - 1 if entry is None else items.index(entry)
        self._listed = items
        self.list.show_list(_ranked_list(items, self._document.view) if items else None)
        self.list.mark(min(max(row, 0), len(items) - 1) if items else None)
        self.list.setMinimumHeight(self.list.height_for(min(max(len(items), 2), _MOST_ROWS)))
        if bool(items) != bool(before):
            self.filled_changed.emit(bool(items))

    def _rename(self) -> None:
        self.list.edit(self.list.currentIndex().siblingAtColumn(0))

    def _ask_colour(self) -> None:
        kept = self._kept.items[self._row]
        dialog = QColorDialog(QColor(kept.colour), self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def recolour(colour: QColor) -> None:
            if kept in self._kept.items:  # another graph may have finished opening meanwhile
                self._kept.recolour(self._kept.items.index(kept), colour.name())

        dialog.colorSelected.connect(recolour)
        dialog.open()


def _ranked_list(items: Sequence[KeptCluster], shown: View) -> RankedList:
    """If any cluster is from another view, a column says what each was computed on."""
    listed = RankedList.of("Name", [(item.name, item.result) for item in items])
    figures = listed.figures
    if not all(result.is_from(shown) for result in listed.results):
        views = (describe(item.cluster).view or "whole graph" for item in items)
        texts = [view.removeprefix("edges: ").removeprefix("nodes: ") for view in views]
        figures = (Figure("View", pl.Series(texts), "text"), *figures)
    return replace(listed, figures=figures, colour_of=lambda row: items[row].colour)
