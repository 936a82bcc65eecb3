"""The rows of the node table: filtered and sorted off the GUI thread."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.runtime import Int32s, pl
from motiflens_app.document.drawing.colouring import sorting_order
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.runner import Job, JobRunner


@dataclass(frozen=True)
class RowOptions:
    """How the user has filtered and sorted the node table."""

    text: str = ""
    column: int = -1  # to sort by; -1 keeps the graph's own order
    descending: bool = False
    only_selected: bool = False


@dataclass(frozen=True, eq=False)
class NodeRows:
    """The node table's columns, and the nodes that pass its filter in their sorted order."""

    view: View
    row_options: RowOptions
    columns: list[tuple[str, pl.Series]]  # a value for each node
    order: Int32s  # of all nodes
    nodes: Int32s  # the node in each row
    row_of: Int32s  # each node's row, or -1
    total: int  # the nodes in the view


class NodeList(QObject):
    """Computes the node table's rows, but only while the table is visible."""

    rows_changed = Signal(object)  # the NodeRows, or None
    refresh_started = Signal(RowOptions)

    def __init__(self, jobs: JobRunner, document: Document, selection: Selection) -> None:
        super().__init__(jobs)
        self._document, self._selection = document, selection
        self.row_options, self._is_visible = RowOptions(), False
        self.rows: NodeRows | None = None
        self.job = Job(jobs, self._receive, self._announce_rows)
        document.graph_replaced.connect(self._reset)
        document.view_changed.connect(self.refresh)
        document.attributes_replaced.connect(self._follow_attributes)

    def set_visible(self, is_watched: bool) -> None:
        if is_watched != self._is_visible:
            self._is_visible = is_watched
            self.refresh()

    def configure(self, **changes: Any) -> None:
        if (row_options := replace(self.row_options, **changes)) != self.row_options:
            self.row_options = row_options
            self.refresh()

    def refresh(self) -> None:
        opened, row_options, before = self._document.opened, self.row_options, self.rows
        if opened is None or not self._is_visible:
            self.job.stop()
            return
        among = self._selection.selected if row_options.only_selected else None
        view = self._document.view
        before = before if before is not None and before.view == view else None
        self.job.start(lambda: _list_rows(view, row_options, among, before))
        self.refresh_started.emit(row_options)

    def _receive(self, rows: NodeRows) -> None:
        self.rows = rows

    def _announce_rows(self) -> None:
        self.rows_changed.emit(self.rows)

    def _follow_attributes(self) -> None:
        if self.row_options.column >= len(_columns(self._document.view)):
            self.row_options = replace(self.row_options, column=-1)
        self.rows = None
        self.refresh()

    def _reset(self) -> None:
        self.row_options, self.rows = RowOptions(), None
        self.refresh()
        self._announce_rows()


def _list_rows(
    view: View, row_options: RowOptions, among: Int32s | None, before: NodeRows | None
) -> Iterator[NodeRows | None]:
    count = view.node_count
    columns = _columns(view) if before is None else before.columns
    if before and (before.row_options.column, before.row_options.descending) == (
        row_options.column,
        row_options.descending,
    ):
        order = before.order
    elif row_options.column < 0:
        order = np.arange(count, dtype=np.int32)
    else:
        name, cells = columns[row_options.column]
        is_attribute = cells is view.nodes.attributes.get(name)
        keys = view.nodes.column(name) if is_attribute else cells
        order = sorting_order(keys, descending=row_options.descending)
    yield None
    wanted = yield from view.nodes.holding(row_options.text)
    if view.present is not None:
        wanted &= view.present
    if among is not None:
        wanted &= np.isin(np.arange(count), among, kind="table")
    nodes, rows = order[wanted[order]], np.full(count, -1, np.int32)
    rows[nodes] = np.arange(len(nodes), dtype=np.int32)
    yield NodeRows(view, row_options, columns, order, nodes, rows, view.present_count)


def _columns(view: View) -> list[tuple[str, pl.Series]]:
    nodes = view.nodes
    ids = [("Id", nodes.ids)] * (nodes.label_column is not None)
    degrees = "Degree", pl.Series(view.adjacency.degrees())
    others = (item for item in nodes.attributes.items() if item[0] != nodes.label_column)
    return [("Node", nodes.labels), *ids, degrees, *others]
