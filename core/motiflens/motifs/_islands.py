"""Motif islands: the components that remain when only edges in a motif are kept.

They are found by union-find. `parents` holds a forest, with an island's lowest node at its root.
"""

from typing import NamedTuple

import numpy as np

from motiflens.runtime import Int32s, Int64s, frozen, inner, kernel


class Islands(NamedTuple):
    """A view's motif islands, each identified by its lowest node.

    A node in no instance of the motif is in no island.
    """

    roots: Int32s  # per node: its island's lowest node, or itself if it is in none
    firsts: Int32s  # each island's lowest node, largest island first
    sizes: Int64s

    def around(self, node: int) -> Int32s:
        """The node's island, ascending; just the node if it is in none."""
        return np.flatnonzero(self.roots == self.roots[node]).astype(np.int32)

    def all_nodes(self) -> Int32s:
        is_first = np.zeros(len(self.roots), np.bool_)
        is_first[self.firsts] = True
        return np.flatnonzero(is_first[self.roots]).astype(np.int32)


@inner
def root_of(parents: Int32s, u: int) -> int:
    while parents[u] != u:
        parents[u] = parents[parents[u]]
        u = parents[u]
    return u


@inner
def unite(parents: Int32s, u: int, v: int) -> None:
    first, second = root_of(parents, u), root_of(parents, v)
    parents[max(first, second)] = min(first, second)


@kernel
def _flatten(parents: Int32s) -> None:
    for u in range(len(parents)):
        parents[u] = parents[parents[u]]


def islands_of_forest(parents: Int32s) -> Islands:
    _flatten(parents)
    sizes = np.bincount(parents)
    firsts = np.flatnonzero(sizes > 1).astype(np.int32)
    firsts = firsts[np.argsort(-sizes[firsts], kind="stable")]
    return Islands(frozen(parents), frozen(firsts), frozen(sizes[firsts]))
