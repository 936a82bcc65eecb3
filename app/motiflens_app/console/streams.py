"""Standard output and error that may be full or closed."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast


class OutputFailed(Exception):
    """Standard output cannot be written. It is no `OSError`, or some file would get the blame."""

    def __init__(self, error: OSError) -> None:
        super().__init__(f"Cannot write the output: {error.strerror or error}.")
        self.reader_has_left = error.errno in (errno.EPIPE, errno.EINVAL)  # the latter on Windows


class _Guarded:
    """A text stream whose failure raises `OutputFailed` if it `is_needed`, and is else ignored."""

    def __init__(self, stream: TextIO, *, is_needed: bool) -> None:
        self._stream, self._is_needed = stream, is_needed

    def __getattr__(self, name: str) -> Any:
        if name == "buffer":  # typer would write to that, past the guard
            raise AttributeError(name)
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            if text != "":  # typer tries this out, and ignores any error
                self._stream.write(text)
        except OSError as error:
            self._fail(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        """Send what is still buffered nowhere, or Python would fail on it again as it exits."""
        with suppress(OSError), io.FileIO(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
        if self._is_needed:
            raise OutputFailed(error) from error


@contextmanager
def guarded_streams() -> Iterator[None]:
    """In this block, printing can fail only by `OutputFailed`. Messages that fail are dropped."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # ids may not fit the console's encoding
    with ExitStack() as stack:
        output, messages = (  # a program without a console has neither
            stream or stack.enter_context(open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123
            for stream in (sys.stdout, sys.stderr)
        )
        stack.enter_context(redirect_stdout(cast("TextIO", _Guarded(output, is_needed=True))))
        stack.enter_context(redirect_stderr(cast("TextIO", _Guarded(messages, is_needed=False))))
        yield
