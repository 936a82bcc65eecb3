"""Running a program's `main`, so that Ctrl-C ends it quietly and at once, whatever it is doing."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

INTERRUPTED = 130


def run_and_exit(main: Callable[[], int]) -> NoReturn:
    """Call `main`, and exit with the status that it returns."""
    was_interrupted = False

    def interrupt(*_: object) -> NoReturn:
        nonlocal was_interrupted
        was_interrupted = True
        raise KeyboardInterrupt

    def unless_interrupted(report: Callable[..., object]) -> Callable[..., object]:
        """Python drops an error in a callback from Qt or LLVM, and would run on after Ctrl-C."""
        return lambda *error: exit_now(INTERRUPTED) if was_interrupted else report(*error)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # else it is to be ignored
        signal.signal(signal.SIGINT, interrupt)
    sys.excepthook = unless_interrupted(sys.excepthook)
    sys.unraisablehook = unless_interrupted(sys.unraisablehook)
    try:
        status = main()
    except BaseException:
        if not was_interrupted:  # a library that is loading turns Ctrl-C into errors of its own
            raise
        status = INTERRUPTED
    if was_interrupted or sum(not thread.daemon for thread in threading.enumerate()) > 1:
        exit_now(status)  # Python would wait for a kernel that nobody wants any more
    sys.exit(status)


def exit_now(status: int) -> NoReturn:
    """End the process without waiting for its threads."""
    try:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError):
                stream.flush()
    finally:
        os._exit(status)
