"""The summary: a disc for each community, and a line for each pair that is linked."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QPushButton, QVBoxLayout

from motiflens.graph import in_users_terms
from motiflens.runtime import Floats, Int32s, counted
from motiflens_app.canvas.labels import paint_card
from motiflens_app.canvas.regions.finding import strongest_pairs
from motiflens_app.canvas.regions.painting import Name, paint_names
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.canvas.widgets.stage import Stage
from motiflens_app.common import theme
from motiflens_app.common.theme import Theme
from motiflens_app.common.wording import amount_text, number_text
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.drawing.atlas import ColouredLevel, Summary
from motiflens_app.document.opened.document import Document
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.features.map.places import Community
from motiflens_app.features.map.wording import offer_text, state_text
from motiflens_app.jobs.turns import once_a_turn
from motiflens_app.widgets.controls import plain_label

_MARGIN, _CAPTION = 14, 20  # pixels
_LARGEST_RADIUS, _BROADEST, _SLACK = 62.0, 10.0, 4.0
_ALL_WIDTHS = 260.0  # pixels that the lines share, or many strong ones would make a blot
_LINES_EACH, _MOST_LINES = 2, 160
_Pointed = tuple[int, ...]  # places in the summary: none, a disc's, or those at a line's ends
_Key = Qt.Key
_STEPS = {_Key.Key_Right: 1, _Key.Key_Down: 1, _Key.Key_Left: -1, _Key.Key_Up: -1}


class _Shapes(NamedTuple):
    """A summary's discs and lines in pixels."""

    summary: Summary
    coloured: ColouredLevel
    centres: Floats
    radii: Floats
    ones: Int32s
    others: Int32s
    widths: Floats  # of each pair's line

    def line(self, one: int, other: int) -> QLineF:
        return QLineF(*self.centres[[one, other]].ravel().tolist())

    def width(self, one: int, other: int) -> float:
        return float(0.6 + self.widths[one, other])

    def at(self, point: QPointF) -> _Pointed:
        centres, here = self.centres @ (1, 1j), complex(point.x(), point.y())
        if (gaps := np.abs(centres - here) - self.radii).min() <= 1:
            return (int(gaps.argmin()),)
        starts, spans = centres[self.ones], centres[self.others] - centres[self.ones]
        along = ((here - starts) / spans).real.clip(0, 1)
        gaps = np.abs(here - starts - along * spans)
        if gaps.min(initial=np.inf) > _SLACK:
            return ()
        return int(self.ones[gaps.argmin()]), int(self.others[gaps.argmin()])


class SummaryView(Stage):
    """A click chooses a community or a link, and a double-click opens a community.

    Until there is a map, it says why, and offers a large graph's with its cost.
    """

    def __init__(self, question: MapQuestion, document: Document, current: CurrentCluster) -> None:
        super().__init__()
        self._question, self._navigator, self._document = question, question.navigator, document
        self._pointed: _Pointed = ()
        self._pointer = QPointF()
        self._state = False, False
        self.message, self.start = plain_label(muted=True), QPushButton("Map it")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(self)
        layout.addStretch()
        layout.addWidget(self.message)
        layout.addWidget(self.start, 0, Qt.AlignmentFlag.AlignCenter)
        layout.addStretch()
        self.setAccessibleName("Summary of the communities")
        self.setAccessibleDescription("Arrow keys step through them, Space chooses, Enter opens.")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.start.clicked.connect(question.run)
        question.state_changed.connect(self._refresh)
        self._navigator.listed.connect(lambda: self._point_at(()))
        for changed in (
            question.names.changed,
            self._navigator.link_changed,
            current.cluster_changed,
        ):
            changed.connect(lambda: self.update())

    @property
    def is_wanted(self) -> bool:
        return self._question.shows_summary

    @property
    def has_content(self) -> bool:
        listing = self._navigator.listing
        return listing is not None and listing.summary is not None

    def shapes(self, size: QSize | None = None) -> _Shapes | None:
        listing, atlas = self._navigator.listing, self._question.mapper.atlas
        if listing is None or (summary := listing.summary) is None or atlas is None:
            return None
        size = size or self.size()
        room = np.array([size.width(), size.height() - _CAPTION], np.float64)
        low = (summary.centres.T - summary.radii).min(axis=1)
        high = (summary.centres.T + summary.radii).max(axis=1)
        scales = (room - 2 * _MARGIN) / (high - low)
        radii = summary.radii * min(scales.min(), _LARGEST_RADIUS)
        centres = (summary.centres - (low + high) / 2) * np.minimum(
            scales, 1.3 * scales.min()
        ) + room / 2
        pairs = strongest_pairs(summary.weights, _LINES_EACH, _MOST_LINES)
        shares = (summary.weights / (summary.weights.max() or 1)) ** 0.7
        widths = shares * min(_BROADEST, _ALL_WIDTHS / (shares[pairs].sum() or 1))
        return _Shapes(summary, atlas.levels[summary.level], centres, radii, *pairs, widths)

    @once_a_turn
    def _refresh(self) -> None:
        question, has_content = self._question, self.has_content
        is_offered = question.is_large and not (question.mapper.job.running or question.mapper.map)
        if self.is_wanted and not has_content:
            text = offer_text(self._document.view) if is_offered else state_text(question.mapper)
            self.message.setText(question.mapper.problem or ("" if question.mapper.map else text))
        self.message.setVisible(not has_content)
        self.start.setVisible(is_offered)
        if (self.is_wanted, has_content) != self._state:
            self._state = self.is_wanted, has_content
            self.wanted_changed.emit()
        self.update()

    def _communities(self, shapes: _Shapes, places: _Pointed) -> list[Community]:
        return [
            Community(shapes.summary.level, int(shapes.summary.communities[it])) for it in places
        ]

    def _places(self, shapes: _Shapes, communities: tuple[Community | None, ...]) -> list[int]:
        own = [
            it.number for it in communities if it is not None and it.level == shapes.summary.level
        ]
        return list(np.flatnonzero(np.isin(shapes.summary.communities, own)).tolist())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().canvas))
            if (shapes := self.shapes()) is not None:
                self._paint(painter, shapes, self.size(), self._pointed)
                if self._pointed:
                    viewport = Viewport(self.width(), self.height())
                    paint_card(painter, viewport, self._pointer, *self._card(shapes))

    def paint_figure(self, painter: QPainter, size: QSize, colours: Theme) -> None:
        if (shapes := self.shapes(size)) is not None:
            with theme.using(colours):
                self._paint(painter, shapes, size, ())

    def _paint(self, painter: QPainter, shapes: _Shapes, size: QSize, pointed: _Pointed) -> None:
        colours, navigator, summary = theme.current(), self._navigator, shapes.summary
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        linked = self._places(shapes, () if navigator.link is None else navigator.link.ends)
        lines = [(*it, colours.edge, 0.35) for it in zip(shapes.ones, shapes.others, strict=True)]
        if len(pointed) == 1:
            around = np.flatnonzero(summary.weights[pointed[0]])
            lines += [(pointed[0], other, colours.text, 0.3) for other in around]
        for ends, ink, opacity in ((pointed, colours.text, 0.6), (linked, theme.CURRENT_COLOUR, 1)):
            if len(ends) == 2:
                lines.append((ends[0], ends[1], ink, opacity))
        for one, other, colour, opacity in lines:
            painter.setPen(QPen(theme.faded(colour, opacity), shapes.width(one, other)))
            painter.drawLine(shapes.line(one, other))
        marked, names = [*linked, *self._places(shapes, (navigator.chosen,))], []
        for at, community in enumerate(summary.communities.tolist()):
            colour, radius = shapes.coloured.colour_of(community), float(shapes.radii[at])
            centre = QPointF(*shapes.centres[at].tolist())
            painter.setPen(
                QPen(QColor(theme.CURRENT_COLOUR), 3) if at in marked else QPen(QColor(colour), 1.4)
            )
            painter.setBrush(QColor(theme.tinted(colour, 0.6)))
            painter.drawEllipse(centre, radius, radius)
            if radius >= 7:
                name = self._question.names.short(summary.level, community)
                names.append(Name(name, centre, colour, 3 * radius**2))
        view = QRectF(0, 0, size.width(), size.height() - _CAPTION)
        paint_names(painter, names[:60], view, [])
        painter.setPen(QColor(colours.muted))
        caption = QRectF(8, view.bottom(), view.width(), _CAPTION)
        painter.drawText(caption, Qt.AlignmentFlag.AlignVCenter, self._caption(shapes))

    def _caption(self, shapes: _Shapes) -> str:
        listing, summary = self._navigator.listing, shapes.summary
        assert listing is not None
        parts = (
            (len(summary.communities), len(listing.communities), "largest", "communities"),
            (len(shapes.ones), np.count_nonzero(summary.edges) // 2, "strongest", "links"),
        )
        discs, lines = (
            f"the {some:,} {best} of " * int(some < every) + f"{every:,} {noun}"
            for some, every, best, noun in parts
        )
        return f"Level {summary.level + 1}: {discs}, by size; {lines}"

    def _card(self, shapes: _Shapes) -> tuple[str, list[tuple[str, str]]]:
        communities, level = self._communities(shapes, self._pointed), shapes.coloured.level
        title = " – ".join(self._question.names.short(*it) for it in communities)
        if len(communities) == 1:
            size, conductance = (
                it[communities[0].number] for it in (level.sizes, level.conductances)
            )
            return title, [
                ("size", counted(int(size), "node")),
                ("conductance", number_text(conductance)),
            ]
        rows, view = [("edges", f"{shapes.summary.edges[self._pointed]:,.0f}")], self._document.view
        if view.is_weighted:
            weight = in_users_terms(shapes.summary.weights[self._pointed], view.subgraph.unit)
            rows.append(("weight", amount_text(float(weight))))
        return title, rows

    def _point_at(self, pointed: _Pointed, at: QPointF | None = None) -> None:
        if pointed != self._pointed:
            self._pointed, self._pointer = pointed, at or QPointF()
            self.setCursor(
                Qt.CursorShape.PointingHandCursor if pointed else Qt.CursorShape.ArrowCursor
            )
            self.update()

    def _use(self, pointed: _Pointed, *, opens: bool) -> None:
        if (shapes := self.shapes()) is None:
            return
        chosen = self._communities(shapes, pointed)
        if chosen:
            self._question.ask()
        self._navigator.choose_link((chosen[0], chosen[1]) if len(chosen) == 2 else None)
        if len(chosen) == 1:
            (self._question.open if opens else self._question.choose)(chosen[0])

    def _under(self, event: QMouseEvent) -> _Pointed:
        return () if (shapes := self.shapes()) is None else shapes.at(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._under(event), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._use(self._under(event), opens=False)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._use(self._under(event), opens=True)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, shapes = _Key(event.key()), self.shapes()
        if shapes is not None and key in _STEPS:
            at = (self._pointed[0] + _STEPS[key]) % len(shapes.radii) if self._pointed else 0
            self._point_at((at,), QPointF(*shapes.centres[at].tolist()))
        elif key in (_Key.Key_Space, _Key.Key_Return, _Key.Key_Enter):
            self._use(self._pointed, opens=key != _Key.Key_Space)
        else:
            super().keyPressEvent(event)
