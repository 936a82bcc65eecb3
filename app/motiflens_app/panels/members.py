"""The table of a cluster's members, linked to the canvas."""

import numpy as np
import polars as pl
from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    Qt,
)

from motiflens._arrays import Floats, Int32s
from motiflens.hyperball._balls import BALL
from motiflens.triads._details import GROUP
from motiflens_app.jobs import throttled
from motiflens_app.model.document import Opened
from motiflens_app.model.session import Session
from motiflens_app.tables import Column, Table

_FOLLOW_MS = 110  # the table is slow to paint, so it lets the canvas and the curve go first


def _columns(opened: Opened, nodes: Int32s, scores: Floats | None, method: str) -> list[Column]:
    table, whole = opened.nodes, "{:,}".format
    columns = [
        Column("#", pl.Series(np.arange(1, len(nodes) + 1)), whole),
        Column("Node", table.labels.gather(nodes)),
    ]
    if table.label_column is not None:
        columns.append(Column("Id", table.ids.gather(nodes)))
    if scores is not None and method == BALL:
        columns.append(Column("Steps", pl.Series(scores.astype(np.int64)), whole))
    elif scores is not None and method == GROUP:
        columns.append(Column("Clustering", pl.Series(scores), "{:.3f}".format))
    elif scores is not None:
        form = "{:.3f}" if (np.abs(scores) > 0.5).any() else "{:.2e}"
        columns.append(Column("Score", pl.Series(scores, nan_to_null=True), form.format))
    columns.append(Column("Degree", pl.Series(opened.adjacency.degrees(nodes)), whole))
    others = (item for item in table.attributes.items() if item[0] != table.label_column)
    return columns + [Column(name, column.gather(nodes)) for name, column in others]


class MembersTable(Table):
    """Until there is a seed, it lists the best-connected nodes as places to start."""

    def __init__(self, session: Session) -> None:
        super().__init__("Members")
        self._session = session
        self._shown: object = None
        self._selecting = False
        self.entered.connect(lambda index: session.pointer.hover(self._node(index)))
        self.activated.connect(lambda index: session.choose(self._node(index)))
        self.selectionModel().selectionChanged.connect(self._select)
        self.rows.modelReset.connect(self._restore_selection)
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        session.query.changed.connect(follow)
        session.split.changed.connect(follow)
        session.document.changed.connect(self._refresh)
        session.pointer.changed.connect(self._follow_pointer)

    def _node(self, index: QModelIndex) -> int:
        return int(self.rows.items[index.row()])

    def _refresh(self) -> None:
        opened, query = self._session.document.opened, self._session.query
        idle = query.is_empty and not self._session.split.active
        shown = query.cluster or (opened if idle else query.seeds)
        if opened is None or shown is self._shown:
            return
        self._shown = shown
        nodes = opened.hubs if idle else query.members
        scores = query.cluster.scores if query.cluster else None if idle else np.zeros(0)
        before = [column.title for column in self.rows.columns]
        columns = _columns(opened, nodes, scores, query.cluster.method if query.cluster else "")
        is_new = before != [column.title for column in columns]
        if is_new:
            self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.rows.fill(columns, nodes, len(query.seeds))
        self.fit_columns(shrink=is_new or idle)

    def _select(self) -> None:
        if self._selecting:
            return
        nodes, selection = self.rows.items, self.selectionModel().selection()
        spans = [selection.at(at) for at in range(selection.size())]
        chosen = [node for span in spans for node in nodes[span.top() : span.bottom() + 1].tolist()]
        self._session.pointer.select(chosen)
        if len(chosen) == 1:
            self._session.pointer.reveal.emit(chosen[0])

    def _restore_selection(self) -> None:
        """Sorting and new rounds move the rows; the selection stays with the nodes."""
        pointer, nodes = self._session.pointer, self.rows.items
        if not pointer.selected:
            return
        chosen, selection = np.isin(nodes, pointer.selected), QItemSelection()
        ends = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
        last = self.rows.columnCount() - 1
        for first, after in ends.tolist():
            selection.select(self.rows.index(first, 0), self.rows.index(after - 1, last))
        self._selecting = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._selecting = False
        pointer.select(nodes[chosen].tolist())

    def _follow_pointer(self) -> None:
        hovered = self._session.pointer.hovered
        rows = np.flatnonzero(self.rows.items == (-1 if hovered is None else hovered))
        hovered = hovered if len(rows) else None
        if hovered != self.rows.hovered:
            self.rows.hovered = hovered
            if len(rows) and not self.underMouse():
                self.scrollTo(self.rows.index(int(rows[0]), max(self.columnAt(0), 0)))
            self.viewport().update()

    def leaveEvent(self, event: QEvent) -> None:
        self._session.pointer.hover(None)
