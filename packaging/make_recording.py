"""Record the README's animation of a click from a real window. Needs a display; Xvfb will do."""

from time import monotonic

from PIL import Image
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter, QPen, QPolygonF
from PySide6.QtTest import QTest

from make_screenshots import fresh_window, open_sample, settle
from motiflens_app.common.folders import resource
from motiflens_app.shell.window import MainWindow

_CLICKED = ("BRA", "DEU", "MLI")
_STEPS, _STEP_MS, _REST_MS = 8, 50, 2200
_POINTER = ((0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14))


class Recorder:
    """Collects pictures of the window, with the pointer drawn in, and how long each lasts."""

    def __init__(self, window: MainWindow) -> None:
        self._window, self._canvas = window, window.canvases.overview
        self._pointer = QPointF()
        self.pictures: list[Image.Image] = []
        self.milliseconds: list[int] = []

    def point_at(self, node: int) -> None:
        self._pointer = self._canvas.point_of(node) or self._pointer

    def click(self, node: int) -> None:
        """Glide to a node and click it. What follows is recorded at its own speed."""
        start = self._pointer
        self.point_at(node)
        end = self._pointer
        for step in range(1, _STEPS + 1):
            self._pointer = start + (end - start) * (step / _STEPS)
            self._take(_STEP_MS)
        QTest.mouseClick(self._canvas, Qt.MouseButton.LeftButton, pos=end.toPoint())
        while not self._window.workspace.jobs.idle:
            began = monotonic()
            QTest.qWait(_STEP_MS)
            self._take(round(1000 * (monotonic() - began)))
        settle(self._window)
        self._take(_REST_MS)

    def _take(self, milliseconds: int) -> None:
        image = self._window.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self._canvas.mapTo(self._window, self._pointer))
            painter.setPen(QPen(Qt.GlobalColor.white, 1.2))
            painter.setBrush(Qt.GlobalColor.black)
            painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in _POINTER]))
        size = image.width(), image.height()
        self.pictures.append(Image.frombytes("RGBA", size, bytes(image.constBits())).convert("RGB"))
        self.milliseconds.append(milliseconds)


def record(window: MainWindow) -> None:
    open_sample(window, "Countries and borders")
    window.workspace.focus.set_automatic(False)
    nodes = [window.workspace.document.view.nodes.index(name) for name in _CLICKED]
    recorder = Recorder(window)
    recorder.point_at(nodes[-1])
    for node in nodes:
        recorder.click(node)
    palette = recorder.pictures[-1].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (
        it.quantize(palette=palette, dither=Image.Dither.NONE) for it in recorder.pictures
    )
    path = resource("manual", "click.gif")
    first.save(path, save_all=True, append_images=rest, duration=recorder.milliseconds, loop=0)


def main() -> None:
    with fresh_window() as (window, _):
        settle(window)
        record(window)


if __name__ == "__main__":
    main()
