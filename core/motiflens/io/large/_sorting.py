"""Adjacency lists by an external sort: sorted runs of arcs, merged one range at a time."""

from collections.abc import Generator
from itertools import pairwise
from pathlib import Path

import numpy as np

from motiflens.graph import distinct_sorted, sorted_arcs
from motiflens.io import _limits as limits
from motiflens.runtime import Int64s, Ints, append_array, pl

_SAMPLES_A_RANGE = 1024


class ArcSorter:
    """An external sort of arcs. Memory holds one block of arcs, and a number for each node."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "runs.scratch"
        self._ends = [0]  # where each run ends, in arcs
        self._stride = max(2 * limits.BLOCK // _SAMPLES_A_RANGE, 1)
        self._samples: list[Int64s] = []

    def add(self, tails: Ints, heads: Ints) -> None:
        append_array(self._path, arcs := sorted_arcs(tails, heads))
        self._ends.append(self._ends[-1] + len(arcs))
        self._samples.append(arcs[:: self._stride].copy())

    def merge(self, node_count: int, neighbours: Path) -> Generator[float, None, Int64s]:
        """Write every node's neighbours, and return their offsets. Yields the share done."""
        step = 2 * limits.BLOCK // self._stride
        bounds = np.sort(np.concatenate(self._samples))[step::step]
        cuts = []
        for start, end in pairwise(self._ends):
            if end > start:
                run = np.memmap(self._path, np.int64, "r", 8 * start, end - start)
                cuts.append([start, *(start + np.searchsorted(run, bounds)).tolist(), end])
            yield 0.0
        offsets = np.zeros(node_count + 1, np.int64)
        neighbours.touch()
        for part in range(len(bounds) + 1 if cuts else 0):
            pieces = [self._read(*places[part : part + 2]) for places in cuts]
            if len(arcs := distinct_sorted(pl.Series(np.concatenate(pieces)))):
                first, last = int(arcs[0] >> 32), int(arcs[-1] >> 32)
                starts = np.searchsorted(arcs, np.arange(first, last + 2, dtype=np.int64) << 32)
                offsets[first + 1 : last + 2] += np.diff(starts)
                append_array(neighbours, arcs.astype(np.int32))
            yield (part + 1) / (len(bounds) + 1)
        return np.cumsum(offsets, out=offsets)

    def _read(self, start: int, end: int) -> Int64s:
        return np.fromfile(self._path, np.int64, end - start, offset=8 * start)
