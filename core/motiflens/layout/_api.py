"""The library's calls that lay a graph out."""

from collections.abc import Iterator

from motiflens.graph import Graph, weighted_view
from motiflens.layout._layout import Layout
from motiflens.layout._stream import run_layout
from motiflens.runtime import Float32s, last, pass_on


def lay_out(
    graph: Graph, *, random_seed: int = 0, weight: str | None = None, count_repeats: bool = False
) -> Float32s:
    """Place the nodes so that communities lie apart and components are tiled.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        random_seed: Equal arguments give equal positions.
        weight, count_repeats: As for `cluster`.

    Returns:
        A row (x, y) for each node, in the order of `graph.ids()`. Nodes are about one unit apart or
        more.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> motiflens.lay_out(graph).shape
        (4, 2)
    """
    positions = last(pass_on(stream_layout, locals())).positions
    assert positions is not None
    return positions


def stream_layout(
    graph: Graph, *, random_seed: int = 0, weight: str | None = None, count_repeats: bool = False
) -> Iterator[Layout]:
    """Lay a graph out step by step. To cancel, stop iterating.

    Args:
        graph, random_seed, weight, count_repeats: As for `lay_out`.

    Yields:
        Snapshots. While there is no new picture, their `positions` is the same array.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> *_, layout = motiflens.stream_layout(graph)
        >>> layout
        <Layout: 4 nodes, final>
    """
    return run_layout(weighted_view(graph, weight, count_repeats), random_seed)
