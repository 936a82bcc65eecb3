"""What a reader of any format returns."""

from dataclasses import dataclass

import polars as pl

from motiflens.graph import EdgeData
from motiflens.io.large._spool import Spool
from motiflens.runtime import Floats


@dataclass(frozen=True)
class Parsed:
    """Ids are as in the file. A column of them is text, or the numbers that `compact` gives."""

    sources: pl.Series
    targets: pl.Series
    data: EdgeData
    nodes: pl.Series | None = None  # distinct ids that the file lists, with or without an edge
    attributes: tuple[pl.Series, ...] = ()  # of those
    positions: Floats | None = None  # of those, with y downwards; NaN where there is none
    spool: Spool | None = None  # a large table's ends, in place of `sources` and `targets`
