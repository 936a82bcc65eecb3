"""Where to cut a sweep. Cuts are given as sizes: the cluster is the first `size` nodes."""

from typing import NamedTuple

import numpy as np

from motiflens.local._cohesion import Cohesion
from motiflens.local._ladder import dips, ladder
from motiflens.local._reasons import cohesion_reason, conductance_reason
from motiflens.results import Sweep
from motiflens.runtime import Floats

_SIZE_PENALTY = 0.1  # growing by a factor e must lower the conductance by this much
_SHARE_PENALTY = 0.25  # likewise for growing to the whole graph's volume
_CORE_BONUS = 0.3  # on the ladder, density counts by this much more, so that the core is a rung
_CLEAR_RISE = 1.1  # a dip is clear if the curve climbs by this factor before going lower


class Cut(NamedTuple):
    """The sizes worth offering, the chosen one first, and why that was chosen."""

    rungs: tuple[int, ...]
    reason: str


def choose_cut(sweep: Sweep, rule: str, cohesion: Cohesion | None = None) -> Cut:
    """Cut by the rule. "auto" goes by the prefixes' cohesion if that is known."""
    curve = _curve(sweep)
    if cohesion is None:
        costs, leaks = _costs(sweep, curve), curve
        sizes = np.flatnonzero(dips(curve) | dips(costs)) + 1  # the cost dips where a curve levels
        size = int(sizes[costs[sizes - 1].argmin()]) if len(sizes) else len(sweep)
    else:
        costs, leaks = cohesion.costs - _CORE_BONUS * cohesion.densities, cohesion.leaks
        size = cohesion.size
    has_dips = bool(np.isfinite(curve[1:]).any())
    if rule == "lowest" and has_dips:
        size, reason = int(curve.argmin()) + 1, "This is the lowest point of the sweep curve."
    elif rule == "first" and has_dips:
        size, reason = _first_clear_dip(curve), "This is the first clear dip of the sweep curve."
    elif _is_one_piece(sweep, curve, cohesion):
        size, reason = len(sweep), "No part of it is better separated than a random set would be."
    elif cohesion is None:
        reason = conductance_reason(sweep, size)
    else:
        rungs = ladder(size, costs, leaks)
        return Cut(rungs, cohesion_reason(cohesion, rungs))
    return Cut(ladder(size, costs, leaks), reason)


def ladder_around(sweep: Sweep, size: int) -> tuple[int, ...]:
    """The rungs for a size that was chosen in another way."""
    curve = _curve(sweep)
    return ladder(size, _costs(sweep, curve), curve)


def _curve(sweep: Sweep) -> Floats:
    """The sweep's conductances, infinite where undefined or where a cut would separate seeds."""
    curve = np.fmin(sweep.conductances, np.inf)
    curve[: sweep.seed_count - 1] = np.inf
    return curve


def _costs(sweep: Sweep, curve: Floats) -> Floats:
    """Conductance, with a price on size."""
    adjacency = sweep.view.adjacency
    share = adjacency.degrees(sweep.nodes).cumsum() / len(adjacency.neighbours)
    growth = np.log(np.arange(1, len(curve) + 1))
    return np.asarray(curve + _SIZE_PENALTY * growth + _SHARE_PENALTY * share)


def _first_clear_dip(curve: Floats) -> int:
    lowest_so_far = np.minimum.accumulate(curve)
    climbed = np.flatnonzero(curve > _CLEAR_RISE * lowest_so_far)
    return int(np.argmin(curve[: climbed[0]] if len(climbed) else curve)) + 1


def _is_one_piece(sweep: Sweep, curve: Floats, cohesion: Cohesion | None) -> bool:
    """Whether the sweep covers all instances, and no cut beats a random set of its volume."""
    if cohesion is not None:
        return cohesion.is_one_piece
    if not (sweep.total_is_exact and sweep.rest[-1] == 0):
        return False
    share = sweep.volumes / sweep.total
    return bool((curve >= np.maximum(share, 1 - share)).all())
