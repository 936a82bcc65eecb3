"""What a frame shows of the results: peeled nodes fade, and large clusters get their colour."""

from dataclasses import dataclass

import numpy as np

from motiflens._arrays import Flags, Int32s
from motiflens.peeling._trace import Trace
from motiflens_app.document.appearance import PEEL_ORDER
from motiflens_app.shell.models import Session

MOST_OVERLAID = 3000
"""Members of a cluster that is drawn on the GUI thread. Larger ones go into the frame."""


@dataclass(frozen=True, eq=False)
class Emphasis:
    trace: Trace | None = None
    steps: int = 0
    large: tuple[tuple[Int32s, str], ...] = ()  # members and colour
    alone: Int32s | None = None  # a large, scattered group shows only if all else fades

    @classmethod
    def of(cls, session: Session, *, fade: bool) -> "Emphasis":
        split = session.split
        large = tuple(group for group in session.groups if len(group[0]) > MOST_OVERLAID)
        if (
            fade
            and session.shows_group
            and not split.active
            and len(session.query.members) > MOST_OVERLAID
        ):
            return cls(large=large, alone=session.query.members if session.current_colour else None)
        by_order = session.appearance.coloured_by == PEEL_ORDER and not split.is_peeling
        if not (fade and split.active and split.peel is not None) or by_order:
            return cls(large=large)
        steps = split.peel.steps if split.is_peeling or split.steps is None else split.steps
        return cls(split.peel.trace, steps, large)

    @property
    def key(self) -> object:
        """Equal for two that draw the same, while both are alive."""
        large = [(members.ctypes.data, len(members), colour) for members, colour in self.large]
        return id(self.trace), self.steps, large, self.alone is None

    def faded(self, node_count: int) -> Flags | None:
        """The nodes that are peeled, or were never in the scope or the group."""
        if self.trace is None and self.alone is None:
            return None
        faded = np.ones(node_count, np.bool_)
        if self.trace is None:
            faded[self.alone] = False
        else:
            faded[self.trace.scope] = False
            faded[self.trace.nodes[: self.steps]] = True
        return faded
