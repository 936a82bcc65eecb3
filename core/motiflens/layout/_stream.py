"""The layout from start to end: initial positions, force-directed epochs, then overlap removal."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace

import numpy as np

from motiflens.graph import View
from motiflens.layout._communities import gathered, loosening
from motiflens.layout._components import Components, split_into_components
from motiflens.layout._grid import part_overlaps
from motiflens.layout._layout import Layout
from motiflens.layout._mesh import Mesh
from motiflens.layout._packing import packed
from motiflens.layout._pivots import pivot_mds
from motiflens.layout._springs import relax
from motiflens.layout._tiles import WIDTH, Tiles
from motiflens.motifs import EDGE, TRIANGLE, MotifIndex
from motiflens.runtime import SLICE, Float32s, Int32s, frozen, meanwhile, repeated

_EPOCHS, _EPOCHS_BEFORE_PACKING = 240, 96
_EPOCHS_A_PICTURE = 12
_MOST_FOR_SPRINGS = 700  # nodes in a component; springs visit all pairs of them
_FEWEST_FOR_PIVOTS = 12
_FORCES_SHARE = 0.9  # the forces' share of the progress
_PARTING_WORK = 12_000_000  # the budget for overlap removal, in passes times nodes


def run_layout(view: View, random_seed: int = 0, levels: Sequence[Int32s] = ()) -> Iterator[Layout]:
    """The snapshots of a layout. While there is no new picture, `positions` is the same array.

    `levels` are nested partitions, coarse to fine, whose communities are to stay together.
    """
    if view.present_count == 0:
        yield Layout(frozen(np.zeros((0, 2), np.float32)), 1.0, final=True)
        return
    view.require_memory("Laying this graph out", 70, 400)
    latest = Layout(None, 0.0)

    components = yield from meanwhile(split_into_components(view.adjacency, view.present), latest)
    tiles, places = Tiles(components.starts), np.empty(view.node_count, np.int64)
    places[components.nodes] = np.arange(len(components.nodes))
    places, ids = places[view.listing], view.nodes.ids[view.listing]

    def picture(placed: Float32s, progress: float) -> Layout:
        return Layout(frozen(np.take(placed, places, axis=0)), progress, _ids=ids)

    positions = yield from meanwhile(_first_picture(components, random_seed), latest)
    levels = [numbers[components.nodes] for numbers in levels]
    positions = gathered(positions, levels)
    yield (latest := picture(tiles.place(positions), 0.0))

    triangles = TRIANGLE.index(view)
    yield from meanwhile(triangles.complete(), latest)
    pulls = _pulls(EDGE.index(view), triangles, components, levels)
    forces = _Forces(components, pulls, positions)
    is_packed = bool(levels and forces.large_components)
    epochs = _EPOCHS_BEFORE_PACKING if is_packed else _EPOCHS
    for epoch in range(1, epochs + 1):
        yield from meanwhile(forces.epoch(epoch / epochs), latest)
        if epoch % _EPOCHS_A_PICTURE == 0:
            yield (latest := picture(tiles.place(positions), _FORCES_SHARE * epoch / epochs))

    placed = tiles.place(positions)
    if is_packed:
        placed = yield from meanwhile(
            _with_packing(placed, forces.large_components, levels), latest
        )
    passes = int(np.clip(_PARTING_WORK // view.present_count, 10, 400))
    for done in range(passes):
        if part_overlaps(placed) == 0:
            break
        yield replace(latest, progress=_FORCES_SHARE + (1 - _FORCES_SHARE) * done / passes)
    yield replace(picture(placed, 1.0), final=True)


def _with_packing(
    placed: Float32s, components: list[slice], levels: Sequence[Int32s]
) -> Generator[None, None, Float32s]:
    """Pack the communities of these components as discs.

    The whole picture is scaled up by the factor that the most crowded component needs.
    """
    packings, growth = [], 1.0
    for nodes in components:
        own = yield from packed(placed[nodes], [numbers[nodes] for numbers in levels], WIDTH)
        growth = max(growth, float(np.ptp(own, axis=0).max() / np.ptp(placed[nodes], axis=0).max()))
        packings.append(own - _middle(own))
    placed = placed * np.float32(growth)
    for nodes, own in zip(components, packings, strict=True):
        placed[nodes] = own + _middle(placed[nodes])
    return placed


def _middle(positions: Float32s) -> Float32s:
    return np.asarray((positions.min(axis=0) + positions.max(axis=0)) / 2)


def _first_picture(components: Components, random_seed: int) -> Generator[None, None, Float32s]:
    random = np.random.default_rng(random_seed)
    positions = random.standard_normal((len(components.nodes), 2), np.float32)
    for start, end in zip(components.starts[:-1], components.starts[1:], strict=True):
        if end - start < _FEWEST_FOR_PIVOTS:
            break
        positions[start:end] = yield from pivot_mds(
            components.adjacency, int(start), int(end), random
        )
    return positions


def _pulls(
    edges: MotifIndex, triangles: MotifIndex, components: Components, levels: Sequence[Int32s]
) -> Float32s:
    """Each arc's share of its node's attraction. Heavy edges, and those in triangles, get more."""
    arcs = edges.adjacency.arcs(components.nodes)
    weights: Float32s = np.maximum(
        edges.weights(arcs) + triangles.weights(arcs), 1e-12, dtype=np.float32
    )
    count = len(components.nodes)
    tails = repeated(np.arange(count, dtype=np.int32), components.adjacency.degrees())
    weights *= loosening(levels, tails, components.adjacency.neighbours)
    sums = np.bincount(tails, weights, count).astype(np.float32)
    # Add the edge's shares at both of its ends, or hubs would lose their leaves.
    weights *= 1 / sums[tails] + 1 / sums[components.adjacency.neighbours]
    weights /= np.bincount(tails, weights, count).astype(np.float32)[tails]
    return weights


class _Forces:
    """Moves every component by the forces that suit its size."""

    def __init__(self, components: Components, pulls: Float32s, positions: Float32s) -> None:
        self._adjacency, self._pulls, self._positions = components.adjacency, pulls, positions
        self._velocities = np.zeros_like(positions)
        starts, sizes = components.starts, np.diff(components.starts)
        large = int((sizes > _MOST_FOR_SPRINGS).sum())
        self.large_components = [slice(int(starts[c]), int(starts[c + 1])) for c in range(large)]
        self._meshes = [Mesh(nodes.start, nodes.stop) for nodes in self.large_components]
        self._small = starts[large : int((sizes > 1).sum()) + 1]

    def epoch(self, progress: float) -> Generator[None, None, None]:
        graph = self._adjacency, self._pulls, self._positions
        for mesh in self._meshes:
            yield from mesh.epoch(*graph, self._velocities, progress)
        heat, starts = 0.2 * (1 - progress) ** 2 + 0.002, self._small
        while len(starts) > 1:
            starts = starts[relax(*graph, starts, heat, SLICE) :]
            yield
