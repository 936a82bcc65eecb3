"""TGLC+'s kernels (Yuan, Wei and Wen, "Index-adaptive Triangle-Based Graph Local Clustering").

A walk at u steps to v with probability W(u, v) / 2T(u): the triangles on that edge over
twice those at u. On edges it steps to any neighbour.
"""

from motiflens.graph import degree, find_arc
from motiflens.local.reach._workspace import Workspace, deposit, dequeue, enqueue
from motiflens.motifs import (
    Rows,
    closes_wedges,
    ensure_row,
    intensity,
    is_instance,
    row_cost,
    strength,
    weight,
)
from motiflens.runtime import RandomState, as_int, below, kernel, uniform

_TRIAL_COST = 32  # one wedge sampled and looked up, in the units of `row_cost`
_STEP_COST = 8  # one walk moved along a known row


@kernel
def wedge_trial(rows: Rows, u: int, random: RandomState) -> int:
    """Draw two distinct neighbours of u. Returns the first if they close an instance, else -1.

    With weights, a closed wedge is accepted in proportion to its triangle's weight.
    """
    adjacency = rows.adjacency
    first = below(random, degree(adjacency, u))
    second = below(random, degree(adjacency, u) - 1)
    second += second >= first
    uv, ux = adjacency.offsets[u] + first, adjacency.offsets[u] + second
    vx = find_arc(adjacency, as_int(adjacency.neighbours[uv]), as_int(adjacency.neighbours[ux]))
    if vx < 0 or not is_instance(rows, uv, ux, vx):
        return -1
    if len(rows.edge_weights) and uniform(random) * rows.heaviest >= intensity(rows, uv, ux, vx):
        return -1
    return int(adjacency.neighbours[uv])


@kernel
def _arrive(space: Workspace, v: int, walks: int) -> None:
    deposit(space, v, float(walks))
    enqueue(space, v)


@kernel
def reject_wedges(rows: Rows, space: Workspace, u: int, walks: int, random: RandomState) -> int:
    """TRW: move walks on from u by rejection sampling. Returns how many are left.

    It stops once sampling here would cost this query as much as u's exact row. The cost is
    that of counting the row afresh, so results do not depend on what the index holds.
    """
    node = space.state[u]
    allowance = row_cost(rows, u) // _TRIAL_COST
    while walks > 0:
        trials_a_step = (node["trials"] + 1) / (node["successes"] + 1)
        if node["trials"] + walks * trials_a_step >= allowance:
            break
        node["trials"] += 1
        v = wedge_trial(rows, u, random)
        if v >= 0:
            node["successes"] += 1
            _arrive(space, v, as_int(1))
            walks -= 1
    return walks


@kernel
def push_walks(rows: Rows, space: Workspace, u: int, walks: int, random: RandomState) -> int:
    """TFP: move walks on from u along its exact row. Returns the work done.

    Each whole group of 2T(u) walks splits exactly by weight. The rest divide the row into
    equal stretches and each picks a point of its own, which takes one pass for all of them.
    """
    adjacency = rows.adjacency
    row_sum = int(strength(rows, u))
    groups, rest = walks // row_sum, walks % row_sum
    stretch = row_sum / max(rest, 1)
    placed, passed = 0, 0
    point = uniform(random) * stretch
    for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
        passed += int(weight(rows, arc))
        arriving = groups * int(weight(rows, arc))
        while placed < rest and (point < passed or passed == row_sum):
            arriving += 1
            placed += 1
            point = (placed + uniform(random)) * stretch
        if arriving > 0:
            _arrive(space, as_int(adjacency.neighbours[arc]), arriving)
        if groups == 0 and placed == rest:
            break
    return degree(adjacency, u) + _STEP_COST * (rest + 1)


@kernel
def push_weighted_walks(
    rows: Rows, space: Workspace, u: int, walks: int, random: RandomState
) -> int:
    """TFP for real weights. Each arc gets the whole part of its share of the walks.

    The rest are placed by the shares' fractions, one in each stretch of length 1.
    """
    adjacency, rate, rest, last = rows.adjacency, walks / strength(rows, u), walks, -1
    for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
        rest -= int(rate * weight(rows, arc))
        last = arc if weight(rows, arc) > 0 else last
    placed, passed, point = 0, 0.0, uniform(random)
    for arc in range(adjacency.offsets[u], last + 1):
        share = rate * weight(rows, arc)
        arriving = int(share)
        passed += share - arriving
        while placed < rest and (point < passed or arc == last):
            arriving += 1
            placed += 1
            point = placed + uniform(random)
        if arriving > 0:
            _arrive(space, as_int(adjacency.neighbours[arc]), arriving)
    return 2 * degree(adjacency, u) + _STEP_COST * (rest + 1)


@kernel
def allocate_walks(
    rows: Rows, space: Workspace, alpha: float, random: RandomState, budget: int
) -> bool:
    """TMCA: move the waiting walks breadth first, by TRW or TFP, whichever is cheaper.

    A share `alpha` of them ends at each visit. Returns whether all have ended; if not, the
    next call goes on from the same state.
    """
    while budget > 0:
        u = dequeue(space)
        if u < 0:
            return True
        node = space.state[u]
        walks = int(node["waiting"] * (1 - alpha) + uniform(random))
        node["settled"] += node["waiting"]
        node["waiting"] = 0
        budget -= _STEP_COST
        if closes_wedges(rows) and not node["exact"]:
            trials = node["trials"]
            walks = reject_wedges(rows, space, u, walks, random)
            budget -= _TRIAL_COST * (node["trials"] - trials)
        if walks > 0:
            node["exact"] = True
            budget -= ensure_row(rows, space.marks, u)
            if len(rows.edge_weights):
                budget -= push_weighted_walks(rows, space, u, walks, random)
            else:
                budget -= push_walks(rows, space, u, walks, random)
    return False
