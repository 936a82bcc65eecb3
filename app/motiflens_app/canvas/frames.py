"""Rendering the whole scene for one viewport, on a worker."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from motiflens._arrays import Bytes, Flags, Float32s, Int64s
from motiflens._streams import SLICE
from motiflens_app.canvas.highlight import Emphasis
from motiflens_app.canvas.raster_image import Sheet
from motiflens_app.canvas.raster_kernels import FADED_INK
from motiflens_app.canvas.svg_recorder import Tracing
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.document.colouring import rgb
from motiflens_app.document.scene import Picture

_SMALLEST_RADIUS = 0.55
_SMALLEST_ALONE = 0.9
_LARGEST_RADIUS = 13.0
_OUTLINED_FROM = 2.0  # radius in pixels
_LOCAL_EDGE = 14.0  # layout units; longer edges fade
_MOST_PASSING_EDGES = 20_000  # in larger scenes, edges with no end in view are only clutter
_MOST_PROMINENT = 500
_FADED = 0.16  # of the opacity


@dataclass(frozen=True, eq=False)
class Request:
    picture: Picture
    viewport: Viewport
    ratio: float
    node_colours: Bytes  # one colour, or one for each node of the graph
    edge_colour: Bytes
    background: Bytes
    emphasis: Emphasis
    raised: Flags | None = None  # per node of the graph
    tracing: Tracing | None = None


@dataclass(frozen=True, eq=False)
class Frame:
    request: Request
    sheet: Sheet
    prominent: Int64s  # places in view, the largest nodes first
    faded: Flags | None  # per place


def radii_on_screen(radii: Float32s, viewport: Viewport) -> Float32s:
    """Discs grow with the zoom up to a size, and keep their proportions beyond it."""
    pixels = radii * np.float32(min(viewport.scale, 1.75 * _LARGEST_RADIUS))
    touching = np.clip(viewport.scale * 0.48, _SMALLEST_RADIUS, 2.6)  # small discs need it all
    return pixels.clip(min=np.float32(touching))


def render(request: Request, *, drafts: bool = True) -> Iterator[Frame | None]:
    """A draft after one slice of the edges, then, unless the layout is moving, the sharp frame."""
    scene, viewport = request.picture.scene, request.viewport
    points = viewport.to_screen(request.picture.positions)
    blank = Sheet(viewport, request.ratio, request.tracing)
    ink, edges, done = blank.new_ink(), scene.edges, 0
    reach, passing = _LOCAL_EDGE * viewport.scale, 0.4 * (len(edges) <= _MOST_PASSING_EDGES)
    faded = request.emphasis.faded(len(points))
    while True:
        is_first = drafts and done == 0
        done += blank.ink(ink, points, edges[done:], SLICE, reach, passing, faded)
        if done == len(edges):
            yield _compose(request, points, ink, 1.0, faded)
            return
        yield _compose(request, points, ink, done / len(edges), faded) if is_first else None
        if not request.picture.settled:
            return


def _compose(
    request: Request, points: Float32s, ink: Float32s, share: float, faded: Flags | None
) -> Frame:
    scene, viewport = request.picture.scene, request.viewport
    sheet = Sheet(viewport, request.ratio, request.tracing)
    inked = ink[::7][ink[::7] > 0]
    crowded = float(np.quantile(inked, 0.9)) if len(inked) else 1.0
    crowded = max(crowded, 1 + (crowded - 1) * request.ratio) / share  # one line is no crowd
    if faded is not None:  # or the faint edges would be made up for
        crowded /= 1 - (1 - FADED_INK) * float(faded.mean()) ** 2
    sheet.tint(ink, request.edge_colour, min(0.9, 0.8 / crowded) / share)

    near = np.flatnonzero(_grown(viewport).shows(points + np.float32(_LARGEST_RADIUS)))
    points, radii = (
        np.take(points, near, axis=0),
        radii_on_screen(request.picture.radii(near), viewport),
    )
    colours = request.node_colours
    if colours.ndim == 2:
        colours = np.take(colours, scene.nodes[near], axis=0)
    if len(near) and radii.min() >= _OUTLINED_FROM:
        sheet.discs(points, radii + 1, request.background)
    # Nodes smaller than a pixel are drawn faint, so that their density shows.
    opacity = float(np.clip(viewport.scale / 2.2, 0.1, 1)) ** (1.3 if colours.ndim == 1 else 0.6)
    layers: list[tuple[slice | Flags, float]]
    layers = [(slice(None), 1.0)] if faded is None else [(faded[near], _FADED), (~faded[near], 1.0)]
    if request.raised is not None and opacity < 1:  # or they would be lost in the crowd
        layers.append((request.raised[scene.nodes[near]], opacity**-0.7))
    for chosen, strength in layers:
        paints = colours[chosen] if colours.ndim == 2 else colours
        sheet.discs(points[chosen], radii[chosen], paints, opacity * strength)
    for members, colour in request.emphasis.large:
        places = scene.places(members)
        at = viewport.to_screen(request.picture.positions[places])
        radii = radii_on_screen(request.picture.radii(places), viewport)
        if request.emphasis.alone is None:
            sheet.discs(at, radii, rgb(colour), opacity**0.4)
        else:
            sheet.discs(at, radii.clip(min=np.float32(_SMALLEST_ALONE)), rgb(colour), opacity**0.2)

    if len(near) > _MOST_PROMINENT:
        near = np.sort(near[np.argpartition(-scene.radii[near], _MOST_PROMINENT)[:_MOST_PROMINENT]])
    return Frame(request, sheet, near[np.argsort(-scene.radii[near], kind="stable")], faded)


def _grown(viewport: Viewport) -> Viewport:
    margin = 2 * int(_LARGEST_RADIUS)
    return Viewport(viewport.width + margin, viewport.height + margin)
