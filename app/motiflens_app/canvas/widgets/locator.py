"""The small overview in a corner of Focus, which shows where the cluster lies."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget

from motiflens.runtime import Float32s
from motiflens_app.canvas.raster.image import RasterImage
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.document.drawing.atlas import MapDisplay, Presence
from motiflens_app.document.drawing.colouring import rgb
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document

_SIZE, _INSET = QSize(138, 98), 6
_MOST_DOTS = 5000
_FEWEST_NODES = 300  # of a graph; a smaller one is soon taken in


class Locator(QAbstractButton):
    """A thumbnail of the whole graph, or of its summary, with a ring round the cluster."""

    def __init__(
        self, document: Document, focus: Focus, display: MapDisplay, over: QWidget
    ) -> None:
        super().__init__(over)
        self._document, self._focus, self._display, self._over = document, focus, display, over
        self._picture: tuple[RasterImage, QPointF | None] | None = None
        self.setAccessibleName("Overview")
        self.setToolTip("Where this cluster lies. Click to go back to the whole graph")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedSize(_SIZE)
        over.installEventFilter(self)
        self.clicked.connect(lambda: focus.want(False))
        for changed in (focus.closeup_changed, document.layout.changed, display.changed):
            changed.connect(self._refresh)
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.PaletteChange):
            self._refresh()
        return False

    def _refresh(self) -> None:
        drawing, self._picture = self._document.layout.drawing, None
        is_large = drawing is not None and len(drawing.positions) >= _FEWEST_NODES
        has_picture = is_large or (drawing is None and self._display.overview is not None)
        self.setVisible(self._focus.closeup is not None and has_picture)
        if self._focus.closeup is not None:
            self.move(self._emptiest_corner(self._focus.closeup.drawing))
        self.update()

    def _emptiest_corner(self, drawing: Drawing) -> QPoint:
        room = self._over.size()
        points = (
            Viewport(room.width(), room.height())
            .fitted(drawing.bounds)
            .to_screen(drawing.positions)
        )
        size, far = np.array(_SIZE.toTuple()), np.array((room - _SIZE).toTuple()) - _INSET
        corners = np.array([(x, y) for y in (far[1], _INSET) for x in (far[0], _INSET)])
        covered = (np.abs(points[:, None] - corners - size / 2) < size / 2 + _INSET).all(axis=2)
        return QPoint(*corners[covered.sum(axis=0).argmin()].tolist())

    def _draw(self) -> tuple[RasterImage, QPointF | None]:
        """The thumbnail, and the cluster's place in it."""
        display, drawing, closeup = (
            self._display,
            self._document.layout.drawing,
            self._focus.closeup,
        )
        assert closeup is not None
        atlas = None if display.presence is Presence.NONE else display.atlas
        colours = rgb(theme.current().node)
        positions: np.ndarray
        if drawing is not None:
            count = len(drawing.positions)
            nodes = drawing.scene.drawn(np.arange(0, count, 1 + count // _MOST_DOTS))
            positions, radii = drawing.positions[nodes], np.zeros(len(nodes))
            own = drawing.positions[closeup.members]
            colours = colours if atlas is None else atlas.levels[0].node_colours[nodes]
        else:
            assert display.overview is not None
            assert display.atlas is not None
            level, communities, positions, radii, *_ = display.overview
            coloured = display.atlas.levels[level]
            own = positions[communities == coloured.level.numbers[closeup.members[0]]]
            colours = coloured.colours[communities]
        low, high = (positions.T - radii).min(axis=1), (positions.T + radii).max(axis=1)
        scale = float(min((np.array(_SIZE.toTuple()) - 2 * _INSET) / (high - low + 1e-6)))
        x, y = ((low + high) / 2).tolist()
        viewport = Viewport(_SIZE.width(), _SIZE.height(), x, y, scale)
        raster = RasterImage(viewport, self.devicePixelRatioF())
        sizes: Float32s = np.maximum(radii * scale, 0.9).astype(np.float32)
        raster.discs(viewport.to_screen(positions.astype(np.float32)), sizes, colours, 0.55)
        if len(own) == 0:
            return raster, None
        (place,) = viewport.to_screen(np.median(own, axis=0, keepdims=True).astype(np.float32))
        return raster, QPointF(*place.tolist())

    def paintEvent(self, event: QPaintEvent) -> None:
        raster, place = self._picture = self._picture or self._draw()
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.border))
            painter.setBrush(theme.faded(colours.canvas, 0.93))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            painter.drawImage(0, 0, raster.image())
            if place is not None:
                painter.setPen(QPen(QColor(colours.text), 2))
                painter.setBrush(theme.faded(theme.CURRENT_COLOUR, 0.6))
                painter.drawEllipse(place, 4.5, 4.5)
