"""What is drawn over a frame at once, on the GUI thread: clusters, seeds and the pointer."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from motiflens._arrays import Float32s, Int64s, Ints
from motiflens_app.canvas.frames import radii_on_screen
from motiflens_app.canvas.highlight import MOST_OVERLAID
from motiflens_app.canvas.raster_image import Sheet
from motiflens_app.canvas.svg_recorder import Tracing
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.document.colouring import rgb
from motiflens_app.document.scene import Picture
from motiflens_app.shell.models import Session

_SMALLEST_MEMBER = 2.0  # radius in pixels
_SMALLEST_RINGED = 3.4
_MOST_ARCS = 60_000  # looked at for a cluster's edges
_MOST_EDGE_PIXELS = 800_000
_MOST_RINGS = 200
_FEW = 10  # so many selected nodes get rings however small they are
_RINGS_FROM = 8.0  # pixels a layout unit
_MOST_WASHED = 40_000
_MOST_HOVER_EDGES = 150


class Overlay:
    """Draws the session's marks on one picture in one viewport."""

    def __init__(self, session: Session, picture: Picture, viewport: Viewport) -> None:
        self._session, self._picture, self.viewport = session, picture, viewport

    def places(self, nodes: Ints | tuple[int, ...]) -> Int64s:
        return self._picture.scene.places(np.asarray(nodes, np.int32))

    def points(self, places: Ints) -> Float32s:
        return self.viewport.to_screen(self._picture.positions[places])

    def radii(self, places: Ints) -> Float32s:
        radii = radii_on_screen(self._picture.radii(places), self.viewport)
        return np.maximum(radii, np.float32(_SMALLEST_MEMBER))

    def clusters(self, ratio: float, tracing: Tracing | None = None) -> Sheet | None:
        """The visible kept clusters, and the current one on top."""
        session, current = self._session, self._session.current_colour
        groups = [group for group in session.groups if len(group[0]) <= MOST_OVERLAID]
        if not groups:
            return None
        sheet = Sheet(self.viewport, ratio, tracing)
        if current is not None and len(session.query.members) <= MOST_OVERLAID:
            self._edges(sheet, self.places(session.query.members), current)
        for members, colour in groups:
            self._members(sheet, self.places(members), colour)
        return sheet

    def paint_seeds(self, painter: QPainter) -> None:
        self._rings(painter, self._session.query.seeds, QColor(theme.current().text), 2.0)

    def paint_suggestions(self, painter: QPainter) -> None:
        """A pin over each suggested seed."""
        suggested = self._session.seeds.suggested if self._session.heat.active else None
        places = self.places(tuple(seed._node for seed in suggested or ()))
        painter.setPen(QPen(QColor(theme.current().canvas), 1.2))
        painter.setBrush(QColor(theme.SUGGESTED_COLOUR))
        for (x, y), radius in zip(self.points(places).tolist(), self.radii(places), strict=True):
            tip = QPointF(x, y - radius + 1)
            painter.drawPolygon([tip, tip + QPointF(-6, -11), tip + QPointF(6, -11)])

    def paint_selection(self, painter: QPainter, ratio: float) -> None:
        """Rings or, for a crowd, a wash of colour."""
        selected = self._session.pointer.selected
        if len(selected) <= (_MOST_RINGS if self.viewport.scale >= _RINGS_FROM else _FEW):
            self._rings(painter, selected, QColor(theme.SELECTED_COLOUR), 2.0)
            return
        places, sheet = (
            self.places(selected[:: 1 + len(selected) // _MOST_WASHED]),
            Sheet(self.viewport, ratio),
        )
        radii = radii_on_screen(self._picture.radii(places), self.viewport)
        sheet.discs(self.points(places), radii + 0.2, rgb(theme.SELECTED_COLOUR))
        painter.setOpacity(0.75)
        painter.drawImage(0, 0, sheet.image())

    def paint_pointer(self, painter: QPainter) -> None:
        pointer, text = self._session.pointer, theme.current().text
        if pointer.hovered is None:
            return
        for place in self.places((pointer.hovered,)):
            around = self._picture.scene.adjacency.around(int(place))
            around = around[:: 1 + len(around) // _MOST_HOVER_EDGES]
            start, *ends = (QPointF(*p) for p in self.points(np.append(place, around)).tolist())
            painter.setPen(QPen(theme.faded(text, 0.45), 0))
            painter.drawLines([QLineF(start, end) for end in ends])
        self._rings(painter, (pointer.hovered,), theme.faded(text, 0.6), 1.5)

    def _edges(self, sheet: Sheet, places: Int64s, colour: str) -> None:
        adjacency = self._picture.scene.adjacency
        places = np.sort(places[np.cumsum(adjacency.degrees(places)) <= _MOST_ARCS])
        edges = np.column_stack(adjacency.edges_among(places))
        ink = sheet.new_ink()
        sheet.ink(ink, self.points(places), edges, _MOST_EDGE_PIXELS)
        sheet.tint(ink, rgb(colour), float(np.clip(2 * len(places) / (len(edges) + 1), 0.1, 0.9)))

    def _members(self, sheet: Sheet, places: Int64s, colour: str) -> None:
        """With an attribute colouring, a member keeps its colour and the cluster's rings it."""
        points, radii = self.points(places), self.radii(places)
        colouring, paper = self._session.appearance.colouring, rgb(theme.current().canvas)
        if colouring is None or len(places) == 0 or radii.min() < _SMALLEST_RINGED:
            sheet.discs(points, radii + 1, paper)
            sheet.discs(points, radii, rgb(colour))
        else:
            sheet.discs(points, radii + 2.5, rgb(colour))
            sheet.discs(points, radii + 0.3, paper)
            sheet.discs(points, radii - 0.7, colouring.colours[self._picture.scene.nodes[places]])

    def _rings(
        self, painter: QPainter, nodes: Ints | tuple[int, ...], colour: QColor, width: float
    ) -> None:
        places = self.places(nodes[:_MOST_RINGS])
        painter.setPen(QPen(colour, width))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for point, radius in zip(
            self.points(places).tolist(), self.radii(places).tolist(), strict=True
        ):
            painter.drawEllipse(QPointF(*point), radius + 3.5, radius + 3.5)
