"""What a reader of any format returns."""

from dataclasses import dataclass

import polars as pl

from motiflens.graph import EdgeData
from motiflens.io.large._spool import Spool
from motiflens.runtime import Floats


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
