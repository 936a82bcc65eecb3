"""Putting one still image together: the frame, the clusters over it, and the labels."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from motiflens._nodes import cells_of
from motiflens_app.canvas.frames import Frame
from motiflens_app.canvas.highlight import MOST_OVERLAID
from motiflens_app.canvas.labels import Label, paint_labels
from motiflens_app.canvas.overlay import Overlay
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.document import Opened
from motiflens_app.shell.models import Session

_DIMMED = 0.7  # opacity of the rest of the graph behind a cluster
_LABELS_FROM = 8.0  # pixels a layout unit
_MOST_LABELS = 90
_LANDMARKS = 3  # the largest nodes in view are always named
_MOST_SEED_LABELS = 12
_MOST_CARD_ATTRIBUTES = 8


def paint_still(
    painter: QPainter, session: Session, frame: Frame, viewport: Viewport, ratio: float
) -> list[QRectF]:
    """The frame is moved to fit if it is for another viewport. Returns the labels' boxes."""
    drawn = frame.request.viewport
    zoom = viewport.scale / drawn.scale
    left, top = viewport.to_screen(np.array([drawn.to_layout(0, 0)], np.float32))[0].tolist()
    painter.fillRect(0, 0, viewport.width + 1, viewport.height + 1, QColor(theme.current().canvas))
    painter.setOpacity(frame_opacity(session))
    if drawn == viewport:
        painter.drawImage(0, 0, frame.sheet.image())
    else:
        target = QRectF(left, top, drawn.width * zoom, drawn.height * zoom)
        painter.drawImage(target, frame.sheet.image())
    painter.setOpacity(1.0)

    overlay = Overlay(session, frame.request.picture, viewport)
    if (clusters := overlay.clusters(ratio)) is not None:
        painter.drawImage(0, 0, clusters.image())
    return paint_marks(painter, session, frame, overlay)


def paint_marks(
    painter: QPainter, session: Session, frame: Frame, overlay: Overlay
) -> list[QRectF]:
    """Seeds, suggestions and labels. Returns the labels' boxes."""
    viewport = overlay.viewport
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    overlay.paint_seeds(painter)
    overlay.paint_suggestions(painter)
    if not session.appearance.labels or (opened := session.document.opened) is None:
        return []

    seeds = overlay.places(session.query.seeds[:_MOST_SEED_LABELS])
    members = overlay.places(
        session.query.members[: 10 * _MOST_LABELS * bool(session.current_colour)]
    )
    places = landmarks = seeds
    if viewport.scale >= _LABELS_FROM:
        landmarks = np.concatenate([seeds, frame.prominent[:_LANDMARKS]])
        places = np.concatenate([landmarks, members, frame.prominent])
        places = places[np.sort(np.unique(places, return_index=True)[1])]
    places = places[viewport.shows(overlay.points(places))]
    named = places[:_MOST_LABELS]
    texts = cells_of(opened.nodes.labels, frame.request.picture.scene.nodes[named])
    present = True if frame.faded is None else ~frame.faded[named]
    strong = np.isin(named, members) | (present & (len(members) == 0))
    traits = (strong, np.isin(named, landmarks), np.isin(named, seeds))
    rows = zip(texts, *(trait.tolist() for trait in traits), strict=True)
    labels = [Label(*row) for row in rows]
    return paint_labels(painter, viewport, labels, overlay.points(places), overlay.radii(places))


def frame_opacity(session: Session) -> float:
    """Less where the frame is only the background to a cluster drawn over it."""
    is_small_group = session.shows_group and len(session.query.members) <= MOST_OVERLAID
    return _DIMMED if is_small_group or (session.query.seeds and not session.heat.active) else 1.0


def node_details(session: Session, opened: Opened, node: int) -> tuple[str, list[tuple[str, str]]]:
    """The title and rows of a node's card."""
    nodes, rows = opened.nodes, []
    if nodes.labels[node] != nodes.ids[node]:
        rows.append(("id", nodes.ids[node]))
    rows.append(("degree", f"{len(opened.adjacency.around(node)):,}"))
    if (colouring := session.appearance.colouring) is not None and colouring.measure:
        name, measured = colouring.measure
        rows.append((name, number_text(measured[node])))
    rows += session.heat.describe(node) + session.compare.describe(node)
    if node in session.query.seeds:
        rows.append(("cluster", "seed"))
    elif len(rank := np.flatnonzero(session.query.members == node)):
        rows.append(("cluster", f"member {rank[0] + 1:,} of {len(session.query.members):,}"))
    if kept := [item.name for item in session.kept.items if node in item.members]:
        rows.append(("kept in", ", ".join(kept)))
    values = [(name, column[node]) for name, column in nodes.attributes.items()]
    shown = [(name, value) for name, value in values if value and name != nodes.label_column]
    return nodes.labels[node], rows + shown[:_MOST_CARD_ATTRIBUTES]
