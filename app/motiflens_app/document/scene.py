"""What a canvas shows: the whole graph or a part of it, and where its nodes are."""

import math
from dataclasses import dataclass

import numpy as np

from motiflens.graph import Adjacency
from motiflens.layout import SpatialGrid, build_grid
from motiflens.runtime import Float32s, Int32s, Int64s, Ints, find, frozen

_PLAIN_RADIUS = 0.28


@dataclass(frozen=True, eq=False)
class Scene:
    """The nodes and edges that a canvas draws, without their positions.

    A node's index in the scene is called its *place*. In the whole graph's scene, a node's place is
    its own number.
    """

    adjacency: Adjacency
    nodes: Int32s  # the graph's node at each place, ascending
    edges: Int32s  # pairs of places, shuffled so that any prefix is a fair sample
    radii: Float32s  # in layout units, growing with degree

    @classmethod
    def of(cls, adjacency: Adjacency, nodes: Int32s | None = None) -> "Scene":
        places, degrees = np.arange(adjacency.node_count, dtype=np.int32), adjacency.degrees()
        tails = np.repeat(places, degrees)
        once = np.flatnonzero(tails < adjacency.neighbours)
        once = once[_scattered(len(once))]
        edges = np.column_stack([tails[once], adjacency.neighbours[once]])
        radii = 0.21 + 0.36 * np.sqrt(degrees / max(degrees.max(), 1))
        return cls(adjacency, places if nodes is None else nodes, edges, radii.astype(np.float32))

    def places(self, nodes: Ints) -> Int64s:
        """Return the places of these nodes, in their order, skipping those not in the scene."""
        places = find(self.nodes, nodes.astype(np.int32))
        return places[places >= 0]


def _scattered(count: int) -> Int64s:
    """Return a permutation in golden-ratio strides. numpy's shuffle would hold the GIL."""
    stride = int(count * 0.618034) | 1
    while math.gcd(stride, count) > 1:
        stride += 2
    return np.arange(count, dtype=np.int64) * stride % max(count, 1)


@dataclass(frozen=True, eq=False)
class Drawing:
    """A scene with a position for each node, and a grid for finding nodes by position."""

    scene: Scene
    positions: Float32s
    grid: SpatialGrid
    bounds: tuple[float, float, float, float]  # left, top, right, bottom
    settled: bool
    by_degree: bool = True  # or else all nodes are of one size

    @classmethod
    def of(cls, scene: Scene, positions: Float32s, *, settled: bool) -> "Drawing":
        x, y = positions.T
        bounds = float(x.min()), float(y.min()), float(x.max()), float(y.max())
        return cls(scene, positions, build_grid(positions), bounds, settled)

    def radii(self, places: Ints) -> Float32s:
        if self.by_degree:
            return self.scene.radii[places]
        return np.full(len(places), _PLAIN_RADIUS, np.float32)

    def moved(self, places: Ints, to: Float32s) -> "Drawing":
        positions = self.positions.copy()
        positions[places] = to
        return Drawing.of(self.scene, frozen(positions), settled=True)

    def nearest(self, x: float, y: float, slack: float) -> int | None:
        """The graph's node whose disc is nearest to a point, if within `slack` of it."""
        near = self.grid.around(x, y, slack + 0.6)
        gaps = np.hypot(*(self.positions[near] - (x, y)).T) - self.radii(near)
        if len(near) == 0 or gaps.min() > slack:
            return None
        return int(self.scene.nodes[near[np.argmin(gaps)]])
