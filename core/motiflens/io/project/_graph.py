"""The graph in a project: its nodes, and its edges as they were given."""

from __future__ import annotations

import re
from collections.abc import Generator

import numpy as np

from motiflens.graph import (
    COLUMNS_ARE_KEPT,
    Dataset,
    EdgeData,
    EdgeList,
    NodeTable,
    build_adjacency,
    edge_list_of,
)
from motiflens.io import _limits as limits
from motiflens.io.large._cache import Entry
from motiflens.io.large._stored import Content, in_blocks, store
from motiflens.io.project._archive import Packer, Unpacker, expect, typed
from motiflens.runtime import pl


def pack_graph(packer: Packer, dataset: Dataset) -> None:
    nodes, edges = dataset.nodes, edge_list_of(dataset)
    data = edges.data
    about = {
        "attributes": list(nodes.attributes),
        "edge_columns": list(data.columns),
        "edge_column_numbers": dict(data.numbered),
        "has_direction": data.has_direction,
        "is_directed": data.is_directed,
        "file": data.file,
        "unit": data.unit,
        "notes": dataset.notes,
        "losses": edges.losses,
    }
    packer.json("graph.json", about)
    packer.texts("graph/ids.jsonl", nodes.ids)
    for kind, columns in (("attributes", nodes.attributes), ("edge_columns", data.columns)):
        for at, column in enumerate(columns.values()):
            packer.texts(f"graph/{kind}/{at}.jsonl", column)
    arrays = {
        "sources.i32": edges.tails,
        "targets.i32": edges.heads,
        "lines.i64": None if data.lines is None else data.lines.to_numpy(),
        "undirected.flags": data.both_ways,
        "positions.f64": nodes.positions,
    }
    for name, values in arrays.items():
        if values is not None:
            packer.array(f"graph/{name}", values)


def unpack_graph(unpacker: Unpacker, entry: Entry) -> Generator[float | None, None, Dataset]:
    about, ids = unpacker.json("graph.json"), (yield from unpacker.texts("graph/ids.jsonl"))
    expect(0 < len(ids) == ids.drop_nulls().n_unique())
    tails = unpacker.nodes("graph/sources.i32", len(ids))
    heads = unpacker.nodes("graph/targets.i32", len(ids), len(tails))
    columns: dict[str, dict[str, pl.Series]] = {"attributes": {}, "edge_columns": {}}
    for kind, length in (("attributes", len(ids)), ("edge_columns", len(tails))):
        for at, name in enumerate(texts_in(about[kind])):
            column = yield from unpacker.texts(f"graph/{kind}/{at}.jsonl", length)
            columns[kind][name] = column.alias(name)
    lines, both_ways, positions = (
        unpacker.array(f"graph/{name}", length) if unpacker.has(f"graph/{name}") else None
        for name, length in (
            ("lines.i64", len(tails)),
            ("undirected.flags", len(tails)),
            ("positions.f64", 2 * len(ids)),
        )
    )
    data = EdgeData(
        columns["edge_columns"],
        typed(about["has_direction"], bool),
        typed(about["file"], str),
        None if lines is None else pl.Series(lines),
        {key: typed(name, str) for key, name in about["edge_column_numbers"].items()},
        typed(about["is_directed"], bool),
        both_ways,
        typed(about["unit"], str),
    )
    yield None
    placed = None if positions is None else np.reshape(positions, (-1, 2))
    nodes = NodeTable(ids.alias("id"), columns["attributes"].values(), placed)
    notes, losses = (tuple(map(_up_to_date, texts_in(about[key]))) for key in ("notes", "losses"))
    if len(tails) >= limits.LARGE:
        content = Content(nodes, in_blocks(tails, heads), len(tails), data, notes, losses)
        return (yield from store(entry, content, is_project=True))
    edges = EdgeList(tails, heads, data, losses)
    return Dataset(build_adjacency(len(ids), tails, heads), nodes, notes, edges)


def _up_to_date(note: str) -> str:
    """A version 1 project says of the edge columns that only a heatmap can use them."""
    old = re.fullmatch(r"Ignored (the edge columns? .*), which only a heatmap can use\.", note)
    return note if old is None else f"Kept {old[1]}{COLUMNS_ARE_KEPT}"


def texts_in(value: object) -> tuple[str, ...]:
    return tuple(typed(text, str) for text in typed(value, list))
