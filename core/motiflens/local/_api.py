"""The library's calls that find the cluster around some nodes."""

from collections.abc import Iterable, Iterator

from motiflens.graph import Graph, View, weighted_view
from motiflens.local._query import run_query
from motiflens.local.methods._registry import DELTA, query_settings
from motiflens.results import Cluster
from motiflens.runtime import InputError, last, pass_on

Seeds = str | int | Iterable[str | int]


def stream_cluster(
    graph: Graph,
    seeds: Seeds,
    *,
    method: str | None = None,
    motif: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
    tighten: bool = False,
    weight: str | None = None,
    count_repeats: bool = False,
) -> Iterator[Cluster]:
    """Find a cluster step by step. To cancel, stop iterating.

    Args:
        graph, seeds, method, motif, order, cut, alpha, epsilon, delta: As for `cluster`.
        random_seed, tighten, weight, count_repeats: As for `cluster`.

    Yields:
        Ever better clusters, each of them valid. The last is the one that `cluster` gives.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> for snapshot in motiflens.stream_cluster(graph, 1):
        ...     if snapshot.progress > 0.5:
        ...         break
        >>> snapshot.members
        ['1', '2', '3']
    """
    chosen = pass_on(query_settings, locals())
    view = weighted_view(graph, weight, count_repeats)
    return run_query(view, _seed_nodes(view, seeds), chosen)


def cluster(
    graph: Graph,
    seeds: Seeds,
    *,
    method: str | None = None,
    motif: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
    tighten: bool = False,
    weight: str | None = None,
    count_repeats: bool = False,
) -> Cluster:
    """Find the cluster around one node, or around several.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        seeds: A node id, or several. A label serves too, if only one node has it.
        method: "blend" (push on triangles and edges), "tglc" (triangle walks), "mappr" (push on
            motif weights), "nibble" (push on edges) or "walkers" (the Multi-Walker Chain). By
            default, one that suits the motif.
        motif: The motif that holds a group together: "edge", "triangle", "clique4" to
            "clique8", "M1" to "M7", a sum such as "M5+M6", "bifan" or "butterfly".
            By default the method's own, which is the triangle unless a method is named.
        order: The same choice by its number of nodes, from 2 to 8. If both are given, they must
            agree.
        cut: "auto" weighs conductance against size, "first" takes the first clear dip of the sweep
            curve, and "lowest" its lowest point.
        alpha: The restart probability. A smaller one reaches farther. Each method has its default.
        epsilon: For "tglc", the error allowed in any node's PageRank. For the others, the residual
            allowed for each edge of a node.
        delta: For "tglc", the chance that the error exceeds epsilon.
        random_seed: For "tglc". Equal arguments give equal results, whatever ran before.
        tighten: Trade nodes at the rim, by maximum flow, for a lower conductance.
        weight: An edge column of numbers from 0 up, by which to weigh the edges. Repeated rows add
            up. "abs(NAME)", "log(NAME)" and "inverse(NAME)" transform it.
        count_repeats: Weigh each edge by its number of rows.

    Returns:
        The cluster, with its exact cut, volume and conductance.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.cluster(graph, 1, motif="edge")
        <Cluster of 3 nodes around "1" by nibble: edge conductance 0.143>
    """
    chosen = pass_on(query_settings, locals())
    view = weighted_view(graph, weight, count_repeats)
    return last(run_query(view, _seed_nodes(view, seeds), chosen, watched=False))


def _seed_nodes(view: View, seeds: Seeds) -> list[int]:
    ids = seeds if isinstance(seeds, Iterable) and not isinstance(seeds, str) else [seeds]
    if nodes := [view.node(node_id) for node_id in ids]:
        return nodes
    raise InputError("Give at least one seed.")
