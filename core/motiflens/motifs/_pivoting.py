"""Counting cliques among a few nodes without listing them, by Jain and Seshadhri's pivoting.

A *branch* stands for the cliques made of all its held nodes, any of its pivots, and a clique
among its candidates. Branches wait on a stack, so a search can pause after any one of them.
Sets are bitsets over the search's members.
"""

from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from motiflens.motifs._overflow import LARGEST_VOLUME
from motiflens.runtime import Int32s, Int64s, Records, count_bits, frozen, inner, kernel, lowest_bit

_CANDIDATES, _PIVOTS, _HELD = range(3)
_BRANCH = np.dtype(
    [
        ("need", np.int64),  # nodes that its cliques take from the pivots and candidates
        ("tag", np.int64),  # which of `found` they add to
        ("share", np.float64),  # its share of the search, for progress
    ]
)
_STATE = np.dtype(
    [
        ("size", np.int64),  # the number of members
        ("words", np.int64),  # the words of a bitset that are in use
        ("depth", np.int64),  # branches on the stack
        ("limit", np.int64),  # the most cliques whose volume can be kept
        ("overflowed", np.int64),
    ]
)


class CliqueTree(NamedTuple):
    """The state of a pivoting search among a few nodes, its *members*."""

    members: Int32s  # the graph's node at each bit
    links: Int64s  # each member's neighbours
    wanted: Int64s  # the members whose own counts are needed
    counts: Int64s  # the cliques found that each wanted member lies in
    found: Int64s  # the cliques found, by tag
    branches: Records
    sets: Int64s  # each branch's candidates, pivots and held nodes
    degrees: Int64s  # each candidate's degree among the current branch's candidates
    binomials: Int64s
    state: Records

    def share_left(self) -> float:
        """How much of the stack is still to do, counting each search that `pose` queued as 1."""
        return float(self.branches["share"][: self.state["depth"][0]].sum())


@cache
def _binomials(most: int, order: int) -> Int64s:
    table = [[min(comb(n, k), LARGEST_VOLUME) for k in range(order)] for n in range(most + 1)]
    return frozen(np.array(table, np.int64))


def new_clique_tree(capacity: int, order: int) -> CliqueTree:
    """Allocate a search of up to `capacity` members, for cliques of fewer than `order` of them."""
    words, branches = -(-capacity // 64), order * (capacity + 2)
    state = np.zeros(1, _STATE)
    state["limit"] = LARGEST_VOLUME // order
    return CliqueTree(
        np.zeros(capacity, np.int32),
        np.zeros((capacity, words), np.int64),
        np.zeros(words, np.int64),
        np.zeros(capacity, np.int64),
        np.zeros(2, np.int64),
        np.zeros(branches, _BRANCH),
        np.zeros((branches, 3, words), np.int64),
        np.zeros(capacity, np.int64),
        _binomials(capacity, order),
        state,
    )


@kernel
def pose(tree: CliqueTree, among: Int64s, held: int, need: int, tag: int) -> None:
    """Queue a search for cliques of `need` nodes in `among`, all adjacent to `held` unless -1."""
    state, size = tree.state[0], 0
    top = state["depth"]
    for word in range(state["words"]):
        candidates = among[word] & (tree.links[held, word] if held >= 0 else -1)
        tree.sets[top, _CANDIDATES, word] = candidates
        tree.sets[top, _PIVOTS, word] = 0
        tree.sets[top, _HELD, word] = 1 << (held & 63) if held >> 6 == word else 0
        size += count_bits(candidates)
    branch = tree.branches[top]
    branch["need"], branch["tag"], branch["share"] = need, tag, 1.0
    state["depth"] += size >= need


@inner
def _size(tree: CliqueTree, top: int, part: int) -> int:
    size = 0
    for word in range(tree.state[0]["words"]):
        size += count_bits(tree.sets[top, part, word])
    return size


@inner
def _credit(tree: CliqueTree, top: int, part: int, cliques: int, per_degree: int) -> None:
    """Add to the count of each wanted node in one of the branch's sets."""
    for word in range(tree.state[0]["words"]):
        bits = tree.sets[top, part, word] & tree.wanted[word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= 1 << bit
            v = 64 * word + bit
            tree.counts[v] += cliques + per_degree * tree.degrees[v]


@inner
def _measure_degrees(tree: CliqueTree, top: int) -> int:
    """Count each candidate's neighbours among the candidates. Returns their sum."""
    words, total = tree.state[0]["words"], 0
    for word in range(words):
        bits = tree.sets[top, _CANDIDATES, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= 1 << bit
            v, links = 64 * word + bit, 0
            for other in range(words):
                links += count_bits(tree.links[v, other] & tree.sets[top, _CANDIDATES, other])
            tree.degrees[v] = links
            total += links
    return total


@inner
def _choose_pivot(tree: CliqueTree, top: int, size: int) -> int:
    """Make pivots of the candidates adjacent to all others.

    Returns the remaining candidate of highest degree, or -1.
    """
    pivot, most = -1, -1
    for word in range(tree.state[0]["words"]):
        bits = tree.sets[top, _CANDIDATES, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= 1 << bit
            links = tree.degrees[64 * word + bit]
            if links == size - 1:
                tree.sets[top, _CANDIDATES, word] ^= 1 << bit
                tree.sets[top, _PIVOTS, word] |= 1 << bit
            elif links > most:
                pivot, most = 64 * word + bit, links
    return pivot


@inner
def _branch(tree: CliqueTree, top: int, pivot: int, pivots: int) -> None:
    """Move each candidate that is not adjacent to the pivot into a new branch that holds it."""
    state, sets, parent = tree.state[0], tree.sets, tree.branches[top]
    for word in range(state["words"]):
        bits = sets[top, _CANDIDATES, word] & ~tree.links[pivot, word]
        while bits:
            bit = lowest_bit(bits)
            bits ^= 1 << bit
            v, child = 64 * word + bit, state["depth"]
            if v == pivot:
                continue
            sets[top, _CANDIDATES, word] ^= 1 << bit
            if 1 + tree.degrees[v] + pivots >= parent["need"]:
                for at in range(state["words"]):
                    sets[child, _CANDIDATES, at] = sets[top, _CANDIDATES, at] & tree.links[v, at]
                    sets[child, _PIVOTS, at] = sets[top, _PIVOTS, at]
                    sets[child, _HELD, at] = sets[top, _HELD, at]
                sets[child, _HELD, word] |= 1 << bit
                state["depth"] += 1
    parent["share"] /= state["depth"] - top
    for child in range(top + 1, state["depth"]):
        branch = tree.branches[child]
        branch["need"], branch["tag"] = parent["need"] - 1, parent["tag"]
        branch["share"] = parent["share"]


@inner
def _close(tree: CliqueTree, top: int, links: int) -> None:
    """Count a branch in closed form: it needs two nodes, or all that it may take are linked."""
    state, branch = tree.state[0], tree.branches[top]
    candidates, pivots = _size(tree, top, _CANDIDATES), _size(tree, top, _PIVOTS)
    if branch["need"] == 2:
        cliques = links // 2 + pivots * candidates + pivots * (pivots - 1) // 2
        with_pivot, with_candidate, per_degree = candidates + pivots - 1, pivots, 1
    else:
        cliques = tree.binomials[candidates + pivots, branch["need"]]
        with_pivot = tree.binomials[candidates + pivots - 1, branch["need"] - 1]
        with_candidate, per_degree = with_pivot, 0
    _credit(tree, top, _CANDIDATES, with_candidate, per_degree)
    _credit(tree, top, _PIVOTS, with_pivot, 0)
    _credit(tree, top, _HELD, cliques, 0)
    tree.found[branch["tag"]] += cliques
    state["overflowed"] |= tree.found[branch["tag"]] > state["limit"]
    state["depth"] -= 1


@kernel
def explore(tree: CliqueTree, budget: int, enough: int) -> int:
    """Process branches until none is left, `enough` cliques are found or the budget is spent.

    Returns what is left of the budget.
    """
    state = tree.state[0]
    while state["depth"] > 0 and budget > 0:
        top = state["depth"] - 1
        need = tree.branches[top]["need"]
        candidates, pivots = _size(tree, top, _CANDIDATES), _size(tree, top, _PIVOTS)
        budget -= 8 + pivots // 2 + candidates * (1 + state["words"])
        if candidates + pivots < need:
            state["depth"] -= 1
            continue
        links = _measure_degrees(tree, top) if need > 1 else 0
        pivot = _choose_pivot(tree, top, candidates) if need > 2 else -1
        if pivot >= 0:
            _branch(tree, top, pivot, pivots)
        else:
            _close(tree, top, links)
            if tree.found[0] >= enough:
                state["depth"] = 0
    return budget
