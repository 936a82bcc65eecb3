"""Node columns that MotifLens has computed, such as a map's levels."""

from __future__ import annotations

import zlib
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from motiflens.graph.columns._columns import Column, Kind
from motiflens.graph.columns._parsing import Parsing
from motiflens.runtime import Floats, Int32s, frozen, pl

_DIGITS = 6  # of a number as text


class ColumnOrigin(NamedTuple):
    """The view that a column was computed on. Both texts are empty for the graph as it was read."""

    digest: str
    description: str
    is_measure: bool = False  # then it can be computed again for any other view


class ComputedColumn(Column):
    """A value for each node, computed on one view. It never changes.

    Whole `values` are the classes of a partition, from 0 and with -1 for none. The user sees them
    numbered from 1. Real `values` are measurements, with NaN for none.
    """

    def __init__(
        self,
        name: str,
        values: Int32s | Floats,
        origin: ColumnOrigin,
        text: pl.Series | None = None,
    ) -> None:
        self.values, self.origin = frozen(values), origin
        self.has_few_values = values.dtype == np.int32
        has_value = values >= 0 if self.has_few_values else ~np.isnan(values)
        # The checksum ends at the last value, so nodes that a node table adds do not change it.
        self.checksum = zlib.crc32(values[: len(values) - has_value[::-1].argmax()].tobytes())
        self.kind = Kind.CATEGORY if self.has_few_values else Kind.NUMBER
        super().__init__(name, {name: _as_text(self.numbers.values) if text is None else text})

    @cached_property
    def numbers(self) -> Parsing:
        if self.has_few_values:
            return Parsing(pl.Series(self.values + 1).replace(0, None).cast(pl.Float64))
        return Parsing(pl.Series(self.values, nan_to_null=True))

    def widened(self, node_count: int, name: str) -> ComputedColumn:
        """Return this column under a new name, with no value for the nodes that were added."""
        none, added = -1 if self.has_few_values else np.nan, node_count - len(self.values)
        values: Any = np.pad(self.values, (0, added), constant_values=none)
        return ComputedColumn(name, values, self.origin, self.text.extend_constant(None, added))

    def __reduce__(self) -> tuple[Any, ...]:
        return ComputedColumn, (self.name, self.values, self.origin)


def _as_text(numbers: pl.Series) -> pl.Series:
    is_whole = (numbers % 1 == 0).all()
    return (numbers.cast(pl.Int64) if is_whole else numbers.round_sig_figs(_DIGITS)).cast(pl.String)
