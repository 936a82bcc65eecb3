"""Where to cut a sweep. Cuts are given as sizes: the cluster is the first `size` nodes."""

import numpy as np

from motiflens.graph import Adjacency
from motiflens.results import Sweep
from motiflens.runtime import Flags, Floats

_SIZE_PENALTY = 0.1  # growing by a factor e must lower the conductance by this much
_SHARE_PENALTY = 0.25  # likewise for growing to the whole graph's volume
_CLEAR_RISE = 1.1  # a dip is clear if the curve climbs by this factor before going lower
_DISTINCT = 1.3  # alternatives differ in size by this factor or more
_ALTERNATIVES = 3


def choose_cut(
    sweep: Sweep, adjacency: Adjacency, rule: str, own_costs: Floats | None = None
) -> tuple[int, ...]:
    """The size that the rule picks, then up to three other dips, best first.

    `own_costs` is a method's own measure for the rule "auto".
    """
    curve = _curve(sweep)
    share = adjacency.degrees(sweep.nodes).cumsum() / len(adjacency.neighbours)
    cost = curve + _SIZE_PENALTY * np.log(np.arange(1, len(curve) + 1)) + _SHARE_PENALTY * share
    sizes = (_dips(curve) | _dips(cost)).nonzero()[0] + 1  # the cost dips where the curve levels
    ranked: list[int] = sizes[cost[sizes - 1].argsort(kind="stable")].tolist()
    if not ranked:
        return (len(sweep),)
    if own_costs is not None:
        smallest = max(2, sweep.seed_count)
        ranked.insert(0, smallest + int(own_costs[smallest - 1 :].argmin()))
    if rule == "lowest":
        size = int(curve.argmin()) + 1
    elif rule == "first":
        size = _first_clear_dip(curve)
    else:
        size = len(sweep) if _is_one_piece(sweep, curve) else ranked[0]
    return distinct([size, *ranked])


def distinct(ranked: list[int]) -> tuple[int, ...]:
    """The first size, and up to three more that differ enough from all before them."""
    sizes: list[int] = []
    for size in ranked:
        if all(size >= _DISTINCT * other or other >= _DISTINCT * size for other in sizes):
            sizes.append(size)
            if len(sizes) > _ALTERNATIVES:
                break
    return tuple(sizes)


def _curve(sweep: Sweep) -> Floats:
    """The sweep's conductances, infinite where undefined or where a cut would separate seeds."""
    curve = np.fmin(sweep.conductances, np.inf)
    curve[: sweep.seed_count - 1] = np.inf
    return curve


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
