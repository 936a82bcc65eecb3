"""Compiled kernels on disk.

numba's own cache trusts its files, fails if it cannot write them, and misses an edit to a callee
in another file. Here each kernel is one file with a checksum, named by all that its code depends
on. A file that cannot be read is compiled again, and one that cannot be written is done without.
"""

import hashlib
import inspect
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

from motiflens.runtime._folders import cache_folder

_LIBRARY = Path(__file__).parents[1]
_SHIPPED = _LIBRARY / "kernels"  # only a bundle has it
_FEATURES = "features"  # the file there that lists what those kernels need of a processor
_COMPLETE = "complete"
_CHECKSUM_BYTES = 32


class KernelCache:
    """One kernel's files, in the form that numba's dispatcher asks of a cache."""

    cache_path = None
    has_failed: ClassVar[bool] = False  # whether this process could not keep some kernel

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.sigutils import normalize_signature

        context.refresh()
        arguments = tuple(normalize_signature(signature)[0])
        name = self._file_name(arguments)
        for folder in _folders_to_read():
            if (content := _read(folder / name)) is not None:
                compiled_for, parts = pickle.loads(content)
                if compiled_for == arguments:  # two classes may have one name
                    return CompileResult._rebuild(context, *parts)
        return None

    def save_overload(self, _signature: Any, compiled: Any) -> None:
        from numba.core.serialize import dumps

        folder, arguments = kernel_folder(), tuple(compiled.signature.args)
        if folder is None or compiled.library.has_dynamic_globals:  # addresses in this process
            return
        try:
            _write(folder / self._file_name(arguments), dumps((arguments, compiled._reduce())))
        except OSError:
            KernelCache.has_failed = True

    def _file_name(self, arguments: tuple[Any, ...]) -> str:
        function = self._function
        own = _file_digest(inspect.getfile(function))  # it may be the app's, and not the library's
        key = _digest(_sources(), own, function.__module__, function.__qualname__, arguments)
        return f"{function.__name__}-{key}.kernel"


@cache
def kernel_folder() -> Path | None:
    """The folder for the kernels of these sources on this processor, or None if it is read-only."""
    from numba.core.registry import cpu_target

    processor = cpu_target.target_context.codegen().magic_tuple()
    folder = cache_folder("kernels") / _digest(_sources(), processor)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def kernels_are_wanted() -> bool:
    """Whether compiling every kernel ahead would help: some are missing, and they can be kept."""
    is_complete = any((folder / _COMPLETE).exists() for folder in _folders_to_read())
    return kernel_folder() is not None and not is_complete


def mark_kernels_complete() -> bool:
    """Record that every kernel is in the cache. Returns False if some could not be written."""
    if (folder := kernel_folder()) is not None and not KernelCache.has_failed:
        with suppress(OSError):
            (folder / _COMPLETE).touch()
            return True
    return False


def _folders_to_read() -> Iterator[Path]:
    if (folder := kernel_folder()) is not None:
        yield folder
    if _can_run_shipped():
        yield _SHIPPED


@cache
def _can_run_shipped() -> bool:
    """Whether kernels came with the program, and this processor has all that they use."""
    from numba.core.codegen import get_host_cpu_features

    try:
        needed = (_SHIPPED / _FEATURES).read_text(errors="replace").split()
    except OSError:
        return False
    return bool(needed) and set(needed) <= set(get_host_cpu_features().split(","))


def _read(path: Path) -> bytes | None:
    """A file's content, or None if it is missing or damaged."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    if checksum == _checksum(path, content):
        return content
    if path.parent != _SHIPPED:
        with suppress(OSError):  # others may be damaged too, so have them all looked at
            path.with_name(_COMPLETE).unlink()
    return None


def _write(path: Path, content: bytes) -> None:
    draft = path.with_name(f"{uuid.uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)  # the user may have deleted the cache
        draft.write_bytes(_checksum(path, content) + content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


@cache
def _sources() -> str:
    """A digest of the compiler's version, and of the library's files that hold kernels."""
    import llvmlite
    import numba
    import numpy as np

    digest = hashlib.sha256()
    for source in sorted(_LIBRARY.rglob("*.py")):
        text = source.read_bytes()
        if any(mark in text for mark in (b"@kernel", b"@inner", b"intrinsic(")):
            digest.update(text)
    versions = numba.__version__, llvmlite.__version__, np.__version__
    return _digest(digest.hexdigest(), versions, sys.implementation.cache_tag)


@cache
def _file_digest(name: str) -> str:
    return hashlib.sha256(Path(name).read_bytes()).hexdigest()


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
