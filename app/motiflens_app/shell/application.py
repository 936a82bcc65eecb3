"""Qt's application object: what it is told at the start, and what is said if it cannot start."""

import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from motiflens_app.common.process import exit_now
from motiflens_app.common.system_libraries import advice_on_qt


class Application(QApplication):
    """Passes on the files that macOS asks it to open, which come as events."""

    def __init__(self, command_line: list[str]) -> None:
        """macOS sends the command line's files as events too, and Qt drops those that it was given.

        Qt is given no options, since it would obey some, such as `-style`, as its own.
        """
        self._early: list[list[Path]] = []
        self._open: Callable[[list[Path]], None] = self._early.append
        program, *arguments = command_line
        words = [program, *(word for word in arguments if not word.startswith("-"))]
        said: list[str] = []

        def hear(kind: QtMsgType, _context: object, message: str) -> None:
            said.append(message)
            if kind == QtMsgType.QtFatalMsg:  # Qt is about to abort, and often blames xcb-cursor
                reason = advice_on_qt() or " ".join(["Qt says:", *" ".join(said).split()])
                print(f"motiflens: Cannot open the window: {reason}", file=sys.stderr)
                exit_now(2)

        qInstallMessageHandler(hear)
        try:
            super().__init__([word.encode(errors="replace").decode() for word in words])
        finally:
            qInstallMessageHandler(None)
        for message in said:
            print(message, file=sys.stderr)

    def pass_files_to(self, open_files: Callable[[list[Path]], None]) -> None:
        """From now on. Files that came earlier are passed on first."""
        self._open = open_files
        while self._early:
            open_files(self._early.pop(0))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._open([Path(event.file())])
        return super().event(event)
