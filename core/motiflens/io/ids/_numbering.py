"""Numbering the nodes in their natural order, in memory."""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from motiflens.graph import natural_ranking
from motiflens.runtime import Int32s, Ints, pl

_BATCH = 1 << 18
_FEWEST_ROW_BITS = 8  # bits of a sort key that hold the row; the rest hold the hash
_SPARSEST_TABLE = 8  # the most look-up table entries allowed per id in the file


def numbered_in_memory(
    parts: list[pl.Series],
) -> Generator[None, None, tuple[pl.Series, list[Int32s]]]:
    """The distinct ids, as text in natural order, and each of `parts` as indices into them."""
    if parts[0].dtype != pl.String:
        arrays = [part.to_numpy() for part in parts]
        largest = max(int(array.max(initial=0)) for array in arrays)
        if largest <= _SPARSEST_TABLE * sum(map(len, arrays)):
            is_used = np.zeros(largest + 1, np.bool_)
            for array in arrays:
                is_used[array] = True
            places = np.cumsum(is_used, dtype=np.int32) - np.int32(1)
            ids = pl.Series("id", np.flatnonzero(is_used)).cast(pl.String)
            return ids, [places.take(array) for array in arrays]
    ends = pl.concat(parts, rechunk=True)
    distinct, codes = yield from _coded(ends)
    order = natural_ranking(distinct)
    places = np.empty(len(order), np.int32)
    places[order.to_numpy()] = np.arange(len(order))
    yield
    ids = distinct.gather(order).cast(pl.String)
    return ids, np.split(places.take(codes), np.cumsum([len(part) for part in parts[:-1]]))


def _coded(ends: pl.Series) -> Generator[None, None, tuple[pl.Series, Ints]]:
    """The distinct ids in some order, and each end's index among them.

    Sorting hashes is far quicker than a table of texts. The few that collide are then set right.
    """
    examples, codes = _by_hash(ends)
    yield
    distinct = ends.gather(examples)
    if distinct.dtype == pl.String:
        distinct += ""  # a copy, whose texts lie close together
    collided = []
    for start in range(0, len(ends), _BATCH):
        differs = distinct.gather(codes[start : start + _BATCH]) != ends.slice(start, _BATCH)
        collided.append(start + differs.arg_true().to_numpy().astype(np.int64))
        yield
    if len(rows := np.concatenate(collided)):
        others = ends.gather(rows)
        codes[rows] = len(distinct) + others.rank("dense").to_numpy() - 1
        distinct = pl.concat([distinct, others.unique().sort()])
    return distinct, codes


def _by_hash(ends: pl.Series) -> tuple[Ints, Ints]:
    """Group rows by hash. Returns one row for each distinct hash, and each row's group number."""
    low = np.uint64((1 << max(len(ends).bit_length(), _FEWEST_ROW_BITS)) - 1)
    keys = ends.hash().to_numpy() & ~low
    keys |= np.arange(len(ends), dtype=np.uint64)
    keys = pl.Series(keys).sort().to_numpy()
    rows, is_new = (keys & low).view(np.int64), np.append(True, (keys[1:] ^ keys[:-1]) > low)
    codes = np.empty(len(ends), np.int32)
    codes[rows] = np.cumsum(is_new, dtype=np.int32) - np.int32(1)
    return rows[is_new], codes
