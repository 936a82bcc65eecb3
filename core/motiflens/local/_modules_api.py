"""The library's calls that sort seeds into modules."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from motiflens.graph import Graph, match_all, weighted_view
from motiflens.local._modules import Modules, run_modules
from motiflens.local.methods._registry import DELTA, query_settings
from motiflens.runtime import InputError, last, pass_on

Seeds = Iterable[str | int]


def stream_find_modules(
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
) -> Iterator[Modules]:
    """Sort seeds into modules step by step. To cancel, stop iterating.

    Args:
        graph, seeds, method, motif, order, cut, alpha, epsilon, delta: As for `find_modules`.
        random_seed, tighten, weight, count_repeats: As for `find_modules`.

    Yields:
        The modules so far: none at first, then one for each seed, and then ever fewer.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> list(motiflens.stream_find_modules(graph, [1, 2, 6]))[-1]
        <2 modules>
    """
    chosen = pass_on(query_settings, locals())
    view = weighted_view(graph, weight, count_repeats)
    if not (names := [str(seeds)] if isinstance(seeds, str | int) else list(map(str, seeds))):
        raise InputError("Give at least one seed.")
    matched = match_all(view.dataset.nodes, names)
    view.require_present(matched.nodes)
    return (replace(one, notes=matched.notes) for one in run_modules(view, matched.nodes, chosen))


def find_modules(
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
) -> Modules:
    """Sort a list of seeds into the groups that they belong to, and find each group's cluster.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        seeds: Ids, labels or an attribute's values, in any case. Each must name exactly one node.
        method, motif, order, cut, alpha, epsilon, delta, random_seed, tighten: As for `cluster`.
        weight, count_repeats: As for `cluster`.

    Returns:
        The modules. Each is what `cluster` gives for its seeds.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> found = motiflens.find_modules(graph, [1, 2, 6])
        >>> [(module.seeds, sorted(module.members)) for module in found.clusters]
        [(['1', '2'], ['1', '2', '3']), (['6'], ['4', '5', '6'])]
    """
    return last(pass_on(stream_find_modules, locals()))
