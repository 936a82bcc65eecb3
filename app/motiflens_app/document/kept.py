"""The clusters that the user has kept."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster
from motiflens.results import member_nodes
from motiflens.runtime import Int32s
from motiflens_app.common.theme import CURRENT_COLOUR, KEPT_COLOURS
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import Provenance, Result


@dataclass(frozen=True)
class KeptCluster:
    """A cluster that the user has kept, with its name and colour."""

    name: str
    colour: str
    cluster: Cluster
    provenance: Provenance
    visible: bool = True

    @property
    def members(self) -> Int32s:
        return member_nodes(self.cluster)

    @property
    def result(self) -> Result:
        """A group has no seeds to be named after, so it takes this name along."""
        title = self.name if self.provenance.is_group else None
        return Result(self.cluster, self.provenance, title)


class KeptClusters(QObject):
    """The list of kept clusters. Names are unique, because exports identify clusters by them."""

    edited = Signal(str)  # the edit's title for Undo; empty if the whole list was replaced

    def __init__(self, document: Document, current: CurrentCluster) -> None:
        super().__init__(document)
        self._current = current
        self.items: tuple[KeptCluster, ...] = ()
        document.graph_replaced.connect(self._clear)

    @property
    def current_entry(self) -> KeptCluster | None:
        """The entry for the current cluster, if that was kept."""
        return self._entry_for(self._current.result)

    @property
    def current_name(self) -> str:
        return self._current.name if (entry := self.current_entry) is None else entry.name

    @property
    def current_colour(self) -> str | None:
        """The colour to draw the current cluster in, or None if it is not to be drawn."""
        if (entry := self.current_entry) is not None:
            return entry.colour if entry.visible else None
        owner = self._current.owner
        is_hidden = self._current.cluster is None or (owner is not None and owner.hides_cluster)
        return None if is_hidden else CURRENT_COLOUR

    @property
    def modules(self) -> list[KeptCluster]:
        """The visible modules, which are drawn together while any module is the current cluster."""
        if self._current.cluster is None or not self._current.provenance.is_module:
            return []
        return [item for item in self.items if item.visible and item.provenance.is_module]

    @property
    def by_name(self) -> dict[str, Cluster]:
        return {item.name: item.cluster for item in self.items}

    def keep_current(self) -> None:
        """Keep the current cluster as it is now. A method that is still running stops."""
        if self._current.cluster is not None:
            self._current.stop()
            self.add([(self.current_name, self._current.cluster)], self._current.provenance)

    def make_current(self, item: KeptCluster) -> None:
        self._current.replace_with(item.result)

    def add(self, named: Iterable[tuple[str, Cluster]], provenance: Provenance) -> None:
        """Keep those of these clusters that are not kept yet, as one edit."""
        for name, cluster in named:
            if self._entry_for(Result(cluster, provenance)) is None:
                used = [item.colour for item in self.items]
                colour = min(KEPT_COLOURS, key=used.count)
                self.items += (KeptCluster(self.unique(name), colour, cluster, provenance),)
        self.edited.emit("Keep")

    def rename(self, row: int, name: str) -> None:
        if name.strip() not in ("", self.items[row].name):
            self._put("Rename", row, replace(self.items[row], name=self.unique(name.strip())))

    def recolour(self, row: int, colour: str) -> None:
        self._put("Colour", row, replace(self.items[row], colour=colour))

    def set_visible(self, row: int, visible: bool) -> None:
        self._put("Show" if visible else "Hide", row, replace(self.items[row], visible=visible))

    def remove(self, row: int) -> None:
        self._set("Remove", *self.items[:row], *self.items[row + 1 :])

    def restore(self, items: tuple[KeptCluster, ...]) -> None:
        self._set("", *items)

    def _put(self, edit: str, row: int, item: KeptCluster) -> None:
        self._set(edit, *self.items[:row], item, *self.items[row + 1 :])

    def _clear(self) -> None:
        self._set("")

    def _set(self, edit: str, *items: KeptCluster) -> None:
        self.items = items
        self.edited.emit(edit)

    def _entry_for(self, result: Result | None) -> KeptCluster | None:
        return next((item for item in self.items if item.result.is_same(result)), None)

    def unique(self, name: str) -> str:
        """Return this name, with a number added if it is taken."""
        taken, candidate, number = {item.name for item in self.items}, name, 1
        while candidate in taken:
            number += 1
            candidate = f"{name} ({number})"
        return candidate
