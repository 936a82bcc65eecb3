"""The library's calls that filter and weigh a graph."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from motiflens.graph._graph import Graph, view_of
from motiflens.graph.filters._conditions import parse_filters
from motiflens.graph.filters._weighting import parse_weighting
from motiflens.graph.views._view import View
from motiflens.runtime import last, pass_on


@dataclass(frozen=True)
class Filtering:
    """How far filtering has come.

    Attributes:
        progress: The share of the work that is done, from 0 to 1.
        graph: The filtered graph, in the last snapshot; None before it.
    """

    progress: float
    graph: Graph | None = None


def filter_graph(
    graph: Graph,
    *,
    keep_edges: str | Iterable[str] = (),
    keep_nodes: str | Iterable[str] = (),
    weight: str | None = None,
    count_repeats: bool = False,
) -> Graph:
    """Keep only some of a graph's edges and nodes, and perhaps weigh the edges.

    A test is a column, one of = != < <= > >=, and a value: "weight>=0.7", "Class=A|B" or
    "time<2004-06-01". All must hold, as must those that the graph already has.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        keep_edges: Tests of edge columns. They apply to rows, before repeats are merged, and remove
            no node.
        keep_nodes: Tests of attributes, or of "id", "degree", "core" or "component", in which 1 is
            the largest. Degrees and cores are those after `keep_edges`, and components those after
            all other tests.
        weight: An edge column of numbers from 0 up, by which to weigh the edges. Repeated rows add
            up. "abs(NAME)", "log(NAME)" and "inverse(NAME)" transform it.
        count_repeats: Weigh each edge by its number of rows.

    Returns:
        A graph that shares the data of the first. Every call takes it, and uses its weights if it
        can.

    Example:
        >>> edges, scores = [("a", "b"), ("b", "c"), ("c", "d")], {"score": [0.9, 0.8, 0.2]}
        >>> graph = motiflens.from_edges(edges, columns=scores)
        >>> motiflens.filter_graph(graph, keep_edges="score>=0.7", keep_nodes="degree>0").ids()
        ['a', 'b', 'c']
    """
    found = last(pass_on(stream_filter_graph, locals())).graph
    assert found is not None
    return found


def stream_filter_graph(
    graph: Graph,
    *,
    keep_edges: str | Iterable[str] = (),
    keep_nodes: str | Iterable[str] = (),
    weight: str | None = None,
    count_repeats: bool = False,
) -> Iterator[Filtering]:
    """Filter a graph step by step, which takes a while for a large one. To cancel, stop iterating.

    Args:
        graph, keep_edges, keep_nodes, weight, count_repeats: As for `filter_graph`.

    Yields:
        The progress so far. Only the last snapshot has the graph.

    Example:
        >>> edges, scores = [("a", "b"), ("b", "c"), ("c", "d")], {"score": [0.9, 0.8, 0.2]}
        >>> graph = motiflens.from_edges(edges, columns=scores)
        >>> *_, filtering = motiflens.stream_filter_graph(graph, keep_edges="score>=0.7")
        >>> filtering.graph
        <Graph of 4 nodes, 2 edges (edges: score ≥ 0.7)>
    """
    view = weighted_view(graph, weight, count_repeats)
    view = view.filtered(
        view.filters + parse_filters(view.dataset, keep_edges, keep_nodes, view.nodes)
    )
    return chain(map(Filtering, view.prepare()), [Filtering(1.0, Graph(view))])


def weighted_view(graph: Graph, weight: str | None, count_repeats: bool) -> View:
    """The graph's view, with the weights that a call asks for in place of any that it has."""
    view = view_of(graph)
    weighting = parse_weighting(view.dataset, weight, count_repeats)
    return view if weighting is None else view.weighted(weighting)
