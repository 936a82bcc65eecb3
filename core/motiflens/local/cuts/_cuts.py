"""Where to cut a sweep. Cuts are given as sizes: the cluster is the first `size` nodes."""

from typing import NamedTuple

import numpy as np

from motiflens.local.cuts._cohesion import Cohesion
from motiflens.local.cuts._ladder import flag_clear_dips, ladder
from motiflens.local.cuts._reasons import cohesion_reason, conductance_reason
from motiflens.results import Sweep
from motiflens.runtime import Flags, Floats

_SIZE_PENALTY = 0.1  # growing by a factor e must lower the conductance by this much
_SHARE_PENALTY = 0.25  # likewise for growing to the whole graph's volume
_CORE_BONUS = 0.3  # on the ladder, density counts by this much more, so that the core is a rung
_MOST_OF_THE_GRAPH = 0.75
_CLEAR_RISE = 1.1  # a dip is clear if the curve climbs by this factor before going lower


class Cut(NamedTuple):
    """The sizes worth offering, the chosen one first, and why that was chosen."""

    rungs: tuple[int, ...]
    reason: str


def choose_cut(sweep: Sweep, rule: str, cohesion: Cohesion | None = None) -> Cut:
    """Cut by the rule. "auto" goes by the prefixes' cohesion if that is known."""
    curve, reason = _curve(sweep), None
    costs = _costs(sweep, curve) if cohesion is None else cohesion.costs
    has_dips = bool(np.isfinite(curve[1:]).any())
    if rule == "lowest" and has_dips:
        size, reason = int(curve.argmin()) + 1, "This is the lowest point of the sweep curve."
    elif rule == "first" and has_dips:
        size, reason = _first_clear_dip(curve), "This is the first clear dip of the sweep curve."
    elif _is_one_piece(sweep, curve) if cohesion is None else cohesion.is_one_piece:
        size, reason = len(sweep), "No part of it is better separated than a random set would be."
    elif cohesion is None:
        # The costs also dip where the conductance curve only levels off.
        sizes = np.flatnonzero(_dips(curve) | _dips(costs)) + 1
        size = int(sizes[costs[sizes - 1].argmin()]) if len(sizes) else len(sweep)
    else:
        size = cohesion.size
    if cohesion is None:
        return Cut(_rungs(sweep, size, costs, curve), reason or conductance_reason(sweep, size))
    with_core = costs - _CORE_BONUS * cohesion.densities
    rungs = _rungs(sweep, size, with_core, costs, cohesion.leaks, curve)
    return Cut(rungs, reason or cohesion_reason(cohesion, rungs))


def ladder_around(sweep: Sweep, size: int) -> tuple[int, ...]:
    """The rungs for a size that was chosen in another way."""
    curve = _curve(sweep)
    return _rungs(sweep, size, _costs(sweep, curve), curve)


def _rungs(sweep: Sweep, size: int, costs: Floats, *curves: Floats) -> tuple[int, ...]:
    """Choose the ladder's sizes among the clear dips of the costs and of the other curves.

    A size that covers most of the graph is left out, unless its conductance is 0.
    """
    candidates = np.zeros(len(costs), np.bool_)
    for curve in (costs, *curves):
        flag_clear_dips(curve, candidates)
    candidates &= (_shares(sweep) <= _MOST_OF_THE_GRAPH) | (sweep.conductances == 0)
    return ladder(size, costs, candidates)


def _shares(sweep: Sweep) -> Floats:
    """Each prefix's share of the graph's edge ends."""
    adjacency = sweep.view.adjacency
    return adjacency.degrees(sweep.nodes).cumsum() / len(adjacency.neighbours)


def _curve(sweep: Sweep) -> Floats:
    """The sweep's conductances, infinite where undefined or where a cut would separate seeds."""
    curve = np.fmin(sweep.conductances, np.inf)
    curve[: sweep.seed_count - 1] = np.inf
    return curve


def _costs(sweep: Sweep, curve: Floats) -> Floats:
    """Conductance, with a price on size."""
    growth = np.log(np.arange(1, len(curve) + 1))
    return np.asarray(curve + _SIZE_PENALTY * growth + _SHARE_PENALTY * _shares(sweep))


def _dips(curve: Floats) -> Flags:
    """Flag the local minima of size 2 or more. A flat bottom counts at its start."""
    dips = np.zeros(len(curve), np.bool_)
    dips[1:] = curve[1:] < curve[:-1]
    dips[:-1] &= curve[:-1] <= curve[1:]
    return dips


def _first_clear_dip(curve: Floats) -> int:
    lowest_so_far = np.minimum.accumulate(curve)
    climbed = np.flatnonzero(curve > _CLEAR_RISE * lowest_so_far)
    return int(np.argmin(curve[: climbed[0]] if len(climbed) else curve)) + 1


def _is_one_piece(sweep: Sweep, curve: Floats) -> bool:
    """Whether the sweep covers all instances, and no cut beats a random set of its volume."""
    if not (sweep.total_is_exact and sweep.rest[-1] == 0):
        return False
    share = sweep.volumes / sweep.total
    return bool((curve >= np.maximum(share, 1 - share)).all())
