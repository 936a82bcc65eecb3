"""Graphs with two kinds of node: keeping the kinds apart, and projecting onto one of them."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from motiflens.graph import MODE, EdgeData, rows_of
from motiflens.io import _limits as limits
from motiflens.io._options import ENDS, ReadOptions
from motiflens.io.ids._ids import alike, prefixed
from motiflens.io.ids._numbering import numbered_in_memory
from motiflens.io.parsed._parsed import Parsed, Sides
from motiflens.io.source._source import Origin
from motiflens.runtime import Int32s, Ints, counted, pl, quoted, require_memory

_PAIRS_A_PAUSE = 1 << 21
_BYTES_A_PAIR = 60


def in_modes(origin: Origin, parsed: Parsed, options: ReadOptions) -> Generator[None, None, Parsed]:
    """Keep two kinds of node apart, or project onto one, if the file or the options ask for it."""
    sides = parsed.sides
    if sides is None and options.is_two_mode:
        parsed = _oriented(origin, parsed, must_separate=options.project is None)
    if options.project is not None:
        return (yield from projected(origin, parsed, options.project))
    if options.two_mode or (sides and sides.is_stated):
        return (yield from _kept_apart(origin, parsed))
    if sides and sides.is_oblong:
        raise origin.not_square(len(sides.sources), len(sides.targets))
    return parsed


def _oriented(origin: Origin, parsed: Parsed, *, must_separate: bool) -> Parsed:
    """Turn the edges of a two-mode graph so that each starts at a node of the first kind.

    This is for formats with one set of ids. The kinds come from an attribute with two values, if
    every edge joins a node with one value to a node with the other.
    """
    sources, targets = (end.cast(pl.String) for end in (parsed.sources, parsed.targets))
    nodes = pl.Series(dtype=pl.String) if parsed.nodes is None else parsed.nodes.cast(pl.String)
    for kinds in (it for it in parsed.attributes if it.n_unique() == 2 and not it.has_nulls()):
        is_first = kinds == kinds.min()
        starts, ends = (is_first.gather(rows_of(end, nodes)) for end in (sources, targets))
        if (starts != ends).fill_null(False).all():
            sides = Sides(ENDS, nodes.filter(is_first), nodes.filter(~is_first))
            turned = sources.zip_with(starts, targets), targets.zip_with(starts, sources)
            return replace(parsed, sources=turned[0], targets=turned[1], sides=sides)
    if (
        must_separate
        and len(nodes)
        and len(both := sources.filter(sources.is_in(targets.implode())))
    ):
        raise origin.error(
            f"{quoted(both[0])} is both a source and a target, and no attribute tells two kinds "
            "of node apart, so this graph is not two-mode."
        )
    return parsed


def _kept_apart(origin: Origin, parsed: Parsed) -> Generator[None, None, Parsed]:
    """Give each node its kind. If the kinds have an id in common, all get a prefix."""
    sides = parsed.sides or Sides(ENDS, pl.Series(dtype=pl.String), pl.Series(dtype=pl.String))
    sources, targets = sides.sources, sides.targets
    for block in parsed.ends():
        sources, targets = (
            pl.concat(alike([ids, end.unique()])).unique()
            for ids, end in zip((sources, targets), block, strict=True)
        )
        yield
    sources, targets = sources.cast(pl.String), targets.cast(pl.String)
    if sources.is_in(targets.implode()).any():
        first, second = ("L", "R") if sides.names == ENDS else (f"{it}:" for it in sides.names)
        parsed = parsed.with_ids(partial(prefixed, first), partial(prefixed, second))
        sources, targets = first + sources, second + targets
        origin.notes.append(
            f"The two kinds of node have ids in common, so they begin with {first} and {second}."
        )
    nodes = pl.concat([sources, targets])
    modes = pl.Series(MODE, sides.names).gather(np.repeat([0, 1], [len(sources), len(targets)]))
    if parsed.attributes or parsed.positions is not None:
        assert parsed.nodes is not None
        listed = parsed.nodes.cast(pl.String)
        modes = modes.gather(rows_of(listed, nodes))
        nodes = listed
    own = () if any(it.name == MODE for it in parsed.attributes) else (modes,)
    data = replace(parsed.data, has_direction=False, is_directed=False, both_ways=None)
    return replace(parsed, nodes=nodes, attributes=(*parsed.attributes, *own), data=data)


def projected(
    origin: Origin, parsed: Parsed, onto: str, shared: str = ""
) -> Generator[None, None, Parsed]:
    """Link the nodes of one end that share any of the other. The weight is how many they share."""
    kept = ENDS.index(onto)
    blocks = [alike(list(block)) for block in parsed.ends()]
    if parsed.spool is not None:
        parsed.spool.discard()
    own, others = (pl.concat(alike([it[end] for it in blocks])) for end in (kept, 1 - kept))
    sides = parsed.sides or Sides(ENDS, own.clear(), own.clear())
    lone = (sides.sources, sides.targets)[kept]
    ids, (members, _) = yield from numbered_in_memory(alike([own, lone]))
    hubs, (groups,) = yield from numbered_in_memory([others])
    rows, columns, counts = yield from _sharing(origin, members, groups, hubs)
    if not len(counts):
        raise origin.error(f"there are no edges: no two nodes share {shared or 'a neighbour'}.")
    shared = shared or f"{quoted(sides.names[1 - kept])} nodes"
    origin.notes.append(f"Linked the nodes that share {shared}. The weight is how many they share.")
    data = EdgeData({"weight": pl.Series(counts).cast(pl.String)}, False, origin.name)
    places = rows_of(ids, ids.clear() if parsed.nodes is None else parsed.nodes.cast(pl.String))
    attributes = tuple(it.gather(places) for it in parsed.attributes)
    return Parsed(ids.gather(rows), ids.gather(columns), data, ids, attributes)


def _sharing(
    origin: Origin, members: Int32s, groups: Int32s, hubs: pl.Series
) -> Generator[None, None, tuple[Ints, Ints, Ints]]:
    """The pairs of members with a group in common, and how many they have: the matrix B Bᵀ."""
    from scipy import sparse

    incidence = sparse.csr_array((np.ones(len(members), np.bool_), (members, groups))).astype(
        np.int32
    )
    turned, count = incidence.T.tocsr(), incidence.shape[0]
    sizes = np.diff(turned.indptr).astype(np.int64)
    pairs = min(int((sizes * (sizes - 1) // 2).sum()), count * (count - 1) // 2)
    if pairs > limits.MOST_IMPLIED:
        raise origin.error(
            f"this projection would have up to {pairs:,} edges, and the limit is "
            f"{limits.MOST_IMPLIED:,}: {quoted(hubs[int(sizes.argmax())])} alone links "
            f"{counted(int(sizes.max()), 'node')}. Read it with --two-mode instead."
        )
    require_memory(_BYTES_A_PAIR * pairs, f"A projection of up to {pairs:,} edges")
    work = np.cumsum(np.asarray(incidence @ sizes)) // _PAIRS_A_PAUSE
    parts = []
    for start, end in pairwise([0, *(np.flatnonzero(np.diff(work)) + 1).tolist(), count]):
        block = sparse.triu(incidence[start:end] @ turned, start + 1, "csr").tocoo()
        parts.append((block.row + start, block.col, block.data))
        yield
    rows, columns, counts = map(np.concatenate, zip(*parts, strict=True))
    return rows, columns, counts
