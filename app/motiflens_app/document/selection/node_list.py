"""The rows of the node table: filtered and sorted off the GUI thread."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens.graph import ComputedColumn, View
from motiflens.runtime import Int32s, distinct_name, pl
from motiflens_app.document.drawing.colouring import sorting_order
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.derived import NOT_YET, Derived, Inputs
from motiflens_app.jobs.runner import JobRunner


@dataclass(frozen=True)
class RowOptions:
    """How the user has filtered and sorted the node table."""

    text: str = ""
    column: str | None = None  # the title to sort by; None keeps the graph's own order
    descending: bool = False
    only_selected: bool = False


@dataclass(frozen=True, eq=False)
class NodeRows:
    """The node table's columns, and the nodes that pass its filter in their sorted order."""

    view: View
    listed: tuple[ComputedColumn, ...]  # the computed columns that the user has asked for
    row_options: RowOptions
    columns: list[tuple[str, pl.Series]]  # a value for each node
    order: Int32s  # of all nodes
    nodes: Int32s  # the node in each row
    row_of: Int32s  # each node's row, or -1
    total: int  # the nodes in the view


class NodeList(QObject):
    """Computes the node table's rows, but only while the table is visible."""

    changed = Signal()  # `rows`, `row_options` or `is_busy`

    def __init__(
        self, jobs: JobRunner, document: Document, styling: Styling, selection: Selection
    ) -> None:
        super().__init__(jobs)
        self._document, self._styling, self._selection = document, styling, selection
        self.row_options, self._is_visible = RowOptions(), False
        self._among: Int32s | None = None  # the selection that the rows are confined to
        changes = document.view_changed, document.columns_changed, styling.changed
        self._rows: Derived[NodeRows] = Derived(
            jobs, self._inputs, self._list, changes, lingers_until=document.graph_closing
        )
        self._rows.changed.connect(self.changed)
        self._rows.ended.connect(self.changed)
        document.graph_opened.connect(self._reset)

    @property
    def rows(self) -> NodeRows | None:
        return self._rows.value

    @property
    def is_busy(self) -> bool:
        return self._rows.job.running

    def set_visible(self, is_watched: bool) -> None:
        if is_watched != self._is_visible:
            self._is_visible = is_watched
            self.refresh()

    def configure(self, **changes: Any) -> None:
        if (row_options := replace(self.row_options, **changes)) != self.row_options:
            self.row_options = row_options
            self.refresh()

    def refresh(self) -> None:
        """List the rows again. If only the selected nodes are listed, take the selection anew."""
        self._among = self._selection.selected if self.row_options.only_selected else None
        self._rows.refresh()
        self.changed.emit()

    def _inputs(self) -> Inputs:
        if self._document.opened is None or not self._is_visible:
            return NOT_YET
        view = self._document.view
        listed = tuple(it for it in view.computed if it.name in self._styling.style.listed)
        return view, listed, self.row_options, self._among

    def _list(self, *inputs: Any) -> Iterator[NodeRows | None]:
        return _list_rows(*inputs, before=self.rows)  # type: ignore[misc]

    def _reset(self) -> None:
        self.row_options = RowOptions()
        self.refresh()


def _list_rows(
    view: View,
    listed: tuple[ComputedColumn, ...],
    row_options: RowOptions,
    among: Int32s | None,
    before: NodeRows | None,
) -> Iterator[NodeRows | None]:
    """`before` saves sorting again, if only the filter has changed."""
    count, sorting = view.node_count, (row_options.column, row_options.descending)
    before = before if before and (before.view, before.listed) == (view, listed) else None
    columns = _columns(view, listed) if before is None else before.columns
    if before and (before.row_options.column, before.row_options.descending) == sorting:
        order = before.order
    elif (cells := dict(columns).get(name := row_options.column or "")) is None:
        order = np.arange(count, dtype=np.int32)
    else:
        is_attribute = cells is view.nodes.attributes.get(name)
        keys = view.nodes.column(name) if is_attribute else cells
        order = sorting_order(keys, descending=row_options.descending)
    yield None
    wanted = yield from view.dataset.nodes.with_computed(listed).holding(row_options.text)
    if view.present is not None:
        wanted &= view.present
    if among is not None:
        wanted &= np.isin(np.arange(count), among, kind="table")
    nodes, rows = order[wanted[order]], np.full(count, -1, np.int32)
    rows[nodes] = np.arange(len(nodes), dtype=np.int32)
    yield NodeRows(view, listed, row_options, columns, order, nodes, rows, view.present_count)


def _columns(view: View, listed: tuple[ComputedColumn, ...]) -> list[tuple[str, pl.Series]]:
    """Return each column's title and cells. Ours get a number if an attribute has their title."""
    nodes = view.dataset.nodes
    own = {"Node": nodes.labels, "Id": nodes.ids, "Degree": pl.Series(view.adjacency.degrees())}
    if nodes.label_column is None:
        del own["Id"]
    computed = {it.name: view.nodes.attributes[it.name] for it in listed}
    given = {name: cells for name, cells in nodes.attributes.items() if name != nodes.label_column}
    own = {distinct_name(title, given): cells for title, cells in own.items()}
    return list((own | computed | given).items())
