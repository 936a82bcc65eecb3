"""Counting cliques of four or more nodes: those through one node, the *centre*, at a time.

A small neighbourhood is searched whole. A hub's is searched in pieces, one for each neighbour,
the *anchor*, with what follows that in the degeneracy order. So memory is O(n + m).
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, View, degree, lazy_degeneracy
from motiflens.motifs._overflow import overflow
from motiflens.motifs._pivoting import CliqueTree, explore, new_clique_tree, pose
from motiflens.runtime import Bytes, Int32s, Int64s, Records, as_int, kernel, prefetch

REMAINING, PEELED, ABSENT = range(3)
"""The side that a node is on. Cliques with an absent node are not counted."""

TOTALS, CREDITS, LOSSES = range(3)
"""What to count. TOTALS: the cliques whose other nodes are all on one side, in `found[side]`.
CREDITS: the same, and for each remaining neighbour those it lies in. LOSSES: for each remaining
neighbour, its cliques with the centre whose other nodes are all on one side."""

_SMALLEST_CAPACITY = 128
_TASK = np.dtype(
    [(name, np.int64) for name in ("order", "goal", "centre", "busy", "arc", "end", "posed")]
)


class CliqueCounter(NamedTuple):
    """The state of a resumable count of the cliques through one node."""

    adjacency: Adjacency
    later: Adjacency
    tree: CliqueTree
    sides: Bytes  # per node: REMAINING, PEELED or ABSENT
    credits: Int64s  # cliques counted per node; whoever reads them clears them
    near: Int32s  # per node: a centre that it is a neighbour of, plus one
    slots: Int32s  # per node: its bit in the tree plus one, while `link` runs
    by_side: Int64s  # bitsets of the members on each side
    task: Records

    def share_done(self) -> float:
        """The share of the count at the current centre that is done."""
        task = self.task[0]
        if not task["busy"]:
            return 0.0
        pieces = max(1, task["end"] - self.adjacency.offsets[task["centre"]])
        left = task["end"] - task["arc"] + self.tree.share_left() / max(task["posed"], 1)
        return max(0.0, 1 - float(left / pieces))

    def check(self) -> None:
        if self.tree.state["overflowed"][0]:
            raise overflow(f"{self.task['order'][0]}-cliques")


class CliqueCounters:
    """Makes a view's counters, which share its degeneracy order."""

    def __init__(self, view: View) -> None:
        self._adjacency = view.adjacency
        self.degeneracy = view.cached(lazy_degeneracy).find

    def new(
        self, order: int, scope: Int32s | None = None, remaining: Int32s | None = None
    ) -> Generator[None, None, CliqueCounter]:
        """Make a counter for cliques of `order` nodes.

        Nodes outside the scope are absent, and those in it that are not `remaining` are peeled. By
        default, the scope is the whole view and all of it remains.
        """
        ordered, count = (yield from self.degeneracy()), self._adjacency.node_count
        tree = new_clique_tree(max(_SMALLEST_CAPACITY, 2 * ordered.width + 1), order)
        task = np.zeros(1, _TASK)
        task["order"] = order
        sides = np.zeros(count, np.uint8)
        if scope is not None:
            sides[:] = ABSENT
            sides[scope] = PEELED
            sides[scope if remaining is None else remaining] = REMAINING
        return CliqueCounter(
            self._adjacency,
            ordered.later,
            tree,
            sides,
            np.zeros(count, np.int64),
            np.zeros(count, np.int32),
            np.zeros(count, np.int32),
            np.zeros((2, len(tree.wanted)), np.int64),
            task,
        )


@kernel
def gather(counter: CliqueCounter, lists: Adjacency, u: int, near: int) -> int:
    """Make u's neighbours in `lists` the search's members, and return their number.

    Absent nodes are skipped and, unless `near` is -1, so are those not adjacent to it. If they do
    not fit, the number returned exceeds the search's capacity.
    """
    members, size = counter.tree.members, 0
    for v in lists.neighbours[lists.offsets[u] : lists.offsets[u + 1]]:
        if (near < 0 or counter.near[v] == near + 1) and counter.sides[v] != ABSENT:
            if size == len(members):
                return size + 1
            members[size] = v
            size += 1
    return size


@kernel
def link(counter: CliqueCounter, size: int) -> int:
    """Build the members' adjacency bitsets and side bitsets. Returns the work done."""
    tree, later, words, work = counter.tree, counter.later, (size + 63) >> 6, size
    tree.state[0]["size"], tree.state[0]["words"] = size, words
    for word in range(words):
        counter.by_side[REMAINING, word] = counter.by_side[PEELED, word] = 0
    for i in range(size):
        prefetch(later.neighbours, later.offsets[tree.members[i]])
        counter.slots[tree.members[i]] = i + 1
        counter.by_side[counter.sides[tree.members[i]], i >> 6] |= 1 << (i & 63)
        for word in range(words):
            tree.links[i, word] = 0
    for i in range(size):
        u = tree.members[i]
        for v in later.neighbours[later.offsets[u] : later.offsets[u + 1]]:
            j = counter.slots[np.uint32(v)] - 1
            if j >= 0:
                tree.links[i, j >> 6] |= 1 << (j & 63)
                tree.links[j, i >> 6] |= 1 << (i & 63)
        work += 4 + degree(later, u)
    for i in range(size):
        counter.slots[tree.members[i]] = 0
    return work


@kernel
def _pose_piece(counter: CliqueCounter, size: int, anchor: int) -> int:
    """Queue the searches that the goal needs among these members.

    Returns the work done. `anchor` is the index of one of them, or -1.
    """
    tree, task, by_side = counter.tree, counter.task[0], counter.by_side
    work, need = link(counter, size), task["order"] - 1 - (anchor >= 0)
    for word in range(tree.state[0]["words"]):
        tree.wanted[word] = 0 if task["goal"] == TOTALS else by_side[REMAINING, word]
    anchor_side = counter.sides[tree.members[anchor]] if anchor >= 0 else ABSENT
    if anchor >= 0:
        by_side[anchor_side, anchor >> 6] ^= 1 << (anchor & 63)
    for side in range(2):
        if task["goal"] != LOSSES:
            asked = anchor < 0 or side == anchor_side
        else:
            asked = anchor_side == REMAINING or (anchor < 0 and side == REMAINING)
        if asked:
            pose(tree, by_side[side], anchor, need, side)
    if task["goal"] == LOSSES and anchor_side != REMAINING:
        for v in range(size):  # the cliques in which v is about to be the last that remains
            if counter.sides[tree.members[v]] == REMAINING:
                pose(tree, by_side[PEELED], v, need - 1, anchor_side & 1)
    task["posed"] = tree.state[0]["depth"]
    return work


@kernel
def _begin(counter: CliqueCounter, lists: Adjacency, u: int) -> int:
    tree, task = counter.tree, counter.task[0]
    task["centre"], task["busy"] = u, 1
    task["arc"] = task["end"] = counter.adjacency.offsets[u]
    tree.found[REMAINING] = tree.found[PEELED] = 0
    size, work = gather(counter, lists, u, as_int(-1)), 8 + degree(lists, u)
    if size > len(tree.members):  # never happens with `later` lists
        task["end"] += degree(lists, u)
        for v in lists.neighbours[task["arc"] : task["end"]]:
            counter.near[v] = u + 1
    elif size >= task["order"] - 1:
        work += _pose_piece(counter, size, as_int(-1))
    return work


@kernel
def _next_piece(counter: CliqueCounter) -> int:
    task = counter.task[0]
    anchor = as_int(counter.adjacency.neighbours[task["arc"]])
    task["arc"] += 1
    work = 4 + degree(counter.later, anchor)
    if counter.sides[anchor] != ABSENT:
        size = gather(counter, counter.later, anchor, task["centre"])
        if size >= task["order"] - 2:
            counter.tree.members[size] = anchor
            work += _pose_piece(counter, size + 1, size)
    return work


@kernel
def count_at(counter: CliqueCounter, lists: Adjacency, u: int, budget: int) -> int:
    """Count the cliques of u with its listed nodes. Returns what is left of the budget.

    If the counter is then still `busy`, the next call must be for the same node.
    """
    tree, task = counter.tree, counter.task[0]
    state = tree.state[0]
    if not task["busy"]:
        budget -= _begin(counter, lists, u)
    while task["busy"] and budget > 0:
        budget = explore(tree, budget, state["limit"] + 1)
        if state["depth"] == 0:
            for i in range(state["size"]):
                counter.credits[tree.members[i]] += tree.counts[i]
                tree.counts[i] = 0
            state["size"] = 0
            if task["arc"] < task["end"]:
                budget -= _next_piece(counter)
            else:
                task["busy"] = 0
    return budget
