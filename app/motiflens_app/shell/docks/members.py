"""The table of a cluster's members."""

import numpy as np
import polars as pl
from PySide6.QtCore import (
    Qt,
)

from motiflens.graph import View
from motiflens.runtime import Floats, Int32s
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import ScoreColumn
from motiflens_app.document.selection import Selection
from motiflens_app.jobs.throttle import throttled
from motiflens_app.shell.docks.linked_table import LinkedTable
from motiflens_app.widgets.table import Column

_FOLLOW_MS = 110  # the table is slow to paint, so it lets the canvas and the curve go first


def _columns(
    view: View, nodes: Int32s, scores: Floats | None, own: ScoreColumn | None, with_degrees: bool
) -> list[Column]:
    table, whole = view.nodes, "{:,}".format
    columns = [
        Column("#", pl.Series(np.arange(1, len(nodes) + 1)), whole),
        Column("Node", table.labels.gather(nodes)),
    ]
    if table.label_column is not None:
        columns.append(Column("Id", table.ids.gather(nodes)))
    if scores is not None and own is not None:
        columns.append(Column(own.title, pl.Series(scores), own.text))
    elif scores is not None:
        form = "{:.3f}" if (np.abs(scores) > 0.5).any() else "{:.2e}"
        columns.append(Column("Score", pl.Series(scores, nan_to_null=True), form.format))
    if with_degrees:
        columns.append(Column("Degree", pl.Series(view.adjacency.degrees(nodes)), whole))
    others = (item for item in table.attributes.items() if item[0] != table.label_column)
    return columns + [Column(name, column.gather(nodes)) for name, column in others]


class MembersTable(LinkedTable):
    """Lists the cluster's members or, until there is one, the best-connected nodes."""

    def __init__(self, document: Document, current: CurrentCluster, selection: Selection) -> None:
        super().__init__("Members", selection)
        self._document, self._current = document, current
        self._shown: tuple[object, View | None] = None, None
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        current.cluster_changed.connect(follow)
        current.status_changed.connect(follow)
        document.graph_opened.connect(self._refresh)
        document.view_changed.connect(follow)
        selection.hover_changed.connect(self._show_hovered)

    def _refresh(self) -> None:
        if self._document.opened is None:
            return
        current, view = self._current, self._document.view
        idle = current.is_empty and current.owner is None
        subject = current.cluster or (view if idle else current.seeds)
        if subject is self._shown[0] and view is self._shown[1]:
            return
        self._shown = subject, view
        nodes = self._document.shown.hubs if idle else current.members

        scores = current.cluster.scores if current.cluster else None if idle else np.zeros(0)
        before = [column.title for column in self.rows.columns]
        own = current.provenance.score_column if current.cluster else None
        columns = _columns(view, nodes, scores, own, not current.is_from_another_view)

        is_new = before != [column.title for column in columns]
        if is_new:
            self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.rows.fill(columns, nodes, len(current.seeds))
        is_settled = current.cluster is not None and current.cluster.final
        if self.fit_columns(shrink=is_new or idle) > self.viewport().width() and is_settled:
            self.fit_columns(shrink=True)

    def _show_hovered(self, hovered: int | None) -> None:
        rows = np.flatnonzero(self.rows.items == (-1 if hovered is None else hovered))
        hovered = hovered if len(rows) else None
        if hovered != self.rows.hovered:
            self.rows.hovered = hovered
            if len(rows) and not self.underMouse():
                self.scrollTo(self.rows.index(int(rows[0]), max(self.columnAt(0), 0)))
            self.viewport().update()
