"""A graph's data as it was read: its nodes, its rows of edges, and the simple graph of those."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motiflens.graph.cache._cache_folders import is_discarded
from motiflens.graph.columns._edge_list import EdgeData, EdgeList
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.structure._adjacency import Adjacency, build_adjacency
from motiflens.runtime import Int32s, Ints, counted, frozen, listed, own_fields, restore_frozen

COLUMNS_ARE_KEPT = ", for filters and, if numbers, for weights."
"""How the note on a graph's edge columns ends."""


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """A graph's immutable data. All its views use its node numbers, so those never change."""

    adjacency: Adjacency
    nodes: NodeTable
    notes: tuple[str, ...] = ()  # on what was merged, dropped, ignored or guessed
    edge_list: EdgeList | None = None  # a generated graph has only its simple edges
    listing: Int32s | None = None  # the nodes in `Graph.ids` order; None if that is 0, 1, 2…
    reference: "CacheReference | None" = None

    __setstate__ = restore_frozen

    def with_nodes(self, nodes: NodeTable, notes: Iterable[str]) -> "Dataset":
        """The same edges with another node table, whose further nodes have no edge."""
        offsets, neighbours = self.adjacency
        if added := len(nodes) - len(self.nodes):
            offsets = frozen(np.pad(offsets, (0, added), "edge"))
        adjacency = Adjacency(offsets, neighbours)
        notes, reference = tuple(notes), self.reference
        if reference is not None:
            reference = reference._replace(reopen=partial(Dataset.with_nodes, self, nodes, notes))
        return Dataset(adjacency, nodes, (*self.notes, *notes), self.edge_list, reference=reference)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle a cached dataset as a call that reopens it, and any other by its fields."""
        if self.reference is not None and not is_discarded(self.reference.folder):
            return self.reference.reopen, ()
        return object.__new__, (Dataset,), own_fields(self) | {"reference": None}


class CacheReference(NamedTuple):
    """Where a large dataset's arrays are mapped from."""

    folder: Path
    reopen: Callable[[], Dataset]  # must be picklable


def assemble(
    nodes: NodeTable, tails: Ints, heads: Ints, data: EdgeData, notes: Iterable[str] = ()
) -> Dataset:
    """Build a dataset from rows of edges, with notes on what its simple graph leaves out."""
    adjacency = build_adjacency(len(nodes), tails, heads)
    said, losses = simplifying(data, len(tails), int((tails == heads).sum()), adjacency.edge_count)
    ends = (frozen(np.ascontiguousarray(end, np.int32).view()) for end in (tails, heads))
    return Dataset(
        adjacency, nodes, (*notes, *said), EdgeList(next(ends), next(ends), data, losses)
    )


def simplifying(
    data: EdgeData, rows: int, loops: int, edges: int
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Notes on what is lost in making these rows a simple graph.

    Returns all the notes, and then those on losses that a heatmap can undo.
    """
    losses = []
    if names := list(data.columns):
        columns = f"column{'s' * (len(names) > 1)} {listed(names)}"
        losses.append(f"Kept the edge {columns}{COLUMNS_ARE_KEPT}")
    if data.is_directed:
        losses.append("Kept the edges' direction, for directed motifs and heatmaps.")
    if repeats := rows - loops - edges:
        losses.append(f"Merged {counted(repeats, 'repeated or reversed edge')}.")
    dropped = [f"Dropped {counted(loops, 'self-loop')}."] * bool(loops)
    return (*dropped, *losses), tuple(losses)


def edge_list_of(dataset: Dataset) -> EdgeList:
    """The rows as they were given or, for a generated graph, a row for each edge."""
    if dataset.edge_list is not None:
        return dataset.edge_list
    ends = dataset.adjacency.edges_among(np.arange(len(dataset.nodes)))
    tails, heads = (frozen(end.astype(np.int32)) for end in ends)
    return EdgeList(tails, heads, EdgeData(has_direction=False))
