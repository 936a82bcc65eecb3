"""What a canvas shows: the whole graph or a part of it, and where its nodes are."""

import math
from dataclasses import dataclass

import numpy as np

from motiflens._adjacency import Adjacency
from motiflens._arrays import Float32s, Int32s, Int64s, Ints, find
from motiflens.layout._grid import Grid, build_grid


@dataclass(frozen=True, eq=False)
class Scene:
    """A node's number here is its *place*; in the whole graph, place and node are the same."""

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
        radii = 0.24 + 0.22 * np.sqrt(degrees / max(degrees.max(), 1))
        return cls(adjacency, places if nodes is None else nodes, edges, radii.astype(np.float32))

    def places(self, nodes: Ints) -> Int64s:
        """The places of those of these nodes that are in the scene, in the same order."""
        places = find(self.nodes, nodes.astype(np.int32))
        return places[places >= 0]


def _scattered(count: int) -> Int64s:
    """A permutation in golden-ratio strides. numpy's shuffle would hold the GIL throughout."""
    stride = int(count * 0.618034) | 1
    while math.gcd(stride, count) > 1:
        stride += 2
    return np.arange(count, dtype=np.int64) * stride % max(count, 1)


@dataclass(frozen=True, eq=False)
class Picture:
    scene: Scene
    positions: Float32s
    grid: Grid
    bounds: tuple[float, float, float, float]  # left, top, right, bottom
    settled: bool

    @classmethod
    def of(cls, scene: Scene, positions: Float32s, *, settled: bool) -> "Picture":
        x, y = positions.T
        bounds = float(x.min()), float(y.min()), float(x.max()), float(y.max())
        return cls(scene, positions, build_grid(positions), bounds, settled)

    def nearest(self, x: float, y: float, slack: float) -> int | None:
        """The graph's node whose disc is nearest to a point, if within `slack` of it."""
        near = self.grid.around(x, y, slack + 0.5)
        gaps = np.hypot(*(self.positions[near] - (x, y)).T) - self.scene.radii[near]
        if len(near) == 0 or gaps.min() > slack:
            return None
        return int(self.scene.nodes[near[np.argmin(gaps)]])
