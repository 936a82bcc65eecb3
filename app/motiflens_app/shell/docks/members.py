"""The table of a cluster's members."""

import numpy as np
import polars as pl
from PySide6.QtCore import (
    Qt,
)

from motiflens.runtime import Floats, Int32s
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.document import Document
from motiflens_app.document.loading import OpenGraph
from motiflens_app.document.provenance import ScoreColumn
from motiflens_app.document.selection import Selection
from motiflens_app.jobs.throttle import throttled
from motiflens_app.shell.docks.linked_table import LinkedTable
from motiflens_app.widgets.table import Column

_FOLLOW_MS = 110  # the table is slow to paint, so it lets the canvas and the curve go first


def _columns(
    opened: OpenGraph, nodes: Int32s, scores: Floats | None, own: ScoreColumn | None
) -> list[Column]:
    table, whole = opened.nodes, "{:,}".format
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
    columns.append(Column("Degree", pl.Series(opened.adjacency.degrees(nodes)), whole))
    others = (item for item in table.attributes.items() if item[0] != table.label_column)
    return columns + [Column(name, column.gather(nodes)) for name, column in others]


class MembersTable(LinkedTable):
    """Lists the cluster's members or, until there is one, the best-connected nodes."""

    def __init__(self, document: Document, current: CurrentCluster, selection: Selection) -> None:
        super().__init__("Members", selection)
        self._document, self._current = document, current
        self._shown: object = None
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        current.cluster_changed.connect(follow)
        current.status_changed.connect(follow)
        document.graph_opened.connect(self._refresh)
        selection.hover_changed.connect(self._show_hovered)

    def _refresh(self) -> None:
        opened, current = self._document.opened, self._current
        idle = current.is_empty and current.owner is None
        shown = current.cluster or (opened if idle else current.seeds)
        if opened is None or shown is self._shown:
            return
        self._shown = shown
        nodes = opened.hubs if idle else current.members
        scores = current.cluster.scores if current.cluster else None if idle else np.zeros(0)
        before = [column.title for column in self.rows.columns]
        columns = _columns(
            opened, nodes, scores, current.provenance.score_column if current.cluster else None
        )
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
