"""The library's calls that map all of a graph's communities."""

from collections.abc import Iterator

from motiflens.graph import Graph, weighted_view
from motiflens.mapping._stream import map_settings, run_map
from motiflens.motifs import DEFAULT_ORDER
from motiflens.results import Map
from motiflens.runtime import last, pass_on, whole_number


def map_graph(
    graph: Graph,
    *,
    motif: str | None = None,
    order: int = DEFAULT_ORDER,
    random_seed: int = 0,
    reruns: int = 0,
    weight: str | None = None,
    count_repeats: bool = False,
) -> Map:
    """Put every node in a community, at up to five nested levels from regions to tight groups.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        motif, order: As for `cluster`. By default, the triangle.
        random_seed: Equal arguments give equal maps.
        reruns: How many more maps to draw with other random seeds, to tell how steady each
            community is. Each takes as long as the first, and changes no community.
        weight, count_repeats: As for `cluster`.

    Returns:
        The map. Each of its communities is connected.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.map_graph(graph)
        <Map by triangles: 2 communities>
    """
    return last(pass_on(stream_map_graph, locals()))


def stream_map_graph(
    graph: Graph,
    *,
    motif: str | None = None,
    order: int = DEFAULT_ORDER,
    random_seed: int = 0,
    reruns: int = 0,
    weight: str | None = None,
    count_repeats: bool = False,
) -> Iterator[Map]:
    """Map a graph level by level, the coarsest first. To cancel, stop iterating.

    Args:
        graph, motif, order, random_seed, reruns, weight, count_repeats: As for `map_graph`.

    Yields:
        Snapshots with the levels so far, which later ones keep as they are.

    Example:
        >>> graph = motiflens.lfr("LFR-1")
        >>> next(one for one in motiflens.stream_map_graph(graph) if one.levels).default_level
        1
    """
    chosen = map_settings(motif=motif, order=order, random_seed=random_seed)
    view = weighted_view(graph, weight, count_repeats)
    return run_map(view, chosen, whole_number("number of reruns", reruns, 0))
