"""The rows of the node table: filtered and sorted off the GUI thread."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl
from PySide6.QtCore import QObject, Signal

from motiflens._arrays import Int32s
from motiflens_app.document.colouring import sorting_order
from motiflens_app.document.document import Document, Opened
from motiflens_app.document.selection import Pointer
from motiflens_app.jobs.runner import Jobs, Lane


@dataclass(frozen=True)
class Wish:
    text: str = ""
    column: int = -1  # none: the graph's own order
    descending: bool = False
    only_selected: bool = False


@dataclass(frozen=True, eq=False)
class Listed:
    wish: Wish
    columns: list[tuple[str, pl.Series]]  # a value for each node
    order: Int32s  # of all nodes
    nodes: Int32s  # in each row
    rows: Int32s  # of each node, or -1


class Listing(QObject):
    """It does nothing while nobody looks."""

    changed = Signal()

    def __init__(self, jobs: Jobs, document: Document, pointer: Pointer) -> None:
        super().__init__(jobs)
        self._document, self._pointer = document, pointer
        self.wish, self._is_watched = Wish(), False
        self.listed: Listed | None = None
        self.lane = Lane(jobs, self._take, self.changed.emit)
        document.changed.connect(self._reset)

    def watch(self, is_watched: bool) -> None:
        if is_watched != self._is_watched:
            self._is_watched = is_watched
            self.refresh()

    def ask(self, **changes: Any) -> None:
        if (wish := replace(self.wish, **changes)) != self.wish:
            self.wish = wish
            self.refresh()

    def refresh(self) -> None:
        opened, wish, before = self._document.opened, self.wish, self.listed
        if opened is None or not self._is_watched:
            self.lane.stop()
            return
        among = self._pointer.selected if wish.only_selected else None
        self.lane.start(lambda: _list(opened, wish, among, before))
        self.changed.emit()

    def _take(self, listed: Listed) -> None:
        self.listed = listed

    def _reset(self) -> None:
        self.wish, self.listed = Wish(), None
        self.refresh()
        self.changed.emit()


def _list(
    opened: Opened, wish: Wish, among: Int32s | None, before: Listed | None
) -> Iterator[Listed | None]:
    count = opened.graph.node_count
    columns = _columns(opened) if before is None else before.columns
    if before and (before.wish.column, before.wish.descending) == (wish.column, wish.descending):
        order = before.order
    elif wish.column < 0:
        order = np.arange(count, dtype=np.int32)
    else:
        order = sorting_order(columns[wish.column][1], descending=wish.descending)
    yield None
    wanted = yield from opened.nodes.holding(wish.text)
    if among is not None:
        wanted &= np.isin(np.arange(count), among, kind="table")
    nodes, rows = order[wanted[order]], np.full(count, -1, np.int32)
    rows[nodes] = np.arange(len(nodes), dtype=np.int32)
    yield Listed(wish, columns, order, nodes, rows)


def _columns(opened: Opened) -> list[tuple[str, pl.Series]]:
    nodes = opened.nodes
    ids = [("Id", nodes.ids)] * (nodes.label_column is not None)
    degrees = "Degree", pl.Series(opened.adjacency.degrees())
    others = (item for item in nodes.attributes.items() if item[0] != nodes.label_column)
    return [("Node", nodes.labels), *ids, degrees, *others]
