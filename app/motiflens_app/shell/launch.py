"""Starting the window."""

import ctypes
import gc
import platform
import signal
import sys
from collections.abc import Iterator
from importlib import import_module

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.jobs.runner import Job
from motiflens_app.jobs.turns import ask_for_turn
from motiflens_app.shell.application import Application
from motiflens_app.shell.errors import log_uncaught_errors
from motiflens_app.shell.qt_types import make_qt_types
from motiflens_app.shell.window import MainWindow

_M_ARENA_MAX = -8
_PAINTED_WITHIN = 500  # ms; a window that starts minimised is not painted
_PLOTS = 5  # on all pages together; any more would be made with their page
_GIL_TURN = 0.0001  # seconds. A repaint needs the GIL hundreds of times; the default is 5 ms.


def start(source: GraphSource | None) -> MainWindow:
    """Show a window and begin opening a graph, or else the first sample."""
    window = _show_window()
    _begin_work(window, source)
    return window


def _show_window() -> MainWindow:
    """This needs none of pyqtgraph, numba, polars and scipy, which are slow to import."""
    sys.setswitchinterval(_GIL_TURN)
    _limit_heaps()
    QApplication.setApplicationName("MotifLens")
    QApplication.setDesktopFileName("motiflens")
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(QIcon(str(resource("icons", "motiflens.svg"))))
    window = MainWindow()
    window.show()
    return window


def _begin_work(window: MainWindow, source: GraphSource | None) -> None:
    """Build the plots. Then start the first jobs, whose threads import the other libraries."""
    document = window.workspace.document
    window.build_plots()
    window.workspace.caches.warm_up()
    if document.opened is None and not document.open_job.running:  # else the user was quicker
        document.open(source or samples()[0])
    window.workspace.recovery.find_orphans()


def _limit_heaps() -> None:
    """Limit glibc's heaps. Short-lived threads would make many, each keeping its freed memory."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def collect_garbage_on_gui_thread(window: MainWindow) -> object:
    """Collect garbage from a timer, since Qt objects crash if a worker collects them.

    Objects that last are frozen, which keeps each collection short.
    """
    from pyqtgraph.util.garbage_collector import GarbageCollector

    gc.freeze()
    window.workspace.caches.warmed_up.connect(gc.freeze)
    return GarbageCollector(interval=0.25)


class GradualStart(QObject):
    """Does what `start` does, without holding up the window.

    Once that is painted, Qt's types are made, a worker imports pyqtgraph, each plot is built in a
    turn of its own, and the graph is opened.
    """

    finished = Signal()

    def __init__(self, source: GraphSource | None) -> None:
        gc.disable()  # until the GUI thread's own collector runs
        self.window = window = _show_window()
        super().__init__(window)
        self._steps = self._start(source)
        self._importing: Job[object] = Job(window.workspace.jobs, lambda _: None, self._take_step)
        self._painted = QTimer(self, singleShot=True)
        self._painted.timeout.connect(self._take_step)
        self._painted.start(_PAINTED_WITHIN)
        window.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self._painted.start(0)
        return False

    def _take_step(self) -> None:
        if not self.window.workspace.jobs.closed and next(self._steps, False):
            ask_for_turn(self, self._take_step)

    def _start(self, source: GraphSource | None) -> Iterator[bool]:
        """Yields True to go on in the next turn, and False to wait for the worker."""
        self.window.removeEventFilter(self)
        yield from make_qt_types()
        self._importing.start(lambda: [import_module("motiflens_app.figures.plot")], awaited=True)
        yield False
        from motiflens_app.figures.plot import prepare_plot

        for _ in range(_PLOTS):
            yield True
            prepare_plot()
        for feature in self.window.workspace.features.values():
            yield True
            feature.page.ensurePolished()
        yield True
        _begin_work(self.window, source)
        self._collector = collect_garbage_on_gui_thread(self.window)
        self.finished.emit()


def launch(source: GraphSource | None) -> int:
    """Run the window until it is closed, and return the exit status."""
    application = Application(sys.argv)
    starting = GradualStart(source)
    window = starting.window
    log_uncaught_errors()
    starting.finished.connect(lambda: application.pass_files_to(window.opener.open))
    window.workspace.caches.warmed_up.connect(window.workspace.caches.compile_ahead)

    def close(*_: object) -> None:
        """Only from the event loop: closing before that runs would not end it."""
        QTimer.singleShot(0, window, lambda: window.close_now(keep_unsaved=True))

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, close)
    status = application.exec()
    window.close_now(keep_unsaved=True)
    return status
