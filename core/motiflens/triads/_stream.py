"""Comparing groups by their triadic coefficients, as a stream."""

from collections.abc import Generator, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import polars as pl

from motiflens.graph import Graph, from_edges
from motiflens.results import Groups, partition
from motiflens.runtime import finish, frozen, last_of, meanwhile, timed
from motiflens.triads._grouping import By, grouped
from motiflens.triads._run import Comparison
from motiflens.triads._settings import COEFFICIENTS, ETA, TriadSettings, triad_settings
from motiflens.triads._triads import Triads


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
    return run_triads(graph, by, chosen)


@last_of(stream_triadic)
def triadic(final: Triads) -> Triads:
    """The mean local clustering and closure coefficients of groups of nodes.

    Args:
        by: "all", "degree", "log-degree", "core", "leiden" or a node attribute. Or, to be
            compared with the rest: communities from a file, or clusters or lists of ids by name.
        epsilon: The error allowed in each group's mean, if it is estimated; 0.01 if not given.
        group_epsilon: Another for some groups, by their names.
        eta: The chance that any interval misses.
        samples: Draw this many edges, whatever error that gives (TRIAD-F).
        exact: True counts every triangle, and False samples however long that takes. By default
            it counts, unless that is slow or an epsilon is given, and sampling is quick.
        interval: "plug-in" or "bernstein".
        filter_budget: The work for each node that goes into counting at low degrees exactly.
            By default 150, or less if samples are asked for and that would leave none to draw.
        q: The share of a triangle that each end of a sampled edge gets. By default it is tuned.
    """
    return final


def run_triads(
    graph: Graph, by: By, chosen: TriadSettings, *, watched: bool = False
) -> Iterator[Triads]:
    _load_kernels(bool(chosen.exact), by == "core")
    for snapshot, seconds in timed(_snapshots(graph, by, chosen, watched)):
        yield replace(snapshot, seconds=seconds)


@cache
def _load_kernels(exact: bool, cores: bool) -> None:
    """Rehearse on one clique, so that no run's time includes compiling."""
    chosen = triad_settings(exact=exact, samples=None if exact else 1, filter_budget=0)
    finish(
        _snapshots(from_edges(combinations(range(4), 2)), "core" if cores else "all", chosen, False)
    )


def _snapshots(
    graph: Graph, by: By, chosen: TriadSettings, watched: bool
) -> Generator[Triads, None, None]:
    def unknown(groups: Groups) -> Triads:
        values = np.tile(
            np.reshape([np.nan, 0, 1], (3, 1, 1)), (len(groups), len(chosen.coefficients))
        )
        return Triads(graph, groups, chosen.coefficients, frozen(values), notes=groups.notes)

    graph._require_memory("Comparing groups in this graph", 14, 200)
    nothing = unknown(partition(pl.Series(dtype=pl.String), np.zeros(0, np.int32)))
    start = unknown((yield from meanwhile(grouped(graph, by, chosen.random_seed), nothing)))
    comparison = Comparison(start, chosen, watched=watched)
    yield start
    yield replace((yield from comparison.run()), progress=1.0)
