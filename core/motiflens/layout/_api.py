"""The library's calls that lay a graph out."""

from collections.abc import Iterator

from motiflens.graph import Graph, view_of
from motiflens.layout._stream import Layout, run_layout
from motiflens.runtime import Float32s, last


def lay_out(graph: Graph, *, random_seed: int = 0) -> Float32s:
    positions = last(stream_layout(graph, random_seed=random_seed)).positions
    assert positions is not None
    return positions


def stream_layout(graph: Graph, *, random_seed: int = 0) -> Iterator[Layout]:
    return run_layout(view_of(graph), random_seed)
