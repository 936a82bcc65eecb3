"""Painting the whole canvas: the frame, the clusters over it, and the labels."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from motiflens.graph import cells_of
from motiflens_app.canvas.frames import Frame
from motiflens_app.canvas.labels import Label, paint_labels
from motiflens_app.canvas.marks import Marks
from motiflens_app.canvas.outlines import paint_outlines, paint_tags
from motiflens_app.canvas.overlay import Overlay
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme

_LABELS_FROM = 8.0  # pixels per layout unit
_MOST_LABELS = 90
_LANDMARKS = 3  # the largest nodes in view are always named
_MOST_SEED_LABELS = 24


def paint_scene(
    painter: QPainter, marks: Marks, frame: Frame, viewport: Viewport, ratio: float
) -> list[QRectF]:
    """Paint it all, and return the labels' boxes. A frame of another viewport is moved to fit."""
    drawn = frame.request.viewport
    zoom = viewport.scale / drawn.scale
    left, top = viewport.to_screen(np.array([drawn.to_layout(0, 0)], np.float32))[0].tolist()
    painter.fillRect(0, 0, viewport.width + 1, viewport.height + 1, QColor(theme.current().canvas))
    overlay = Overlay(marks, frame.request.drawing, viewport)
    paint_outlines(painter, overlay.hulls)
    painter.setOpacity(marks.frame_opacity)
    if drawn == viewport:
        painter.drawImage(0, 0, frame.raster.image())
    else:
        target = QRectF(left, top, drawn.width * zoom, drawn.height * zoom)
        painter.drawImage(target, frame.raster.image())
    painter.setOpacity(1.0)

    if (clusters := overlay.clusters(ratio)) is not None:
        painter.drawImage(0, 0, clusters.image())
    return paint_marks(painter, marks, frame, overlay)


def paint_marks(painter: QPainter, marks: Marks, frame: Frame, overlay: Overlay) -> list[QRectF]:
    """Paint the outlines' tags, seeds, pins and labels, and return the labels' boxes."""
    viewport = overlay.viewport
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    tags = paint_tags(painter, overlay.hulls)
    overlay.paint_seeds(painter)
    overlay.paint_pins(painter)
    if (all_labels := marks.labels) is None:
        return []

    seeds = overlay.places(marks.seeds[:_MOST_SEED_LABELS])
    members = overlay.places(marks.members[: 10 * _MOST_LABELS * bool(marks.colour)])
    places = landmarks = seeds
    if viewport.scale >= _LABELS_FROM:
        landmarks = np.concatenate([seeds, frame.prominent[:_LANDMARKS]])
        places = np.concatenate([landmarks, members, frame.prominent])
        places = places[np.sort(np.unique(places, return_index=True)[1])]
    places = places[viewport.shows(overlay.points(places))]
    named = places[:_MOST_LABELS]
    texts = cells_of(all_labels, frame.request.drawing.scene.nodes[named])
    present = True if frame.faded is None else ~frame.faded[named]
    strong = np.isin(named, members) | (present & (len(members) == 0))
    traits = (strong, np.isin(named, landmarks), np.isin(named, seeds))
    rows = zip(texts, *(trait.tolist() for trait in traits), strict=True)
    labels = [Label(*row) for row in rows]
    points, radii = overlay.points(places), overlay.radii(places)
    return paint_labels(painter, viewport, labels, points, radii, tags)
