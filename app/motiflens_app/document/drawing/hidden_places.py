"""Places for the nodes that a filter hid from a layout, for when they are shown again."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import View
from motiflens.runtime import Float32s, Int64s, frozen, repeated

_MOST_STEPS = 6  # from a hidden node to one that is laid out


class Anchors(NamedTuple):
    """Each node's row in a view's layout, and how far from there it goes."""

    rows: Int64s
    offsets: Float32s

    def place(self, laid_out: Float32s) -> Float32s:
        """Positions by node number, from those of the view's nodes in their listed order."""
        return frozen(laid_out.take(self.rows, axis=0) + self.offsets)


def anchors_of(view: View) -> Generator[None, None, Anchors | None]:
    """Put each hidden node near one that is shown. None if the layout is already by node number."""
    if view.present is None and view.dataset.listing is None:
        return None
    whole, random = view.dataset.adjacency, np.random.default_rng(0)
    rows, offsets = np.full(view.node_count, -1), np.zeros((view.node_count, 2), np.float32)
    rows[view.listing] = np.arange(view.present_count)
    hidden = np.flatnonzero(rows < 0)
    for _ in range(_MOST_STEPS if view.dataset.reference is None else 0):
        left = np.flatnonzero(rows < 0)
        found = rows[whole.neighbours[whole.arcs(left)]]
        rows[repeated(left, whole.degrees(left))[found >= 0]] = found[found >= 0]
        yield
    rows[rows < 0] = random.integers(view.present_count, size=np.count_nonzero(rows < 0))
    crowds = np.bincount(rows)[rows[hidden], None]
    offsets[hidden] = random.standard_normal((len(hidden), 2)) * (0.6 * np.sqrt(crowds))
    return Anchors(rows, offsets)
