"""Comparing groups by their triadic coefficients, as a stream."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from motiflens.graph import View, tiny_clique
from motiflens.results import Cover, partition
from motiflens.runtime import finish, frozen, meanwhile, pl, timed
from motiflens.triads._grouping import By, grouped
from motiflens.triads._run import Comparison
from motiflens.triads._settings import TriadSettings, triad_settings
from motiflens.triads._triads import Triads


def run_triads(
    view: View, by: By, chosen: TriadSettings, *, watched: bool = False
) -> Iterator[Triads]:
    """Yield the snapshots of a comparison. If `watched`, estimates come before exact values."""
    _compile(bool(chosen.exact), by == "core")
    for snapshot, seconds in timed(_snapshots(view, by, chosen, watched)):
        yield replace(snapshot, seconds=seconds)


@cache
def _compile(exact: bool, cores: bool) -> None:
    """Run once on a tiny graph, so that no run's time includes compiling."""
    chosen = triad_settings(exact=exact, samples=None if exact else 1, filter_budget=0)
    finish(_snapshots(tiny_clique(4), "core" if cores else "all", chosen, False))


def _snapshots(
    view: View, by: By, chosen: TriadSettings, watched: bool
) -> Generator[Triads, None, None]:
    unused, view = (
        ["The weights are not used: these coefficients count triangles."] * view.is_weighted,
        view.plain,
    )

    def unknown(groups: Cover) -> Triads:
        values = np.tile(
            np.reshape([np.nan, 0, 1], (3, 1, 1)), (len(groups), len(chosen.coefficients))
        )
        return Triads(
            view, groups, chosen.coefficients, frozen(values), notes=(*groups.notes, *unused)
        )

    view.require_memory("Comparing groups in this graph", 14, 200)
    nothing = unknown(partition(pl.Series(dtype=pl.String), np.zeros(0, np.int32)))
    start = unknown((yield from meanwhile(grouped(view, by, chosen.random_seed), nothing)))
    comparison = Comparison(start, chosen, watched=watched)
    yield start
    yield replace((yield from comparison.run()), progress=1.0)
