"""Painting to SVG that any program draws alike."""

import base64
import re
from collections.abc import Callable
from functools import cached_property
from xml.etree import ElementTree

from PySide6.QtCore import QBuffer, QPointF, QSize
from PySide6.QtGui import QFontInfo, QImage, QPainter, QTransform
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from motiflens.io import NOT_IN_XML

XLINK = "http://www.w3.org/1999/xlink"
_HREF = f"{{{XLINK}}}href"
_CRISP = QSize(2400, 480)
_NUMBER = r"-?[\d.]+(?:e[+-]?\d+)?"


class PaintedSvg:
    """What was painted, as SVG. It is painted when it is made, and can be read on any thread."""

    def __init__(self, size: QSize, dpi: int, paint: Callable[[QPainter], object]) -> None:
        buffer, generator = QBuffer(), QSvgGenerator()  # Qt's SVG 1.1 mixes up its clip paths
        generator.setOutputDevice(buffer)
        generator.setResolution(dpi)
        generator.setSize(size)
        with QPainter(generator) as painter:
            painter.setFont(QApplication.font())
            paint(painter)
        text = bytes(buffer.data().data()).decode(errors="replace")
        self._text = re.sub(NOT_IN_XML, "\ufffd", text)
        self._family = QFontInfo(QApplication.font()).family()

    @cached_property
    def elements(self) -> str:
        """The shapes and the text. Qt's name for the font may mean nothing to other programs."""
        root = ElementTree.fromstring(self._text)
        families = f"'{self._family}', Arial, Helvetica, sans-serif"
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
            if "font-family" in element.attrib:
                element.set("font-family", families)
                element.set(
                    "font-size", f"{float(element.attrib['font-size']):.0f}"
                )  # as on screen
            if _HREF in element.attrib:
                element.set("xlink:href", _enlarged(element.attrib.pop(_HREF)))
        for parent in list(root.iter("g")):
            parent[:] = [child for child in parent if child.tag != "g" or len(child)]
            _fix_strokes(parent)
        content = (one for one in root if one.tag in ("defs", "g"))
        return "".join(ElementTree.tostring(one, "unicode") for one in content)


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
            shape.tag = "polygon"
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


def svg_image(image: QImage, width: int, height: int, opacity: float) -> str:
    size = f'width="{width}" height="{height}" preserveAspectRatio="none"'
    return f'<image {size} opacity="{opacity:g}" xlink:href="{_link_to(image)}"/>'


def encode_png(image: QImage) -> bytes:
    """Return the bytes of a PNG file. Any thread may call this."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
