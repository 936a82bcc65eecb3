"""The library's calls that find a graph's best split."""

from collections.abc import Iterable, Iterator

from motiflens.graph import Graph, view_of
from motiflens.motifs import DEFAULT_ORDER
from motiflens.peeling._methods import peel_settings
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._stream import check_scope, run_peel
from motiflens.results import Cluster
from motiflens.runtime import InputError, last, quoted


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
) -> Cluster:
    """The best-separated group that peeling finds."""
    found = last(
        stream_peel(
            graph,
            motif=motif,
            order=order,
            method=method,
            scope=scope,
            around=around,
            within=within,
            starts=starts,
            random_seed=random_seed,
        )
    ).cluster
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
) -> Iterator[Peeling]:
    """`peel`, as snapshots."""
    chosen = peel_settings(
        motif=motif, order=order, method=method, scope=scope, starts=starts, random_seed=random_seed
    )
    check_scope(chosen, around)
    if isinstance(within, str):
        raise InputError(f"`within` takes a list of node ids, not the text {quoted(within)}.")
    view = view_of(graph)
    node = None if around is None else view.nodes.index(str(around))
    if within is not None:
        view = view.within(view.nodes.indices(map(str, within)))
    return run_peel(view, chosen, node)
