"""Balls' measures and intervals as a table."""

from __future__ import annotations

import numpy as np

from motiflens.hyperball._measures import RATIOS
from motiflens.hyperball._table import BallTable
from motiflens.runtime import Floats, Ints, pl

_DECIMALS = 1e6  # ratios are rounded to six decimals, far finer than an estimate's error


def ball_frame(table: BallTable, nodes: Ints, errors: float) -> pl.DataFrame:
    """A row for each of these nodes and each radius.

    `errors` is an interval's half-width, in standard errors.
    """
    radii = np.arange(table.radius + 1)
    return pl.DataFrame(
        [
            table.view.nodes.ids.gather(np.repeat(nodes, len(radii))).alias("node"),
            pl.Series("radius", np.tile(radii, len(nodes)), pl.Int64),
            *_columns(table, nodes, errors),
        ]
    )


def _columns(table: BallTable, nodes: Ints, errors: float) -> list[pl.Series]:
    values, ends = [], []
    for measure in table.settings.measures:
        layers = [_layer(table, measure, at, nodes, errors) for at in range(table.radius + 1)]
        middle, low, high = (
            pl.Series(measure + suffix, np.column_stack(part).ravel(), nan_to_null=True)
            for suffix, part in zip(("", "_low", "_high"), zip(*layers, strict=True), strict=True)
        )
        kind = pl.Float64 if measure in RATIOS else pl.Int64
        values.append(middle.cast(kind))
        ends += [low.cast(kind), high.cast(kind)]
    return values + ends


def _layer(
    table: BallTable, measure: str, radius: int, nodes: Ints, errors: float
) -> tuple[Floats, Floats, Floats]:
    values = table.values(measure, radius, nodes)
    if table.is_exact(measure, radius):
        return values, values, values
    low, high = table.interval(measure, radius, errors, nodes)
    if measure not in RATIOS:
        return values, low, high
    return (
        np.rint(values * _DECIMALS) / _DECIMALS,
        np.floor(low * _DECIMALS) / _DECIMALS,
        np.ceil(high * _DECIMALS) / _DECIMALS,
    )
