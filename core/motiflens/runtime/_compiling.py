"""Waiting for the compiler in a way that can be stopped.

The compiler cannot be interrupted, so it runs on a thread of its own, and the caller of a kernel
only waits for it. Ctrl-C ends that wait, and so does the test given to `stopped_when`. The one
kernel that is under way is then still finished and cached, for whoever asks next.
"""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_PAUSE = 0.02  # seconds
_IS_STOPPED = ContextVar[Callable[[], bool]]("is_stopped", default=lambda: False)


class Stopped(BaseException):
    """Work was stopped while it waited for the compiler. Like Ctrl-C, it is no `Exception`."""


@contextmanager
def stopped_when(is_stopped: Callable[[], bool]) -> Iterator[None]:
    """In this block, a wait for the compiler raises `Stopped` once the test holds."""
    token = _IS_STOPPED.set(is_stopped)
    try:
        yield
    finally:
        _IS_STOPPED.reset(token)


def stop_test() -> Callable[[], bool]:
    """The test that `stopped_when` has set here, to be handed to another thread."""
    return _IS_STOPPED.get()


def compile_apart(compile_for: Callable[[Any], Any], signature: Any) -> Any:
    """Compile or load a kernel on another thread, and wait for it."""
    from numba.core.compiler_lock import global_compiler_lock

    if global_compiler_lock.is_locked():  # by this thread, which is compiling the kernel's caller
        return compile_for(signature)
    compiled, is_stopped = Future[Any](), stop_test()

    def work() -> None:
        with global_compiler_lock:
            if compiled.set_running_or_notify_cancel():
                try:
                    compiled.set_result(compile_for(signature))
                except BaseException as error:
                    compiled.set_exception(error)

    try:
        # No daemon, since the compiler would crash if Python were taken down around it.
        threading.Thread(target=work, name="kernel-compiler", daemon=False).start()
    except RuntimeError:  # no thread is to be had, as while Python exits
        return compile_for(signature)
    try:
        while not is_stopped():
            if wait([compiled], _PAUSE).done:
                return compiled.result()
        raise Stopped
    finally:
        compiled.cancel()
