"""The canvas widget: it pans, zooms and picks, and asks workers for frames and stills."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QWidget

from motiflens_app.canvas.frame.highlight import Highlight
from motiflens_app.canvas.frame.rendering import Frame, RenderRequest, render
from motiflens_app.canvas.labels import paint_card
from motiflens_app.canvas.overlay.instance_painting import paint_instances
from motiflens_app.canvas.overlay.marks import Marks
from motiflens_app.canvas.overlay.projection import Projection
from motiflens_app.canvas.overlay.stills import Still, StillRequest, draw_moved, paint_still
from motiflens_app.canvas.regions.painting import MapLayer, RegionStyle
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.document.drawing.atlas import Presence
from motiflens_app.document.drawing.colouring import Colouring, rgb
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.document.look.appearance import Appearance, Viewpoint
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.jobs.turns import throttled

_PICK_SLACK = 6.0  # pixels
_NOTHING_LEFT = "The filter leaves no node."
ZOOM_PER_NOTCH = 1.25


class Canvas(QWidget):
    """Shows a drawing. Marks and picking use the frame on screen, even while the layout moves."""

    painted = Signal()

    def __init__(
        self,
        jobs: JobRunner,
        marks: Marks,
        appearance: Appearance,
        selection: Selection,
        *,
        is_overview: bool,
    ) -> None:
        super().__init__()
        self._marks, self._appearance, self._selection = marks, appearance, selection
        self._is_overview = is_overview
        self._highlight = Highlight()
        self._drawing: Drawing | None = None
        self.frame: Frame | None = None
        self.viewport = Viewport(self.width(), self.height())
        self._placeholder = ""
        self.still: Still | None = None  # what is on screen
        self._asked_for: StillRequest | None = None
        self._repaint = throttled(self, 0, self._paint_still)
        self._painting = Job(jobs, self._receive_still, self._repaint)
        self._follows_drawing = True
        self._rendering = Job(jobs, self._receive_frame, self._render_if_stale)
        self._awaiting_frame = self._stale = False
        self._pointer = QPointF()  # where the mouse came upon an edge
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 180)
        self.setAccessibleName("Graph")
        marks.marks_changed.connect(self._show_marks)
        appearance.colouring_changed.connect(self._render)
        appearance.style_changed.connect(self._render)
        appearance.map.changed.connect(self._render)
        if is_overview:
            appearance.map.opened_changed.connect(self._show_opened)
        selection.hover_changed.connect(self._show_hover)
        marks.edge.changed.connect(self._show_hover)
        marks.instances.changed.connect(self._show_hover)
        marks.motifs.kind_changed.connect(self._render)
        selection.selection_changed.connect(self._repaint)
        selection.reveal_requested.connect(self._reveal)

    def show_drawing(self, drawing: Drawing | None, placeholder: str = "Drawing…") -> None:
        self._placeholder, before, self._drawing = placeholder, self._drawing, drawing
        if before is None and drawing is not None:
            self._highlight = self._marks.highlight(fade=self._is_overview)
        if drawing is None:
            self.frame, self._stale = None, False
            self.still = self._asked_for = None
            self._highlight = Highlight()
            self._rendering.stop()
            self._painting.stop()
            self.update()
        elif before is None and self._is_overview and (saved := self._appearance.viewpoint):
            self._set_viewport(replace(self.viewport, x=saved.x, y=saved.y, scale=saved.scale))
        elif before is not None and drawing.positions is before.positions:
            self._render()  # a filter leaves the nodes where they are on the screen
        elif (
            before is None or drawing.scene.nodes is not before.scene.nodes or self._follows_drawing
        ):
            self.fit()
        else:
            self._render()

    def fit(self) -> None:
        if self._drawing is not None:
            self._set_viewport(self._fitted(self.viewport, self._drawing), follow=True)

    def _fitted(self, viewport: Viewport, drawing: Drawing) -> Viewport:
        """Fit the community that the map has opened, or else all that is drawn."""
        if (opened := self._appearance.map.opened) is None or not self._is_overview:
            return viewport.fitted(drawing.bounds)
        positions = drawing.positions.take(opened[:: 1 + len(opened) // 3000], axis=0)
        low, high = positions.min(axis=0) - 2, positions.max(axis=0) + 2
        return viewport.fitted((*low.tolist(), *high.tolist()))

    def _show_opened(self, zooms: bool) -> None:
        if zooms:
            self.fit()

    def pan(self, by: QPointF) -> None:
        self._set_viewport(self.viewport.panned(by.x(), by.y()))

    def zoom(self, notches: float, at: QPointF | None = None) -> None:
        if self._drawing is not None:
            at = QRectF(self.rect()).center() if at is None else at
            smallest = self.viewport.fitted(self._drawing.bounds).scale / 3
            self._set_viewport(
                self.viewport.zoomed(ZOOM_PER_NOTCH**notches, at.x(), at.y(), smallest)
            )

    def node_at(self, at: QPointF, slack: float = _PICK_SLACK) -> int | None:
        if self.frame is None:
            return None
        x, y = self.viewport.to_layout(at.x(), at.y())
        return self.frame.request.drawing.nearest(x, y, slack / self.viewport.scale)

    def point_at_edge(self, at: QPointF | None) -> None:
        """Show the card of the edge at this point, if there is one."""
        frame, ends = self.frame, None
        if at is not None and frame is not None and frame.request.viewport == self.viewport:
            self._pointer, ends = at, frame.edge_near(at.x(), at.y())
        self._marks.edge.point_at(ends)

    def point_of(self, node: int) -> QPointF | None:
        """Where a node is drawn, if it is in the scene."""
        projection = self._projection()
        points = (
            [] if projection is None else projection.points(projection.places((node,))).tolist()
        )
        return QPointF(*points[0]) if points else None

    def _projection(self) -> Projection | None:
        if self.frame is None:
            return None
        return Projection(self.frame.request, self.viewport)

    def _reveal(self, node: int) -> None:
        point = self.point_of(node)
        if point is not None and not QRectF(self.rect()).contains(point):
            self.pan(QRectF(self.rect()).center() - point)

    def _set_viewport(self, viewport: Viewport, *, follow: bool = False) -> None:
        self.viewport, self._follows_drawing = viewport, follow
        self._marks.edge.leave()
        self.update()
        if self._is_overview:
            point = None if follow else Viewpoint(viewport.x, viewport.y, viewport.scale)
            self._appearance.look_from(point)
        self._render()

    def _show_marks(self) -> None:
        if self._drawing is None:
            return
        highlight = self._marks.highlight(fade=self._is_overview)
        if highlight.key != self._highlight.key:
            self._highlight = highlight
            self._render()
        self._repaint()

    def _show_hover(self) -> None:
        self.update()

    def _render(self) -> None:
        """Ask for a new frame. A running render first gives its draft, or a drag would see none."""
        self._stale = True
        if not (self._rendering.running and self._awaiting_frame):
            self._render_if_stale()
        if self.frame is None or self._drawing is None or self._is_of_scene(self.frame):
            self._repaint()

    def _is_of_scene(self, frame: Frame) -> bool:
        return self._drawing is not None and frame.request.drawing.scene is self._drawing.scene

    def request(
        self, drawing: Drawing, viewport: Viewport, colouring: Colouring | None
    ) -> RenderRequest:
        """What to ask a worker for, to have a drawing rendered as this canvas would."""
        colours, look = theme.current(), self._appearance
        node_colours = rgb(colours.node) if colouring is None else colouring.colours
        layer = self._map_layer(drawing, viewport, is_grey=colouring is not None)
        if layer is not None and colouring is None and look.map.presence is Presence.ALL:
            node_colours = layer.atlas.levels[layer.level].node_colours
        return RenderRequest(
            replace(drawing, by_degree=look.by_degree, sizes=look.sizes),
            viewport,
            self.devicePixelRatioF(),
            node_colours,
            rgb(colours.edge),
            rgb(colours.canvas),
            self._highlight,
            None if colouring is None else colouring.raised,
            points_at_edges=self._marks.edge.has_details,
            classes=None if colouring is None else colouring.classes,
            map=layer if self._is_overview and drawing.is_at_rest else None,
            directed=self._marks.directed_view,
            squares=self._marks.motifs.second_mode,
        )

    def _map_layer(self, drawing: Drawing, viewport: Viewport, *, is_grey: bool) -> MapLayer | None:
        display = self._appearance.map
        if (atlas := display.atlas) is None or display.presence is Presence.NONE:
            return None
        level = min(display.level, len(atlas.levels) - 1)
        if self._is_overview:
            level = display.level_at(*self._zoom_and_room(drawing, viewport))
        is_faint = display.presence is Presence.REGIONS
        return MapLayer(atlas, level, RegionStyle(theme.current(), is_faint, is_grey))

    def _zoom_and_room(self, drawing: Drawing, viewport: Viewport) -> tuple[float, float]:
        """Return the zoom, where 1 is a fit, and the pixels that there are for each node."""
        left, top, right, bottom = drawing.bounds
        room = 0.7 * (right - left + 1) * (bottom - top + 1) / len(drawing.positions)
        return viewport.scale / self._fitted(viewport, drawing).scale, room * viewport.scale**2

    def region_at(self, at: QPointF) -> tuple[int, int] | None:
        """The level and the community whose region is drawn at a point."""
        if self.frame is None or self.frame.under is None:
            return None
        place = np.array([self.viewport.to_layout(at.x(), at.y())], np.float32)
        regions, (point,) = self.frame.under.regions, self.frame.request.viewport.to_screen(place)
        community = regions.community_at(*point.tolist())
        return None if community is None else (regions.level, community)

    def viewport_of(self, width: int, height: int) -> Viewport:
        """A viewport of another size that shows at least what this one does."""
        viewport = replace(self.viewport, width=width, height=height)
        if self._follows_drawing and self._drawing is not None:
            return self._fitted(viewport, self._drawing)
        shrink = min(width / self.viewport.width, height / self.viewport.height)
        return replace(viewport, scale=viewport.scale * shrink)

    def _render_if_stale(self) -> None:
        if not self._stale or self._drawing is None or not self.isVisible():
            return
        display = self._appearance.map
        if self._is_overview and display.atlas is not None:
            display.note_zoom(*self._zoom_and_room(self._drawing, self.viewport))
        request = self.request(self._drawing, self.viewport, self._appearance.colouring)
        self._stale, self._awaiting_frame = False, True
        is_new_scene = self.frame is not None and not self._is_of_scene(self.frame)
        self._rendering.start(
            lambda: render(request),
            awaited=self._drawing.is_dragged or (is_new_scene and self._drawing.settled),
        )

    def _receive_frame(self, frame: Frame) -> None:
        self.frame, self._awaiting_frame = frame, False
        if frame.under is not None:
            display, regions = self._appearance.map, frame.under.regions
            named = [region.community for region in regions.named]
            display.regions_shown.emit(regions.level, named)
        self._repaint()
        self._render_if_stale()

    def _paint_still(self) -> None:
        """Ask for a new still, if anything has changed. One that is under way ends first."""
        if self.frame is None or not self.isVisible() or self._painting.running:
            return
        insets = (it for it in self.findChildren(QWidget) if not it.isHidden())
        request = StillRequest(
            self.frame,
            self.viewport,
            self.devicePixelRatioF(),
            self.logicalDpiY(),
            self.font(),
            theme.current(),
            self._marks.over(self.frame, self._selection.selected),
            [QRectF(inset.geometry()) for inset in insets],
        )
        if request != self._asked_for:
            self._asked_for = request
            self._painting.start(lambda: paint_still(request), awaited=True)

    def _receive_still(self, still: Still) -> None:
        self.still = still
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        still, colours = self.still, theme.current()
        with QPainter(self) as painter:
            if still is None or still.request.viewport != self.viewport:
                painter.fillRect(self.rect(), QColor(colours.canvas))
            painter.setPen(QColor(colours.muted))
            if still is None:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._placeholder)
                return
            draw_moved(painter, still.image, still.request.viewport, self.viewport)
            present = still.request.frame.request.drawing.scene.present
            if present is not None and not present.any():
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _NOTHING_LEFT)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_hover(painter)
        self.painted.emit()

    def _paint_hover(self, painter: QPainter) -> None:
        if (projection := self._projection()) is None:
            return
        edge = self._marks.edge
        if (node := self._selection.hovered) is not None:
            corners = []
            if (found := self._marks.instances.value) is not None and found.node == node:
                corners = paint_instances(painter, projection, found, self._marks.colour)
            projection.paint_hover(painter, node, with_edges=found is None)
            if (at := self.point_of(node)) is not None:
                paint_card(painter, self.viewport, at, *self._marks.card(node), corners)
        elif edge.ends is not None and edge.rows:
            projection.paint_edge(painter, edge.ends)
            title = self._marks.edge_title(edge.ends)
            paint_card(painter, self.viewport, self._pointer, title, edge.rows)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, width=self.width(), height=self.height())
        if self._follows_drawing:
            self.fit()
        else:
            self._render()

    def showEvent(self, event: QShowEvent) -> None:
        self._repaint()
        self._render_if_stale()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._render()
        return super().event(event)
