"""The list of motif islands. Choosing one peels it."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QListView, QSizePolicy, QVBoxLayout, QWidget

from motiflens.graph import NodeTable
from motiflens.motifs import Islands
from motiflens.peeling import islands_of
from motiflens.runtime import counted
from motiflens_app.document.opened.document import Document
from motiflens_app.features.split.model import BestSplit
from motiflens_app.features.split.wording import island_text
from motiflens_app.widgets.controls import plain_label, plain_tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_SHOWN = 4
_BATCH = 200


class _Rows(QAbstractListModel):
    """A list model of islands. It gives rows in batches, since a view asks about all it has."""

    def __init__(self, islands: Islands, nodes: NodeTable, parent: QObject) -> None:
        super().__init__(parent)
        self.islands, self._nodes = islands, nodes
        self._known = min(_BATCH, len(islands.sizes))

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._known

    def canFetchMore(self, parent: _Index) -> bool:
        return self._known < len(self.islands.sizes)

    def fetchMore(self, parent: _Index) -> None:
        known = min(self._known + _BATCH, len(self.islands.sizes))
        self.beginInsertRows(_ROOT, self._known, known - 1)
        self._known = known
        self.endInsertRows()

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        size, node = self.islands.sizes[index.row()], self.islands.firsts[index.row()]
        text = island_text(int(size), self._nodes.labels[int(node)])
        return text if role == Qt.ItemDataRole.DisplayRole else plain_tooltip(text)


class IslandList(QWidget):
    """The islands, if there are several."""

    def __init__(self, split: BestSplit, document: Document) -> None:
        super().__init__()
        self._split, self._document = split, document
        self._rows: _Rows | None = None
        self.title = plain_label(muted=True, wrap=False)
        self.list = QListView()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName("Motif islands")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.title)
        layout.addWidget(self.list)
        self.list.clicked.connect(self._peel)
        self.list.activated.connect(self._peel)
        split.peel_changed.connect(self._refresh)
        split.run_ended.connect(self._refresh)
        self.hide()

    def _peel(self, index: QModelIndex) -> None:
        if self._rows is not None:
            node = int(self._rows.islands.firsts[index.row()])
            self._split.choose_island(node)

    def _refresh(self) -> None:
        peel, opened = self._split.peel, self._document.opened
        islands = None if peel is None else islands_of(peel.peeling)
        if islands is None or opened is None:
            if not self._split.job.running:  # a new peel most likely has the same islands
                self.hide()
            return
        self.setVisible(len(islands.sizes) > 1)
        if self._rows is not None and self._rows.islands is islands:
            return
        before, self._rows = self._rows, _Rows(islands, opened.nodes, self)
        self.list.setModel(self._rows)
        if before is not None:
            before.deleteLater()
        count = len(islands.sizes)
        self.title.setText(f"{counted(count, 'island')}. Click one to peel it.")
        self.list.setFixedHeight(min(count, _ROWS_SHOWN) * self.list.sizeHintForRow(0) + 4)
