"""Making all of PySide's types on the GUI thread, before any worker can ask for one.

PySide makes each type at its first use, and a thread that meets a half-made type crashes.
pyqtgraph asks for every type as it is imported, and workers use some to paint.
"""

from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from time import perf_counter

_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtSvg", "QtTest", "QtOpenGL", "QtOpenGLWidgets")
_SLICE = 0.005  # seconds


def make_qt_types() -> Iterator[bool]:
    """Make them, pausing every few milliseconds."""
    until = perf_counter() + _SLICE
    for module_name in _MODULES:
        with suppress(ImportError):  # pyqtgraph does without the last four
            module = import_module(f"PySide6.{module_name}")
            for name in dir(module):
                getattr(module, name)
                if perf_counter() > until:
                    yield True
                    until = perf_counter() + _SLICE
