"""The drawing that Focus shows: a cluster with its closest neighbours. It is made on a worker."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motiflens import Graph, stream_layout
from motiflens.graph import View, on_its_own
from motiflens.runtime import Float32s, Int32s, distinct
from motiflens_app.document.drawing.scene import Drawing, Scene
from motiflens_app.document.look.arrangements import Arrangement, arrangement_for, turned_towards

_SMALLEST_RIM = 60
LARGEST_RIM = 400


@dataclass(frozen=True)
class Closeup:
    """The drawing that Focus shows."""

    drawing: Drawing
    members: Int32s  # ascending
    wider: int  # the further nodes of a wider rung, which are drawn too
    neighbours: int  # all outside those; the drawing may hold only the closest
    added: int = 0  # further nodes that the user has asked for

    @property
    def arrangement(self) -> Arrangement:
        return Arrangement(self.members, self.drawing.scene.nodes, self.drawing.positions)


class Precedents(NamedTuple):
    """The pictures that a new closeup should keep to."""

    by_hand: tuple[Arrangement, ...]
    seen: tuple[Arrangement, ...]  # the automatic pictures of recent clusters
    continued: Arrangement | None  # that of the same cluster, before it was edited or cut


def rim_size(member_count: int) -> int:
    return min(max(2 * member_count, _SMALLEST_RIM), LARGEST_RIM)


def make_closeup(
    view: View, members: Int32s, wider: Int32s, added: Int32s, precedents: Precedents
) -> Iterator[Closeup | None]:
    whole = view.adjacency
    around, links = np.unique(whole.neighbours[whole.arcs(members)], return_counts=True)
    inside = distinct(np.append(members, wider))
    outside = ~np.isin(around, inside)
    around, links = around[outside], links[outside]
    most = max(rim_size(len(members)) - len(wider), _SMALLEST_RIM // 2)
    rim = around[np.lexsort((whole.degrees(around), -links))[:most]]
    nodes = distinct(np.concatenate([inside, rim, added])).astype(np.int32)
    part = on_its_own(view, nodes)
    positions = yield from _positions(part, nodes, members, precedents)
    drawing = Drawing.of(Scene.of(part, nodes), positions, settled=True)
    yield Closeup(drawing, members, len(wider), len(around), len(nodes) - len(inside) - len(rim))


def _positions(
    part: View, nodes: Int32s, members: Int32s, precedents: Precedents
) -> Generator[None, None, Float32s]:
    """Keep to an earlier picture if there is one. A new layout depends on the nodes alone."""
    by_hand = arrangement_for(members, precedents.by_hand)
    same = (it for it in precedents.seen if np.array_equal(it.members, members))
    earlier = by_hand or next(same, precedents.continued)
    if earlier is not None and earlier.covers(nodes):
        return earlier.extended_to(nodes, part.adjacency)
    for step in stream_layout(Graph(part)):
        laid_out = step.positions
        yield
    assert laid_out is not None
    if by_hand is not None:
        return by_hand.applied_to(nodes, laid_out)
    return turned_towards(nodes, laid_out, earlier)
