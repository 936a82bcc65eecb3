"""From weighted rows to a subgraph: each edge's rows are added up, and an empty edge is absent.

The dataset's adjacency already has every arc that can occur, so nothing needs sorting.
"""

import math
from collections.abc import Generator, Iterable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from motiflens.graph.columns._edge_list import EdgeList
from motiflens.graph.filters._weighting import LOGARITHM, Weighting, row_weights
from motiflens.graph.structure._adjacency import Adjacency, find_arc
from motiflens.graph.structure._subgraph import Subgraph, SubgraphBuilder, node_ranges
from motiflens.runtime import (
    Flags,
    Floats,
    Int32s,
    Int64s,
    Records,
    append_array,
    as_int,
    counted,
    frozen,
    kernel,
    meanwhile,
    prefetch,
    relay,
    release_pages,
    repeated,
    require_memory,
)

_ARC = np.dtype([("tail", np.int32), ("head", np.int32), ("weight", np.float64)])
_WIDEST_RANGE = 1e12  # the largest ratio of the heaviest row's weight to the unit
_SPARE_BITS = 8  # the last bits of a weight, which are rounded away


@kernel
def find_arcs(adjacency: Adjacency, tails: Int32s, heads: Int32s, arcs: Int64s) -> None:
    """Each row's arc and its reverse; -1 for a loop."""
    for row in range(len(tails)):
        u, v = as_int(tails[row]), as_int(heads[row])
        arcs[row, 0], arcs[row, 1] = find_arc(adjacency, u, v), find_arc(adjacency, v, u)


@kernel
def _add_rows(arcs: Int64s, weights: Floats, sums: Floats) -> None:
    for row in range(len(weights)):
        if arcs[row, 0] >= 0 and weights[row] > 0:
            sums[arcs[row, 0]] += weights[row]
            sums[arcs[row, 1]] += weights[row]


@kernel
def _deal(
    tails: Int32s, heads: Int32s, weights: Floats, range_of: Int32s, cursors: Int64s, dealt: Records
) -> None:
    """Sort both arcs of each row into `dealt`, by the range of nodes that the arc's tail is in.

    `cursors` holds each range's next free place. If `dealt` is empty, the cursors only count arcs.
    """
    for row in range(len(weights)):
        if weights[row] > 0 and tails[row] != heads[row]:
            for u, v in ((tails[row], heads[row]), (heads[row], tails[row])):
                if len(dealt):
                    arc = dealt[cursors[range_of[u]]]
                    arc["tail"], arc["head"], arc["weight"] = u, v, weights[row]
                cursors[range_of[u]] += 1


@kernel
def _add_arcs(adjacency: Adjacency, dealt: Records, start: int, sums: Floats) -> None:
    for at in range(len(dealt)):
        prefetch(adjacency.offsets, dealt[min(at + 16, len(dealt) - 1)]["tail"])
        prefetch(
            adjacency.neighbours, adjacency.offsets[dealt[min(at + 8, len(dealt) - 1)]["tail"]]
        )
        arc = find_arc(adjacency, as_int(dealt[at]["tail"]), as_int(dealt[at]["head"]))
        sums[arc - start] += dealt[at]["weight"]


def arcs_of_rows(adjacency: Adjacency, tails: Int32s, heads: Int32s) -> Int64s:
    require_memory(16 * len(tails), "Filtering or weighing these edges")
    arcs = np.empty((len(tails), 2), np.int64)
    find_arcs(adjacency, frozen(tails.view()), frozen(heads.view()), arcs)
    return arcs


class Merger:
    """Builds the subgraph of the kept rows. Its generators yield the share done."""

    def __init__(
        self,
        adjacency: Adjacency,
        edges: EdgeList,
        weighting: Weighting | None,
        kept: Flags | None,
        notes: tuple[str, ...],
    ) -> None:
        self._adjacency, self._edges = adjacency, edges
        self._weighting, self._kept = weighting, kept
        self._unit, self._notes = 1.0, notes

    def in_memory(self, arcs: Int64s) -> Generator[float, None, Subgraph]:
        """Build the subgraph in memory. `arcs` holds each row's two arcs, from `arcs_of_rows`."""
        require_memory(30 * len(self._adjacency.neighbours), "Filtering or weighing these edges")
        blocks = list(row_weights(self._edges, self._weighting, self._kept))
        yield from meanwhile(self._measure(blocks), 0.2)
        sums = np.zeros(len(self._adjacency.neighbours))
        for rows, weights in self._in_units(blocks):
            _add_rows(arcs[rows], weights, sums)
            yield 0.6
        builder = SubgraphBuilder(self._adjacency, None, has_weights=self._weighting is not None)
        builder.add(0, self._adjacency.node_count, self._transformed(sums))
        return self._finish(builder)

    def on_disk(self, folder: Path) -> Generator[float, None, Subgraph]:
        """Build the subgraph in a folder, for a graph that is too large for memory.

        The arcs are first dealt to one file for each range of nodes. Each file is then added up.
        """
        adjacency, edges, bounds = self._adjacency, self._edges, node_ranges(self._adjacency)
        blocks = partial(row_weights, edges, self._weighting, self._kept)
        yield from relay(self._measure(blocks()), lambda rows: 0.15 * rows / len(edges.tails))

        paths = [folder / f"{at}.scratch" for at in range(len(bounds) - 1)]
        range_of = repeated(np.arange(len(paths), dtype=np.int32), np.diff(bounds))
        for rows, weights in self._in_units(blocks()):
            block = edges.tails[rows], edges.heads[rows], weights, range_of
            _deal(*block, counts := np.zeros(len(paths), np.int64), np.empty(0, _ARC))
            dealt, ends = np.empty(counts.sum(), _ARC), np.cumsum(counts)
            _deal(*block, ends - counts, dealt)
            for path, part in zip(paths, np.split(dealt, ends[:-1]), strict=True):
                append_array(path, part.view(np.uint8))
            release_pages(edges.tails, edges.heads)
            yield 0.15 + 0.4 * rows.stop / len(edges.tails)

        builder = SubgraphBuilder(adjacency, folder, has_weights=self._weighting is not None)
        for path, (first, stop) in zip(paths, pairwise(bounds.tolist()), strict=True):
            sums = np.zeros(adjacency.offsets[stop] - adjacency.offsets[first])
            _add_arcs(adjacency, np.fromfile(path, _ARC), int(adjacency.offsets[first]), sums)
            path.unlink()
            builder.add(first, stop, self._transformed(sums))
            yield 0.55 + 0.45 * stop / adjacency.node_count
        return self._finish(builder)

    def _measure(self, blocks: Iterable[Floats]) -> Generator[int, None, None]:
        """Choose the lightest row's weight as the unit, so that counts stay whole numbers.

        It yields the number of rows seen so far.
        """
        if self._weighting is None or self._weighting.column is None:
            return
        lightest, heaviest, rows, with_weight = np.inf, 0.0, 0, 0
        for weights in blocks:
            positive = weights[weights > 0]
            lightest, heaviest = positive.min(initial=lightest), positive.max(initial=heaviest)
            rows, with_weight = rows + len(weights), with_weight + len(positive)
            yield rows
        self._unit = float(max(lightest, heaviest / _WIDEST_RANGE)) if with_weight else 1.0
        if empty := (rows if self._kept is None else int(self._kept.sum())) - with_weight:
            self._notes += (f"Left out {counted(empty, 'row')} of weight 0.",)

    def _in_units(self, blocks: Iterable[Floats]) -> Iterator[tuple[slice, Floats]]:
        """Yield each block's rows, and their weights as multiples of the unit.

        The last bits are rounded off, so that scaling all weights gives the very same multiples.
        """
        start = 0
        for weights in blocks:
            if self._weighting is not None:
                bits = (weights / self._unit).view(np.int64)
                bits += 1 << (_SPARE_BITS - 1)
                bits &= -1 << _SPARE_BITS
                weights = bits.view(np.float64)
            yield slice(start, start := start + len(weights)), weights

    @property
    def _is_logarithmic(self) -> bool:
        return self._weighting is not None and self._weighting.transform == LOGARITHM

    def _transformed(self, sums: Floats) -> Floats:
        return np.log1p(sums * self._unit) / np.log1p(self._unit) if self._is_logarithmic else sums

    def _finish(self, builder: SubgraphBuilder) -> Subgraph:
        return builder.finish(
            math.log1p(self._unit) if self._is_logarithmic else self._unit, self._notes
        )
