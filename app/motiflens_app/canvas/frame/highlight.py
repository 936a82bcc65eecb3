"""What a frame itself shows of the results: faded nodes, and the colours of large clusters."""

from dataclasses import dataclass

import numpy as np

from motiflens.runtime import Flags, Int32s
from motiflens_app.document.asking.questions import Fading

MOST_OVERLAID = 3000
"""The most members of a cluster that is drawn over the frame. Larger ones go into the frame."""


def identity(array: Int32s) -> tuple[int, int]:
    """A value that is equal for two views of the same immutable nodes, while both exist."""
    return len(array) and array.ctypes.data, len(array)


@dataclass(frozen=True, eq=False)
class Highlight:
    """The results that a worker draws into a frame."""

    large: tuple[tuple[Int32s, str], ...] = ()  # members and colour of each large cluster
    fading: Fading | None = None
    as_halos: bool = False  # the nodes have colours of their own, which must stay
    is_isolated: bool = False  # all but one large, scattered cluster fades, so that it shows

    @property
    def key(self) -> object:
        """A value that is equal for two highlights that draw the same, while both exist."""
        arrays = (*(members for members, _ in self.large), *(self.fading or ()))
        return (
            [*map(identity, arrays)],
            [colour for _, colour in self.large],
            self.is_isolated,
            self.as_halos,
        )

    def faded(self, node_count: int) -> Flags | None:
        """Return a flag for each node that says whether it fades, or None if none does."""
        if self.fading is None:
            return None
        faded = np.ones(node_count, np.bool_)
        faded[self.fading.scope] = False
        faded[self.fading.removed] = True
        return faded
