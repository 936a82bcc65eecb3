"""What a reader of any format returns, and how that becomes a graph."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np
import polars as pl

from motiflens._arrays import Floats, Int32s, Ints
from motiflens._graph import Graph, assemble
from motiflens._links import EdgeData
from motiflens._nodes import NodeTable
from motiflens.io._lookalikes import lookalike_notes

_BATCH = 1 << 18
_FEWEST_ROW_BITS = 8  # of a key; the rest is the hash
_SPARSEST_TABLE = 8  # entries of a look-up table for each id in the file


@dataclass(frozen=True)
class Parsed:
    """Ids are as in the file. A column of them is text, or the numbers that `compact` gives."""

    sources: pl.Series
    targets: pl.Series
    data: EdgeData
    nodes: pl.Series | None = None  # distinct ids that the file lists, with or without an edge
    attributes: tuple[pl.Series, ...] = ()  # of those
    positions: Floats | None = None  # of those, with y downwards; NaN where there is none


def compact(ids: pl.Series) -> pl.Series:
    """As whole numbers, if writing those gives the same text again."""
    if ids.dtype != pl.String or len(ids) == 0 or not (ids[0] or "").isdigit():
        return ids
    numbers = ids.cast(pl.Int64, strict=False)
    if numbers.has_nulls() or numbers.to_numpy().min() < 0:
        return ids
    return narrowed(numbers) if digits(numbers) == ids.str.len_bytes().cast(pl.Int64).sum() else ids


def digits(numbers: pl.Series) -> int:
    """In all of these, which are not negative."""
    values = numbers.to_numpy()
    powers = range(1, len(str(values.max())))
    return len(values) + sum(int(np.count_nonzero(values >= 10**power)) for power in powers)


def narrowed(numbers: pl.Series) -> pl.Series:
    return numbers.cast(pl.Int32) if numbers.to_numpy().max() < 2**31 else numbers


def alike(parts: list[pl.Series]) -> list[pl.Series]:
    """Columns of ids, all in the one type that suits them."""
    kinds = {part.dtype for part in parts if len(part)}
    kind = pl.String if pl.String in kinds else pl.Int64 if pl.Int64 in kinds else pl.Int32
    return [part.cast(kind).alias("id") for part in parts]


def natural_order(ids: pl.Series) -> pl.Series:
    """Whole numbers by value, then text: the order of the file's rows does not matter."""
    return ids.gather(_natural_ranking(ids))


def _natural_ranking(ids: pl.Series) -> pl.Series:
    numbers = ids.cast(pl.Int64, strict=False)
    by = [numbers.alias("number")] * bool(numbers.count()) + [ids.alias("id")]
    return (
        pl.DataFrame(by)
        .select(pl.arg_sort_by([one.name for one in by], nulls_last=True))
        .to_series()
    )


def rows_of(wanted: pl.Series, ids: pl.Series) -> pl.Series:
    """Where each wanted id stands among distinct ids; null if it does not."""
    numbered = ids.to_frame("id").with_row_index("row")
    return wanted.to_frame("id").join(numbered, on="id", how="left", maintain_order="left")["row"]


def build(parsed: Parsed, notes: list[str]) -> Generator[None, None, Graph]:
    listed = pl.Series(dtype=pl.Int32) if parsed.nodes is None else parsed.nodes
    parts = alike([compact(part) for part in (parsed.sources, parsed.targets, listed)])
    yield
    ids, (tails, heads, places) = yield from _numbered(parts)
    rows = pl.repeat(None, len(ids), dtype=pl.UInt32, eager=True)
    if parsed.attributes:
        rows.scatter(places, np.arange(len(places)))
    positions = None
    if parsed.positions is not None:
        positions = np.full((len(ids), 2), np.nan)
        positions[places] = parsed.positions
    table = NodeTable(ids, [column.gather(rows) for column in parsed.attributes], positions)
    if positions is not None and (unplaced := int(np.isnan(positions).any(axis=1).sum())):
        notes = [*notes, f"Ignored the stored positions: {unplaced:,} of the nodes have none."]
    if parts[0].dtype == pl.String:
        notes = [*notes, *lookalike_notes(ids)]
    yield
    return assemble(table, tails, heads, parsed.data, notes)


def _numbered(parts: list[pl.Series]) -> Generator[None, None, tuple[pl.Series, list[Int32s]]]:
    """The distinct ids, as text in their natural order, and each part as places among them."""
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
    order = _natural_ranking(distinct)
    places = np.empty(len(order), np.int32)
    places[order.to_numpy()] = np.arange(len(order))
    yield
    ids = distinct.gather(order).cast(pl.String)
    return ids, np.split(places.take(codes), np.cumsum([len(part) for part in parts[:-1]]))


def _coded(ends: pl.Series) -> Generator[None, None, tuple[pl.Series, Ints]]:
    """The distinct ids in some order, and each end's place among them.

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
    """For each hash a row that has it, and for each row its hash's number."""
    low = np.uint64((1 << max(len(ends).bit_length(), _FEWEST_ROW_BITS)) - 1)
    keys = ends.hash().to_numpy() & ~low
    keys |= np.arange(len(ends), dtype=np.uint64)
    keys = pl.Series(keys).sort().to_numpy()
    rows, is_new = (keys & low).view(np.int64), np.append(True, (keys[1:] ^ keys[:-1]) > low)
    codes = np.empty(len(ends), np.int32)
    codes[rows] = np.cumsum(is_new, dtype=np.int32) - np.int32(1)
    return rows[is_new], codes
