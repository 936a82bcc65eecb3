"""The clusters that the user has kept."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster
from motiflens.results import cluster_colour, member_nodes
from motiflens.runtime import Int32s, distinct_name
from motiflens_app.common.theme import CURRENT_COLOUR
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.explanation import ClusterExplanation
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Provenance, Result


@dataclass(frozen=True)
class KeptCluster:
    """A cluster that the user has kept, with its name and colour."""

    name: str
    colour: str
    cluster: Cluster
    provenance: Provenance
    visible: bool = True
    is_automatic: bool = False  # whether its name follows what stands out in it

    def __post_init__(self) -> None:
        if not re.fullmatch("#[0-9a-fA-F]{6}", self.colour):
            raise ValueError(f"{self.colour!r} is no colour")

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

    edited = Signal(str)  # the edit's title for Undo; empty if the user did not make it

    def __init__(
        self,
        document: Document,
        columns: NodeColumns,
        current: CurrentCluster,
        about: ClusterExplanation,
    ) -> None:
        super().__init__(document)
        self._columns, self._current, self._about = columns, current, about
        self.items: tuple[KeptCluster, ...] = ()
        document.graph_closing.connect(self._clear)
        columns.published.connect(self._take_published_columns)

    @property
    def current_entry(self) -> KeptCluster | None:
        """The entry for the current cluster, if that was kept."""
        return self._entry_for(self._current.result)

    @property
    def current_name(self) -> str:
        """The name that it was kept under, or else what it is, or until then how it was found."""
        if (entry := self.current_entry) is not None:
            return entry.name
        explanation = self._about.value if self._current.title is None else None
        return self._current.origin if explanation is None else explanation.name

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

    @property
    def with_current(self) -> dict[str, Cluster]:
        """The kept clusters and the current one, by name."""
        if (cluster := self._current.cluster) is None or self.current_entry is not None:
            return self.by_name
        return self.by_name | {self.unique(self.current_name): cluster}

    def keep_current(self) -> None:
        """Keep the current cluster as it is now. A method that is still running stops."""
        if self._current.cluster is not None:
            self._current.stop()
            self.add([(self.current_name, self._current.cluster)], self._current.provenance)

    def make_current(self, item: KeptCluster) -> None:
        self._current.replace_with(item.result)

    def add(
        self,
        named: Iterable[tuple[str, Cluster]],
        provenance: Provenance,
        *,
        show: Result | None = None,
    ) -> None:
        """Keep those of these clusters that are not kept yet and `show` one, as one edit."""
        for name, cluster in named:
            if self._entry_for(Result(cluster, provenance)) is None:
                used = {item.colour for item in self.items}
                colour = next(one for one in map(cluster_colour, count()) if one not in used)
                item = KeptCluster(
                    self.unique(name), colour, self._columns.with_columns(cluster), provenance
                )
                self.items += (replace(item, is_automatic=not provenance.is_group),)
        if show is not None:
            self._current.replace_with(show)
        self.edited.emit("Keep")

    def rename(self, row: int, name: str) -> None:
        if name.strip() not in ("", self.items[row].name):
            self._put(
                "Rename",
                row,
                replace(self.items[row], name=self.unique(name.strip()), is_automatic=False),
            )

    def name_automatically(self, names: Mapping[Cluster, str]) -> None:
        """Give these names to the clusters that the user has not named."""
        items = list(self.items)
        for row, item in enumerate(items):
            name = names.get(item.cluster, item.name) if item.is_automatic else item.name
            if not re.fullmatch(rf"{re.escape(name)}( \(\d+\))?", item.name):
                items[row] = replace(item, name=distinct_name(name, {it.name for it in items}))
        if tuple(items) != self.items:
            self._set("", *items)

    def replace_current(self, result: Result) -> None:
        """Put a changed cluster in place of the current one, in the list too if that was kept."""
        entry, cluster, provenance = self.current_entry, result.cluster, result.provenance
        self.items = tuple(
            replace(item, cluster=cluster, provenance=provenance) if item is entry else item
            for item in self.items
        )
        self._current.replace_with(result, new=False)
        self.edited.emit("")

    def recolour(self, row: int, colour: str) -> None:
        self._put("Colour", row, replace(self.items[row], colour=colour))

    def set_visible(self, row: int, visible: bool) -> None:
        self._put("Show" if visible else "Hide", row, replace(self.items[row], visible=visible))

    def remove(self, row: int) -> None:
        self._set("Remove", *self.items[:row], *self.items[row + 1 :])

    def restore(self, items: tuple[KeptCluster, ...]) -> None:
        if items != self.items:
            self._set("", *items)

    def _put(self, edit: str, row: int, item: KeptCluster) -> None:
        self._set(edit, *self.items[:row], item, *self.items[row + 1 :])

    def _take_published_columns(self) -> None:
        """A cluster that was kept before its view had a map keeps the first map's levels."""
        with_columns = partial(self._columns.with_columns, measures=False)
        self.restore(tuple(replace(it, cluster=with_columns(it.cluster)) for it in self.items))

    def _clear(self) -> None:
        self._set("")

    def _set(self, edit: str, *items: KeptCluster) -> None:
        self.items = items
        self.edited.emit(edit)

    def _entry_for(self, result: Result | None) -> KeptCluster | None:
        return next((item for item in self.items if item.result.is_same(result)), None)

    def unique(self, name: str) -> str:
        """Return this name, with a number added if it is taken."""
        return distinct_name(name, {item.name for item in self.items})
