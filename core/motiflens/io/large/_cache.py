"""The cache of large graphs: one folder per graph, which appears atomically."""

import hashlib
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, replace
from pathlib import Path
from typing import NamedTuple

from motiflens.graph import discard, is_discarded, last_used, new_draft, publish, sweep_cache
from motiflens.io._options import ReadOptions
from motiflens.runtime import GIGABYTE, InputError, cache_folder, gigabytes_in, size_text

VERSION = 4
"""The cache's version. Raise it when the layout changes, or a reader would give another graph."""

_LIMIT = 40 * GIGABYTE
_SAMPLES, _SAMPLE = 16, 1 << 14  # pieces of the file that are hashed, and their size in bytes


class CacheUsage(NamedTuple):
    """The cache's folder, its number of graphs, and its size and limit in bytes."""

    folder: Path
    graphs: int
    size: int
    limit: int
    held: int  # the part of `size` that is discarded, but in use: Windows cannot delete that yet


class Entry:
    """A file's entry in the cache, keyed by its path, its current state and the read options."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._reading = _digest(
            os.path.realpath(path), astuple(replace(options, must_be_obvious=False))
        )
        self._draft: Path | None = None  # what `close` discards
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
            self._draft = new_draft(cache_folder("graphs"))
        return self._draft

    def keep(self) -> tuple[Path, list[str]]:
        """Move the finished draft into the cache, evicting the least recently used entries.

        Returns where the graph now is, and a note if it is too large to keep.
        """
        draft = self.draft()
        if self.folder is None or draft.parent != self.folder.parent:
            return draft, []
        for stale in self.folder.parent.glob(f"{self._reading}-*"):
            discard(stale)
        if (size := _size(draft)) > (limit := _limit()):
            # Publish it, so that it can be found until `close` is able to discard it.
            self._draft = publish(draft, self.folder)
            return self._draft, [
                f"This graph takes {size_text(size)} and the cache's limit is {size_text(limit)}, "
                "so it will be imported again next time. MOTIFLENS_CACHE_LIMIT raises that."
            ]
        others = sorted(_entries(), key=last_used)
        while others and size + sum(map(_size, others)) > limit:
            discard(others.pop(0))
        return publish(draft, self.folder), []

    def close(self) -> None:
        """Discard what was not kept. Mapped files stay readable until they are unmapped."""
        if self._draft is not None:
            discard(self._draft)
            self._draft = None


@contextmanager
def entry_for(path: Path, options: ReadOptions) -> Iterator[Entry]:
    sweep_cache(cache_folder("graphs"))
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
    root = cache_folder("graphs")
    held = sum(_size(folder) for folder in root.glob("*/") if is_discarded(folder))
    return CacheUsage(root, len(_entries()), _size(root), _limit(), held)


def clear_cache() -> None:
    """Empty the cache. Graphs that are open, and imports that are running, are not harmed."""
    sweep_cache(cache_folder("graphs"))
    for entry in _entries():
        discard(entry)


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
    named = cache_folder("graphs").glob("-".join(["[0-9a-f]" * 16] * 2) + "*")
    return [folder for folder in named if not is_discarded(folder)]


def _size(folder: Path) -> int:
    with suppress(OSError):
        return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
    return 0
