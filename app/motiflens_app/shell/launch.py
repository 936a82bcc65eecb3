"""Starting the window."""

import ctypes
import gc
import platform
import signal
import sys
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from motiflens_app.common.folders import resource
from motiflens_app.document.source import Source, samples
from motiflens_app.shell.errors import log_uncaught_errors
from motiflens_app.shell.window import MainWindow

_M_ARENA_MAX = -8
_GIL_TURN = 0.0005  # seconds. A repaint needs the GIL hundreds of times; the default is 5 ms.


def start(source: Source | None) -> MainWindow:
    """Show a window and begin opening a graph, or else the first sample."""
    sys.setswitchinterval(_GIL_TURN)
    _limit_heaps()
    QApplication.setApplicationName("MotifLens")
    QApplication.setDesktopFileName("motiflens")
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(QIcon(str(resource("icons", "motiflens.svg"))))
    window = MainWindow()
    window.show()
    window.workspace.caches.warm_up()
    window.workspace.document.open(source or samples()[0])
    window.workspace.recovery.find_orphans()
    return window


def _limit_heaps() -> None:
    """Limit glibc's heaps. Short-lived threads would make many, each keeping its freed memory."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def collect_garbage_on_gui_thread(window: MainWindow) -> GarbageCollector:
    """Collect garbage from a timer, since Qt objects crash if a worker collects them.

    Objects that last are frozen, which keeps each collection short.
    """
    gc.freeze()
    window.workspace.caches.warmed_up.connect(gc.freeze)
    return GarbageCollector(interval=0.25)


class Application(QApplication):
    """Passes on the files that macOS asks it to open, which come as events."""

    files_opened = Signal(list)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.files_opened.emit([Path(event.file())])
        return super().event(event)


def launch(source: Source | None) -> int:
    application = Application(sys.argv[:1])
    window = start(source)

    log_uncaught_errors()
    window.workspace.caches.warmed_up.connect(window.workspace.caches.compile_ahead)
    application.files_opened.connect(window.opener.open)
    _collector = collect_garbage_on_gui_thread(window)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: window.close_now(keep_unsaved=True))
    status = application.exec()
    window.close_now(keep_unsaved=True)
    return status
