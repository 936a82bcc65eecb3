"""Painting to SVG that any program draws alike, and to PNG."""

import base64
import re
from collections.abc import Callable
from xml.etree import ElementTree

from PySide6.QtCore import QBuffer, QPoint, QPointF, QRect, QSize
from PySide6.QtGui import QColor, QImage, QPainter, QTransform
from PySide6.QtSvg import QSvgGenerator

from motiflens.io import NOT_IN_XML
from motiflens_app.common import theme

RATIO = 3  # a PNG's pixels per screen pixel, which gives about 300 dpi
Paint = Callable[[QPainter], object]
_SPACE = "http://www.w3.org/2000/svg"
_LINK = "http://www.w3.org/1999/xlink"
_HREF = f"{{{_LINK}}}href"
_CRISP = QSize(2400, 480)
_NUMBER = r"-?[\d.]+(?:e[+-]?\d+)?"
_BELOW = "<desc>below</desc>"


class SvgFile:
    """An SVG picture. It is painted when it is made, and can be encoded later on any thread."""

    def __init__(self, size: QSize, dpi: int, paint: Paint) -> None:
        buffer, generator = QBuffer(), QSvgGenerator()  # Qt's SVG 1.1 mixes up its clip paths
        generator.setOutputDevice(buffer)
        generator.setResolution(dpi)
        generator.setSize(size)
        generator.setViewBox(QRect(QPoint(), size))
        generator.setTitle("MotifLens")
        generator.setDescription("below")
        with QPainter(generator) as painter:
            paint(painter)
        self._text = re.sub(
            NOT_IN_XML, "\ufffd", bytes(buffer.data().data()).decode(errors="replace")
        )
        self._background = f'<rect {svg_size(size)} fill="{theme.current().canvas}"/>'

    def encoded(self, below: str = "") -> bytes:
        """Return the file's bytes. `below` is SVG to put under all that was painted."""
        ElementTree.register_namespace("", _SPACE)
        ElementTree.register_namespace("xlink", _LINK)
        root = ElementTree.fromstring(self._text)
        for group in root.iter(f"{{{_SPACE}}}g"):
            _fix_strokes(group)
        for image in root.iter(f"{{{_SPACE}}}image"):
            image.set(_HREF, _enlarged(image.attrib[_HREF]))
        root.set("version", "1.1")
        root.attrib.pop("baseProfile", None)
        text = ElementTree.tostring(root, "unicode", xml_declaration=False)
        text = text.replace(_BELOW, f"{self._background}\n{below}", 1)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _fix_strokes(group: ElementTree.Element) -> None:
    """Apply a group's transform to its lines, since few programs know "non-scaling-stroke"."""
    thin = [shape for shape in group if shape.get("vector-effect") == "non-scaling-stroke"]
    numbers = re.findall(_NUMBER, transform := group.get("transform", ""))
    if not thin or len(numbers) != 6:
        return
    a, b, c, d, e, f = map(float, numbers)
    matrix = QTransform(a, b, c, d, e, f)

    def moved(pair: re.Match[str]) -> str:
        point = matrix.map(QPointF(float(pair[1]), float(pair[2])))
        return f"{point.x():.2f},{point.y():.2f}"

    del group.attrib["transform"]
    for shape in group:
        if shape in thin and shape.tag.endswith("rect"):
            x, y, across, down = (
                float(shape.attrib.pop(key)) for key in ("x", "y", "width", "height")
            )
            shape.tag = f"{{{_SPACE}}}polygon"
            shape.set("points", f"{x},{y} {x + across},{y} {x + across},{y + down} {x},{y + down}")
        if shape in thin and (
            key := next((it for it in ("d", "points") if it in shape.attrib), "")
        ):
            shape.set(key, re.sub(f"({_NUMBER}),({_NUMBER})", moved, shape.attrib[key]))
            del shape.attrib["vector-effect"]
        else:
            shape.set("transform", transform)


def _enlarged(link: str) -> str:
    """Scale up an embedded image with one pixel to a cell, which most programs would blur."""
    image = QImage.fromData(base64.b64decode(link.partition(",")[2]))
    return _link_to(image.scaled(image.size().expandedTo(_CRISP)))


def _link_to(image: QImage) -> str:
    return f"data:image/png;base64,{base64.b64encode(encode_png(image)).decode()}"


def svg_size(size: QSize) -> str:
    return f'width="{size.width()}" height="{size.height()}"'


def svg_image(image: QImage, size: QSize) -> str:
    return f'<image {svg_size(size)} xmlns:xlink="{_LINK}" xlink:href="{_link_to(image)}"/>'


def paint_image(size: QSize, dpi: int, paint: Paint) -> QImage:
    image = QImage(size * RATIO, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(RATIO)
    image.fill(QColor(theme.current().canvas))
    with QPainter(image) as painter:
        paint(painter)
    image.setDotsPerMeterX(dots := round(RATIO * dpi / 0.0254))
    image.setDotsPerMeterY(dots)
    return image


def encode_png(image: QImage) -> bytes:
    """Return the bytes of a PNG file. Any thread may call this."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
