"""The page of "Map" in the plots dock: the list of communities, and the bridges of a link."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from motiflens.results import levels_of
from motiflens.runtime import counted, pl
from motiflens_app.common import theme
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.results.ranked_list import Figure, RankedList
from motiflens_app.document.selection.selection import Selection
from motiflens_app.features.map.actions import MapActions
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.features.map.places import Community, Listing
from motiflens_app.jobs.turns import once_a_turn, throttled
from motiflens_app.widgets.cluster_table import ClusterTable
from motiflens_app.widgets.controls import action_button, plain_label
from motiflens_app.widgets.linked_table import LinkedTable
from motiflens_app.widgets.table import Column, Table

_FOLLOW_MS = 80
_STEADINESS = "How much of it comes back with other random seeds: its mean Jaccard similarity"
_LOOSE = "Select the nodes that are alone or in pairs at this level, or in tiny components"


def _page(top: list[QWidget], tables: list[Table]) -> QWidget:
    """A row of controls, of which the first stretches, above tables side by side."""
    page, bar, row = QWidget(), QHBoxLayout(), QHBoxLayout()
    bar.setContentsMargins(8, 1, 4, 1)
    bar.setSpacing(3)
    for widget in top:
        bar.addWidget(widget, int(widget is top[0]))
    for table in tables:
        table.setFrameShape(Table.Shape.NoFrame)
        row.addWidget(table)
    layout = QVBoxLayout(page)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    row.setSpacing(4)
    layout.addLayout(bar)
    layout.addLayout(row, 1)
    return page


def _list_page(table: Table, notes: list[QWidget], tools: list[QToolButton]) -> QWidget:
    """Put the notes and tools beside a table, which leaves the low dock's height to its rows."""
    page, side, bar = QWidget(), QVBoxLayout(), QHBoxLayout()
    side.setContentsMargins(8, 4, 4, 4)
    side.setSpacing(2)
    for note in notes:
        side.addWidget(note)
    for tool in tools[1:]:
        bar.addWidget(tool)
    side.addStretch()
    side.addWidget(tools[0])
    side.addLayout(bar)
    table.setFrameShape(Table.Shape.NoFrame)
    layout = QHBoxLayout(page)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    layout.addWidget(table, 1)
    layout.addLayout(side)
    return page


def _fill(table: Table, columns: list[Column], items: np.ndarray) -> None:
    """The first column takes the room that the others leave."""
    table.rows.fill(columns, items.astype(np.int32))
    if columns:
        table.fit_columns(shrink=True)
        table.horizontalHeader().setStretchLastSection(False)
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)


class MapPage(QStackedWidget):
    """A click on a row makes its community the current cluster, and a double-click opens it."""

    def __init__(
        self,
        question: MapQuestion,
        current: CurrentCluster,
        selection: Selection,
        labels: NodeLabels,
        actions: MapActions,
    ) -> None:
        super().__init__()
        self._question, self._navigator = question, question.navigator
        self._labels, self._selection = labels, selection
        self._shown: Listing | None = None
        self.setAccessibleName("Communities")
        self.table, self.tally = ClusterTable("Communities"), plain_label()
        self.table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
        self.loose = QToolButton(autoRaise=True)
        self.loose.setToolTip(_LOOSE)
        tools = [action_button(it) for it in (actions.export_map, actions.export_communities)]
        tools.append(action_button(actions.map_command, text=False))
        self.addWidget(_list_page(self.table, [self.tally, self.loose], tools))
        self.between, self.close_link = plain_label(), QToolButton(autoRaise=True)
        self.close_link.setIcon(theme.icon("close"))
        self.close_link.setAccessibleName("Back to the communities")
        self.bridges = [
            LinkedTable(f"Bridges of the {it} community", selection) for it in ("first", "second")
        ]
        for table in self.bridges:
            table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
        self.addWidget(_page([self.between, self.close_link], [*self.bridges]))

        self.table.chosen.connect(lambda number: self._use(number, question.choose))
        self.table.opened.connect(lambda number: self._use(number, question.open))
        self.loose.clicked.connect(self._select_loose)
        self.close_link.clicked.connect(lambda: self._navigator.choose_link(None))
        self._navigator.listed.connect(self._refresh)
        self._navigator.link_changed.connect(self._show_link)
        current.cluster_changed.connect(self._mark)
        refresh_soon = throttled(self, _FOLLOW_MS, self._refresh)
        for changed in (question.names.changed, question.mapper.changed):
            changed.connect(refresh_soon)
        self._refresh()

    @once_a_turn
    def _refresh(self) -> None:
        before, listing, found = self._shown, self._navigator.listing, self._question.mapper.map
        self._shown = listing = listing if found is not None else None
        self.loose.setVisible(listing is not None and len(listing.loose) > 0)
        if listing is None or found is None:
            self.tally.clear()
            self.table.show_list(None)
            return
        at, communities = listing.place.level, listing.communities
        level, atlas = levels_of(found)[at], self._question.mapper.atlas
        names = self._question.names.patched(at, communities, listing.hub_names)
        rated = np.full(len(level), np.nan) if level.steadiness is None else level.steadiness
        figures = (
            Figure("Size", pl.Series(level.sizes[communities]), "count"),
            Figure.of_ratios("Conductance", level.conductances[communities]),
            replace(Figure.of_ratios("Steadiness", rated[communities], _STEADINESS), kind="share"),
            Figure("No.", pl.Series(communities + 1), "count", "Its number in exports"),
        )
        colour_of = None if atlas is None else atlas.levels[at].colour_of
        self.table.show_list(RankedList("Community", names, figures, (), communities, colour_of))
        self._mark()
        if before is None or (before.place.level, before.place.parent) != (
            at,
            listing.place.parent,
        ):
            self.table.scrollToTop()
        self.tally.setText(f"{len(communities):,} at level {at + 1}")
        self.loose.setText(counted(len(listing.loose), "loose node"))

    def _use(self, number: int, action: Callable[[Community], None]) -> None:
        if self._shown is not None:
            action(Community(self._shown.place.level, number))

    def _select_loose(self) -> None:
        if self._shown is not None:
            self._selection.select(self._shown.loose)

    def _mark(self) -> None:
        chosen, shown = self._navigator.chosen, self._shown
        is_listed = chosen is not None and shown is not None and chosen.level == shown.place.level
        self.table.mark(chosen.number if chosen and is_listed else None)

    def _show_link(self) -> None:
        link = self._navigator.link
        self.setCurrentIndex(link is not None)
        if link is None:
            for table in self.bridges:
                _fill(table, [], np.zeros(0))
            return
        names = [self._question.names.short(*end) for end in link.ends]
        edges = counted(int(link.bridges[0].links.sum()), "edge")
        self.between.setText(f"The nodes that bridge these two communities, by {edges}")
        for table, name, (nodes, links) in zip(self.bridges, names, link.bridges, strict=True):
            labels = Column(f"In {name}", self._labels.texts.gather(nodes))
            _fill(table, [labels, Column("Links across", pl.Series(links), "{:,}".format)], nodes)
