"""The library's calls that find a graph's best split."""

from collections.abc import Iterable, Iterator

from motiflens.graph import Graph, weighted_view
from motiflens.motifs import DEFAULT_ORDER
from motiflens.peeling._methods import peel_settings
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._stream import check_scope, run_peel
from motiflens.results import Cluster
from motiflens.runtime import InputError, last, pass_on, quoted


def peel(
    graph: Graph,
    *,
    motif: str | None = None,
    order: int = DEFAULT_ORDER,
    method: str = "psmc",
    scope: str = "largest",
    around: str | int | None = None,
    within: Iterable[str | int] | None = None,
    starts: int | None = None,
    random_seed: int = 0,
    weight: str | None = None,
    count_repeats: bool = False,
) -> Cluster:
    """Find the best-separated group of a graph, by peeling its nodes off one at a time.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        motif, order: As for `cluster`. By default, the triangle.
        method: "psmc" (exact), "psmc+" (by estimates), "psmc-c" (exact, in the densest core only)
            or "spectral". The cluster's own values are exact in every case.
        scope: "largest" peels the largest motif island, and "all" every one.
        around: Peel this node's island instead.
        within: Split only these nodes, as if the graph had no others.
        starts: How many first nodes "psmc" tries. By default, as many as take about a second.
        random_seed: For the further starts, and for the start of "spectral".
        weight, count_repeats: As for `cluster`.

    Returns:
        The smaller side of the best split.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.peel(graph, motif="edge")
        <Cluster of 3 nodes by psmc: edge conductance 0.143>
    """
    found = last(pass_on(stream_peel, locals())).cluster
    assert found is not None
    return found


def stream_peel(
    graph: Graph,
    *,
    motif: str | None = None,
    order: int = DEFAULT_ORDER,
    method: str = "psmc",
    scope: str = "largest",
    around: str | int | None = None,
    within: Iterable[str | int] | None = None,
    starts: int | None = None,
    random_seed: int = 0,
    weight: str | None = None,
    count_repeats: bool = False,
) -> Iterator[Peeling]:
    """Peel step by step, with the peeling curve. To cancel, stop iterating.

    Args:
        graph, motif, order, method, scope, around, within, starts: As for `peel`.
        random_seed, weight, count_repeats: As for `peel`.

    Yields:
        Snapshots of the peel. The last one's `cluster` is what `peel` gives.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> *_, peeling = motiflens.stream_peel(graph, motif="edge")
        >>> peeling
        <Peeling by edges and psmc: 6 steps, conductance 0.143 after 3>
    """
    chosen = pass_on(peel_settings, locals())
    check_scope(chosen, around)
    if isinstance(within, str):
        raise InputError(f"`within` takes a list of node ids, not the text {quoted(within)}.")
    view = weighted_view(graph, weight, count_repeats)
    node = None if around is None else view.node(around)
    if within is not None:
        view = view.within(view.nodes.indices(map(str, within)))
    return run_peel(view, chosen, node)
