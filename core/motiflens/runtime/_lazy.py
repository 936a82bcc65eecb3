"""Libraries that are slow to import, and so are imported when they are first used.

A module that takes `pl` from here needs `from __future__ import annotations`, and must not use
it while the module itself is being imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any


class _LazyModule:
    """Stands for a module. Unlike importlib's `LazyLoader`, it may be shared among threads."""

    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # `inspect` and `pickle` ask for such names of everything
            raise AttributeError(attribute)
        value = getattr(import_module(self.__name), attribute)
        setattr(self, attribute, value)
        return value


if TYPE_CHECKING:  # PyInstaller finds the library by this line, too
    import polars as pl
else:
    pl = _LazyModule("polars")

__all__ = ["pl"]
