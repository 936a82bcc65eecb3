"""A finished figure, as layers of SVG, and its bytes as SVG, PDF or PNG. Any thread may use it."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgRenderer

from motiflens import __version__
from motiflens_app.figures.svg import XLINK, PaintedSvg, encode_png

MM_AN_INCH = 25.4
_PDF_DOTS = 1200  # an inch; the shapes in it are exact at any size


class Area(NamedTuple):
    """A part of a figure, in the pixels that it would have on screen."""

    left: int
    top: int
    width: int
    height: int


class Layer(NamedTuple):
    """SVG elements, drawn from an area's corner and clipped to it."""

    area: Area
    parts: Sequence[str | PaintedSvg]

    def texts(self) -> Generator[str, None, None]:
        return (part if isinstance(part, str) else part.elements for part in self.parts)


@dataclass(frozen=True)
class Picture:
    """Layers over a background, and the size at which they are printed."""

    width: int  # pixels on screen
    height: int
    millimetres: tuple[float, float]
    background: str
    layers: Sequence[Layer]

    def pixels(self, dpi: float) -> tuple[int, int]:
        across, down = (max(round(side / MM_AN_INCH * dpi), 1) for side in self.millimetres)
        return across, down

    def svg(self) -> bytes:
        across, down = self.millimetres
        size = f'width="{across:g}mm" height="{down:g}mm" preserveAspectRatio="none"'
        lines = [f'<rect width="{self.width}" height="{self.height}" fill="{self.background}"/>']
        for at, layer in enumerate(self.layers):
            left, top, width, height = layer.area
            lines += [
                f'<clipPath id="area{at}"><rect width="{width}" height="{height}"/></clipPath>',
                f'<g transform="translate({left} {top})">',
                f'<g clip-path="url(#area{at})">',
                *layer.texts(),
                "</g></g>",
            ]
        return _document(self.width, self.height, "\n".join(lines), size)

    def png(self, dpi: float) -> Generator[None, None, bytes]:
        image = QImage(*self.pixels(dpi), QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            yield from self._paint(painter, image.width(), image.height())
        image.setDotsPerMeterX(dots := round(1000 * dpi / MM_AN_INCH))
        image.setDotsPerMeterY(dots)
        return encode_png(image)

    def pdf(self) -> Generator[None, None, bytes]:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer, exact = QPdfWriter(buffer), QPageSize.SizeMatchPolicy.ExactMatch
        writer.setCreator(f"MotifLens {__version__}")
        writer.setResolution(_PDF_DOTS)
        writer.setPageSize(
            QPageSize(QSizeF(*self.millimetres), QPageSize.Unit.Millimeter, "", exact)
        )
        writer.setPageMargins(QMarginsF())
        with QPainter(writer) as painter:
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            yield from self._paint(painter, writer.width(), writer.height())
        return bytes(buffer.data().data())

    def _paint(self, painter: QPainter, width: int, height: int) -> Generator[None, None, None]:
        painter.fillRect(0, 0, width, height, QColor(self.background))
        painter.scale(width / self.width, height / self.height)
        for layer in self.layers:
            area = QRectF(*layer.area)
            painter.setClipRect(area)

            for text in layer.texts():
                QSvgRenderer(_document(layer.area.width, layer.area.height, text)).render(
                    painter, area
                )
                yield


def _document(width: int, height: int, content: str, size: str = "") -> bytes:
    spaces = f'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="{XLINK}"'
    root = f'<svg {spaces} version="1.1" {size} viewBox="0 0 {width} {height}">'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}\n{content}\n</svg>\n'.encode()
