"""A graph as a folder of plain arrays: writing it block by block, and mapping it."""

from __future__ import annotations

import json
import os
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motiflens.graph import (
    Adjacency,
    CacheReference,
    Dataset,
    EdgeData,
    EdgeList,
    NodeTable,
    find_intact,
    is_discarded,
    is_intact,
    seal,
    simplifying,
)
from motiflens.io import _limits as limits
from motiflens.io.large._blocks import Blocks, StoredColumns
from motiflens.io.large._cache import Entry
from motiflens.io.large._sorting import ArcSorter
from motiflens.io.large._spool import LINES
from motiflens.runtime import (
    InputError,
    Ints,
    append_array,
    finish,
    mapped_array,
    meanwhile,
    pl,
    relay,
    require_polars,
)

_ABOUT = "about.json"
_FIRST_PASS = 0.55  # the first pass's share of the time


class Content(NamedTuple):
    """A large graph that is yet to be written."""

    nodes: NodeTable
    ends: Iterable[tuple[Ints, Ints]]
    rows: int
    data: EdgeData
    notes: tuple[str, ...]
    losses: tuple[str, ...] | None = None  # given if `notes` already say what simplifying loses


class Stored(NamedTuple):
    """A dataset opened from the cache, with what is known of its source file."""

    dataset: Dataset
    companion: str | None  # the member of the source that holds a node table
    is_project: bool


def in_blocks(tails: Ints, heads: Ints) -> Iterator[tuple[Ints, Ints]]:
    for at in range(0, len(tails), limits.BLOCK):
        yield tails[at : at + limits.BLOCK], heads[at : at + limits.BLOCK]


def store(
    entry: Entry, content: Content, companion: str | None = None, *, is_project: bool = False
) -> Generator[float, None, Dataset]:
    """Write a graph to the cache, yielding the share done. Returns it mapped from its files."""
    folder, data = entry.draft(), content.data
    loops, edges = yield from _write_edges(folder, content)
    notes, losses = content.notes, content.losses
    if losses is None:
        said, losses = simplifying(data, content.rows, loops, edges)
        notes += said
    _write_nodes(folder, content.nodes)
    yield 1.0
    about: dict[str, Any] = {
        "notes": notes,
        "losses": losses,
        "attributes": list(content.nodes.attributes),
        "columns": _write_columns(folder, data),
        "numbered": dict(data.numbered),
        "data": {
            key: getattr(data, key) for key in ("has_direction", "file", "is_directed", "unit")
        },
        "companion": companion,
        "is_project": is_project,
    }
    for scratch in folder.glob("*.scratch"):
        scratch.unlink()
    about["files"] = [file.name for file in folder.iterdir()]
    (folder / _ABOUT).write_text(json.dumps(about))
    yield from meanwhile(seal(folder), 1.0)
    for path in folder.iterdir():
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        yield 1.0
    place, more = entry.keep()
    return _mapped(place, more).dataset


def cached(entry: Entry) -> Generator[float, None, Stored | None]:
    """Open the entry's cached graph, if it has an intact one. Yields the share checked."""
    with suppress(OSError):  # the cache may be cleared meanwhile
        if entry.folder is not None and (folder := (yield from find_intact(entry.folder))):
            return _mapped(folder, [])
    return None


def _reopened(folder: Path) -> Dataset:
    """Reopen a cached dataset, when it is unpickled."""
    require_polars("Unpickling a cached graph")
    with suppress(OSError):
        if not is_discarded(folder) and finish(is_intact(folder)):
            return _mapped(folder, []).dataset
    raise InputError(
        f"This large graph was pickled as a reference to its place in the cache, {folder}, "
        "which is gone or damaged here. Read the graph's file again."
    )


def _write_edges(folder: Path, content: Content) -> Generator[float, None, tuple[int, int]]:
    """Write the edge list and the adjacency. Returns the counts of self-loops and simple edges."""
    sorter, loops, done = ArcSorter(folder), 0, 0
    for tails, heads in content.ends:
        append_array(folder / "tails.i32", tails)
        append_array(folder / "heads.i32", heads)
        sorter.add(tails, heads)
        loops, done = loops + int(np.count_nonzero(tails == heads)), done + len(tails)
        yield _FIRST_PASS * done / content.rows
    merging = sorter.merge(len(content.nodes), folder / "neighbours.i32")
    offsets = yield from relay(merging, lambda share: _FIRST_PASS + (1 - _FIRST_PASS) * share)
    append_array(folder / "offsets.i64", offsets)
    return loops, int(offsets[-1]) // 2


def _write_nodes(folder: Path, nodes: NodeTable) -> None:
    columns = enumerate([nodes.ids, *nodes.attributes.values()])
    with (folder / "nodes.arrow").open("wb") as file:
        pl.DataFrame({str(at): column for at, column in columns}).write_ipc(file)
    append_array(folder / "by_id.i32", nodes.by_id.astype(np.int32))
    if nodes.positions is not None:
        append_array(folder / "positions.f64", nodes.positions)


def _write_columns(folder: Path, data: EdgeData) -> list[tuple[str, list[int]]]:
    """Write the edges' columns. Returns each one's name, and where its blocks end."""
    written = []
    for at, name in enumerate(data.columns):
        path = folder / f"column-{at}.blocks"
        if isinstance(data.columns, StoredColumns):
            (blocks := data.columns.blocks[name]).path.rename(path)
        else:
            blocks = Blocks(path)
            for frame in data.columns[name].to_frame().iter_slices(limits.BLOCK):
                blocks.add(frame)
        written.append((name, blocks.ends))
    if data.lines is not None:
        append_array(folder / LINES, data.lines.cast(pl.Int64).to_numpy())
    if data.both_ways is not None:
        append_array(folder / "both_ways.flags", data.both_ways)
    return written


def _mapped(folder: Path, more_notes: list[str]) -> Stored:
    about = json.loads((folder / _ABOUT).read_text())
    kinds = {".i32": np.int32, ".i64": np.int64, ".f64": np.float64, ".flags": np.bool_}
    arrays = {
        path.stem: mapped_array(path, kinds[path.suffix])
        for path in map(folder.joinpath, about["files"])
        if path.suffix in kinds
    }
    with (folder / "nodes.arrow").open("rb") as file:
        ids, *cells = pl.read_ipc(file).get_columns()
    nodes = NodeTable(
        ids.alias("id"),
        map(pl.Series.alias, cells, about["attributes"]),
        arrays["positions"].reshape(-1, 2) if "positions" in arrays else None,
        arrays["by_id"],
    )
    blocks = {
        name: Blocks(folder / f"column-{at}.blocks", ends)
        for at, (name, ends) in enumerate(about["columns"])
    }
    data = EdgeData(
        StoredColumns(blocks, len(arrays["tails"])),
        lines=pl.Series(arrays["lines"]) if blocks and "lines" in arrays else None,
        numbered=about["numbered"],
        both_ways=arrays.get("both_ways"),
        **about["data"],
    )
    edges = EdgeList(arrays["tails"], arrays["heads"], data, tuple(about["losses"]))
    adjacency = Adjacency(arrays["offsets"], arrays["neighbours"])
    reference = CacheReference(folder, partial(_reopened, folder.resolve()))
    dataset = Dataset(adjacency, nodes, (*about["notes"], *more_notes), edges, reference=reference)
    return Stored(dataset, about["companion"], about["is_project"])
