"""Reading a graph, as a stream."""

import os
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import polars as pl

from motiflens._arrays import Ints
from motiflens._graph import Graph, assemble
from motiflens._nodes import NodeTable
from motiflens._streams import last, relay
from motiflens.io._formats import reader_for
from motiflens.io._node_table import read_attributes
from motiflens.io._text import read_text

FilePath = str | os.PathLike[str]
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Reading:
    """How far reading has come. Only the last snapshot has the graph."""

    progress: float
    graph: Graph | None = None


def stream_read(
    path: FilePath, *, nodes: FilePath | None = None, header: bool | None = None
) -> Iterator[Reading]:
    """`read`, with progress. Stop iterating to cancel."""
    text = yield from _stage(read_text(Path(path)), 0.0, 0.15)
    edges = yield from _stage(reader_for(text)(text, header), 0.15, 0.6)
    del text
    ends = pl.concat([edges.sources, edges.targets])
    ids, notes = ends.unique() if edges.nodes is None else edges.nodes, edges.notes
    yield Reading(0.7)
    if nodes is None:
        table = NodeTable(_natural_order(ids))
    else:
        node_text = yield from _stage(read_text(Path(nodes)), 0.7, 0.72)
        attributes = yield from _stage(read_attributes(node_text, ids), 0.72, 0.8)
        table = attributes.of(_natural_order(pl.concat([ids, attributes.ids]).unique()))
        notes += attributes.notes
    numbers = _numbers(ends, table.ids)
    yield Reading(0.9)
    count = len(edges.sources)
    yield Reading(1.0, assemble(table, numbers[:count], numbers[count:], edges.data, notes))


def read(path: FilePath, *, nodes: FilePath | None = None, header: bool | None = None) -> Graph:
    """Read an edge list, CSV or Matrix Market file, plain or gzip. `Graph.notes` says how.

    Args:
        nodes: A table with a row of attributes for each node.
        header: Whether the first row names the columns. By default it is detected.
    """
    graph = last(stream_read(path, nodes=nodes, header=header)).graph
    assert graph is not None
    return graph


def _stage(
    steps: Generator[float, None, _Result], start: float, end: float
) -> Generator[Reading, None, _Result]:
    return relay(steps, lambda done: Reading(start + done * (end - start)))


def _natural_order(ids: pl.Series) -> pl.Series:
    """Whole numbers by value, then text: the order of the file's rows does not matter."""
    by = [pl.col("id").cast(pl.Int64, strict=False), pl.col("id")]
    return ids.to_frame("id").sort(by, nulls_last=True).to_series()


def _numbers(ends: pl.Series, ids: pl.Series) -> Ints:
    numbered = ids.to_frame("id").with_row_index("node")
    return ends.to_frame("id").join(numbered, on="id", maintain_order="left")["node"].to_numpy()
