"""Starting the window."""

import ctypes
import gc
import platform
import signal
import sys
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from motiflens_app import theme
from motiflens_app.samples import Source, resource, samples
from motiflens_app.window import MainWindow

_M_ARENA_MAX = -8
_GIL_TURN = 0.0005  # seconds. A repaint needs the GIL hundreds of times; the default is 5 ms.


def start(source: Source | None) -> MainWindow:
    """Show a window and begin opening a graph, or else the first sample."""
    sys.setswitchinterval(_GIL_TURN)
    _limit_heaps()
    QApplication.setApplicationName("MotifLens")
    QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(QIcon(str(resource("icons", "motiflens.svg"))))
    is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme.apply(theme.DARK if is_dark else theme.LIGHT)
    window = MainWindow()
    window.show()
    window.session.warm_up()
    window.session.document.open(source or samples()[0])
    return window


def _limit_heaps() -> None:
    """glibc would give passing threads up to eight heaps a core, each keeping its freed memory."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def collect_garbage_on_gui_thread(window: MainWindow) -> GarbageCollector:
    """Qt objects must not be collected on a worker. Freezing what lasts keeps collections short."""
    gc.freeze()
    window.session.warmed_up.connect(gc.freeze)
    return GarbageCollector(interval=0.25)


def launch(path: Path | None, nodes: Path | None, header: bool | None) -> int:
    application = QApplication(sys.argv[:1])
    window = start(Source.file(path, nodes, header) if path else None)
    _collector = collect_garbage_on_gui_thread(window)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: window.close())
    status = application.exec()
    window.close()
    return status
