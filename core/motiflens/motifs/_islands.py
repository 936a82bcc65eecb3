"""Motif islands: the components that remain when only edges in a motif are kept."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import Graph, degree
from motiflens.motifs._counter import REMAINING, CliqueCounter, gather, link
from motiflens.motifs._index import motif_index
from motiflens.motifs._names import MOTIF_NAMES, checked_order
from motiflens.motifs._pivoting import explore, pose
from motiflens.motifs._rows import Rows, weight
from motiflens.runtime import (
    SLICE,
    Int32s,
    Int64s,
    as_int,
    finish,
    frozen,
    inner,
    kernel,
    meanwhile,
    prefetch,
    relay,
)

_NODE, _MEMBER, _FOUND = range(3)


class Islands(NamedTuple):
    """An island goes by its lowest node. A node in no motif is in no island."""

    roots: Int32s  # per node: its island, or itself
    firsts: Int32s  # the islands, largest first
    sizes: Int64s

    def around(self, node: int) -> Int32s:
        """The node's island, ascending; just the node if it is in none."""
        return np.flatnonzero(self.roots == self.roots[node]).astype(np.int32)

    def all_nodes(self) -> Int32s:
        is_first = np.zeros(len(self.roots), np.bool_)
        is_first[self.firsts] = True
        return np.flatnonzero(is_first[self.roots]).astype(np.int32)


@inner
def _root(parents: Int32s, u: int) -> int:
    while parents[u] != u:
        parents[u] = parents[parents[u]]
        u = parents[u]
    return u


@inner
def _unite(parents: Int32s, u: int, v: int) -> None:
    first, second = _root(parents, u), _root(parents, v)
    parents[max(first, second)] = min(first, second)


@kernel
def _flatten(parents: Int32s) -> None:
    for u in range(len(parents)):
        parents[u] = parents[parents[u]]


@kernel
def _join_by_weights(rows: Rows, parents: Int32s, u: int, budget: int) -> int:
    adjacency = rows.adjacency
    while u < len(parents) and budget > 0:
        for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
            if adjacency.neighbours[arc] > u:
                break
            if weight(rows, arc) > 0:
                _unite(parents, u, adjacency.neighbours[arc])
        budget -= 2 * (1 + degree(adjacency, u))
        u += 1
    return u


@kernel
def _join_by_search(
    counter: CliqueCounter, nodes: Int32s, parents: Int32s, cursors: Int64s, budget: int
) -> None:
    """Join each node to the later ones that share a clique with it. One clique is proof enough."""
    tree, order = counter.tree, counter.task[0]["order"]
    state = tree.state[0]
    while cursors[_NODE] < len(nodes) and budget > 0:
        u, member = as_int(nodes[cursors[_NODE]]), cursors[_MEMBER]
        budget -= 8
        if state["depth"] > 0:
            budget = explore(tree, budget, as_int(1))
            if tree.found[0] > 0:
                _unite(parents, u, tree.members[member - 1])
                tree.found[0], cursors[_FOUND] = 0, 1
        elif member == 0 and state["size"] == 0 and degree(counter.later, u) >= order - 1:
            budget -= link(counter, gather(counter, counter.later, u, as_int(-1)))
        elif member < state["size"]:
            if _root(parents, u) != _root(parents, tree.members[member]):
                pose(tree, counter.by_side[REMAINING], member, order - 2, as_int(REMAINING))
            cursors[_MEMBER] += 1
        else:
            cursors[_NODE] += 1
            soon = nodes[min(cursors[_NODE] + 2, len(nodes) - 1)]
            prefetch(counter.later.neighbours, counter.later.offsets[soon])
            cursors[_MEMBER] = state["size"] = 0


def _join(graph: Graph, order: int, parents: Int32s) -> Generator[tuple[float, bool], None, None]:
    """Yields the share done, and whether a motif is known to exist."""
    index, count = motif_index(graph, order), graph.node_count
    if order <= 3:
        yield from relay(index.fill(), lambda share: (0.9 * share, index.tally.volume > 0))
        done = 0
        while done < count:
            done = _join_by_weights(index.rows, parents, done, SLICE)
            yield 0.9 + 0.1 * done / count, index.tally.volume > 0
        return
    counter = yield from meanwhile(index.counters.new(order), (0.0, False))
    # Densest first: most of a node's later neighbours are then joined to each other already.
    nodes, cursors = finish(index.counters.degeneracy()).nodes[::-1].copy(), np.zeros(3, np.int64)
    while cursors[_NODE] < count:
        _join_by_search(counter, nodes, parents, cursors, SLICE)
        yield int(cursors[_NODE]) / count, bool(cursors[_FOUND])


def find_islands(graph: Graph, order: int) -> Generator[float, None, Islands]:
    """Yields the share done. The graph remembers the answer."""
    known = graph._part(_known_islands)
    if order not in known:
        roots = np.arange(graph.node_count, dtype=np.int32)
        yield from relay(_join(graph, order, roots), lambda step: step[0])
        _flatten(roots)
        sizes = np.bincount(roots)
        firsts = np.flatnonzero(sizes > 1).astype(np.int32)
        firsts = firsts[np.argsort(-sizes[firsts], kind="stable")]
        known[order] = Islands(frozen(roots), frozen(firsts), frozen(sizes[firsts]))
    return known[order]


def _known_islands(_adjacency: object) -> dict[int, Islands]:
    return {}


def _known_orders(_adjacency: object) -> dict[int, bool]:
    return {}


def missing_motif(graph: Graph, order: int, subject: str) -> Generator[None, None, str | None]:
    """If the graph has no motif of this order, a sentence that names the largest it has."""
    known = graph._part(_known_orders)
    for largest in range(order, 1, -1):
        if largest not in known:
            found = largest == 3 and motif_index(graph, 3).tally.volume > 0
            tree = _join(graph, largest, np.arange(graph.node_count, dtype=np.int32))
            while not found and (step := next(tree, None)) is not None:
                found = step[1]
                yield
            known[largest] = found
        if known[largest]:
            has = f"The largest order it has is {largest} ({MOTIF_NAMES[largest]}s)."
            return None if largest == order else f"{subject} has no {MOTIF_NAMES[order]}s. {has}"
    return f"{subject} has no edges."


def islands(graph: Graph, order: int = 3) -> list[list[str]]:
    """The node ids of each motif island, largest first. No motif joins one island to another."""
    found = finish(find_islands(graph, checked_order(order)))
    nodes = np.argsort(found.roots, kind="stable")
    starts = np.searchsorted(found.roots[nodes], found.firsts).tolist()
    ids = graph._nodes.ids_of(nodes)
    return [ids[at : at + size] for at, size in zip(starts, found.sizes.tolist(), strict=True)]
