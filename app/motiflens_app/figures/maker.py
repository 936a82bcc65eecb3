"""Making a figure of the view and a plot, each with its legend.

A figure is laid out in the screen's pixels and font. The font size then says how large a pixel is
on paper, so that text, lines and margins keep their proportions.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QSize, Signal
from PySide6.QtGui import QFontInfo, QPainter
from PySide6.QtWidgets import QApplication

from motiflens import InputError
from motiflens_app.canvas.frame.rendering import Frame, RenderRequest, render
from motiflens_app.canvas.overlay.clusters import Overlay
from motiflens_app.canvas.overlay.marks import Marks
from motiflens_app.canvas.overlay.outlines import paint_outlines
from motiflens_app.canvas.overlay.painting import paint_marks
from motiflens_app.canvas.raster.svg_recorder import SvgRecorder
from motiflens_app.canvas.regions.painting import paint_regions
from motiflens_app.canvas.widgets.stack import CanvasStack
from motiflens_app.common import theme
from motiflens_app.common.theme import Theme
from motiflens_app.document.drawing.colouring import Colouring
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.figures.legend_columns import GAP, LegendColumns
from motiflens_app.figures.picture import MM_AN_INCH, Area, Layer, Picture
from motiflens_app.figures.settings import BOTH, PLOT, VIEW, FigureSettings
from motiflens_app.figures.svg import PaintedSvg, svg_image
from motiflens_app.figures.view_legend import view_legend
from motiflens_app.jobs.runner import Job, JobRunner

if TYPE_CHECKING:
    from motiflens_app.figures.plot import Plot


_POINTS_AN_INCH = 72
_PLOT_SHARE, _LEGEND_SHARE = 0.34, 0.42  # of the height, and at most of the width
_SMALLEST, _LARGEST = 130, 5000  # pixels of a side, as it is laid out
_MOST_PIXELS = 60e6

PlotSource = Callable[[], tuple["Plot | None", Callable[[], Colouring]]]
"""Gives the plot that is in front, and a function that makes its legend."""


class _Draft(NamedTuple):
    """A figure that still lacks its view."""

    picture: Picture
    colours: Theme
    area: Area


class FigureMaker(QObject):
    """Makes a `Picture`, with the graph rendered on a worker. A new request replaces the last."""

    made = Signal(object)  # the Picture

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        appearance: Appearance,
        marks: Marks,
        canvases: CanvasStack,
        plot: PlotSource,
    ) -> None:
        super().__init__(jobs)
        self._document, self._appearance, self._marks = document, appearance, marks
        self._canvases, self._plot = canvases, plot
        self._rendering: Job[tuple[_Draft, Frame, list[str]]] = Job(jobs, self._finish)
        document.graph_replaced.connect(self.stop)

    @property
    def contents(self) -> list[str]:
        """What there is to make a figure of."""
        plot, stage = self._plot()[0], self._canvases.stage
        has_view = self._canvases.canvas.frame is not None if stage is None else stage.has_content
        has_plot = plot is not None and plot.has_content
        return [VIEW] * has_view + [PLOT] * has_plot + [BOTH] * (has_view and has_plot)

    def stop(self) -> None:
        self._rendering.stop()

    def make(self, settings: FigureSettings) -> None:
        """Start on a figure. Settings that cannot give one raise InputError."""
        self.stop()
        if settings.content not in self.contents:
            raise InputError("There is nothing to draw yet.")
        colours = theme.LIGHT if settings.is_white else theme.current()
        blank = _blank(settings, colours)
        split = {VIEW: 1, PLOT: 0, BOTH: 1 - _PLOT_SHARE}[settings.content]
        top = min(round(split * blank.height), blank.height - _SMALLEST * (split < 1))
        above, below = Area(0, 0, blank.width, top), Area(0, top, blank.width, blank.height - top)
        layers = self._plot_layers(below, settings, colours) if below.height else []
        if settings.content == PLOT:
            self.made.emit(replace(blank, layers=layers))
            return
        if (stage := self._canvases.stage) is not None:
            paint = partial(stage.paint_figure, size=QSize(*above[2:]), colours=colours)
            self.made.emit(replace(blank, layers=[self._painted(above, paint), *layers]))
            return
        with theme.using(colours):
            request, legend = self._request(above, settings)
        ratio = blank.pixels(settings.dpi)[0] / blank.width
        area = above._replace(width=request.viewport.width)
        draft = _Draft(replace(blank, layers=[*layers, *legend]), colours, area)
        recorder = SvgRecorder(request.viewport, opacity=self._marks.frame_opacity)
        self._rendering.start(lambda: _render(draft, request, recorder, ratio), awaited=True)

    def _plot_layers(self, area: Area, settings: FigureSettings, colours: Theme) -> list[Layer]:
        plot, make_legend = self._plot()
        assert plot is not None
        with theme.using(colours):
            columns = _columns([make_legend()] * settings.has_legend, area)
            legend = self._legend_layers(columns, area)
        area = area._replace(width=area.width - columns.width)
        paint = partial(plot.paint_figure, size=QSize(area.width, area.height), colours=colours)
        return [self._painted(area, paint), *legend]

    def _request(self, area: Area, settings: FigureSettings) -> tuple[RenderRequest, list[Layer]]:
        """The view's request, and its legend. Each depends on the room that the other takes."""
        canvas, look = self._canvases.canvas, self._appearance
        assert canvas.frame is not None
        drawing = replace(canvas.frame.request.drawing, settled=True)

        room = 0
        while True:
            viewport = canvas.viewport_of(area.width - room, area.height)
            request = canvas.request(drawing, viewport, look.themed_colouring())
            sections = view_legend(request, self._marks, look, self._document.view)
            columns = _columns(sections * settings.has_legend, area)
            if columns.width <= room:
                return request, self._legend_layers(columns, area)
            room = columns.width

    def _legend_layers(self, columns: LegendColumns, beside: Area) -> list[Layer]:
        if (width := columns.width) == 0:
            return []
        area = Area(beside.width - width, beside.top + GAP, width, beside.height - GAP)
        return [self._painted(area, columns.paint)]

    def _painted(self, area: Area, paint: Callable[[QPainter], object]) -> Layer:
        size = QSize(area.width, area.height)
        return Layer(area, [PaintedSvg(size, self._canvases.logicalDpiX(), paint)])

    def _finish(self, rendered: tuple[_Draft, Frame, list[str]]) -> None:
        (picture, colours, area), frame, graph = rendered
        marks, viewport = self._marks.over(frame), frame.request.viewport
        overlay = Overlay(marks, frame.request, viewport)
        halos, members = SvgRecorder(viewport, math.inf), SvgRecorder(viewport, math.inf)
        with theme.using(colours):
            overlay.halos(1, halos)
            overlay.members(1, members)
            layers = [
                self._painted(area, partial(_paint_under, frame=frame, overlay=overlay)),
                Layer(area, halos.elements or ()),
                Layer(area, graph),
                Layer(area, members.elements or ()),
                self._painted(area, lambda painter: paint_marks(painter, marks, frame, overlay)),
            ]
        self.made.emit(replace(picture, layers=[*layers, *picture.layers]))


def _paint_under(painter: QPainter, frame: Frame, overlay: Overlay) -> None:
    if frame.under is not None and frame.request.map is not None:
        paint_regions(painter, frame.under.regions, frame.request.map.style)
    paint_outlines(painter, overlay.hulls)


def _blank(settings: FigureSettings, colours: Theme) -> Picture:
    points_a_pixel = settings.font_size / QFontInfo(QApplication.font()).pixelSize()
    sides = settings.width, settings.height
    width, height = (round(it / MM_AN_INCH * _POINTS_AN_INCH / points_a_pixel) for it in sides)
    blank = Picture(width, height, sides, colours.canvas, ())
    if min(width, height / (1 + (settings.content == BOTH))) < _SMALLEST:
        raise InputError("The figure is too small for this font. Enlarge it, or shrink the font.")
    if max(width, height) > _LARGEST:
        raise InputError("The figure is too large for this font. Shrink it, or enlarge the font.")
    if math.prod(blank.pixels(settings.dpi)) > _MOST_PIXELS:
        raise InputError("That is over 60 million pixels. Lower the size or the resolution.")
    return blank


def _columns(sections: Sequence[Colouring], area: Area) -> LegendColumns:
    return LegendColumns(
        sections, QApplication.font(), int(_LEGEND_SHARE * area.width), area.height - 2 * GAP
    )


def _render(
    draft: _Draft, request: RenderRequest, recorder: SvgRecorder, ratio: float
) -> Iterator[tuple[_Draft, Frame, list[str]] | None]:
    """Record the graph as shapes or, if they are too many, as an image of this pixel ratio."""

    for attempt in (replace(request, ratio=1, recorder=recorder), replace(request, ratio=ratio)):
        frame = yield from _whole_frame(attempt)
        if recorder.elements is not None:
            yield draft, frame, recorder.elements
            return
    yield draft, frame, [svg_image(frame.raster.image(), *draft.area[2:], recorder.opacity)]


def _whole_frame(request: RenderRequest) -> Generator[None, None, Frame]:
    for frame in render(request, drafts=False):
        if frame is not None:
            return frame
        yield
    raise AssertionError("A settled drawing always gives a frame.")
