"""A query's scratch memory, reused so that a query costs only what it touches."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from motiflens.graph import View
from motiflens.motifs import new_marks
from motiflens.runtime import Int32s, Int64s, Records, as_int, kernel, sparse_zeros

_NODE = np.dtype(
    [
        ("settled", np.float64),  # visits by walks, or PageRank left by pushes
        ("waiting", np.float64),  # walks, or residual mass, yet to move on
        ("strength", np.float64),  # of the row that a push follows; set at the first push
        ("trials", np.int64),  # wedges sampled here
        ("successes", np.int64),  # sampled wedges that were closed
        ("touched", np.bool_),
        ("queued", np.bool_),
        ("exact", np.bool_),  # whether this query uses the exact row here, and no longer samples
    ],
    align=True,
)
_TOUCHED, _HEAD, _TAIL = range(3)


class Workspace(NamedTuple):
    """One query's per-node state and queue."""

    state: Records  # a _NODE for each node; all zero between queries
    touched: Int32s  # the nodes whose state is in use
    queue: Int32s  # a ring buffer of the nodes with walks or mass waiting
    cursors: Int64s
    marks: Int32s  # for counting rows
    places: Int32s  # per node: its place in a `Reach` that is being made, plus one

    def reached(self) -> Int32s:
        return self.touched[: self.cursors[_TOUCHED]]

    def queued(self) -> Int32s:
        head, tail = self.cursors[_HEAD], self.cursors[_TAIL]
        if head <= tail:
            return self.queue[head:tail]
        return np.concatenate([self.queue[head:], self.queue[:tail]])


class WorkspacePool:
    """Lends out reusable workspaces, one for each query that runs at the same time."""

    def __init__(self, view: View) -> None:
        self._adjacency, self._size = view.adjacency, view.node_count + 1
        self._idle: list[Workspace] = []

    @contextmanager
    def lend(self) -> Iterator[Workspace]:
        try:
            space = self._idle.pop()
        except IndexError:
            touched, queue, places = (sparse_zeros(self._size, np.int32) for _ in range(3))
            state = sparse_zeros(self._size, _NODE)
            space = Workspace(
                state, touched, queue, np.zeros(3, np.int64), new_marks(self._adjacency), places
            )
        try:
            yield space
        finally:
            _wipe(space)
            self._idle.append(space)


@kernel
def _wipe(space: Workspace) -> None:
    for u in space.touched[: space.cursors[_TOUCHED]]:
        node = space.state[u]
        node["settled"] = node["waiting"] = node["strength"] = 0
        node["trials"] = node["successes"] = 0
        node["touched"] = node["queued"] = node["exact"] = False
    space.cursors[_TOUCHED] = space.cursors[_HEAD] = space.cursors[_TAIL] = 0


@kernel
def deposit(space: Workspace, u: int, amount: float) -> None:
    """Add walks or mass to what waits at u."""
    node = space.state[u]
    node["waiting"] += amount
    if not node["touched"]:
        node["touched"] = True
        space.touched[space.cursors[_TOUCHED]] = u
        space.cursors[_TOUCHED] += 1


@kernel
def enqueue(space: Workspace, u: int) -> None:
    if not space.state[u]["queued"]:
        space.state[u]["queued"] = True
        tail = space.cursors[_TAIL]
        space.queue[tail] = u
        space.cursors[_TAIL] = tail + 1 if tail + 1 < len(space.queue) else 0


@kernel
def peek(space: Workspace) -> int:
    """The node that `dequeue` would give."""
    head = space.cursors[_HEAD]
    return -1 if head == space.cursors[_TAIL] else int(space.queue[head])


@kernel
def dequeue(space: Workspace) -> int:
    """Remove and return the node that has waited longest, or -1 if the queue is empty."""
    head = space.cursors[_HEAD]
    if head == space.cursors[_TAIL]:
        return -1
    space.cursors[_HEAD] = head + 1 if head + 1 < len(space.queue) else 0
    u = int(space.queue[head])
    space.state[u]["queued"] = False
    return u


@kernel
def reached_count(space: Workspace) -> int:
    return int(space.cursors[_TOUCHED])


@kernel
def start_at(space: Workspace, nodes: Int32s, amount: float) -> None:
    """Queue these nodes, with this much more waiting at each."""
    for u in nodes:
        deposit(space, as_int(u), amount)
        enqueue(space, as_int(u))
