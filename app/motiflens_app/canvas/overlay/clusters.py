"""What is drawn over a frame, without rendering it again: clusters, seeds, pins and selection."""

from collections import Counter
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPen

from motiflens.runtime import Floats, Int64s
from motiflens_app.canvas.frame.highlight import MOST_OVERLAID
from motiflens_app.canvas.frame.rendering import (
    RenderRequest,
    paint_arrowheads,
    radii_on_screen,
    widths_on_screen,
)
from motiflens_app.canvas.overlay.marks import Marked, MarkedCluster
from motiflens_app.canvas.overlay.outlines import Outline, hull
from motiflens_app.canvas.overlay.projection import MOST_RINGS, Projection
from motiflens_app.canvas.raster.image import RasterImage, draw_whole
from motiflens_app.canvas.raster.svg_recorder import SvgRecorder
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import rgb

_HALO, _RIM, _NESTED = 5.0, 1.4, 3.0  # pixels: round a node, of its line, and to the next halo
_HALO_TINT = 0.22
_SMALLEST_OUTLINED = 12.0  # pixels across
_MOST_ARCS = 60_000  # looked at for a cluster's edges
_MOST_EDGE_PIXELS = 800_000
_FEW = 10  # up to this many selected nodes get rings at any zoom
_RINGS_FROM = 8.0  # pixels per layout unit
_MOST_TINTED = 40_000


class Overlay(Projection):
    """Paints the marks for one frame's drawing, in one viewport."""

    def __init__(self, marks: Marked, request: RenderRequest, viewport: Viewport) -> None:
        super().__init__(request, viewport)
        self._marks = marks
        self._is_coloured = request.node_colours.ndim == 2

    @cached_property
    def overlaid(self) -> list[tuple[MarkedCluster, Int64s]]:
        """The clusters that the frame does not show itself, with their places in the scene."""
        small = (it for it in self._marks.clusters if len(it.members) <= MOST_OVERLAID)
        return [(it, places) for it in small if len(places := self.places(it.members))]

    def halos(self, ratio: float, recorder: SvgRecorder | None = None) -> RasterImage | None:
        """Render what goes under the graph: a halo round the members of each cluster.

        Only a cluster that is not kept does without, if its members can take its colour. Where
        clusters share a node, the earlier one's halo is the wider; all clear a seed's ring.
        """
        haloed = [it for it in self.overlaid if it[0].is_kept or self._is_coloured]
        if not haloed:
            return None
        raster, later = (
            RasterImage(self.viewport, ratio, recorder),
            Counter(self.places(self._marks.seeds).tolist()),
        )
        margins = []
        for _, places in reversed(haloed):
            margins.append(np.array([later[place] for place in places.tolist()], np.float32))
            later.update(places.tolist())
        for (cluster, places), depths in zip(haloed, reversed(margins), strict=True):
            points, radii = self.points(places), self.radii(places)
            radii = (radii + _HALO + _NESTED * np.minimum(depths, 3)).astype(np.float32)
            raster.discs(points, radii, rgb(cluster.colour))
            raster.discs(points, radii - _RIM, rgb(theme.tinted(cluster.colour, _HALO_TINT)))
        return raster

    def members(self, ratio: float, recorder: SvgRecorder | None = None) -> RasterImage | None:
        """Render what goes over the graph if its nodes have no colours: the clusters in theirs."""
        if not self.overlaid or self._is_coloured:
            return None
        marks, raster = self._marks, RasterImage(self.viewport, ratio, recorder)
        if (colour := marks.colour) is not None and len(marks.members) <= MOST_OVERLAID:
            self._edges(raster, self.places(marks.members), colour)
        for cluster, places in sorted(self.overlaid, key=lambda it: it[0].colour == colour):
            points, radii, squares = (
                self.points(places),
                self.radii(places),
                self._request.squares_at(places),
            )
            raster.discs(points, radii + 1, rgb(theme.current().canvas), squares=squares)
            raster.discs(points, radii, rgb(cluster.colour), squares=squares)
        return raster

    @cached_property
    def hulls(self) -> list[tuple[Outline, Floats]]:
        """The outlines that are wholly in the scene, and not so small that they would be lost."""
        hulls = []
        for outline in self._marks.outlines:
            if 0 < len(places := self.places(outline.nodes)) == len(outline.nodes):
                points = self.points(places)
                if len(places) == 1 or np.ptp(points, axis=0).max() >= _SMALLEST_OUTLINED:
                    hulls.append((outline, hull(points, self.radii(places), outline.level)))
        return hulls

    def paint_seeds(self, painter: QPainter) -> None:
        self._rings(painter, self._marks.seeds, QColor(theme.current().text), 2.0)

    def paint_pins(self, painter: QPainter) -> None:
        places = self.places(self._marks.pins)
        painter.setPen(QPen(QColor(theme.current().canvas), 1.2))
        painter.setBrush(QColor(theme.SUGGESTED_COLOUR))
        for (x, y), radius in zip(self.points(places).tolist(), self.radii(places), strict=True):
            tip = QPointF(x, y - radius + 1)
            painter.drawPolygon([tip, tip + QPointF(-6, -11), tip + QPointF(6, -11)])

    def paint_selection(self, painter: QPainter, ratio: float) -> None:
        """Ring the selected nodes or, if there are many, tint them."""
        selected = self._marks.selected
        if len(selected) <= (MOST_RINGS if self.viewport.scale >= _RINGS_FROM else _FEW):
            self._rings(painter, selected, QColor(theme.SELECTED_COLOUR), 2.0)
            return
        places, raster = (
            self.places(selected[:: 1 + len(selected) // _MOST_TINTED]),
            RasterImage(self.viewport, ratio),
        )
        radii = radii_on_screen(self._drawing.radii(places), self.viewport)
        raster.discs(self.points(places), radii + 0.2, rgb(theme.SELECTED_COLOUR))
        painter.setOpacity(0.75)
        draw_whole(painter, raster.image())

    def _edges(self, raster: RasterImage, places: Int64s, colour: str) -> None:
        adjacency = self._drawing.scene.adjacency
        places = np.sort(places[np.cumsum(adjacency.degrees(places)) <= _MOST_ARCS])
        edges, strengths = self._drawing.scene.edges_among(places)
        widths = widths_on_screen(strengths, self.viewport)
        ink = raster.new_ink()
        raster.ink(ink, self.points(places), edges, _MOST_EDGE_PIXELS, widths=widths)
        raster.tint(ink, rgb(colour), float(np.clip(2 * len(places) / (len(edges) + 1), 0.1, 0.9)))
        paint_arrowheads(raster, self._request, self.viewport, places[edges], rgb(colour))
