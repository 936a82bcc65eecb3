"""The edge under the mouse, and what its rows hold."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens.graph import View, edge_weights, rows_of_edge
from motiflens_app.common.wording import amount_text
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner
from motiflens_app.jobs.turns import throttled

_REST_MS = 40  # the mouse crosses many edges on its way
_MOST_COLUMNS = 10
_MOST_VALUES = 4

_Rows = list[tuple[str, str]]


class PointedEdge(QObject):
    """Looks up the edge's columns on a worker, since that takes a pass over the rows."""

    changed = Signal()  # `ends` or `rows`

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self.ends: tuple[int, int] | None = None
        self._rows: Derived[_Rows] = Derived(jobs, self._inputs, _describe, ())
        self._rows.arrived.connect(self.changed)
        self._look_up_soon = throttled(self, _REST_MS, self._rows.refresh)
        for gone in (document.graph_closing, document.view_changed):
            gone.connect(self.leave)

    @property
    def rows(self) -> _Rows:
        """Each name and text for the edge's card; empty until they are known."""
        return self._rows.value or []

    @property
    def has_details(self) -> bool:
        """Whether edges have anything to show."""
        if (opened := self._document.opened) is None:
            return False
        has_columns = bool(opened.columns.names) and not opened.is_large
        return has_columns or self._document.view.is_weighted

    def point_at(self, ends: tuple[int, int] | None) -> None:
        if ends != self.ends:
            self.ends = ends
            self._rows.forget()
            self.changed.emit()
            self._look_up_soon()

    def leave(self) -> None:
        self.point_at(None)

    def _inputs(self) -> Inputs:
        if self.ends is None or (opened := self._document.opened) is None:
            return None
        return self._document.view, *self.ends, not opened.is_large


def _describe(view: View, u: int, v: int, with_columns: bool) -> Iterator[_Rows]:
    if v not in view.adjacency.around(u):  # the frame on screen was of the view before
        return
    columns = rows_of_edge(view, u, v) if with_columns else {}
    count = max(map(len, columns.values()), default=0)
    rows = [("rows", f"{count:,}")] * (count > 1)
    is_a_cell = count == 1 and str(view.weighting) in columns
    if view.is_weighted and not is_a_cell:
        (weight,) = edge_weights(view, np.array([u]), np.array([v]))
        rows.insert(0, ("weighs", amount_text(weight)))
    filled = [(name, _listed(cells)) for name, cells in columns.items() if any(cells)]
    yield rows + filled[:_MOST_COLUMNS]


def _listed(cells: list[str | None]) -> str:
    values = list(dict.fromkeys(filter(None, cells)))
    more = f" and {len(values) - _MOST_VALUES:,} more" * (len(values) > _MOST_VALUES)
    return ", ".join(values[:_MOST_VALUES]) + more
