"""The view and the plots as PNG and SVG, each with its legend."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer

from motiflens_app.canvas.frames import Frame, RenderRequest, render
from motiflens_app.canvas.marks import Marks
from motiflens_app.canvas.outlines import paint_outlines
from motiflens_app.canvas.overlay import Overlay
from motiflens_app.canvas.painting import paint_marks, paint_scene
from motiflens_app.canvas.stack import CanvasStack
from motiflens_app.canvas.svg_recorder import SvgRecorder
from motiflens_app.document.colouring import Colouring
from motiflens_app.document.document import Document
from motiflens_app.figures.image_files import (
    RATIO,
    Paint,
    SvgFile,
    encode_png,
    paint_image,
    svg_image,
    svg_size,
)
from motiflens_app.figures.legend import Legend
from motiflens_app.figures.plot import Plot
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.project.exports import Exports

_LEGEND_WIDTH = 210
_MARGIN = 10
_MOST_CLUSTERS = 15  # in a legend


class FigureExporter:
    """Asks for a file name, and writes the canvas or a plot to it with a legend beside it."""

    def __init__(
        self,
        jobs: JobRunner,
        messages: Messages,
        document: Document,
        marks: Marks,
        canvases: CanvasStack,
        exports: Exports,
    ) -> None:
        self._messages, self._marks, self._canvases, self._exports = (
            messages,
            marks,
            canvases,
            exports,
        )
        self._rendering: Job[tuple[Frame, Path]] = Job(jobs, self._finish_view)
        document.graph_replaced.connect(lambda: self._rendering.stop())

    def export_view(self) -> None:
        self._exports.ask_picture("Export the View", None, self._draw_view)

    def export_plot(self, plot: Plot | None, legend: Callable[[], Colouring]) -> None:
        if plot is None or not plot.has_content:
            self._messages.warned.emit("There is no plot to export yet.")
            return

        def write(path: Path) -> None:
            size, paint = plot.plot.size(), plot.paint_picture
            if not _is_svg(path):  # painted directly, lines would stay one pixel wide
                shapes = QSvgRenderer(SvgFile(size, plot.logicalDpiX(), paint).encoded())
                paint = partial(_render, shapes, QRectF(QPointF(), size))
            self._write(path, size, paint, legend())

        self._exports.ask_picture("Export the Plot", plot.accessibleName(), write)

    def _draw_view(self, path: Path) -> None:
        if (frame := self._canvases.canvas.frame) is None:
            self._messages.warned.emit("There is no view to export yet.")
            return
        viewport, drawing = (
            self._canvases.canvas.viewport,
            replace(frame.request.drawing, settled=True),
        )
        recorder = SvgRecorder(viewport) if _is_svg(path) else None
        request = replace(
            frame.request, drawing=drawing, viewport=viewport, ratio=RATIO, recorder=recorder
        )
        self._rendering.start(lambda: _sharp(request, path), "Drawing")

    def _finish_view(self, snapshot: tuple[Frame, Path]) -> None:
        marks, (frame, path) = self._marks, snapshot
        request, viewport = frame.request, frame.request.viewport
        size, legend = QSize(viewport.width, viewport.height), marks.legend(_MOST_CLUSTERS)
        if request.recorder is None:
            self._write(
                path, size, lambda it: paint_scene(it, marks, frame, viewport, RATIO), legend
            )
            return
        overlay, clusters = Overlay(marks, request.drawing, viewport), SvgRecorder(viewport)
        overlay.clusters(1, clusters)
        shapes, opacity = request.recorder.svg, marks.frame_opacity

        def below() -> str:
            graph = shapes if shapes is not None else svg_image(frame.raster.image(), size)
            return (
                f'<clipPath id="view"><rect {svg_size(size)}/></clipPath>\n'
                '<g clip-path="url(#view)">\n'
                f'<g opacity="{opacity}">\n{graph}\n</g>\n{clusters.svg or ""}\n</g>'
            )

        def above(painter: QPainter) -> None:
            paint_outlines(painter, overlay.hulls)
            paint_marks(painter, marks, frame, overlay)

        self._write(path, size, above, legend, below)

    def _write(
        self, path: Path, size: QSize, paint: Paint, key: Colouring, below: Callable[[], str] = str
    ) -> None:
        """Paint a picture with its legend, and save it. `below` gives SVG to go under the rest."""
        if path.suffix.lower() not in (".png", ".svg"):
            self._messages.warned.emit(f"Cannot write {path}: its name must end in .png or .svg.")
            return
        legend = Legend()
        legend.show_colouring(key)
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

        dpi, exports = self._canvases.logicalDpiX(), self._exports
        if _is_svg(path):
            svg = SvgFile(whole, dpi, paint_all)
            exports.write_picture(lambda: svg.encoded(below()), path)
        else:
            image = paint_image(whole, dpi, paint_all)
            exports.write_picture(lambda: encode_png(image), path)


def _render(shapes: QSvgRenderer, area: QRectF, painter: QPainter) -> None:
    shapes.render(painter, area)


def _is_svg(path: Path) -> bool:
    return path.suffix.lower() == ".svg"


def _sharp(request: RenderRequest, path: Path) -> Iterator[tuple[Frame, Path] | None]:
    for frame in render(request, drafts=False):
        yield None if frame is None else (frame, path)
