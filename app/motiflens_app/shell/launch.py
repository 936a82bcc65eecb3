"""Starting the window."""

import ctypes
import gc
import platform
import signal
import sys
from dataclasses import replace
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from motiflens.io._options import ReadOptions
from motiflens_app.document.source import Source, resource, samples
from motiflens_app.shell.errors import catch_everything
from motiflens_app.shell.window import MainWindow

_M_ARENA_MAX = -8
_GIL_TURN = 0.0005  # seconds. A repaint needs the GIL hundreds of times; the default is 5 ms.


def start(source: Source | None) -> MainWindow:
    """Show a window and begin opening a graph, or else the first sample."""
    sys.setswitchinterval(_GIL_TURN)
    _limit_heaps()
    QApplication.setApplicationName("MotifLens")
    QApplication.setDesktopFileName("motiflens")
    QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(QIcon(str(resource("icons", "motiflens.svg"))))
    window = MainWindow()
    window.show()
    window.session.warm_up()
    window.session.document.open(source or samples()[0])
    window.session.recovery.look()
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


class Application(QApplication):
    """macOS names the files to open in events, not on the command line."""

    handed = Signal(list)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.handed.emit([Path(event.file())])
        return super().event(event)


def launch(path: Path | None, nodes: Path | None, options: ReadOptions) -> int:
    application = Application(sys.argv[:1])
    options = replace(options, must_be_obvious=path is not None and path.is_file())
    window = start(Source.file(path, nodes, options) if path else None)
    catch_everything()
    window.session.warmed_up.connect(window.session.compile_ahead)
    application.handed.connect(window.files.open)
    _collector = collect_garbage_on_gui_thread(window)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: window.close_now(keep_unsaved=True))
    status = application.exec()
    window.close_now(keep_unsaved=True)
    return status
