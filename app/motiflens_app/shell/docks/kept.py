"""The list of kept clusters."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import (
    QColorDialog,
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from motiflens.runtime import counted
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened, view_text
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.turns import once_a_turn
from motiflens_app.widgets.controls import action_button, plain_tooltip, swatch

_VIEW = 2  # the column that says what a cluster was computed on
_EDITABLE = Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsUserCheckable


class KeptPanel(QWidget):
    """Lists the kept clusters. A click makes one current."""

    filled_changed = Signal(bool)  # whether there are any

    def __init__(self, document: Document, kept: KeptClusters, export_all: QAction) -> None:
        super().__init__()
        self._document, self._kept = document, kept
        self.list = QTreeWidget(columnCount=3)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName("Kept clusters")
        self.list.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.list.setColumnWidth(_VIEW, self.fontMetrics().horizontalAdvance("x" * 10))
        self.list.header().moveSection(_VIEW, 1)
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
        self.list.itemChanged.connect(self._edited)
        self.list.itemClicked.connect(self._make_current)
        self.list.itemActivated.connect(self._make_current)
        self.list.itemDoubleClicked.connect(self._rename)
        self._is_filled = False
        self._toggled = False  # the click that is being handled was on a check box
        self._kept.edited.connect(self._refresh)
        document.view_changed.connect(self._refresh)
        self._refresh()

    @property
    def _row(self) -> int:
        return self.list.currentIndex().row()

    def _action(self, text: str, icon: str, keys: QKeySequence) -> QAction:
        action = QAction(theme.icon(icon), text, self)
        action.setShortcut(keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.addAction(action)
        return action

    @once_a_turn
    def _refresh(self) -> None:
        """Update the rows in place, because this may run inside a row's own change signal."""
        items, row = self._kept.items, self._row
        names_views = not all(it.result.is_from(self._document.view) for it in items)
        self.list.blockSignals(True)
        while self.list.topLevelItemCount() > len(items):
            self.list.takeTopLevelItem(len(items))
        for at, kept in enumerate(items):
            if (item := self.list.topLevelItem(at)) is None:
                item, row = QTreeWidgetItem(self.list), at
                item.setFlags(item.flags() | _EDITABLE)
                item.setTextAlignment(
                    1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
            item.setText(0, kept.name)
            item.setToolTip(0, plain_tooltip(kept.name))
            item.setToolTip(1, counted(kept.cluster.size, "node"))
            size = kept.cluster.size
            item.setText(1, f"{size:,}")
            item.setIcon(0, swatch(kept.colour))
            about = kept.result.view_description or "whole graph"
            item.setText(
                _VIEW, shortened(about.removeprefix("edges: ").removeprefix("nodes: "), 80)
            )
            item.setToolTip(
                _VIEW, plain_tooltip(f"Computed on {view_text(kept.result.view_description)}.")
            )
            item.setForeground(_VIEW, QColor(theme.OTHER_COLOUR).darker(125))
            item.setCheckState(
                0, Qt.CheckState.Checked if kept.visible else Qt.CheckState.Unchecked
            )
        if (entry := self._kept.current_entry) is not None and row != self._row:
            row = items.index(entry)
        if (current := self.list.topLevelItem(min(row, len(items) - 1))) is not None:
            self.list.setCurrentItem(current)
        self.list.setColumnHidden(_VIEW, not names_views)

        self.list.blockSignals(False)
        self.list.setMinimumHeight(min(max(len(items), 2), 6) * self.list.sizeHintForRow(0) + 4)
        if bool(items) != self._is_filled:
            self._is_filled = bool(items)
            self.filled_changed.emit(self._is_filled)

    def _edited(self, item: QTreeWidgetItem) -> None:
        row, visible = (
            self.list.indexOfTopLevelItem(item),
            item.checkState(0) == Qt.CheckState.Checked,
        )
        if visible != self._kept.items[row].visible:
            self._toggled = True
            self._kept.set_visible(row, visible)
        else:
            self._kept.rename(row, item.text(0))
            self._refresh()  # an empty name is not taken

    def _make_current(self, item: QTreeWidgetItem) -> None:
        toggled, self._toggled = self._toggled, False
        kept = self._kept.items[self.list.indexOfTopLevelItem(item)]
        if not toggled:
            self._kept.make_current(kept)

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
