"""Mapping a graph, as a stream in which the coarse levels come first."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from motiflens.graph import View, tiny_clique
from motiflens.mapping._levels import is_worth_a_level, scored_level
from motiflens.mapping._links import leading, sum_links
from motiflens.mapping._partitions import STEPS, nested_partitions
from motiflens.mapping._steadiness import with_steadiness
from motiflens.mapping._stored import cached_map, keep_in_cache
from motiflens.mapping._ties import tied_network
from motiflens.motifs import EDGE, TRIANGLE, Motif, choose_motif, motif_argument
from motiflens.results import Map
from motiflens.runtime import InputError, finish, meanwhile, relay, timed, whole_number

_COUNTING = 0.25  # the share of the work that goes to counting the motif
_BYTES_AN_EDGE, _BYTES_A_NODE = 38, 200
_SECONDS_AN_EDGE = 3e-6


@dataclass(frozen=True)
class MapSettings:
    """The checked parameters of a map. Make one with `map_settings`."""

    motif: Motif
    random_seed: int

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments from which `map_settings` would rebuild these settings."""
        return {**motif_argument(self.motif), "random_seed": self.random_seed}


def map_settings(
    *, motif: str | None = None, order: int | None = None, random_seed: int = 0
) -> MapSettings:
    """Check a map's parameters."""
    chosen = choose_motif(motif, order) or TRIANGLE
    return MapSettings(chosen, whole_number("random seed", random_seed, 0))


def settings_of(found: Map) -> MapSettings:
    return MapSettings(found._motif, found._random_seed)


def map_cost(view: View) -> tuple[float, int]:
    """About how many seconds, and at most how many bytes, a map by triangles takes."""
    size = _BYTES_AN_EDGE * view.edge_count + _BYTES_A_NODE * view.node_count
    return _SECONDS_AN_EDGE * view.edge_count, size


def run_map(view: View, chosen: MapSettings, reruns: int = 0) -> Iterator[Map]:
    """Yield a map's snapshots. While no level is added, they share their tuple of levels."""
    _compile()
    for snapshot, seconds in timed(_snapshots(view, chosen, reruns)):
        yield replace(snapshot, seconds=seconds)


@cache
def _compile() -> None:
    """Run once on a tiny graph, so that no run's time includes compiling Leiden."""
    finish(_snapshots(tiny_clique(4), MapSettings(EDGE, 0), 0))


def _snapshots(view: View, chosen: MapSettings, reruns: int) -> Generator[Map, None, None]:
    found, share = Map(view, chosen.motif, chosen.random_seed), 1 / (1 + reruns)
    yield from meanwhile(view.prepare(), found)
    if view.present_count == 0:
        raise InputError(f"{view.subject} has no nodes to map.")
    stored = cached_map(view, chosen.motif, chosen.random_seed)
    if stored is None:
        found = yield from relay(
            _levels(found), lambda it: replace(it, progress=share * it.progress)
        )
    else:
        found = replace(stored, final=False)
    if reruns:
        so_far = found
        found = yield from relay(
            with_steadiness(found, reruns),
            lambda done: replace(so_far, progress=share + (1 - share) * done),
        )
    if stored is None or reruns:
        keep_in_cache(found)
    yield replace(found, progress=1.0, final=True)


def _levels(found: Map) -> Generator[Map, None, Map]:
    view, motif, blank = found._view, found._motif, found
    view.require_memory("Mapping this graph", _BYTES_AN_EDGE, _BYTES_A_NODE)
    yield from meanwhile(motif.prepare(view), blank)
    index = motif.index(view)
    yield from relay(index.fill(), lambda share: replace(blank, progress=_COUNTING * share))
    lack = f"{view.subject} has no {motif.plural}, so the map goes by its edges alone."
    notes = motif.weight_notes(view) + (lack,) * (view.edge_count > 0 == index.tally.volume)
    found, step = replace(found, progress=_COUNTING, notes=notes), 0
    network = yield from meanwhile(tied_network(view, motif), found)
    for partition in nested_partitions(network, np.random.default_rng(found._random_seed)):
        if partition is not None:
            coarser = found._levels[-1] if found._levels else None
            is_last_chance = coarser is None and step == STEPS - 1
            if is_last_chance or is_worth_a_level(view, partition.communities, coarser):
                level = yield from meanwhile(
                    scored_level(view, motif, partition, step, coarser), found
                )
                links = found._links
                if links is None:
                    links = yield from meanwhile(sum_links(view, level, leading(level)), found)
                found = replace(found, _levels=(*found._levels, level), _links=links)
            step += 1
            found = replace(found, progress=_COUNTING + (1 - _COUNTING) * step / STEPS)
        yield found
    return found
