"""Numbering the nodes of a spool in their natural order, a block at a time."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from motiflens.graph import natural_ranking
from motiflens.io.large._blocks import Blocks
from motiflens.io.large._spool import Spool
from motiflens.runtime import InputError, Int32s, Ints, pl, require_memory

_SMALLEST_TABLE = 1 << 27  # ids up to this, or to a quarter of the rows, index a look-up table
_MOST_NODES = 2**31 - 2
_BYTES_A_NODE = 100  # memory per node while the ids are sorted and written
_Ends = Iterator[tuple[Ints, Ints]]


class Numbering(NamedTuple):
    """The nodes' ids in natural order, and the file's nodes and edges by node number."""

    ids: pl.Series
    listed: Int32s  # the numbers of the nodes that the file lists
    ends: _Ends  # the edges' ends as numbers, to be read once
    are_texts: bool


def numbered(spool: Spool, listed: pl.Series) -> Generator[None, None, Numbering]:
    """Number the nodes. Small integer ids index a table; any others are first given codes."""
    is_used, codes = np.zeros(0, np.bool_), _numbers(spool)
    for ids in chain([listed] * bool(len(listed)), chain.from_iterable(spool.ends())):
        values = None if ids.dtype == pl.String else ids.to_numpy()
        if values is None or values.max() >= max(_SMALLEST_TABLE, spool.count // 4):
            return (yield from _by_codes(spool, listed))
        if (missing := int(values.max()) + 1 - len(is_used)) > 0:
            is_used = np.pad(is_used, (0, missing))
        is_used[values] = True
        yield
    _check(int(np.count_nonzero(is_used)))
    places = np.cumsum(is_used, dtype=np.int32) - np.int32(1)
    ids = pl.Series("id", np.flatnonzero(is_used)).cast(pl.String)
    own = places.take(listed.cast(pl.Int64).to_numpy())
    return Numbering(ids, own, _looked_up(codes, places.take), are_texts=False)


def _by_codes(spool: Spool, listed: pl.Series) -> Generator[None, None, Numbering]:
    names, blocks = pl.Categories.random(), Blocks(spool.entry.draft() / "codes.scratch")
    # polars forgets the codes once no series uses them, so `first` must stay referenced.
    first = listed.cast(pl.String).cast(kind := pl.Categorical(names))
    for sources, targets in spool.ends():
        frame = pl.DataFrame({"source": sources, "target": targets})
        blocks.add(frame.select(pl.all().cast(pl.String).cast(kind).to_physical()))
        yield
    texts = names.to_series().alias("id")
    _check(len(texts))
    order = natural_ranking(texts).head(texts.count())
    places = np.empty(len(texts), np.int32)
    places[order.to_numpy()] = np.arange(len(order))
    yield
    codes = ((frame["source"].to_numpy(), frame["target"].to_numpy()) for frame in blocks)
    own = places.take(first.to_physical().to_numpy())
    return Numbering(texts.gather(order), own, _looked_up(codes, places.take), are_texts=True)


def _numbers(spool: Spool) -> _Ends:
    for sources, targets in spool.ends():
        yield sources.to_numpy(), targets.to_numpy()


def _looked_up(codes: _Ends, place: Callable[[Ints], Int32s]) -> _Ends:
    return ((place(sources), place(targets)) for sources, targets in codes)


def _check(node_count: int) -> None:
    if node_count > _MOST_NODES:
        raise InputError(f"A graph can have {_MOST_NODES:,} nodes, and this has {node_count:,}.")
    require_memory(_BYTES_A_NODE * node_count, f"Numbering {node_count:,} nodes")
