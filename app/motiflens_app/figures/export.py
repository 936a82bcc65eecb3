"""The view and the plots as PNG and SVG, each with its legend."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer

from motiflens_app.canvas.frames import Frame, Request, render
from motiflens_app.canvas.overlay import Overlay
from motiflens_app.canvas.painting import frame_opacity, paint_marks, paint_still
from motiflens_app.canvas.stack import Stage
from motiflens_app.canvas.svg_recorder import Tracing
from motiflens_app.document.colouring import Colouring, Entry
from motiflens_app.figures.image_files import RATIO, Drawing, Paint, bounds, embedded, painted, png
from motiflens_app.figures.legend import Legend
from motiflens_app.jobs.runner import Lane
from motiflens_app.shell.docks.plots import Plots
from motiflens_app.shell.file_commands import PICTURES, Files
from motiflens_app.shell.models import Session

_LEGEND_WIDTH = 210
_MARGIN = 10
_MOST_CLUSTERS = 15  # in a legend


class Pictures:
    def __init__(self, session: Session, files: Files, stage: Stage, plots: Plots) -> None:
        self._session, self._files, self._stage, self._plots = session, files, stage, plots
        self._drawing: Lane[tuple[Frame, Path]] = Lane(session.jobs, self._finish_view)
        session.document.changed.connect(self._drawing.stop)

    def export_view(self) -> None:
        self._files.ask_target("Export the View", self._files.graph_name, PICTURES, self._draw_view)

    def export_plot(self) -> None:
        plot = self._plots.shown
        if not plot.has_content:
            self._session.jobs.failed.emit("There is no plot to export yet.")
            return

        def write(path: Path) -> None:
            size, paint = plot.plot.size(), plot.paint_picture
            if not _is_svg(path):  # painted directly, lines would stay one pixel wide
                shapes = QSvgRenderer(Drawing(size, plot.logicalDpiX(), paint).encoded())
                paint = partial(_render, shapes, QRectF(QPointF(), size))
            self._write(path, size, paint, self._plots.legend())

        self._files.ask_target("Export the Plot", plot.accessibleName(), PICTURES, write)

    def _draw_view(self, path: Path) -> None:
        if (frame := self._stage.canvas.frame) is None:
            self._session.jobs.failed.emit("There is no view to export yet.")
            return
        viewport, picture = (
            self._stage.canvas.viewport,
            replace(frame.request.picture, settled=True),
        )
        tracing = Tracing(viewport) if _is_svg(path) else None
        request = replace(
            frame.request, picture=picture, viewport=viewport, ratio=RATIO, tracing=tracing
        )
        self._drawing.start(lambda: _sharp(request, path), "Drawing")

    def _finish_view(self, news: tuple[Frame, Path]) -> None:
        session, (frame, path) = self._session, news
        request, viewport = frame.request, frame.request.viewport
        size, legend = QSize(viewport.width, viewport.height), self._view_legend()
        if request.tracing is None:
            self._write(
                path, size, lambda it: paint_still(it, session, frame, viewport, RATIO), legend
            )
            return
        overlay, clusters = Overlay(session, request.picture, viewport), Tracing(viewport)
        overlay.clusters(1, clusters)
        shapes, opacity = request.tracing.svg, frame_opacity(session)

        def below() -> str:
            graph = shapes if shapes is not None else embedded(frame.sheet.image(), size)
            return (
                f'<clipPath id="view"><rect {bounds(size)}/></clipPath>\n'
                '<g clip-path="url(#view)">\n'
                f'<g opacity="{opacity}">\n{graph}\n</g>\n{clusters.svg or ""}\n</g>'
            )

        self._write(path, size, lambda it: paint_marks(it, session, frame, overlay), legend, below)

    def _view_legend(self) -> Colouring:
        session = self._session
        shown = [
            (item.name, item.colour, item.cluster) for item in session.kept.items if item.visible
        ]
        current, colour = session.query.cluster, session.current_colour
        if current is not None and colour is not None and session.kept.holding(current) is None:
            shown.insert(0, (session.cluster_name, colour, current))
        entries = [Entry(name, colour, one.size) for name, colour, one in shown[:_MOST_CLUSTERS]]
        colouring = session.appearance.colouring or Colouring(np.zeros(0, np.uint8), ())
        title = (session.appearance.coloured_by or "").removeprefix("\0")
        if session.heat.active:
            title = f"{session.heat.measure.capitalize()}, radius {session.heat.radius}"
        return replace(colouring, entries=(*colouring.entries, *entries), title=title)

    def _write(
        self, path: Path, size: QSize, paint: Paint, key: Colouring, below: Callable[[], str] = str
    ) -> None:
        """`below` gives SVG to go under all that is painted."""
        if path.suffix.lower() not in (".png", ".svg"):
            self._session.jobs.failed.emit(
                f"Cannot write {path}: its name must end in .png or .svg."
            )
            return
        legend = Legend()
        legend.explain(key)
        legend.setFixedWidth(_LEGEND_WIDTH)
        beside = (_LEGEND_WIDTH + 2 * _MARGIN) * bool(legend.height())
        whole = QSize(size.width() + beside, max(size.height(), legend.height() + 2 * _MARGIN))

        def paint_all(painter: QPainter) -> None:
            painter.setFont(legend.font())
            painter.save()
            painter.setClipRect(QRect(QPoint(), size))
            paint(painter)
            painter.restore()
            painter.translate(size.width() + _MARGIN, _MARGIN)
            legend.paint(painter)

        dpi, exports = self._stage.logicalDpiX(), self._session.exports
        if _is_svg(path):
            drawing = Drawing(whole, dpi, paint_all)
            exports.picture(lambda: drawing.encoded(below()), path)
        else:
            image = painted(whole, dpi, paint_all)
            exports.picture(lambda: png(image), path)


def _render(shapes: QSvgRenderer, area: QRectF, painter: QPainter) -> None:
    shapes.render(painter, area)


def _is_svg(path: Path) -> bool:
    return path.suffix.lower() == ".svg"


def _sharp(request: Request, path: Path) -> Iterator[tuple[Frame, Path] | None]:
    for frame in render(request, drafts=False):
        yield None if frame is None else (frame, path)
