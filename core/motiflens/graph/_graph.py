"""The graph that every method works on."""

import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np
import polars as pl

from motiflens.graph._adjacency import Adjacency, build_adjacency
from motiflens.graph._edge_list import EdgeData, EdgeList
from motiflens.graph._nodes import NodeTable
from motiflens.runtime import (
    Floats,
    InputError,
    Ints,
    counted,
    frozen,
    listed,
    quoted,
    require_memory,
)

_Part = TypeVar("_Part")


class Graph:
    """An immutable, simple, undirected graph with the user's ids and node attributes.

    Get one from `read`, `from_edges`, `from_networkx`, `from_igraph` or `from_scipy`.
    It also remembers its edges' direction and columns, for `balls`.
    It may be shared between threads.
    """

    def __init__(
        self,
        adjacency: Adjacency,
        nodes: NodeTable,
        notes: Iterable[str] = (),
        links: EdgeList | None = None,
    ) -> None:
        self._edge_list = links
        self._adjacency = adjacency
        self._nodes = nodes
        self._notes = tuple(notes)
        self._parts: dict[tuple[object, ...], Any] = {}
        self._lock = threading.Lock()

    @property
    def node_count(self) -> int:
        return self._adjacency.node_count

    @property
    def edge_count(self) -> int:
        return self._adjacency.edge_count

    @property
    def notes(self) -> tuple[str, ...]:
        """What was merged, dropped, ignored or guessed when the graph was made."""
        return self._notes

    @property
    def attribute_names(self) -> tuple[str, ...]:
        return tuple(self._nodes.attributes)

    @property
    def edge_columns(self) -> tuple[str, ...]:
        """What else the edges came with. `balls` can take one as weights, or as times."""
        return () if self._edge_list is None else tuple(self._edge_list.data.columns)

    @property
    def positions(self) -> Floats | None:
        """Those that came with the graph, if every node has one: rows (x, y), y downwards."""
        return self._nodes.positions

    def ids(self) -> list[str]:
        """Every node's id, in the order that all per-node results follow."""
        return self._nodes.ids.to_list()

    def attribute(self, name: str) -> list[str | None]:
        """Every node's value of an attribute, as text; None where it has none."""
        return self._attribute(name).to_list()

    def neighbours(self, node_id: str | int) -> list[str]:
        around = self._adjacency.around(self._nodes.index(str(node_id)))
        return self._nodes.ids_of(around)

    def __repr__(self) -> str:
        return f"<Graph of {counted(self.node_count, 'node')}, {counted(self.edge_count, 'edge')}>"

    def _attribute(self, name: str) -> pl.Series:
        if name not in self._nodes.attributes:
            known = listed(self.attribute_names, most=10) or "none"
            raise InputError(f"No node attribute is called {quoted(name)}. There are: {known}.")
        return self._nodes.attributes[name]

    def _require_memory(self, work: str, an_edge: int, a_node: int) -> None:
        """Decline work that would not fit, given the bytes that it was measured to take."""
        require_memory(an_edge * self.edge_count + a_node * self.node_count, work)

    def _part(self, make: Callable[..., _Part], *details: object) -> _Part:
        """A structure such as an index: made on first use, then shared by all queries."""
        with self._lock:
            if (key := (make, *details)) not in self._parts:
                self._parts[key] = make(self._adjacency, *details)
            part: _Part = self._parts[key]
            return part


def assemble(
    nodes: NodeTable, tails: Ints, heads: Ints, data: EdgeData, notes: Iterable[str] = ()
) -> Graph:
    """The simple graph of these node pairs, with notes on what that dropped."""
    adjacency = build_adjacency(len(nodes), tails, heads)
    said, losses = simplifying(data, len(tails), int((tails == heads).sum()), adjacency.edge_count)
    ends = (frozen(np.ascontiguousarray(end, np.int32).view()) for end in (tails, heads))
    return Graph(adjacency, nodes, [*notes, *said], EdgeList(next(ends), next(ends), data, losses))


def simplifying(
    data: EdgeData, rows: int, loops: int, edges: int
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Notes on making a simple graph of these rows, and those of them that a heatmap can undo."""
    losses = []
    if names := list(data.columns):
        columns = f"column{'s' * (len(names) > 1)} {listed(names)}"
        losses.append(f"Ignored the edge {columns}, which only a heatmap can use.")
    if data.is_directed:
        losses.append("Ignored the edges' direction, which only a heatmap can use.")
    if repeats := rows - loops - edges:
        losses.append(f"Merged {counted(repeats, 'repeated or reversed edge')}.")
    dropped = [f"Dropped {counted(loops, 'self-loop')}."] * bool(loops)
    return (*dropped, *losses), tuple(losses)
