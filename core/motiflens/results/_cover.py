"""Named groups of a graph's nodes. They may overlap, and need not cover the graph."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motiflens.runtime import (
    Flags,
    Int32s,
    Int64s,
    Ints,
    frozen,
    own_fields,
    pl,
    ranges,
    repeated,
    require_polars,
    restore_frozen,
)


@dataclass(frozen=True, eq=False, repr=False)
class Cover:
    """Named groups of nodes, which may overlap, stored as each node's list of group numbers."""

    names: pl.Series
    starts: Int64s  # node u's groups are `numbers[starts[u]:starts[u + 1]]`
    numbers: Int32s
    notes: tuple[str, ...] = ()
    title: str = "sets"  # the file that it was read from

    __getstate__, __setstate__ = own_fields, restore_frozen

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def sizes(self) -> Int64s:
        return frozen(np.bincount(self.numbers, minlength=len(self)).astype(np.int64))

    @cached_property
    def owners(self) -> Int32s:
        """The node of each entry in `numbers`."""
        return repeated(np.arange(len(self.starts) - 1, dtype=np.int32), np.diff(self.starts))

    def members(self, group: int) -> Int32s:
        nodes, starts = self._by_group
        return nodes[starts[group] : starts[group + 1]]

    @cached_property
    def _by_group(self) -> tuple[Int32s, Int64s]:
        keys = np.sort(self.numbers.astype(np.int64) << 32 | self.owners)
        return frozen(keys.astype(np.int32)), np.append(0, np.cumsum(self.sizes))

    def around(self, nodes: Ints) -> Int32s:
        """The groups of these nodes, with a group repeated for each of them that it holds."""
        starts = self.starts[nodes]
        return self.numbers[ranges(starts, self.starts[nodes + 1] - starts)]


def partition(names: pl.Series, numbers: Ints, notes: tuple[str, ...] = ()) -> Cover:
    """The cover in which each node u is in group `numbers[u]` alone."""
    starts = np.arange(len(numbers) + 1, dtype=np.int64)
    return Cover(names, frozen(starts), frozen(numbers.astype(np.int32)), notes)


def build_cover(
    names: pl.Series, nodes: Ints, numbers: Ints, node_count: int, notes: tuple[str, ...] = ()
) -> Cover:
    """Build a cover from memberships: node `nodes[i]` is in group `numbers[i]`."""
    keys = np.sort(nodes.astype(np.int64) << 32 | numbers)
    keys = keys[np.diff(keys, prepend=-1) != 0]
    starts = np.searchsorted(keys, np.arange(node_count + 1, dtype=np.int64) << 32)
    return Cover(names, frozen(starts.astype(np.int64)), frozen(keys.astype(np.int32)), notes)


def by_value(column: pl.Series) -> Cover:
    """Group nodes by a column's values, numbers first and ascending. A null is in no group."""
    require_polars("Grouping by an attribute")
    keys = [
        pl.col("name").cast(pl.Float64, strict=False),
        pl.col("name").str.to_lowercase(),
        "name",
    ]
    names = column.drop_nulls().unique().to_frame("name").sort(keys, nulls_last=True)
    rows = column.to_frame("name").with_row_index("node").join(names.with_row_index(), on="name")
    return build_cover(
        names["name"], rows["node"].to_numpy(), rows["index"].to_numpy(), len(column)
    )


def with_rest(groups: Cover, name: str, present: Flags | None) -> tuple[Cover, int]:
    """Add a group of the nodes that are in none, if any. Returns the cover and their number."""
    is_alone = np.diff(groups.starts) == 0
    rest = np.flatnonzero(is_alone if present is None else is_alone & present)
    if len(rest) == 0:
        return groups, 0
    require_polars("Comparing these groups")
    while name in groups.names:
        name = f"({name})"
    names = pl.concat([groups.names, pl.Series([name])])
    nodes = np.append(groups.owners, rest).astype(np.int32)
    numbers = np.append(groups.numbers, np.full(len(rest), len(groups), np.int32))
    return build_cover(names, nodes, numbers, len(groups.starts) - 1, groups.notes), len(rest)


def among(groups: Cover, present: Flags | None) -> Cover:
    """Restrict the groups to the nodes that are present, and drop the groups that become empty."""
    if present is None:
        return groups
    kept = present[groups.owners]
    used, numbers = np.unique(groups.numbers[kept], return_inverse=True)
    return build_cover(
        groups.names.gather(used), groups.owners[kept], numbers, len(present), groups.notes
    )
