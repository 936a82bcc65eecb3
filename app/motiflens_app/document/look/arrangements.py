"""Closeups that the user has arranged by hand. They come back whenever their cluster does."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motiflens.runtime import Float32s, Int32s, Int64s, find, frozen, jaccard

_ALIKE = 0.5  # the Jaccard similarity beyond which an edited cluster is still the same one


class Arrangement(NamedTuple):
    """Where the nodes around a cluster were put. Both sets of nodes are ascending."""

    members: Int32s
    nodes: Int32s
    positions: Float32s

    def moved(self, places: Int64s, to: Float32s) -> "Arrangement":
        positions = self.positions.copy()
        positions[places] = to
        return self._replace(positions=frozen(positions))

    def applied_to(self, nodes: Int32s, laid_out: Float32s) -> Float32s:
        """A layout of partly other nodes, with those that were arranged in their places."""
        positions = turned_towards(nodes, laid_out, (self.nodes, self.positions)).copy()
        places = find(self.nodes, nodes)
        own, shared = self.positions[places[places >= 0]], places >= 0
        positions += own.mean(axis=0) - positions[shared].mean(axis=0)
        positions[shared] = own
        return frozen(positions)


def with_arrangement(known: Sequence[Arrangement], new: Arrangement) -> tuple[Arrangement, ...]:
    return (*(one for one in known if not np.array_equal(one.members, new.members)), new)


def arrangement_for(members: Int32s, known: Sequence[Arrangement]) -> Arrangement | None:
    """That of the cluster which is most like these members, if any is alike enough."""
    best = max(reversed(known), key=lambda one: jaccard(one.members, members), default=None)
    return best if best is not None and jaccard(best.members, members) > _ALIKE else None


def turned_towards(
    nodes: Int32s, positions: Float32s, earlier: tuple[Int32s, Float32s] | None
) -> Float32s:
    """Rotate a layout so that nodes stay near where they were or, failing that, to lie wide."""
    centred = positions - positions.mean(axis=0)
    places = np.full(len(nodes), -1) if earlier is None else find(earlier[0], nodes)
    if earlier is not None and 2 * (shared := places >= 0).sum() > len(nodes):
        before = earlier[1][places[shared]]
        left, _, right = np.linalg.svd(centred[shared].T @ (before - before.mean(axis=0)))
        rotation = left @ right
    else:
        rotation = np.linalg.eigh(centred.T @ centred)[1][:, ::-1]
    return frozen(np.ascontiguousarray(centred @ rotation, np.float32))
