"""The view that the window shows, with all that the GUI thread may ask of it worked out."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from motiflens import InputError
from motiflens.graph import View
from motiflens.runtime import Int32s, Ints, counted, relay, silent
from motiflens_app.document.drawing.scene import Scene

_HUBS = 100


@dataclass(frozen=True, eq=False)
class ShownView:
    """A view that is built, and stays so while this is held."""

    view: View
    indexes: object  # held, so that they are not evicted
    hubs: Int32s  # the best-connected nodes, somewhere to start
    isolated: int  # the nodes in the view that have no edge
    scene: Scene | None  # None if it was not asked for

    def shows(self, node: int) -> bool:
        return (present := self.view.present) is None or bool(present[node])

    def visible(self, nodes: Ints) -> Int32s:
        """Those of these nodes that the filters leave."""
        present = self.view.present
        return np.asarray(nodes if present is None else nodes[present[nodes]], np.int32)


@dataclass(frozen=True)
class ViewProgress:
    """A snapshot of building a view. The last one holds it."""

    progress: float
    shown: ShownView | None = None
    problem: str = ""  # why it is not quite the view that was asked for


def build_view(view: View, *, with_scene: bool) -> Generator[ViewProgress, None, ShownView]:
    """Apply a view's filters and weights, on a worker. Bad ones raise InputError."""
    indexes = view.indexes()
    yield from relay(view.prepare(), ViewProgress)
    degrees = view.adjacency.degrees()
    isolated = view.present_count - int(np.count_nonzero(degrees))
    if view.present is not None:
        degrees[~view.present] = -1
    scene = Scene.of(view) if with_scene else None
    return ShownView(view, indexes, _hubs(degrees), isolated, scene)


def prepare_nonempty(view: View) -> Generator[None, None, None]:
    """Build a view for a question that needs at least one node."""
    yield from silent(view.prepare())
    if view.present_count == 0:
        raise InputError("The filter leaves no node.")


def counts_of(view: View, left: tuple[int, int] | None = None) -> list[str]:
    """Such as "77 nodes" and "20 of 254 edges". Without the counts `left`, it must be built."""
    whole, (nodes, edges) = view.dataset.adjacency, left or (view.present_count, view.edge_count)
    counts = (nodes, whole.node_count, "node"), (edges, whole.edge_count, "edge")
    return [f"{some:,} of " * (some < every) + counted(every, noun) for some, every, noun in counts]


def _hubs(degrees: Ints) -> Int32s:
    """The nodes of the highest degrees. Hidden ones have a negative degree."""
    place = max(len(degrees) - _HUBS, 0)
    high = np.flatnonzero(degrees >= max(np.partition(degrees, place)[place], 0))
    return high[np.argsort(-degrees[high], kind="stable")[:_HUBS]].astype(np.int32)
