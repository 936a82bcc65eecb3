"""A view: a dataset as the methods see it, together with the indexes that they build on it."""

import threading
import weakref
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from motiflens.graph._adjacency import Adjacency, restricted
from motiflens.graph._dataset import Dataset
from motiflens.runtime import Flags, Int32s, Int64s, Ints, flags_at, frozen, require_memory

_Index = TypeVar("_Index")
_PARTS_WITH_INDEXES = 3


class View:
    """A whole dataset, or its subgraph induced by some nodes (a *part*). Threads may share one.

    A node outside the part keeps its number and has no edges. Results hold their view, so only
    the parts that were used last keep their indexes. The others build them again if need be.
    """

    def __init__(
        self, dataset: Dataset, part: Int32s | None = None, whole: "View | None" = None
    ) -> None:
        self.dataset, self.nodes = dataset, dataset.nodes
        self.part = None if part is None else frozen(part)  # ascending, or None for every node
        self._whole = whole
        self._indexes: dict[tuple[object, ...], Any] = {}
        self._recent_parts: list[weakref.ref[View]] = []  # most recently used last
        self._lock: threading.RLock = threading.RLock() if whole is None else whole._lock

    @property
    def whole(self) -> "View":
        """The view that this one is a part of, or else itself."""
        return self._whole or self

    @property
    def adjacency(self) -> Adjacency:
        return self.dataset.adjacency if self.part is None else self.cached(_adjacency_of_part)

    @property
    def node_count(self) -> int:
        """The dataset's number of nodes, even in a part: the length of any per-node array."""
        return self.dataset.adjacency.node_count

    @property
    def edge_count(self) -> int:
        return self.adjacency.edge_count

    def within(self, nodes: Ints) -> "View":
        """The part induced by these distinct nodes. No work is done until it is used."""
        part = np.sort(nodes) if self.part is None else np.intersect1d(nodes, self.part)
        return View(self.dataset, part.astype(np.int32), self.whole)

    def rows_among(self, chosen: Flags) -> Int64s:
        """The rows of the edge list that are in this view and join two different chosen nodes."""
        edges = self.dataset.edge_list
        assert edges is not None
        if self.part is not None:
            chosen = chosen & flags_at(self.part, self.node_count)
        tails, heads = edges.tails, edges.heads
        return np.flatnonzero(chosen[tails] & chosen[heads] & (tails != heads))

    @property
    def listing(self) -> Ints | slice:
        """The index that puts a per-node array in the order of `Graph.ids`."""
        return slice(None) if self.dataset.listing is None else self.dataset.listing

    def listed_nodes(self) -> Ints:
        """The nodes in the order of `Graph.ids`."""
        return np.arange(self.node_count)[self.listing]

    def listed_ids(self, nodes: Ints) -> list[str]:
        """The ids of these ascending nodes, in the order of `Graph.ids`."""
        return self.nodes.ids_of(nodes[self.listing_order(nodes)])

    def listing_order(self, nodes: Ints) -> Ints | slice:
        """The index that puts these ascending nodes in the order of `Graph.ids`."""
        if self.dataset.listing is None:
            return slice(None)
        return np.argsort(self.cached(_places_in_listing)[nodes])

    def require_memory(self, work: str, an_edge: int, a_node: int) -> None:
        """Raise `TooLarge` unless work that takes so many bytes per edge and per node would fit."""
        require_memory(an_edge * self.edge_count + a_node * self.node_count, work)

    def cached(self, build: Callable[..., _Index], *arguments: object) -> _Index:
        """`build(view, *arguments)`, called on first use and then shared by all methods.

        What it builds must not hold the view, or only the garbage collector could free the two.
        """
        with self._lock:
            if self._whole is not None:
                self._whole._note_use(self)
            if (key := (build, *arguments)) not in self._indexes:
                self._indexes[key] = build(self, *arguments)
            index: _Index = self._indexes[key]
            return index

    def evict(self) -> None:
        """Drop the cached indexes. Work that is running keeps those that it already holds."""
        with self._lock:
            self._indexes = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return View, (self.dataset, self.part, self._whole)

    def _note_use(self, used: "View") -> None:
        living = (reference() for reference in self._recent_parts)
        parts = [*(part for part in living if part is not None and part is not used), used]
        for part in parts[:-_PARTS_WITH_INDEXES]:
            part.evict()
        self._recent_parts = [weakref.ref(part) for part in parts[-_PARTS_WITH_INDEXES:]]


def _adjacency_of_part(view: View) -> Adjacency:
    assert view.part is not None
    view.whole.require_memory("Splitting a part of this graph", 32, 20)
    return restricted(view.whole.adjacency, view.part)


def _places_in_listing(view: View) -> Ints:
    assert view.dataset.listing is not None
    return np.argsort(view.dataset.listing)
