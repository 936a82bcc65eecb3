"""Rendering the whole scene for one viewport, on a worker."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motiflens.graph import IN, OUT, View, directions_between, find_directions, known_directions
from motiflens.runtime import SLICE, Bytes, Flags, Float32s, Int32s, Int64s, Ints
from motiflens_app.canvas.frame.class_spots import class_spots
from motiflens_app.canvas.frame.highlight import Highlight
from motiflens_app.canvas.raster.image import RasterImage
from motiflens_app.canvas.raster.kernels import FADED_INK
from motiflens_app.canvas.raster.svg_recorder import SvgRecorder
from motiflens_app.canvas.regions.painting import DrawnRegions, MapLayer
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.document.drawing.colouring import Classes, rgb
from motiflens_app.document.drawing.scene import Drawing

_SMALLEST_RADIUS = 0.55
_SMALLEST_ISOLATED = 0.9
_LARGEST_RADIUS = 13.0
_OUTLINED_FROM = 2.0  # radius in pixels
_LOCAL_EDGE = 14.0  # layout units; longer edges fade
_MOST_PASSING_EDGES = 20_000  # in larger scenes, edges with no end in view are only clutter
_LONG_EDGE, _LONG_GAIN = 22.0, 0.3
_MOST_LONG_EDGES, _MOST_FOR_LONG_EDGES = 20_000, 150_000  # and the edges of a scene that has any
_CLEAR_FROM = 9.0  # pixels per layout unit; farther out, edges would grey a map's colours
_MOST_PROMINENT = 500
_ROUGHER, _MOST_ROUGH = 12, 40_000  # during a drag: times fewer edges, and the nodes drawn
_ROUGH_PIXELS = 250_000  # in a drag of more nodes from far out, however large the canvas is
_HALO = 4.0  # pixels
_MOST_MARKED = 0.2  # of the image, which a large cluster's ink may cover from far out
_FADED = 0.16  # of the opacity
_ROOM_FROM = 3.0  # pixels per layout unit, from which single edges can be made out
_THINNEST, _BROADEST = 0.55, 4.0  # pixels
_ARROWS_FROM = 9.0  # pixels per layout unit
_LONGEST_ARROWHEAD = 9.0  # pixels
_ARROWS_SHARE = 0.15  # of the image, which squares round the arrowheads may fill
_MOST_POINTABLE = 40_000  # edges
_EDGE_SLACK = 3.0  # pixels
_WEIGHTED_GAIN = 2.0  # or the ink of the broad edges would make the thin ones fade away


class _Lines(NamedTuple):
    """Edges to draw, with their widths, and the strength of those that have no end in view."""

    edges: Int32s
    widths: Float32s | None
    passing: float


@dataclass(frozen=True, eq=False)
class RenderRequest:
    """All that a worker needs to render a frame. `ratio` is the device pixel ratio."""

    drawing: Drawing
    viewport: Viewport
    ratio: float
    node_colours: Bytes  # one colour, or one for each node of the graph
    edge_colour: Bytes
    background: Bytes
    highlight: Highlight
    raised: Flags | None = None  # per node of the graph
    recorder: SvgRecorder | None = None
    points_at_edges: bool = False
    classes: Classes | None = None  # those to label, because colours do not tell them apart
    map: MapLayer | None = None
    directed: View | None = None  # the view whose directions get arrowheads
    squares: Flags | None = None  # per node of the graph: those of a two-mode graph's second kind

    def arrowed(self, viewport: Viewport) -> View | None:
        """`directed`, once the zoom leaves room for arrowheads."""
        return self.directed if viewport.scale >= _ARROWS_FROM else None

    def squares_at(self, places: Ints) -> Flags | None:
        return None if self.squares is None else self.squares[self.drawing.scene.nodes[places]]


@dataclass(frozen=True, eq=False)
class Frame:
    """The rendered graph, without the marks that are painted over it."""

    request: RenderRequest
    raster: RasterImage
    prominent: Int64s  # places in view, the largest nodes first
    faded: Flags | None  # per place
    pointable: Int32s  # the edges that the mouse can point at
    class_spots: Int64s  # a place for the label of each class that has one
    under: DrawnRegions | None = None

    def edge_near(self, x: float, y: float) -> tuple[int, int] | None:
        """The nodes at the ends of the edge that is drawn at a point of the frame."""
        if len(self.pointable) == 0:
            return None
        starts, spans = self._lines
        offsets = complex(x, y) - starts
        along = ((offsets * spans.conj()).real / (np.abs(spans) ** 2 + 1e-9)).clip(0, 1)
        gaps = np.abs(offsets - along * spans)
        if gaps.min() > _EDGE_SLACK:
            return None
        u, v = self.request.drawing.scene.nodes[self.pointable[gaps.argmin()]].tolist()
        return u, v

    @cached_property
    def _lines(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each of `pointable` starts and what it spans, as complex numbers."""
        positions = self.request.drawing.positions[self.pointable.ravel()]
        starts, ends = (
            self.request.viewport.to_screen(positions).view(np.complex64).reshape(-1, 2).T
        )
        return starts, ends - starts


def widths_on_screen(strengths: Float32s | None, viewport: Viewport) -> Float32s | None:
    """Return the edges' widths in pixels, or None if they are alike or there is no room."""
    if strengths is None or viewport.scale < _ROOM_FROM:
        return None
    broadest = min(1.4 + viewport.scale / 9, _BROADEST)
    return np.asarray(_THINNEST + (broadest - _THINNEST) * strengths, np.float32)


def radii_on_screen(radii: Float32s, viewport: Viewport) -> Float32s:
    """Return radii in pixels. Discs grow with the zoom only up to a largest size."""
    pixels = radii * np.float32(min(viewport.scale, 1.75 * _LARGEST_RADIUS))
    # Far out, a disc is as large as it can be without overlapping its neighbours.
    touching = np.clip(viewport.scale * 0.48, _SMALLEST_RADIUS, 2.6)
    return pixels.clip(min=np.float32(touching))


def paint_arrowheads(
    raster: RasterImage, request: RenderRequest, viewport: Viewport, edges: Ints, colour: Bytes
) -> None:
    """Put a head where each of these edges arrives, if there is room. A mutual edge gets two."""
    view, drawing = request.arrowed(viewport), request.drawing
    if view is None or known_directions(view) is None:
        return
    length = min(3 + viewport.scale / 5, _LONGEST_ARROWHEAD)
    if len(edges) * length**2 > _ARROWS_SHARE * viewport.width * viewport.height:
        return
    ways = directions_between(view, *drawing.scene.nodes[edges].T)
    arcs = np.concatenate([edges[ways & OUT > 0], edges[ways & IN > 0, ::-1]])
    tails, heads = (viewport.to_screen(drawing.positions[end]) for end in arcs.T)
    spans = np.hypot(*(heads - tails).T)
    gaps = radii_on_screen(drawing.radii(arcs[:, 1]), viewport) + 1
    fits = (spans > 2 * gaps + length) & viewport.shows(heads)
    along = (heads - tails)[fits] / spans[fits, None]
    raster.arrowheads(heads[fits] - along * gaps[fits, None], along, length, colour)


def render(request: RenderRequest, *, drafts: bool = True) -> Iterator[Frame | None]:
    """Yield a draft after one slice of the edges, then the full frame if the drawing is at rest."""
    scene, viewport = request.drawing.scene, request.viewport
    if (
        request.drawing.is_dragged
        and len(scene.nodes) > _MOST_ROUGH
        and viewport.scale < _ROOM_FROM
    ):
        coarse = math.sqrt(_ROUGH_PIXELS / (viewport.width * viewport.height))
        request = replace(request, ratio=min(request.ratio, coarse))
    points = viewport.to_screen(request.drawing.positions)
    blank = RasterImage(viewport, request.ratio, request.recorder)
    ink, edges, done = blank.new_ink(), scene.edges, 0
    reach, passing = _LOCAL_EDGE * viewport.scale, 0.4 * (len(edges) <= _MOST_PASSING_EDGES)
    faded = request.highlight.faded(len(points))
    widths = widths_on_screen(scene.strengths, viewport) if _shows_weights(request) else None
    long = under = None
    budget = SLICE // _ROUGHER if request.drawing.is_dragged else SLICE
    if (arrowed := request.arrowed(viewport)) is not None:
        yield from find_directions(arrowed)
    if request.map is not None:
        is_crowded = len(edges) > _MOST_FOR_LONG_EDGES
        under = request.map.drawn(request.drawing, viewport, request.ratio, faded, is_crowded)
    if (is_long := _long_edges(request.drawing)) is not None:
        long = _Lines(edges[is_long], None if widths is None else widths[is_long], passing)
        edges, widths = edges[~is_long], None if widths is None else widths[~is_long]
    while True:
        is_first = drafts and done == 0
        rest = None if widths is None else widths[done:]
        done += blank.ink(ink, points, edges[done:], budget, reach, passing, faded, rest)
        if done == len(edges) or is_first:
            share = 1.0 if done == len(edges) else done / len(edges)
            yield replace(_compose(request, points, ink, share, faded, long), under=under)
        else:
            yield None
        if done == len(edges) or not request.drawing.is_at_rest:
            return


def _long_edges(drawing: Drawing) -> Flags | None:
    """Flags the edges that get a layer of their own, since the short ones would outshine them."""
    if len(edges := drawing.scene.edges) > _MOST_FOR_LONG_EDGES:
        return None
    ends = drawing.positions.view(np.complex64)[:, 0].take(edges)
    is_long = np.abs(ends[:, 0] - ends[:, 1]) > _LONG_EDGE
    is_long[np.flatnonzero(is_long)[_MOST_LONG_EDGES:]] = False
    return is_long if is_long.any() else None


def _crowding(request: RenderRequest, ink: Float32s, faded: Flags | None) -> float:
    """How many lines lie on a crowded pixel."""
    inked = ink[::7][ink[::7] > 0]
    crowded = float(np.quantile(inked, 0.9)) if len(inked) else 1.0
    # A lone line keeps its full strength at any pixel ratio.
    crowded = max(crowded, 1 + (crowded - 1) * request.ratio)
    if faded is not None:  # otherwise the gain would undo the fading of the edges
        crowded /= 1 - (1 - FADED_INK) * float(faded.mean()) ** 2
    return crowded / _WEIGHTED_GAIN if _shows_weights(request) else crowded


def _compose(
    request: RenderRequest,
    points: Float32s,
    ink: Float32s,
    share: float,
    faded: Flags | None,
    long: _Lines | None,
) -> Frame:
    """Make a frame from the edges' ink and the nodes. `share` is the part of the edges drawn."""
    scene, viewport = request.drawing.scene, request.viewport
    raster = RasterImage(viewport, request.ratio, request.recorder)
    crowded = _crowding(request, ink, faded) / share
    is_map = request.map is not None and request.node_colours.ndim == 2
    quiet = float(np.clip(viewport.scale / _CLEAR_FROM, 0.3, 1)) if is_map else 1.0
    raster.tint(ink, request.edge_colour, quiet * min(0.9, 0.8 / crowded) / share)
    if long is not None:
        ink = raster.new_ink()
        raster.ink(ink, points, long.edges, 4 * SLICE, math.inf, long.passing, faded, long.widths)
        raster.tint(ink, request.edge_colour, _LONG_GAIN / max(_crowding(request, ink, faded), 0.9))

    if request.arrowed(viewport) is not None:
        is_lit = viewport.shows(points) if faded is None else viewport.shows(points) & ~faded
        lit = scene.edges[is_lit[scene.edges[:, 0]] | is_lit[scene.edges[:, 1]]]
        lit = lit if faded is None else lit[~faded[lit].any(axis=1)]
        paint_arrowheads(raster, request, viewport, lit, request.edge_colour)

    (near, stride), pointable = _nodes_to_draw(request, points), _pointable(request, points)
    points, radii = (
        np.take(points, near, axis=0),
        radii_on_screen(request.drawing.radii(near), viewport),
    )
    colours, squares = request.node_colours, request.squares_at(near)
    if colours.ndim == 2:
        colours = np.take(colours, scene.nodes[near], axis=0)
    if request.highlight.as_halos:
        _paint_halos(raster, request)
    if len(near) and radii.min() >= _OUTLINED_FROM:
        raster.discs(points, radii + 1, request.background, squares=squares)
    # Nodes smaller than a pixel are drawn faint, so that their density shows.
    fading = 1.3 if colours.ndim == 1 else 0.45 if is_map else 0.6
    opacity = float(np.clip(viewport.scale / 2.2, 0.1, 1)) ** fading
    opacity = 1 - (1 - opacity) ** stride
    layers: list[tuple[slice | Flags, float]]
    layers = [(slice(None), 1.0)] if faded is None else [(faded[near], _FADED), (~faded[near], 1.0)]
    if request.raised is not None and opacity < 1:  # raised nodes get a stronger second coat
        layers.append((request.raised[scene.nodes[near]], opacity**-0.7))
    for chosen, strength in layers:
        paints = colours[chosen] if colours.ndim == 2 else colours
        raster.discs(
            points[chosen],
            radii[chosen],
            paints,
            opacity * strength,
            None if squares is None else squares[chosen],
        )
    if not request.highlight.as_halos:
        _paint_large(raster, request, opacity)
    spots = near[:0]
    if request.classes is not None:
        shown = viewport.shows(points)
        spots = near[shown][
            class_spots(request.classes.codes[scene.nodes[near[shown]]], points[shown])
        ]
    return Frame(request, raster, _most_prominent(request.drawing, near), faded, pointable, spots)


def _nodes_to_draw(request: RenderRequest, points: Float32s) -> tuple[Int64s, int]:
    """The places in or near the view, and how many each stands for: in a drag, maybe several."""
    near = np.flatnonzero(_grown(request.viewport).shows(points + np.float32(_LARGEST_RADIUS)))
    stride = 1 + len(near) // _MOST_ROUGH if request.drawing.is_dragged else 1
    return request.drawing.scene.drawn(near[::stride]), stride


def _large_clusters(request: RenderRequest) -> Iterator[tuple[Int64s, Float32s, Float32s, Bytes]]:
    """The places, points, radii and colour of each cluster that is too large for the overlay."""
    drawing, viewport = request.drawing, request.viewport
    for members, colour in request.highlight.large:
        places = drawing.scene.places(members)
        radii = radii_on_screen(drawing.radii(places), viewport)
        if request.highlight.is_isolated:
            radii = radii.clip(min=np.float32(_SMALLEST_ISOLATED))
        yield places, viewport.to_screen(drawing.positions[places]), radii, rgb(colour)


def _paint_halos(raster: RasterImage, request: RenderRequest) -> None:
    opacity = 0.55 * min(1.0, 0.15 + request.viewport.scale / 4)
    for _, points, radii, colour in _large_clusters(request):
        raster.discs(points, radii + np.minimum(np.float32(_HALO), 1.5 * radii), colour, opacity)


def _paint_large(raster: RasterImage, request: RenderRequest, usual: float) -> None:
    """Members are stronger than the `usual` opacity, unless so many would hide their density."""
    viewport, strongest = request.viewport, usual ** (0.2 if request.highlight.is_isolated else 0.4)
    for places, points, radii, colour in _large_clusters(request):
        covered = np.pi * float(np.square(radii[viewport.shows(points)]).sum())
        affordable = _MOST_MARKED * viewport.width * viewport.height / max(covered, 1)
        opacity = min(strongest, max(affordable, usual))
        raster.discs(points, radii, colour, opacity, request.squares_at(places))


def _most_prominent(drawing: Drawing, places: Int64s) -> Int64s:
    if len(places) > _MOST_PROMINENT:
        largest = np.argpartition(-drawing.prominence(places), _MOST_PROMINENT)
        places = np.sort(places[largest[:_MOST_PROMINENT]])
    return places[np.argsort(-drawing.prominence(places), kind="stable")]


def _shows_weights(request: RenderRequest) -> bool:
    return request.drawing.scene.weight_scale is not None and request.viewport.scale >= _ROOM_FROM


def _pointable(request: RenderRequest, points: Float32s) -> Int32s:
    """The edges that are drawn, if there is room to tell them apart."""
    edges, viewport = request.drawing.scene.edges, request.viewport
    if not request.points_at_edges or viewport.scale < _ROOM_FROM or request.drawing.is_dragged:
        return edges[:0]
    if len(edges) > _MOST_PASSING_EDGES:
        is_shown = viewport.shows(points)
        edges = edges[is_shown[edges[:, 0]] | is_shown[edges[:, 1]]]
    return edges if len(edges) <= _MOST_POINTABLE else edges[:0]


def _grown(viewport: Viewport) -> Viewport:
    margin = 2 * int(_LARGEST_RADIUS)
    return Viewport(viewport.width + margin, viewport.height + margin)
