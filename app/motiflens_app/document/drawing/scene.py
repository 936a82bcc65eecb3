"""What a canvas shows: the whole graph or a part of it, and where its nodes are."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motiflens.graph import Adjacency, View
from motiflens.layout import SpatialGrid, build_grid
from motiflens.runtime import (
    Flags,
    Float32s,
    Floats,
    Int32s,
    Int64s,
    Ints,
    find,
    frozen,
    kernel,
    repeated,
)

_PLAIN_RADIUS = 0.28
_MOST_DRAGGED_EDGES = 100_000  # in a scene that is drawn in full while nodes are dragged
_SAMPLED_WEIGHTS = 5000
_TYPICAL_STRENGTH = 0.25


class WeightScale(NamedTuple):
    """Maps weights to *strengths* from 0 to 1, so that a typical edge is drawn thin."""

    low: float
    high: float
    exponent: float

    @classmethod
    def of(cls, weights: Floats) -> "WeightScale":
        sample = weights[:: 1 + len(weights) // _SAMPLED_WEIGHTS]
        low, middle, high = np.quantile(sample, [0, 0.5, 0.995]).tolist()
        if high == low:
            low, high = float(weights.min()), float(weights.max())
        share = min(max((middle - low) / (high - low or 1), 0.01), 0.5)
        exponent = math.log(_TYPICAL_STRENGTH) / math.log(share)
        return cls(low, high, max(exponent, 0.5))

    def strengths(self, weights: Floats | Float32s) -> Float32s:
        shares = ((weights - self.low) / (self.high - self.low or 1)).astype(np.float32)
        return np.asarray(shares.clip(0, 1) ** np.float32(self.exponent))


@dataclass(frozen=True, eq=False)
class Scene:
    """The nodes and edges that a canvas draws, without their positions.

    A node's index in the scene is called its *place*. In the whole graph's scene, a node's place is
    its own number, and a node that a filter hides keeps its place.
    """

    adjacency: Adjacency
    nodes: Int32s  # the graph's node at each place, ascending; the scenes of one layout share it
    edges: Int32s  # pairs of places, shuffled so that any prefix is a fair sample
    radii: Float32s  # in layout units, growing with degree
    present: Flags | None  # the places that are drawn, unless all are
    weights: Floats  # for each arc; empty if all are alike
    weight_scale: WeightScale | None
    edge_weights: Float32s  # for each of `edges`, or else empty

    @classmethod
    def of(cls, view: View, nodes: Int32s | None = None) -> "Scene":
        """`nodes` is needed if the view is of a dataset that holds only some of the graph."""
        adjacency, weights = view.adjacency, view.weights
        places, degrees = np.arange(adjacency.node_count, dtype=np.int32), adjacency.degrees()
        count = adjacency.edge_count
        edges = np.empty((count, 2), np.int32)
        own = np.empty(count if len(weights) else 0, np.float32)
        _scatter_edges(adjacency, weights, _golden_stride(count), edges, own)
        radii = (0.21 + 0.36 * np.sqrt(degrees / max(degrees.max(), 1))).astype(np.float32)
        scale = WeightScale.of(weights) if len(weights) else None
        nodes = places if nodes is None else nodes
        return cls(adjacency, nodes, edges, radii, view.present, weights, scale, own)

    @cached_property
    def isolated_count(self) -> int:
        """The number of drawn nodes that have no edge. It is 0 if no node has one."""
        drawn = len(self.nodes) if self.present is None else np.count_nonzero(self.present)
        return int(drawn - np.count_nonzero(self.adjacency.degrees())) if len(self.edges) else 0

    @property
    def without_isolated(self) -> "Scene":
        """The same scene, in which those nodes are not drawn."""
        return self._linked if self.isolated_count else self

    @cached_property
    def _linked(self) -> "Scene":
        return replace(self, present=frozen(self.adjacency.degrees() > 0))

    @cached_property
    def strengths(self) -> Float32s | None:
        """Those of `edges`, unless all are alike."""
        return None if self.weight_scale is None else self.weight_scale.strengths(self.edge_weights)

    def places(self, nodes: Ints) -> Int64s:
        """Return the places of these nodes, in their order, skipping those that are not drawn."""
        if self.nodes[-1] == len(self.nodes) - 1:  # each node is its own place
            return self.drawn(nodes[(nodes >= 0) & (nodes < len(self.nodes))].astype(np.int64))
        places = find(self.nodes, nodes.astype(np.int32))
        return self.drawn(places[places >= 0])

    def drawn(self, places: Ints) -> Int64s:
        """Those of these places that no filter hides."""
        return np.asarray(places if self.present is None else places[self.present[places]])

    def edges_among(self, places: Int64s) -> tuple[Int64s, Float32s | None]:
        """The edges among these ascending places, as pairs of indices, with their strengths."""
        adjacency, arcs = self.adjacency, self.adjacency.arcs(places)
        tails = repeated(np.arange(len(places)), adjacency.degrees(places))
        heads = find(places, adjacency.neighbours[arcs])
        once, scale = heads > tails, self.weight_scale
        strengths = None if scale is None else scale.strengths(self.weights[arcs[once]])
        return np.column_stack([tails[once], heads[once]]), strengths


def _golden_stride(count: int) -> int:
    """A step that visits each of so many places once, and spreads any run of them evenly."""
    stride = int(count * 0.618034) | 1
    while count and math.gcd(stride, count) > 1:
        stride += 2
    return stride


@kernel
def _scatter_edges(
    adjacency: Adjacency, weights: Floats, stride: int, edges: Int32s, edge_weights: Float32s
) -> None:
    """Write each edge once, a stride after the one before. `weights` may be empty."""
    at = 0
    for u in range(len(adjacency.offsets) - 1):
        for arc in range(adjacency.offsets[u + 1] - 1, adjacency.offsets[u] - 1, -1):
            if adjacency.neighbours[arc] < u:
                break
            edges[at, 0], edges[at, 1] = u, adjacency.neighbours[arc]
            if len(weights):
                edge_weights[at] = weights[arc]
            at += stride
            while at >= len(edges):
                at -= len(edges)


@dataclass(frozen=True, eq=False)
class Drawing:
    """A scene with a position for each node, and a grid for finding nodes by position."""

    scene: Scene
    positions: Float32s
    grid: SpatialGrid
    bounds: tuple[float, float, float, float]  # left, top, right, bottom of what is drawn
    settled: bool
    is_dragged: bool = False  # then it is drawn roughly, and `grid` and `bounds` lag behind
    by_degree: bool = True  # or else all nodes are of one size
    sizes: Float32s | None = None  # a radius for each node of the graph, which overrides that

    @classmethod
    def of(cls, scene: Scene, positions: Float32s, *, settled: bool) -> "Drawing":
        return cls(scene, positions, build_grid(positions), _bounds(scene, positions), settled)

    def with_scene(self, scene: Scene) -> "Drawing":
        """Return the same layout, with the nodes and edges of another view."""
        if scene.edges is self.scene.edges and scene.present is self.scene.present:
            return self
        if scene.nodes is not self.scene.nodes:
            scene = replace(scene, nodes=self.scene.nodes)
        is_alike = scene.present is self.scene.present
        bounds = self.bounds if is_alike else _bounds(scene, self.positions)
        return replace(self, scene=scene, bounds=bounds)

    def radii(self, places: Ints) -> Float32s:
        if self.sizes is not None:
            return self.sizes[self.scene.nodes[places]]
        if self.by_degree:
            return self.scene.radii[places]
        return np.full(len(places), _PLAIN_RADIUS, np.float32)

    def prominence(self, places: Ints) -> Float32s:
        """What decides which nodes are labelled first."""
        return self.scene.radii[places] if self.sizes is None else self.radii(places)

    @property
    def is_at_rest(self) -> bool:
        return self.settled and not self.is_dragged

    def moved(self, places: Ints, to: Float32s, *, in_passing: bool = False) -> "Drawing":
        """With some nodes elsewhere. `in_passing` says that they will move on at once."""
        positions = self.positions.copy()
        positions.view(np.complex64)[:, 0][places] = to.view(np.complex64)[:, 0]  # far faster
        if in_passing and len(self.scene.edges) > _MOST_DRAGGED_EDGES:
            return replace(self, positions=frozen(positions), settled=True, is_dragged=True)
        return Drawing.of(self.scene, frozen(positions), settled=True)

    def nearest(self, x: float, y: float, slack: float) -> int | None:
        """The graph's node whose disc is nearest to a point, if within `slack` of it."""
        near = self.scene.drawn(self.grid.around(x, y, slack + 0.6))
        gaps = np.hypot(*(self.positions[near] - (x, y)).T) - self.radii(near)
        if len(near) == 0 or gaps.min() > slack:
            return None
        return int(self.scene.nodes[near[np.argmin(gaps)]])


def _bounds(scene: Scene, positions: Float32s) -> tuple[float, float, float, float]:
    if scene.present is not None and scene.present.any():
        positions = positions.compress(scene.present, axis=0)
    x, y = positions.T
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())
