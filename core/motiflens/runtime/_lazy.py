"""Libraries that are slow to import, and so are imported when they are first used.

A module that takes `pl` from here needs `from __future__ import annotations`, and must not use
it while the module itself is being imported.
"""

import sys
import threading
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

_IS_WINDOWS = sys.platform == "win32"


def _import(name: str) -> ModuleType:
    """Import a module. On Windows, any thread but the main one leaves that to a lasting thread.

    polars crashes there once the thread that loaded it has ended.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if _IS_WINDOWS and not is_main and name not in sys.modules:
        tried = threading.Event()

        def load_and_stay() -> None:
            with suppress(BaseException):  # the caller meets the same error below
                import_module(name)
            tried.set()
            threading.Event().wait()

        threading.Thread(target=load_and_stay, name=f"{name}-loader", daemon=True).start()
        tried.wait()
    return import_module(name)


class _LazyModule:
    """Stands for a module. Unlike importlib's `LazyLoader`, it may be shared among threads."""

    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # `inspect` and `pickle` ask for such names of everything
            raise AttributeError(attribute)
        value = getattr(_import(self.__name), attribute)
        setattr(self, attribute, value)
        return value


if TYPE_CHECKING:  # PyInstaller finds the library by this line, too
    import polars as pl
else:
    pl = _LazyModule("polars")

__all__ = ["pl"]
