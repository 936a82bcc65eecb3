"""The table of a cluster's members."""

import numpy as np
import polars as pl
from PySide6.QtCore import (
    Qt,
)

from motiflens._arrays import Floats, Int32s
from motiflens.hyperball._balls import BALL
from motiflens.triads._details import GROUP
from motiflens_app.document.document import Opened
from motiflens_app.jobs.runner import throttled
from motiflens_app.shell.docks.linked_table import LinkedTable
from motiflens_app.shell.models import Session
from motiflens_app.widgets.table import Column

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


class MembersTable(LinkedTable):
    """Until there is a seed, it lists the best-connected nodes as places to start."""

    def __init__(self, session: Session) -> None:
        super().__init__("Members", session)
        self._shown: object = None
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        session.query.changed.connect(follow)
        session.split.changed.connect(follow)
        session.document.changed.connect(self._refresh)
        session.pointer.changed.connect(self._follow_pointer)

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
        is_settled = query.cluster is not None and query.cluster.final
        if self.fit_columns(shrink=is_new or idle) > self.viewport().width() and is_settled:
            self.fit_columns(shrink=True)

    def _follow_pointer(self) -> None:
        hovered = self._session.pointer.hovered
        rows = np.flatnonzero(self.rows.items == (-1 if hovered is None else hovered))
        hovered = hovered if len(rows) else None
        if hovered != self.rows.hovered:
            self.rows.hovered = hovered
            if len(rows) and not self.underMouse():
                self.scrollTo(self.rows.index(int(rows[0]), max(self.columnAt(0), 0)))
            self.viewport().update()
