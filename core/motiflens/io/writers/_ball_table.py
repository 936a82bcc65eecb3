"""Every ball's measures as CSV."""

import numpy as np
import polars as pl

from motiflens.hyperball import CONFIDENCE, RATIOS, Balls, ball_table, standard_errors
from motiflens.io._formulas import inert_column
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing
from motiflens.io.writers._csv import checked_separator, csv_path
from motiflens.runtime import Floats, Ints

_BATCH = 1 << 17  # rows
_DECIMALS = 1e6  # an estimate is far less sure than this


def write_balls(
    balls: Balls,
    path: FilePath,
    *,
    confidence: float = CONFIDENCE,
    inequality: str = "vp",
    separator: str = ",",
) -> None:
    """Write one row a node and radius: each measure, then the ends of each one's interval."""
    errors = standard_errors(confidence, inequality)
    view = ball_table(balls).view
    listed = np.arange(view.node_count)[view.listing]
    commas = checked_separator(separator) == ";"
    ids, radii = inert_column(view.nodes.ids), range(balls.radius + 1)
    marked, step = bool(ids.str.contains(r"[^\x00-\x7f]").any()), max(_BATCH // len(radii), 1)
    with replacing(csv_path(path)) as draft, draft.open("wb") as file:
        for start in range(0, max(len(ids), 1), step):
            nodes = listed[start : start + step]
            table = pl.DataFrame(
                [
                    ids.gather(np.repeat(nodes, len(radii))).alias("node"),
                    pl.Series("radius", np.tile(radii, len(nodes)), pl.Int64),
                    *_columns(balls, nodes, errors),
                ]
            )
            text = table.write_csv(
                include_header=start == 0,
                line_terminator="\r\n",
                separator=separator,
                decimal_comma=commas,
            )
            file.write(text.encode("utf-8-sig" if marked and start == 0 else "utf-8"))


def _columns(balls: Balls, nodes: Ints, errors: float) -> list[pl.Series]:
    values, ends = [], []
    for measure in balls.measures:
        layers = [_layer(balls, measure, at, nodes, errors) for at in range(balls.radius + 1)]
        middle, low, high = (
            pl.Series(measure + suffix, np.column_stack(part).ravel(), nan_to_null=True)
            for suffix, part in zip(("", "_low", "_high"), zip(*layers, strict=True), strict=True)
        )
        kind = pl.Float64 if measure in RATIOS else pl.Int64
        values.append(middle.cast(kind))
        ends += [low.cast(kind), high.cast(kind)]
    return values + ends


def _layer(
    balls: Balls, measure: str, radius: int, nodes: Ints, errors: float
) -> tuple[Floats, Floats, Floats]:
    values = ball_table(balls).values(measure, radius, nodes)
    if balls.is_exact(measure, radius):
        return values, values, values
    low, high = ball_table(balls).interval(measure, radius, errors, nodes)
    if measure not in RATIOS:
        return values, low, high
    return (
        np.rint(values * _DECIMALS) / _DECIMALS,
        np.floor(low * _DECIMALS) / _DECIMALS,
        np.ceil(high * _DECIMALS) / _DECIMALS,
    )
