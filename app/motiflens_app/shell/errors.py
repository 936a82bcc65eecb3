"""Unexpected errors: each goes to the log, and is shown with details that can be copied."""

import faulthandler
import logging
import platform
import sys
import threading
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from time import monotonic
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, qVersion
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from motiflens import __version__
from motiflens_app.common.folders import state_folder
from motiflens_app.widgets.controls import heading, plain_label

_LOG = logging.getLogger("motiflens_app")
_LOG_BYTES = 1_000_000
_QUIET = 10.0  # seconds for which a dismissed error is not shown again, as one in painting recurs
_MOST_SHOWN = 20


def log_file() -> Path:
    return state_folder() / "motiflens.log"


def versions() -> str:
    python = platform.python_version()
    return f"MotifLens {__version__}, Python {python}, Qt {qVersion()}, {platform.platform()}"


def log_uncaught_errors() -> None:
    """Send uncaught errors, and crashes of native code, to the log."""

    def report(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        _LOG.error("Uncaught error", exc_info=(kind, error, at))

    logging.basicConfig(format="motiflens: %(message)s")  # for a terminal, if there is one
    sys.excepthook = report
    threading.excepthook = lambda it: _LOG.error("Uncaught error", exc_info=it.exc_value)
    with suppress(OSError):
        state_folder().mkdir(parents=True, exist_ok=True)
        faulthandler.enable((state_folder() / "crashes.log").open("a"))


class _LogHandler(RotatingFileHandler):
    """Writes the log and tells the reporter of errors, even if the file cannot be written."""

    def __init__(self, reporter: "ErrorReporter") -> None:
        super().__init__(log_file(), "a", _LOG_BYTES, 1, "utf-8", True, "backslashreplace")
        self.setFormatter(logging.Formatter(f"%(asctime)s {versions()}\n%(message)s"))
        self._reporter, self.is_written = reporter, True

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            log_file().parent.mkdir(parents=True, exist_ok=True)
        self.is_written = True
        super().emit(record)
        if record.exc_info:
            self._reporter.error_logged.emit(logging.Formatter().format(record))

    def handleError(self, record: logging.LogRecord) -> None:
        self.is_written = False


class ErrorReporter(QObject):
    """Hears of errors on any thread through `logging`, and collects them in one dialog."""

    error_logged = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._log = window, _LogHandler(self)
        self._dialog: ErrorDialog | None = None
        self._shown: list[str] = []
        self._dismissed_at = 0.0
        self.error_logged.connect(self._show, Qt.ConnectionType.QueuedConnection)
        _LOG.addHandler(self._log)

    def close(self) -> None:
        _LOG.removeHandler(self._log)
        self._log.close()

    def _show(self, details: str) -> None:
        if not self._window.isVisible():
            return
        if self._dialog is None:
            if details in self._shown and monotonic() < self._dismissed_at + _QUIET:
                return
            self._shown, self._dialog = [], ErrorDialog(self._window, self._log.is_written)
            self._dialog.finished.connect(self._dismiss)
            self._dialog.show()
        if details not in self._shown and len(self._shown) < _MOST_SHOWN:
            self._shown.append(details)
            self._dialog.details.appendPlainText(f"\n{details}")

    def _dismiss(self) -> None:
        self._dialog, self._dismissed_at = None, monotonic()


class ErrorDialog(QDialog):
    """Shows the tracebacks. It does not block the window, so the user can save at once."""

    def __init__(self, parent: QWidget, is_logged: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected Error")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.details = QPlainTextEdit(versions(), readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("Details")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        where = f"are also in {log_file()}" if is_logged else "could not be written to the log"
        text = plain_label(
            "That step did not finish. Your graph and your clusters are still here, and you can "
            f"go on or save them.\nThe details {where}."
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.copy = buttons.addButton("&Copy Details", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy.clicked.connect(
            lambda: QApplication.clipboard().setText(self.details.toPlainText())
        )
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (heading("Something went wrong in MotifLens", 1.15), text, self.details):
            layout.addWidget(widget)
        layout.addWidget(buttons)
        self.resize(680, 400)
