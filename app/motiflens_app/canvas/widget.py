"""The canvas widget: it pans, zooms and picks, and asks a worker for frames."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QWidget

from motiflens_app.canvas.frames import Frame, Request, render
from motiflens_app.canvas.highlight import Emphasis
from motiflens_app.canvas.labels import paint_card
from motiflens_app.canvas.overlay import Overlay
from motiflens_app.canvas.painting import node_details, paint_still
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.document.appearance import Viewpoint
from motiflens_app.document.colouring import rgb
from motiflens_app.document.scene import Picture
from motiflens_app.jobs.runner import Lane
from motiflens_app.shell.models import Session

_PICK_SLACK = 6.0  # pixels
ZOOM_PER_NOTCH = 1.25


class Canvas(QWidget):
    """Marks and picking follow the frame on screen, so a moving layout is clicked as it is seen."""

    painted = Signal()

    def __init__(self, session: Session, *, is_overview: bool) -> None:
        super().__init__()
        self._session, self._is_overview = session, is_overview
        self._emphasis = Emphasis()
        self._picture: Picture | None = None
        self.frame: Frame | None = None
        self.viewport = Viewport(self.width(), self.height())
        self.label_boxes: list[QRectF] = []
        self._placeholder = ""
        self._still: QPixmap | None = None  # all but the pointer's marks
        self._follows_picture = True
        self._rendering = Lane(session.jobs, self._take_frame, self._render_if_stale)
        self._awaiting_frame = self._stale = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 180)
        self.setAccessibleName("Graph")
        for changed in (session.query.changed, session.kept.changed, session.split.changed):
            changed.connect(self._follow_results)
        session.appearance.changed.connect(self._follow_results)
        session.appearance.changed.connect(self._render)
        session.pointer.changed.connect(self.update)
        session.pointer.selection_changed.connect(self._repaint)
        session.asked.connect(self._repaint)
        session.seeds.changed.connect(self._repaint)
        session.pointer.reveal.connect(self._reveal)

    def show_picture(self, picture: Picture | None, placeholder: str = "Drawing…") -> None:
        self._placeholder, before, self._picture = placeholder, self._picture, picture
        if picture is None:
            self.frame, self._stale = None, False
            self._rendering.stop()
            self._repaint()
        elif before is None and self._is_overview and (saved := self._session.appearance.viewpoint):
            self._look(replace(self.viewport, x=saved.x, y=saved.y, scale=saved.scale))
        elif before is None or picture.scene is not before.scene or self._follows_picture:
            self.fit()
        else:
            self._render()

    def fit(self) -> None:
        if self._picture is not None:
            self._look(self.viewport.fitted(self._picture.bounds), follow=True)

    def pan(self, by: QPointF) -> None:
        self._look(self.viewport.panned(by.x(), by.y()))

    def zoom(self, notches: float, at: QPointF | None = None) -> None:
        if self._picture is not None:
            at = QRectF(self.rect()).center() if at is None else at
            smallest = self.viewport.fitted(self._picture.bounds).scale / 3
            self._look(self.viewport.zoomed(ZOOM_PER_NOTCH**notches, at.x(), at.y(), smallest))

    def node_at(self, at: QPointF, slack: float = _PICK_SLACK) -> int | None:
        if self.frame is None:
            return None
        x, y = self.viewport.to_layout(at.x(), at.y())
        return self.frame.request.picture.nearest(x, y, slack / self.viewport.scale)

    def point_of(self, node: int) -> QPointF | None:
        """Where a node is drawn, if it is in the scene."""
        overlay = self._overlay()
        points = [] if overlay is None else overlay.points(overlay.places((node,))).tolist()
        return QPointF(*points[0]) if points else None

    def _overlay(self) -> Overlay | None:
        if self.frame is None:
            return None
        return Overlay(self._session, self.frame.request.picture, self.viewport)

    def _reveal(self, node: int) -> None:
        point = self.point_of(node)
        if point is not None and not QRectF(self.rect()).contains(point):
            self.pan(QRectF(self.rect()).center() - point)

    def _look(self, viewport: Viewport, *, follow: bool = False) -> None:
        self.viewport, self._follows_picture = viewport, follow
        if self._is_overview:
            point = None if follow else Viewpoint(viewport.x, viewport.y, viewport.scale)
            self._session.appearance.viewpoint = point
        self._render()

    def _follow_results(self) -> None:
        emphasis = Emphasis.of(self._session, fade=self._is_overview)
        if emphasis.key != self._emphasis.key:
            self._emphasis = emphasis
            self._render()
        self._repaint()

    def _repaint(self) -> None:
        self._still = None
        self.update()

    def _render(self) -> None:
        """Ask for a frame. A running render may give its draft first, or a drag would get none."""
        self._stale = True
        if not (self._rendering.running and self._awaiting_frame):
            self._render_if_stale()
        if self.frame is None or self._picture is None or self._is_of_scene(self.frame):
            self._repaint()

    def _is_of_scene(self, frame: Frame) -> bool:
        return self._picture is not None and frame.request.picture.scene is self._picture.scene

    def _render_if_stale(self) -> None:
        if not self._stale or self._picture is None or not self.isVisible():
            return
        colours, colouring = theme.current(), self._session.appearance.colouring
        request = Request(
            replace(self._picture, by_degree=self._session.appearance.by_degree),
            self.viewport,
            self.devicePixelRatioF(),
            rgb(colours.node) if colouring is None else colouring.colours,
            rgb(colours.edge),
            rgb(colours.canvas),
            self._emphasis,
            None if colouring is None else colouring.raised,
        )
        self._stale, self._awaiting_frame = False, True
        self._rendering.start(lambda: render(request))

    def _take_frame(self, frame: Frame) -> None:
        self.frame, self._awaiting_frame = frame, False
        self._repaint()
        self._render_if_stale()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.frame is None:
                painter.fillRect(self.rect(), QColor(theme.current().canvas))
                painter.setPen(QColor(theme.current().muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._placeholder)
                return
            painter.drawPixmap(0, 0, self._still or self._paint_still(self.frame))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_pointer(painter)
        self.painted.emit()

    def _paint_still(self, frame: Frame) -> QPixmap:
        ratio = self.devicePixelRatioF()
        self._still = still = QPixmap(self.size() * ratio)
        still.setDevicePixelRatio(ratio)
        with QPainter(still) as painter:
            painter.setFont(self.font())
            self.label_boxes = paint_still(painter, self._session, frame, self.viewport, ratio)
            overlay = Overlay(self._session, frame.request.picture, self.viewport)
            overlay.paint_selection(painter, ratio)
        return still

    def _paint_pointer(self, painter: QPainter) -> None:
        if (overlay := self._overlay()) is not None:
            overlay.paint_pointer(painter)
        node, opened = self._session.pointer.hovered, self._session.document.opened
        if node is not None and opened is not None and (at := self.point_of(node)) is not None:
            paint_card(painter, self.viewport, at, *node_details(self._session, opened, node))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, width=self.width(), height=self.height())
        self._still = None
        if self._follows_picture:
            self.fit()
        else:
            self._render()

    def showEvent(self, event: QShowEvent) -> None:
        self._render_if_stale()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._render()
        return super().event(event)
