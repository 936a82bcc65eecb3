"""Where to cut a sweep. Cuts are given as sizes: the cluster is the first `size` nodes."""

import numpy as np

from motiflens._adjacency import Adjacency
from motiflens._arrays import Floats, Int64s
from motiflens._sweep import Sweep

_SIZE_PENALTY = 0.1  # conductance that a cluster must gain to grow by a factor e
_SHARE_PENALTY = 0.25  # the same for swallowing the whole graph
_CLEAR_RISE = 1.1  # a dip is clear if the curve climbs by this factor before going lower
_DISTINCT = 1.3  # alternatives differ in size by this factor or more
_ALTERNATIVES = 3


def choose_cut(sweep: Sweep, adjacency: Adjacency, rule: str) -> tuple[int, tuple[int, ...]]:
    """The size that the rule picks, and up to three other dips, best first."""
    curve = _curve(sweep)
    share = np.cumsum(adjacency.degrees(sweep.nodes)) / len(adjacency.neighbours)
    cost = curve + _SIZE_PENALTY * np.log(np.arange(1, len(curve) + 1)) + _SHARE_PENALTY * share
    sizes = np.union1d(_dips(curve), _dips(cost))  # the cost dips where the curve levels off
    if len(sizes) == 0:
        return len(sweep), ()
    ranked = [int(size) for size in sizes[np.argsort(cost[sizes - 1], kind="stable")]]
    if rule == "lowest":
        size = int(np.argmin(curve)) + 1
    elif rule == "first":
        size = _first_clear_dip(curve)
    else:
        size = len(sweep) if _is_one_piece(sweep, curve) else ranked[0]
    return size, _distinct(size, ranked)


def _curve(sweep: Sweep) -> Floats:
    """Conductance, infinite where it is undefined or the cut would part the seeds."""
    curve = np.where(np.isnan(sweep.conductances), np.inf, sweep.conductances)
    curve[: sweep.seed_count - 1] = np.inf
    return curve


def _dips(curve: Floats) -> Int64s:
    """The sizes at local minima; a flat bottom counts at its start."""
    padded = np.concatenate([[np.inf], curve, [np.inf]])
    sizes = np.flatnonzero((curve < padded[:-2]) & (curve <= padded[2:])) + 1
    return sizes[sizes > 1]


def _first_clear_dip(curve: Floats) -> int:
    lowest_so_far = np.minimum.accumulate(curve)
    climbed = np.flatnonzero(curve > _CLEAR_RISE * lowest_so_far)
    return int(np.argmin(curve[: climbed[0]] if len(climbed) else curve)) + 1


def _is_one_piece(sweep: Sweep, curve: Floats) -> bool:
    """The sweep holds all the graph's motifs, and no cut beats a random set of its volume."""
    if not (sweep.total_is_exact and sweep.volumes[-1] == sweep.total):
        return False
    share = sweep.volumes / sweep.total
    return bool((curve >= np.maximum(share, 1 - share)).all())


def _distinct(chosen: int, ranked: list[int]) -> tuple[int, ...]:
    sizes = [chosen]
    for size in ranked:
        if all(max(size, other) >= _DISTINCT * min(size, other) for other in sizes):
            sizes.append(size)
            if len(sizes) > _ALTERNATIVES:
                break
    return tuple(sizes[1:])
