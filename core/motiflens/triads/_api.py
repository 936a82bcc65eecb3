"""The library's calls that compare groups by their triadic coefficients."""

from collections.abc import Iterable, Iterator, Mapping

from motiflens.graph import Graph, view_of
from motiflens.runtime import Floats, finish, last, one_of
from motiflens.triads._counts import count_coefficients
from motiflens.triads._grouping import By
from motiflens.triads._settings import COEFFICIENTS, ETA, triad_settings
from motiflens.triads._stream import run_triads
from motiflens.triads._triads import Triads


def triadic(
    graph: Graph,
    by: By = "all",
    *,
    coefficients: str | Iterable[str] = COEFFICIENTS,
    epsilon: float | None = None,
    group_epsilon: Mapping[str, float] | None = None,
    eta: float = ETA,
    samples: int | None = None,
    exact: bool | None = None,
    interval: str = "plug-in",
    filter_budget: int | None = None,
    q: float | None = None,
    random_seed: int = 0,
) -> Triads:
    """To do."""
    return last(
        stream_triadic(
            graph,
            by,
            coefficients=coefficients,
            epsilon=epsilon,
            group_epsilon=group_epsilon,
            eta=eta,
            samples=samples,
            exact=exact,
            interval=interval,
            filter_budget=filter_budget,
            q=q,
            random_seed=random_seed,
        )
    )


def stream_triadic(
    graph: Graph,
    by: By = "all",
    *,
    coefficients: str | Iterable[str] = COEFFICIENTS,
    epsilon: float | None = None,
    group_epsilon: Mapping[str, float] | None = None,
    eta: float = ETA,
    samples: int | None = None,
    exact: bool | None = None,
    interval: str = "plug-in",
    filter_budget: int | None = None,
    q: float | None = None,
    random_seed: int = 0,
) -> Iterator[Triads]:
    """`triadic`, with intervals that shrink. They hold whenever you stop."""
    chosen = triad_settings(
        coefficients=coefficients,
        epsilon=epsilon,
        group_epsilon=group_epsilon,
        eta=eta,
        samples=samples,
        exact=exact,
        interval=interval,
        filter_budget=filter_budget,
        q=q,
        random_seed=random_seed,
    )
    return run_triads(view_of(graph), by, chosen)


def node_coefficients(graph: Graph, coefficient: str = "clustering") -> Floats:
    """Every node's "clustering" or "closure" coefficient, in the order of `graph.ids()`."""
    view = view_of(graph)
    values = finish(count_coefficients(view, one_of("coefficient", coefficient, COEFFICIENTS)))
    return values[view.listing]
