"""Columns of node ids, held as numbers where they can be."""

from __future__ import annotations

import numpy as np

from motiflens.runtime import pl


def compact(ids: pl.Series) -> pl.Series:
    """The ids as integers, if those would print as the same text; otherwise unchanged."""
    if ids.dtype != pl.String or len(ids) == 0 or not (ids[0] or "").isdigit():
        return ids
    numbers = ids.cast(pl.Int64, strict=False)
    if numbers.has_nulls() or numbers.to_numpy().min() < 0:
        return ids
    return narrowed(numbers) if digits(numbers) == ids.str.len_bytes().cast(pl.Int64).sum() else ids


def digits(numbers: pl.Series) -> int:
    """The total number of decimal digits in these non-negative integers."""
    values = numbers.to_numpy()
    powers = range(1, len(str(values.max())))
    return len(values) + sum(int(np.count_nonzero(values >= 10**power)) for power in powers)


def narrowed(numbers: pl.Series) -> pl.Series:
    return numbers.cast(pl.Int32) if numbers.to_numpy().max() < 2**31 else numbers


def alike(parts: list[pl.Series]) -> list[pl.Series]:
    """Cast columns of ids to the narrowest type that holds them all."""
    kinds = {part.dtype for part in parts if len(part)}
    kind = pl.String if pl.String in kinds else pl.Int64 if pl.Int64 in kinds else pl.Int32
    return [part.cast(kind).alias("id") for part in parts]


def prefixed(prefix: str, ids: pl.Series) -> pl.Series:
    return prefix + ids.cast(pl.String)
