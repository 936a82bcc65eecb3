"""The cache of large graphs: one folder per graph, which appears atomically."""

import hashlib
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, replace
from pathlib import Path
from typing import NamedTuple

import psutil

from motiflens.io._options import ReadOptions
from motiflens.runtime import GIGABYTE, InputError, cache_folder, gigabytes_in, size_text

VERSION = 3
"""The cache's version. Raise it when the layout changes, or a reader would give another graph."""

_LIMIT = 40 * GIGABYTE
_SAMPLES, _SAMPLE = 16, 1 << 14  # pieces of the file that are hashed, and their size in bytes
_DRAFT = "draft"


class CacheUsage(NamedTuple):
    """The cache's folder, its number of graphs, and its size and limit in bytes."""

    folder: Path
    graphs: int
    size: int
    limit: int


class Entry:
    """A file's entry in the cache, keyed by its path, its current state and the read options."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._reading = _digest(
            os.path.realpath(path), astuple(replace(options, must_be_obvious=False))
        )
        self._draft: Path | None = None
        self.is_drafted = False
        self.folder: Path | None = None  # None for a pipe, which cannot be recognised again
        with suppress(OSError):
            if stat.S_ISREG(path.stat().st_mode):
                state = _digest(VERSION, sys.byteorder, *_fingerprint(path))
                self.folder = cache_folder("graphs") / f"{self._reading}-{state}"

    def draft(self) -> Path:
        """The folder to build in, made on first use. If the cache is read-only, it is temporary."""
        self.is_drafted = True
        if self._draft is None:
            root, name = cache_folder("graphs"), f"{_DRAFT}-{os.getpid()}-"
            try:
                root.mkdir(mode=0o700, parents=True, exist_ok=True)
                _remove_abandoned()
                self._draft = Path(tempfile.mkdtemp(prefix=name, dir=root))
            except OSError:
                self._draft, self.folder = Path(tempfile.mkdtemp(prefix=f"motiflens-{name}")), None
        return self._draft

    def keep(self) -> tuple[Path, list[str]]:
        """Move the finished draft into the cache, evicting the least recently used entries.

        Returns where the graph now is, and a note if it is too large to keep.
        """
        draft = self.draft()
        if self.folder is None:
            return draft, []
        if (size := _size(draft)) > (limit := _limit()):
            return draft, [
                f"This graph takes {size_text(size)} and the cache's limit is {size_text(limit)}, "
                "so it will be imported again next time. MOTIFLENS_CACHE_LIMIT raises that."
            ]
        for stale in self.folder.parent.glob(f"{self._reading}-*"):
            _remove(stale)
        others = sorted(_entries(), key=_last_used)
        while others and size + sum(map(_size, others)) > limit:
            _remove(others.pop(0))
        try:
            return draft.rename(self.folder), []
        except OSError:  # another process was quicker
            return draft, []

    def close(self) -> None:
        """Remove the draft, if it is left. Mapped files stay readable until they are unmapped."""
        if self._draft is not None:
            shutil.rmtree(self._draft, ignore_errors=True)
            self._draft = None


@contextmanager
def entry_for(path: Path, options: ReadOptions) -> Iterator[Entry]:
    entry = Entry(path, options)
    try:
        yield entry
    except OSError as error:
        if not entry.is_drafted:
            raise
        raise InputError(
            f"Cannot import {path.name} into {cache_folder('graphs')}: {error.strerror}. "
            "Make room there, or set MOTIFLENS_CACHE to another folder."
        ) from error
    finally:
        entry.close()


def cache_usage() -> CacheUsage:
    entries = _entries()
    return CacheUsage(cache_folder("graphs"), len(entries), sum(map(_size, entries)), _limit())


def clear_cache() -> None:
    """Empty the cache. Graphs that are open, and imports that are running, are not harmed."""
    _remove_abandoned()
    for entry in _entries():
        _remove(entry)


def _fingerprint(path: Path) -> Iterator[object]:
    """Yield what identifies a file's content: its size, its times and hashes of samples.

    An edit moves the change time, even if it restores the size and the modification time.
    """
    with path.open("rb") as file:
        state = os.fstat(file.fileno())
        yield state.st_size, state.st_mtime_ns, state.st_ctime_ns
        for at in range(_SAMPLES if state.st_size > _SAMPLE else 1):
            file.seek(max(state.st_size - _SAMPLE, 0) * at // (_SAMPLES - 1))
            yield hashlib.sha256(file.read(_SAMPLE)).digest()


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def _limit() -> int:
    return _LIMIT if (given := gigabytes_in("MOTIFLENS_CACHE_LIMIT")) is None else given


def _entries() -> list[Path]:
    return list(cache_folder("graphs").glob("-".join(["[0-9a-f]" * 16] * 2)))


def _size(folder: Path) -> int:
    with suppress(OSError):
        return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
    return 0


def _last_used(folder: Path) -> float:
    with suppress(OSError):
        return folder.stat().st_mtime
    return 0.0


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def _remove_abandoned() -> None:
    for draft in cache_folder("graphs").glob(f"{_DRAFT}-*-*"):
        owner = draft.name.split("-")[1]
        if owner.isdecimal() and not psutil.pid_exists(int(owner)):
            _remove(draft)
