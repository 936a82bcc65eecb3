"""Painting what goes on top of a canvas or a figure: seeds, pins, names and labels."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from motiflens.graph import cells_of
from motiflens.runtime import Flags, Int64s
from motiflens_app.canvas.frame.rendering import Frame, RenderRequest
from motiflens_app.canvas.labels import Label, paint_labels
from motiflens_app.canvas.overlay.clusters import Overlay
from motiflens_app.canvas.overlay.marks import Marked
from motiflens_app.canvas.overlay.name_tags import paint_name_tags
from motiflens_app.canvas.overlay.outlines import paint_tags
from motiflens_app.canvas.regions.painting import paint_names, region_names
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened
from motiflens_app.document.drawing.colouring import rgb

_LABELS_FROM = 8.0  # pixels per layout unit
_HUBS_FROM = 1.2  # from there on, ever more of the largest nodes are named
_MOST_LABELS = 90
_MOST_AVOIDED = 1500  # nodes that labels keep clear of
_LONGEST_CLASS = 12  # characters
_FEW_NODES = 130  # in view, up to which their own labels can say their classes
_LANDMARKS = 3  # the largest nodes in view are always named
_MOST_SEED_LABELS = 24


def paint_marks(
    painter: QPainter, marks: Marked, frame: Frame, overlay: Overlay, covered: Sequence[QRectF] = ()
) -> list[QRectF]:
    """Paint tags, seeds, pins and labels, clear of what is `covered`. Return the labels' boxes."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    overlay.paint_seeds(painter)
    overlay.paint_pins(painter)
    taken = [*covered, *paint_tags(painter, overlay.hulls, overlay.viewport)]
    if marks.labels is not None:
        taken += paint_name_tags(painter, overlay, overlay.points(frame.prominent), taken)
    if frame.under is not None and marks.region_names:
        viewport = overlay.viewport
        names = region_names(
            frame.under.regions, frame.request.viewport, viewport, marks.region_names
        )
        if frame.request.map is not None and frame.request.map.style.is_grey:
            names = [name._replace(colour=theme.current().edge) for name in names]
        taken += paint_names(painter, names, QRectF(0, 0, viewport.width, viewport.height), taken)
    has_room = overlay.viewport.scale >= _LABELS_FROM and len(frame.prominent) <= _FEW_NODES
    if marks.labels is None or not has_room:
        taken += _paint_classes(painter, frame, overlay, taken)
    return _paint_node_labels(painter, marks, frame, overlay, taken, with_classes=has_room)


def _paint_classes(
    painter: QPainter, frame: Frame, overlay: Overlay, taken: list[QRectF]
) -> list[QRectF]:
    """Name the classes where they lie, since there are too many for colours to tell them apart."""
    if (classes := frame.request.classes) is None:
        return []
    nodes = frame.request.drawing.scene.nodes[frame.class_spots]
    labels = [Label(it, True, True, False) for it in cells_of(classes.names, classes.codes[nodes])]
    places = np.concatenate([frame.class_spots, frame.prominent])
    points, radii = overlay.points(places), overlay.radii(places)
    return paint_labels(painter, overlay.viewport, labels, points, radii, taken, bold=True)


def _paint_node_labels(
    painter: QPainter,
    marks: Marked,
    frame: Frame,
    overlay: Overlay,
    taken: list[QRectF],
    *,
    with_classes: bool,
) -> list[QRectF]:
    """Seeds come first, then the largest nodes, the clusters' members, and all others."""
    if (all_labels := marks.labels) is None:
        return []
    viewport, seeds = overlay.viewport, overlay.places(marks.seeds[:_MOST_SEED_LABELS])
    members = overlay.places(marks.members[: 10 * _MOST_LABELS * bool(marks.colour)])
    members = np.concatenate([members, *(it[:_MOST_LABELS] for _, it in overlay.overlaid)])
    places = landmarks = seeds
    if viewport.scale >= _LABELS_FROM:
        untold = frame.prominent[_lack_colours(frame.request, frame.prominent) & with_classes]
        landmarks = np.concatenate([seeds, frame.prominent[:_LANDMARKS], untold])
        places = np.concatenate([landmarks, members, frame.prominent])
    elif viewport.scale >= _HUBS_FROM and len(members) == len(frame.class_spots) == 0:
        hubs = frame.prominent[: int(_LANDMARKS * viewport.scale)]
        places = landmarks = np.concatenate([seeds, hubs])
    places = places[np.sort(np.unique(places, return_index=True)[1])]
    places = places[viewport.shows(overlay.points(places))][:_MOST_AVOIDED]
    named = places[:_MOST_LABELS]
    nodes = frame.request.drawing.scene.nodes[named]
    texts = cells_of(all_labels, nodes)
    if with_classes:
        texts = _with_classes(texts, named, frame.request)
    present = True if frame.faded is None else ~frame.faded[named]
    strong = np.isin(named, members) | (present & (len(members) == 0))
    traits = (strong, np.isin(named, landmarks), np.isin(named, seeds))
    rows = zip(texts, *(trait.tolist() for trait in traits), strict=True)
    labels = [Label(*row) for row in rows]
    points, radii = overlay.points(places), overlay.radii(places)
    return paint_labels(painter, viewport, labels, points, radii, taken)


def _lack_colours(request: RenderRequest, places: Int64s) -> Flags:
    """Flags the nodes whose class has no colour of its own."""
    if request.classes is None:
        return np.zeros(len(places), np.bool_)
    colours = request.node_colours[request.drawing.scene.nodes[places]]
    return np.asarray((colours == rgb(theme.OTHER_COLOUR)).all(axis=1))


def _with_classes(texts: list[str], places: Int64s, request: RenderRequest) -> list[str]:
    """Put its class before the label of each node whose colour does not tell it."""
    for at in np.flatnonzero(_lack_colours(request, places)):
        assert request.classes is not None
        names, codes = request.classes
        if (name := names[int(codes[request.drawing.scene.nodes[places[at]]])]) != texts[at]:
            texts[at] = f"{shortened(name, _LONGEST_CLASS)}: {texts[at]}"
    return texts
