"""What a reader of any format returns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from motiflens.graph import EdgeData
from motiflens.io.large._spool import Renaming, Spool
from motiflens.runtime import Floats, pl


@dataclass(frozen=True)
class Sides:
    """The two kinds of node that a file's sources and targets may be."""

    names: tuple[str, str]
    sources: pl.Series  # ids of the first kind. Those in an edge need not be listed
    targets: pl.Series
    is_stated: bool = False  # whether the file has two modes, whatever the user says
    is_oblong: bool = False  # whether it is a matrix that one mode cannot explain


@dataclass(frozen=True)
class Parsed:
    """A file's edges and nodes, by the file's ids.

    An id column is text, or `compact`'s integers.
    """

    sources: pl.Series
    targets: pl.Series
    data: EdgeData
    nodes: pl.Series | None = None  # distinct ids that the file lists, with or without an edge
    attributes: tuple[pl.Series, ...] = ()  # one row for each of `nodes`
    positions: Floats | None = None  # likewise, with y downwards; NaN where there is none
    spool: Spool | None = None  # a large table's ends, in place of `sources` and `targets`
    sides: Sides | None = None

    def ends(self) -> Iterator[tuple[pl.Series, pl.Series]]:
        """Yield the sources and targets, a block at a time."""
        return iter([(self.sources, self.targets)]) if self.spool is None else self.spool.ends()

    def with_ids(self, of_sources: Renaming, of_targets: Renaming) -> Parsed:
        """The same edges with other ids at their ends."""
        if self.spool is None:
            return replace(self, sources=of_sources(self.sources), targets=of_targets(self.targets))
        self.spool.rename(of_sources, of_targets)
        return self
