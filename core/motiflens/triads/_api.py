"""The library's calls that compare groups by their triadic coefficients."""

from collections.abc import Iterable, Iterator, Mapping

from motiflens.graph import Graph, view_of
from motiflens.runtime import Floats, finish, last, one_of, pass_on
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
    """Compare groups of nodes by their mean local clustering and closure coefficients (TRIAD).

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        by: "all", "degree", "log-degree", "core", "leiden" or a node attribute. Or, to be compared
            with the rest: what `read_communities` gave, or a dict of clusters or lists of ids by
            name.
        coefficients: "clustering", "closure", or both.
        epsilon: The error allowed in each group's mean, if it is estimated; 0.01 if not given.
        group_epsilon: Another error for some groups, by their names.
        eta: The chance that any interval misses.
        samples: Draw this many edges, whatever error that gives (TRIAD-F).
        exact: True counts every triangle, and False samples however long that takes. By default it
            counts, unless that is slow or an epsilon is given, and sampling is quick.
        interval: "plug-in" or "bernstein".
        filter_budget: The work for each node that goes into counting at low degrees exactly. By
            default 150, or less if samples are asked for and that would leave none to draw.
        q: The share of a triangle that each end of a sampled edge gets. By default it is tuned.
        random_seed: For the samples, and for Leiden.

    Returns:
        Each group's means, with intervals.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> triads = motiflens.triadic(graph, "degree")
        >>> triads.groups, triads.estimates().round(2).tolist()
        (['1', '2', '3'], [0.0, 1.0, 0.33])
    """
    return last(pass_on(stream_triadic, locals()))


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
    """Compare groups step by step. To cancel, stop iterating.

    Args:
        graph, by, coefficients, epsilon, group_epsilon, eta, samples, exact: As for `triadic`.
        interval, filter_budget, q, random_seed: As for `triadic`.

    Yields:
        Snapshots whose intervals shrink, and hold whenever you stop. The last is what `triadic`
        gives.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> *_, triads = motiflens.stream_triadic(graph, "degree")
        >>> triads
        <Mean clustering and closure of 3 groups, exact>
    """
    chosen = pass_on(triad_settings, locals())
    return run_triads(view_of(graph), by, chosen)


def node_coefficients(graph: Graph, coefficient: str = "clustering") -> Floats:
    """Count every node's local coefficient exactly.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        coefficient: "clustering" or "closure".

    Returns:
        A value for each node, in the order of `graph.ids()`; 0 where it could have no triangle.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> motiflens.node_coefficients(graph).round(2).tolist()
        [1.0, 1.0, 0.33, 0.0]
    """
    view = view_of(graph)
    values = finish(count_coefficients(view, one_of("coefficient", coefficient, COEFFICIENTS)))
    return values[view.listing]
