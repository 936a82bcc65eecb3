"""Named groups of a graph's nodes. They may overlap, and need not cover the graph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from motiflens.runtime import Int32s, Int64s, Ints, counted, frozen, ranges


@dataclass(frozen=True, eq=False, repr=False)
class Groups:
    """Get one from `read_communities`. It serves as `truth` in `describe`, or `by` in `triadic`."""

    _names: pl.Series
    _starts: Int64s  # node u's groups are `_numbers[_starts[u]:_starts[u + 1]]`
    _numbers: Int32s
    notes: tuple[str, ...] = ()
    _ids: pl.Series | None = None  # of the graph that a file was read for

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'group')}>"

    @cached_property
    def _sizes(self) -> Int64s:
        return frozen(np.bincount(self._numbers, minlength=len(self)).astype(np.int64))

    @cached_property
    def _owners(self) -> Int32s:
        """The node of each entry in `_numbers`."""
        return np.repeat(np.arange(len(self._starts) - 1, dtype=np.int32), np.diff(self._starts))

    def _members(self, group: int) -> Int32s:
        return np.compress(self._numbers == group, self._owners)

    def _around(self, nodes: Ints) -> Int32s:
        """These nodes' groups, with repeats."""
        starts = self._starts[nodes]
        return self._numbers[ranges(starts, self._starts[nodes + 1] - starts)]


def partition(names: pl.Series, numbers: Ints, notes: tuple[str, ...] = ()) -> Groups:
    """Node u is in group `numbers[u]` alone."""
    starts = np.arange(len(numbers) + 1, dtype=np.int64)
    return Groups(names, frozen(starts), frozen(numbers.astype(np.int32)), notes)


def cover(
    names: pl.Series, nodes: Ints, numbers: Ints, node_count: int, notes: tuple[str, ...] = ()
) -> Groups:
    """Node `nodes[i]` is in group `numbers[i]`."""
    keys = np.sort(nodes.astype(np.int64) << 32 | numbers)
    keys = keys[np.diff(keys, prepend=-1) != 0]
    starts = np.searchsorted(keys, np.arange(node_count + 1, dtype=np.int64) << 32)
    return Groups(names, frozen(starts.astype(np.int64)), frozen(keys.astype(np.int32)), notes)


def by_value(column: pl.Series) -> Groups:
    """A group for each value, numbers first and by size. A node with no value is in none."""
    keys = [
        pl.col("name").cast(pl.Float64, strict=False),
        pl.col("name").str.to_lowercase(),
        "name",
    ]
    names = column.drop_nulls().unique().to_frame("name").sort(keys, nulls_last=True)
    rows = column.to_frame("name").with_row_index("node").join(names.with_row_index(), on="name")
    return cover(names["name"], rows["node"].to_numpy(), rows["index"].to_numpy(), len(column))


def with_rest(groups: Groups, name: str) -> tuple[Groups, int]:
    """With one more group for the nodes that are in none, if there are any; and their number."""
    rest = np.flatnonzero(np.diff(groups._starts) == 0)
    if len(rest) == 0:
        return groups, 0
    while name in groups._names:
        name = f"({name})"
    names = pl.concat([groups._names, pl.Series([name])])
    nodes = np.append(groups._owners, rest).astype(np.int32)
    numbers = np.append(groups._numbers, np.full(len(rest), len(groups), np.int32))
    return cover(names, nodes, numbers, len(groups._starts) - 1, groups.notes), len(rest)
