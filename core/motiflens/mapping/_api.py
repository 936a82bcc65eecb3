"""The library's calls that map all of a graph's communities."""

from collections.abc import Iterator

from motiflens.graph import Graph, weighted_view
from motiflens.mapping._stream import map_settings, run_map
from motiflens.motifs import DEFAULT_ORDER
from motiflens.results import Map
from motiflens.runtime import last, whole_number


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
        motif: The motif that holds a group together: "edge", "triangle", "clique4" to
            "clique8", "M1" to "M7", a sum such as "M5+M6", "bifan" or "butterfly".
        order: The same choice by its number of nodes, from 2 to 8. If both are given, they must
            agree.
        random_seed: Equal arguments give equal maps.
        reruns: How many more maps to draw with other random seeds, to tell how steady each
            community is. Each takes as long as the first, and changes no community.
        weight: An edge column of numbers from 0 up, by which to weigh the edges. Repeated rows add
            up. "abs(NAME)", "log(NAME)" and "inverse(NAME)" transform it.
        count_repeats: Weigh each edge by its number of rows.

    Returns:
        The map. Each of its communities is connected.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.map_graph(graph)
        <Map by triangles: 2 communities>
    """
    snapshots = stream_map_graph(
        graph,
        motif=motif,
        order=order,
        random_seed=random_seed,
        reruns=reruns,
        weight=weight,
        count_repeats=count_repeats,
    )
    return last(snapshots)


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
