"""Array types, and the few array operations that several parts share."""

from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Int32s = NDArray[np.int32]
Int64s = NDArray[np.int64]
Floats = NDArray[np.float64]
Float32s = NDArray[np.float32]
Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]
Records = NDArray[Any]
Amounts = NDArray[Any]
"""Cuts or volumes: integers where they count instances, and floats where they sum weights."""

_Array = TypeVar("_Array", bound=NDArray[Any])
_REPEATED_AT_ONCE = 20_000


def frozen(array: _Array) -> _Array:
    """The same array, read-only, so that it can be handed to other threads."""
    array.flags.writeable = False
    return array


def distinct(values: _Array) -> _Array:
    """As `np.unique`, whose hashing takes ten times as long as a sort, and holds the GIL."""
    return without_repeats(cast(_Array, np.sort(values, axis=None)))


def without_repeats(ascending: _Array) -> _Array:
    first = np.ones(len(ascending), np.bool_)
    np.not_equal(ascending[1:], ascending[:-1], out=first[1:])
    return ascending if first.all() else cast(_Array, ascending[first])


def repeated(values: _Array, times: Ints) -> _Array:
    """As `np.repeat` on the first axis, but in pieces, since that holds the GIL throughout."""
    if len(values) <= _REPEATED_AT_ONCE:
        return cast(_Array, np.repeat(values, times, axis=0))
    result, done = np.empty((times.sum(), *values.shape[1:]), values.dtype), 0
    for start in range(0, len(values), _REPEATED_AT_ONCE):
        some = slice(start, start + _REPEATED_AT_ONCE)
        piece = np.repeat(values[some], times[some], axis=0)
        result[done : done + len(piece)] = piece
        done += len(piece)
    return cast(_Array, result)


def ranges(starts: Ints, lengths: Ints) -> Int64s:
    """The ranges [start, start + length), end to end."""
    before = np.cumsum(lengths, dtype=np.int64) - lengths
    return repeated(starts - before, lengths) + np.arange(lengths.sum(), dtype=np.int64)


def find(ascending: Ints, values: Ints) -> Int64s:
    """The index of each value in a sorted array, or -1 where it is absent."""
    if len(ascending) == 0:
        return np.full(len(values), -1, np.int64)
    places = np.minimum(np.searchsorted(ascending, values), len(ascending) - 1)
    return np.where(ascending[places] == values, places, -1)


def flags_at(places: Ints, length: int) -> Flags:
    """A Boolean array that is true only at these indices."""
    flags = np.zeros(length, np.bool_)
    flags[places] = True
    return flags


def jaccard(one: Ints, other: Ints) -> float:
    """The share of two sets' union that lies in both. Neither may repeat a value."""
    shared = len(np.intersect1d(one, other, assume_unique=True))
    return shared / (len(one) + len(other) - shared)


def sums_by(groups: Ints, values: Amounts, count: int) -> Amounts:
    """The sum of the values in each of so many groups. Those in group -1 are left out."""
    sums = np.zeros(count + 1, values.dtype)
    np.add.at(sums, groups, values)
    return sums[:count]


def renumbered(parts: Ints) -> tuple[Int32s, int]:
    """The same partition with no unused number, and its number of parts."""
    numbers = np.cumsum(np.bincount(parts) > 0, dtype=np.int32) - 1
    return numbers[parts], int(numbers[-1]) + 1
