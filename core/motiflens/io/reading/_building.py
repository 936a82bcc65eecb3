"""From what a reader returns to a dataset: in memory or, for a large one, in the cache."""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from motiflens.graph import Dataset, NodeTable, assemble
from motiflens.io import _limits as limits
from motiflens.io.ids._ids import alike, compact
from motiflens.io.ids._lookalikes import lookalike_notes
from motiflens.io.ids._numbering import numbered_in_memory
from motiflens.io.large._cache import Entry
from motiflens.io.large._numbering import numbered
from motiflens.io.large._spool import Spool
from motiflens.io.large._stored import Content, store
from motiflens.io.parsed._cautions import id_cautions, weight_cautions
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import InputFile
from motiflens.runtime import Int32s, meanwhile, pl


def build(parsed: Parsed, source: InputFile, entry: Entry) -> Generator[float, None, Dataset]:
    """Number the nodes and build the dataset, yielding the share done."""
    listed = pl.Series(dtype=pl.Int32) if parsed.nodes is None else compact(parsed.nodes)
    if parsed.spool is None and len(parsed.sources) < limits.LARGE:
        parts = alike([compact(parsed.sources), compact(parsed.targets), listed])
        ids, (tails, heads, places) = yield from meanwhile(numbered_in_memory(parts), 0.0)
        table, notes = _node_table(parsed, ids, places, parts[0].dtype == pl.String)
        notes += yield from meanwhile(weight_cautions(parsed.data, len(ids), len(tails)), 0.0)
        yield 0.5
        return assemble(table, tails, heads, parsed.data, [*source.notes, *notes])
    spool = parsed.spool or (yield from meanwhile(_spooled(parsed, entry), 0.0))
    ids, places, ends, are_texts = yield from meanwhile(numbered(spool, listed), 0.0)
    table, notes = _node_table(parsed, ids, places, are_texts)
    notes += yield from meanwhile(weight_cautions(parsed.data, len(ids), spool.count), 0.0)
    content = Content(table, ends, spool.count, parsed.data, (*source.notes, *notes))
    return (yield from store(entry, content, source.companion))


def _spooled(parsed: Parsed, entry: Entry) -> Generator[None, None, Spool]:
    spool = Spool(entry)
    for at in range(0, len(parsed.sources), limits.BLOCK):
        sources, targets = (ids.slice(at, limits.BLOCK) for ids in (parsed.sources, parsed.targets))
        spool.add(compact(sources), compact(targets), {}, None)
        yield
    return spool


def _node_table(
    parsed: Parsed, ids: pl.Series, places: Int32s, are_texts: bool
) -> tuple[NodeTable, list[str]]:
    """Build the node table, with notes. `places` are the numbers of the nodes the file lists."""
    rows = pl.repeat(None, len(ids), dtype=pl.UInt32, eager=True)
    if parsed.attributes:
        rows.scatter(places, np.arange(len(places)))
    positions, notes = None, []
    if parsed.positions is not None:
        positions = np.full((len(ids), 2), np.nan)
        positions[places] = parsed.positions
        if unplaced := int(np.isnan(positions).any(axis=1).sum()):
            notes.append(f"Ignored the stored positions: {unplaced:,} of the nodes have none.")
    table = NodeTable(ids, [column.gather(rows) for column in parsed.attributes], positions)
    return table, [
        *notes,
        *(lookalike_notes(ids) if are_texts else ()),
        *id_cautions(ids, are_texts),
    ]
