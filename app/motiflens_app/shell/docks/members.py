"""The table of a cluster's members."""

from __future__ import annotations

import operator
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import (
    Qt,
)

from motiflens.graph import View
from motiflens.runtime import Floats, Int32s, pl
from motiflens_app.common.wording import number_text
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.explanation import MOST_WITH_ROLES, ClusterExplanation
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import ScoreColumn
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.turns import ask_for_turn, in_turn, throttled
from motiflens_app.widgets.linked_table import LinkedTable
from motiflens_app.widgets.table import Column

_WHOLE = "{:,}".format
_INSIDE = "Inside"
_INSIDE_HELP = (
    "The share of its motifs that lie inside the cluster: high in the core, low at the rim"
)
_WIDEST_NAME = 320  # pixels
_SAMPLE = 50  # cells
_FOLLOW_MS = 110  # so that the rows do not flicker with every round


def _columns(
    view: View, labels: NodeLabels, listed: Collection[str], nodes: Int32s, shares: Floats | None
) -> list[Column]:
    """What says who the nodes are comes first: their names, then the wordiest attribute."""
    table, has_labels = view.nodes, labels.attribute is not None
    columns = [
        Column("#", pl.Series(np.arange(1, len(nodes) + 1)), _WHOLE),
        Column("Node", labels.texts, widest=_WIDEST_NAME // (1 + has_labels), by_item=True),
    ]
    if shares is not None:
        values = pl.Series(shares, nan_to_null=True)
        columns.append(Column(_INSIDE, values, "{:.0%}".format, about=_INSIDE_HELP, is_share=True))
    left_out = {labels.attribute, *table.computed}
    others = [it for name, it in table.attributes.items() if name not in left_out]
    wordiest = max(others, key=_wordiness, default=None)
    others.sort(key=lambda column: column is not wordiest)
    attributes = [Column(it.name, it, widest=_WIDEST_NAME, by_item=True) for it in others]
    ids = Column("Id", table.ids, widest=_WIDEST_NAME, by_item=True)
    columns += [
        Column(it.name, it.numbers.values, number_text, by_item=True)
        for it in view.computed
        if it.name in listed
    ]
    return [*columns, *attributes[:1], *([ids] if has_labels else []), *attributes[1:]]


def _wordiness(column: pl.Series) -> int:
    return sum(cell.count(" ") for cell in column[:_SAMPLE] if cell)


def _score_column(scores: Floats, own: ScoreColumn | None) -> Column:
    values = pl.Series(scores, nan_to_null=True)
    if own is not None:
        return Column(own.title, values, own.text)
    return Column("Score", values, ("{:.3f}" if (np.abs(scores) > 0.5).any() else "{:.2e}").format)


class MembersTable(LinkedTable):
    """Lists the cluster's members or, until there is one, the best-connected nodes."""

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        about: ClusterExplanation,
        labels: NodeLabels,
        styling: Styling,
        selection: Selection,
    ) -> None:
        super().__init__("Members", selection)
        self._document, self._current = document, current
        self._about, self._labels, self._styling = about, labels, styling
        self._shown: tuple[object, ...] = ()
        self._lists_hubs = False
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        current.cluster_changed.connect(self._refresh_soon)
        current.status_changed.connect(self._refresh_soon)
        document.graph_closing.connect(self._clear)
        document.graph_opened.connect(in_turn(self, self._refresh))
        document.view_changed.connect(follow)
        about.arrived.connect(follow)
        labels.changed.connect(follow)
        document.columns_changed.connect(follow)
        styling.changed.connect(follow)
        selection.hover_changed.connect(self._show_hovered)

    def _refresh_soon(self) -> None:
        """The hubs go at once, or the panel would paint them again, under the title "Members"."""
        ask_for_turn(self, self._refresh, 0 if self._lists_hubs else _FOLLOW_MS)

    def _clear(self) -> None:
        self._shown = ()
        self.rows.fill([], np.zeros(0, np.int32))

    def _refresh(self) -> None:
        if self._document.opened is None:
            return
        current, view = self._current, self._document.view
        idle = current.is_empty and current.owner is None
        subject = current.cluster or (view if idle else current.seeds)
        roles, listed = self._about.roles, self._styling.style.listed
        shown = subject, view, roles, self._labels.texts, listed
        if self._shown and all(map(operator.is_, shown, self._shown)):
            return
        self._shown, self._lists_hubs = shown, idle
        nodes = self._document.shown.hubs if idle else current.members

        scores = current.cluster.scores if current.cluster else None if idle else np.zeros(0)
        before = [column.title for column in self.rows.columns]
        shares = np.full(len(nodes), np.nan) if roles is None else roles.shares
        has_roles = not idle and len(nodes) <= MOST_WITH_ROLES
        columns = _columns(view, self._labels, listed, nodes, shares if has_roles else None)
        if scores is not None:
            own = current.provenance.score_column if current.cluster else None
            columns.append(_score_column(scores, own))
        if not current.is_from_another_view:
            degrees = Column("Degree", pl.Series(view.adjacency.degrees(nodes)), _WHOLE)
            columns.insert(2 if idle else len(columns), degrees)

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
