"""The clusters that the user has kept."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Cluster
from motiflens._arrays import Int32s
from motiflens_app.common.theme import KEPT_COLOURS
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import Origin


@dataclass(frozen=True)
class Kept:
    name: str
    colour: str
    cluster: Cluster
    origin: Origin
    visible: bool = True

    @property
    def members(self) -> Int32s:
        return self.cluster._nodes


class KeptClusters(QObject):
    """Names are unique, because an export tells clusters apart by them."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.items: tuple[Kept, ...] = ()
        self.last_edit = ""
        document.changed.connect(self._clear)

    def holding(self, cluster: Cluster | None) -> Kept | None:
        """The entry for this very result, if it was kept."""
        return next((item for item in self.items if same_result(item.cluster, cluster)), None)

    def add(self, named: Iterable[tuple[str, Cluster]], origin: Origin) -> None:
        self.last_edit = "Keep"
        for name, cluster in named:
            if self.holding(cluster) is None:
                used = [item.colour for item in self.items]
                colour = min(KEPT_COLOURS, key=used.count)
                self.items += (Kept(self.unique(name), colour, cluster, origin),)
        self.changed.emit()

    def rename(self, row: int, name: str) -> None:
        if name.strip() not in ("", self.items[row].name):
            self._put("Rename", row, replace(self.items[row], name=self.unique(name.strip())))

    def recolour(self, row: int, colour: str) -> None:
        self._put("Colour", row, replace(self.items[row], colour=colour))

    def set_visible(self, row: int, visible: bool) -> None:
        self._put("Show" if visible else "Hide", row, replace(self.items[row], visible=visible))

    def remove(self, row: int) -> None:
        self._set("Remove", *self.items[:row], *self.items[row + 1 :])

    def restore(self, items: tuple[Kept, ...]) -> None:
        self._set("", *items)

    def _put(self, edit: str, row: int, item: Kept) -> None:
        self._set(edit, *self.items[:row], item, *self.items[row + 1 :])

    def _clear(self) -> None:
        self._set("")

    def _set(self, edit: str, *items: Kept) -> None:
        self.items, self.last_edit = items, edit
        self.changed.emit()

    def unique(self, name: str) -> str:
        taken, candidate, number = {item.name for item in self.items}, name, 1
        while candidate in taken:
            number += 1
            candidate = f"{name} ({number})"
        return candidate


def same_result(one: Cluster, other: Cluster | None) -> bool:
    if other is None or (one.size, one.order, one.method) != (
        other.size,
        other.order,
        other.method,
    ):
        return False
    if len(one._seeds) or len(other._seeds):
        is_alike = len(one._sweep) == len(other._sweep) and one.seconds == other.seconds
        is_alike = is_alike and one.notes == other.notes
        return is_alike and np.array_equal(one._nodes, other._nodes)
    return one._within == other._within and np.array_equal(one._nodes, other._nodes)
