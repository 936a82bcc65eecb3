"""The list of motif islands. Choosing one peels it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QListView, QSizePolicy, QVBoxLayout, QWidget

from motiflens._nodes import NodeTable
from motiflens._wording import counted
from motiflens.motifs._islands import Islands
from motiflens_app.common.wording import island_text
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import plain_label, plain_tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_SHOWN = 4
_BATCH = 200


class _Rows(QAbstractListModel):
    """Gives its rows in batches: a view asks about every row it knows of."""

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
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._split = session, session.split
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
        self._split.changed.connect(self._refresh)
        self.hide()

    def _peel(self, index: QModelIndex) -> None:
        if self._rows is not None:
            node = int(self._rows.islands.firsts[index.row()])
            self._split.configure(replace(self._split.request.settings, scope="largest"), node)

    def _refresh(self) -> None:
        peel, opened = self._split.peel, self._session.document.opened
        islands = None if peel is None else peel.peeling._islands
        if islands is None or opened is None:
            if not self._split.lane.running:  # else, most likely, the same ones are on their way
                self.hide()
            return
        self.show()
        if self._rows is not None and self._rows.islands is islands:
            return
        before, self._rows = self._rows, _Rows(islands, opened.nodes, self)
        self.list.setModel(self._rows)
        if before is not None:
            before.deleteLater()
        count = len(islands.sizes)
        self.title.setText(f"{counted(count, 'island')}{'. Click one to peel it.' * (count > 1)}")
        self.list.setFixedHeight(min(count, _ROWS_SHOWN) * self.list.sizeHintForRow(0) + 4)
        self.list.setVisible(count > 1)
