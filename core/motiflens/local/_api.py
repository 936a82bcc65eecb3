"""The library's calls that find the cluster around some nodes."""

from collections.abc import Iterable, Iterator

from motiflens.graph import Graph, view_of
from motiflens.local._methods import DELTA, query_settings
from motiflens.local._query import run_query
from motiflens.results import Cluster
from motiflens.runtime import InputError, last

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
) -> Iterator[Cluster]:
    """`cluster`, as ever better snapshots. Each is a valid cluster, so stop when you like."""
    chosen = query_settings(
        method=method,
        motif=motif,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
        tighten=tighten,
    )
    return run_query(view_of(graph), _seed_nodes(graph, seeds), chosen)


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
) -> Cluster:
    """The cluster around one node id, or several.

    Args:
        method: "blend" (push on triangles and edges), "tglc" (triangle walks), "mappr" (push
            on motif weights), "nibble" (push on edges) or "walkers" (the Multi-Walker Chain).
            By default it follows the order.
        order: 3 for triangles (the default), 2 for edges, 4 to 8 for cliques of that size.
        cut: "auto" weighs conductance against size; "first" takes the first clear dip of
            the sweep curve; "lowest" its lowest point.
        alpha: The restart probability. Smaller reaches farther.
        epsilon: For "tglc", the error allowed in any node's PageRank; for the others, the
            residual allowed per edge of a node.
        delta: For "tglc", the chance that the error exceeds epsilon.
        random_seed: Equal arguments give equal results, whatever ran before.
        tighten: Trade nodes at the rim, by maximum flow, for a lower conductance.
    """
    chosen = query_settings(
        method=method,
        motif=motif,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
        tighten=tighten,
    )
    return last(run_query(view_of(graph), _seed_nodes(graph, seeds), chosen, watched=False))


def _seed_nodes(graph: Graph, seeds: Seeds) -> list[int]:
    ids = seeds if isinstance(seeds, Iterable) and not isinstance(seeds, str) else [seeds]
    if nodes := [view_of(graph).nodes.index(str(node_id)) for node_id in ids]:
        return nodes
    raise InputError("Give at least one seed.")
