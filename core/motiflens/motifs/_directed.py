"""The directed triangles M1 to M7, and their sums.

After Benson, Gleich and Leskovec, "Higher-order organization of complex networks". They are
induced: each triangle is exactly one of the seven, by the directions of its three edges.
"""

from collections.abc import Generator, Iterable
from inspect import unwrap
from itertools import permutations

from motiflens.graph import IN, OUT, View
from motiflens.motifs._all_triangles import count_all_shapes
from motiflens.motifs._instances import Instances
from motiflens.motifs._motif import Motif
from motiflens.motifs._pairwise import PairwiseIndex
from motiflens.motifs._rows import shape_of
from motiflens.motifs._triangle import TRIANGLE, TriangleIndex, WeightedTriangleIndex
from motiflens.runtime import Int64s

_Arcs = tuple[tuple[int, int], ...]
_shape_in_python = unwrap(shape_of)


def _shape(arcs: _Arcs, u: int, v: int, x: int) -> int:
    ways = (OUT * ((a, b) in arcs) + IN * ((b, a) in arcs) for a, b in ((u, v), (u, x), (v, x)))
    return int(_shape_in_python(*ways))


def _shapes(motif: Motif) -> set[int]:
    """The values of `shape_of` that an instance of the motif has, in any order of its corners."""
    drawings = [part.drawing for part in parts_of(motif)]
    return {_shape(arcs, *corners) for arcs in drawings for corners in permutations(range(3))}


class _ShapeCensus:
    """A view's number of triangles of each shape, which all seven motifs share."""

    def __init__(self, _view: View) -> None:
        self.tallies: Int64s | None = None


class _Directed(PairwiseIndex):
    """Narrows an index of triangles to those of the motif's shapes."""

    def __init__(self, view: View, motif: Motif) -> None:
        super().__init__(view, motif)
        self._shapes, self._census = _shapes(motif), view.cached(_ShapeCensus)
        self.rows = self.rows._replace(shapes=sum(1 << shape for shape in self._shapes))

    def count(self) -> Generator[float, None, int]:
        if self._census.tallies is None:
            self._census.tallies = yield from count_all_shapes(self.adjacency, self.rows.directions)
        return int(self._census.tallies[list(self._shapes)].sum())

    def instances_at(self, node: int) -> Instances:
        for corners in super().instances_at(node):
            if corners is not None:
                u, v, x = corners
                ways = (self.direction(a, b) for a, b in ((u, v), (u, x), (v, x)))
                corners = corners if _shape_in_python(*ways) in self._shapes else None
            yield corners


class DirectedIndex(_Directed, TriangleIndex):
    """The index for directed triangles."""


class WeightedDirectedIndex(_Directed, WeightedTriangleIndex):
    """The same with weights. An edge weighs its rows in both directions together."""


def _directed(name: str, noun: str, caption: str, arcs: _Arcs, summary: str) -> Motif:
    return Motif(
        name,
        noun,
        3,
        arcs,
        DirectedIndex,
        TRIANGLE,
        bytes_an_edge=TRIANGLE.bytes_an_edge + 3,
        weighted_index_class=WeightedDirectedIndex,
        is_directed=True,
        summary=summary,
        caption=caption,
    )


_PAIR = (0, 2), (2, 0)  # the drawing's base
DIRECTED_TRIANGLES = (
    _directed("M1", "cycle", "Cycle", ((0, 2), (2, 1), (1, 0)), "a → b → c → a"),
    _directed("M2", "one-mutual cycle", "1 mutual", (*_PAIR, (2, 1), (1, 0)), "a ↔ b → c → a"),
    _directed(
        "M3",
        "two-mutual cycle",
        "2 mutual",
        ((0, 1), (1, 0), (1, 2), (2, 1), (2, 0)),
        "a ↔ b ↔ c → a",
    ),
    _directed(
        "M4", "mutual triangle", "All mutual", tuple(permutations(range(3), 2)), "a ↔ b ↔ c ↔ a"
    ),
    _directed(
        "M5", "feed-forward loop", "Feed-forward", ((2, 1), (1, 0), (2, 0)), "a → b → c, and a → c"
    ),
    _directed(
        "M6", "shared-source pair", "One source", (*_PAIR, (1, 0), (1, 2)), "a ↔ b, and c → both"
    ),
    _directed(
        "M7", "shared-target pair", "One target", (*_PAIR, (0, 1), (2, 1)), "a ↔ b, and both → c"
    ),
)
_BY_NAME = {motif.name: motif for motif in DIRECTED_TRIANGLES}


def sum_of(parts: Iterable[Motif]) -> Motif:
    """The motif whose instances are those of any of these directed triangles."""
    first, *others = ordered = sorted(set(parts), key=lambda part: part.name)
    name = "+".join(part.name for part in ordered)
    summary = " or ".join(part.plural for part in ordered)
    return _directed(name, f"{name} triangle", name, first.drawing, summary) if others else first


def parts_of(motif: Motif) -> tuple[Motif, ...]:
    """The motifs that a sum is made of. Any other motif is its own only part."""
    return tuple(_BY_NAME.get(name, motif) for name in motif.name.split("+"))
