"""Where the nodes of a closeup are, and how a picture is kept when its cluster changes a little."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from motiflens.graph import Adjacency
from motiflens.runtime import Float32s, Int32s, find, frozen, jaccard

_ALIKE = 0.5  # the Jaccard similarity beyond which an edited cluster is still the same one
_MOSTLY = 0.8  # the share of a closeup's nodes that must have a place for the picture to stay
_APART = 1.3  # layout units from a node that is put in to the nearest other
_TRIES = 300


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Where the nodes around a cluster are. Both sets of nodes are ascending."""

    members: Int32s
    nodes: Int32s
    positions: Float32s

    def __post_init__(self) -> None:
        is_ascending = all((np.diff(it) > 0).all() for it in (self.members, self.nodes))
        if not (is_ascending and len(self.members) and len(self.positions) == len(self.nodes)):
            raise ValueError("an arrangement contradicts itself")

    def covers(self, nodes: Int32s) -> bool:
        """Whether it has a place for most of these nodes."""
        return bool((find(self.nodes, nodes) >= 0).mean() >= _MOSTLY)

    def extended_to(self, nodes: Int32s, adjacency: Adjacency) -> Float32s:
        """Keep the nodes that have a place there, and put each other one near its neighbours."""
        places = find(self.nodes, nodes)
        positions, is_placed = self.positions[places], places >= 0
        for node in np.flatnonzero(~is_placed):
            around, taken = adjacency.around(int(node)), positions[is_placed]
            anchors = positions[around[is_placed[around]]]
            middle = (anchors if len(anchors) else taken).mean(axis=0)
            positions[node], is_placed[node] = _free_spot(middle, taken), True
        return frozen(positions)

    def applied_to(self, nodes: Int32s, laid_out: Float32s) -> Float32s:
        """Take a layout of partly other nodes, and put those that are arranged in their places."""
        positions = turned_towards(nodes, laid_out, self).copy()
        places = find(self.nodes, nodes)
        own, shared = self.positions[places[places >= 0]], places >= 0
        positions += own.mean(axis=0) - positions[shared].mean(axis=0)
        positions[shared] = own
        return frozen(positions)


def _free_spot(wanted: Float32s, taken: Float32s) -> Float32s:
    """Find the first point on a spiral round `wanted` that is clear of all taken ones."""
    turns = np.arange(_TRIES)
    spiral = 0.5 * _APART * np.sqrt(turns) * np.exp(2.4j * turns) + complex(*wanted)
    near = taken[np.abs(taken - wanted).max(axis=1) < _APART * (1 + _TRIES**0.5 / 2)] @ (1, 1j)
    gaps = np.abs(spiral[:, None] - near).min(axis=1, initial=np.inf)
    spot = spiral[np.argmax(np.minimum(gaps, _APART))]
    return np.array([spot.real, spot.imag], np.float32)


def with_arrangement(known: Sequence[Arrangement], new: Arrangement) -> tuple[Arrangement, ...]:
    return (*(one for one in known if not np.array_equal(one.members, new.members)), new)


def arrangement_for(members: Int32s, known: Sequence[Arrangement]) -> Arrangement | None:
    """That of the cluster which is most like these members, if any is alike enough."""
    best = max(reversed(known), key=lambda one: jaccard(one.members, members), default=None)
    return best if best is not None and jaccard(best.members, members) > _ALIKE else None


def turned_towards(nodes: Int32s, positions: Float32s, earlier: Arrangement | None) -> Float32s:
    """Rotate a layout so that nodes stay near where they were or, failing that, to lie wide."""
    centred = positions - positions.mean(axis=0)
    places = np.full(len(nodes), -1) if earlier is None else find(earlier.nodes, nodes)
    if earlier is not None and 2 * (shared := places >= 0).sum() > len(nodes):
        before = earlier.positions[places[shared]]
        left, _, right = np.linalg.svd(centred[shared].T @ (before - before.mean(axis=0)))
        rotation = left @ right
    else:
        rotation = np.linalg.eigh(centred.T @ centred)[1][:, ::-1]
    return frozen(np.ascontiguousarray(centred @ rotation, np.float32))
