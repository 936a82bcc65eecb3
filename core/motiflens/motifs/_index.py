"""The lazy motif index that a graph's queries share."""

import threading
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens._adjacency import Adjacency
from motiflens._arrays import Int32s, Int64s
from motiflens._graph import Graph
from motiflens._streams import SLICE, finish
from motiflens.motifs._rows import Rows, count_rows

MOTIF_NAMES = {2: "edge", 3: "triangle"}

_FIRST_BATCH = 256
_LARGEST_BATCH = 1 << 16


class Tally(NamedTuple):
    """The nodes before `nodes` all have their rows, and together this volume."""

    nodes: int
    volume: int


class MotifIndex:
    """Rows are counted when a query needs them; `complete` counts the rest."""

    def __init__(self, rows: Rows, tally: Tally) -> None:
        self.rows = rows
        self.tally = tally
        self._lock = threading.Lock()

    @property
    def is_complete(self) -> bool:
        return self.tally.nodes == self.rows.adjacency.node_count

    def new_marks(self) -> Int32s:
        return np.zeros(self.rows.adjacency.node_count, np.int32)

    def volumes(self, nodes: Int32s, marks: Int32s) -> Generator[None, None, Int64s]:
        """These nodes' exact volumes, with a pause after each slice of work."""
        nodes, volumes, done = nodes.astype(np.int32), np.empty(len(nodes), np.int64), 0
        while (done := done + self._count(nodes[done:], volumes[done:], marks)) < len(nodes):
            yield
        return volumes

    def total_volume(self, nodes: Int32s, volumes: Int64s) -> tuple[int, bool]:
        """A lower bound on the graph's volume, given these nodes', and whether it is exact."""
        tally = self.tally
        exact = tally.nodes == self.rows.adjacency.node_count
        return tally.volume + int(volumes[nodes >= tally.nodes].sum()), exact

    def complete(self, marks: Int32s | None = None) -> Generator[float, None, None]:
        """Count the remaining rows in node order, yielding the share done after each slice."""
        node_count, batch = self.rows.adjacency.node_count, _FIRST_BATCH
        while (before := self.tally).nodes < node_count:
            marks = self.new_marks() if marks is None else marks
            nodes = np.arange(before.nodes, min(before.nodes + batch, node_count), dtype=np.int32)
            volumes = np.zeros(len(nodes), np.int64)
            done = self._count(nodes, volumes, marks)
            after = Tally(before.nodes + done, before.volume + int(volumes.sum()))
            with self._lock:
                self.tally = max(self.tally, after)
            batch = min(2 * batch, _LARGEST_BATCH)
            yield self.tally.nodes / node_count

    def _count(self, nodes: Int32s, volumes: Int64s, marks: Int32s) -> int:
        return count_rows(self.rows, marks, nodes, volumes, SLICE)


def _rows(order: int, adjacency: Adjacency, arcs: int, nodes: int) -> Rows:
    weights = np.zeros(arcs, np.int32)
    return Rows(order, adjacency, weights, np.zeros(nodes, np.int64), np.zeros(nodes, np.int64))


def _edge_index(adjacency: Adjacency) -> MotifIndex:
    tally = Tally(adjacency.node_count, 2 * adjacency.edge_count)
    return MotifIndex(_rows(2, adjacency, 0, 0), tally)


def _triangle_index(adjacency: Adjacency) -> MotifIndex:
    rows = _rows(3, adjacency, len(adjacency.neighbours), adjacency.node_count)
    return MotifIndex(rows, Tally(0, 0))


def motif_index(graph: Graph, order: int) -> MotifIndex:
    return graph._part({2: _edge_index, 3: _triangle_index}[order])


def count_triangles(graph: Graph) -> int:
    """The number of triangles. This completes the index, which later queries reuse."""
    index = motif_index(graph, 3)
    finish(index.complete())
    return index.tally.volume // 3
