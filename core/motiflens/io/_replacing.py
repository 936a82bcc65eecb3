"""Writing a file atomically."""

import errno
import glob
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from motiflens.runtime import InputError

_ABANDONED_AFTER = 3600  # seconds


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to write to, which replaces the file once it is whole and on disk."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            yield path
            return
        target = path.resolve()
        if target.exists() and not _may_write(target):  # a rename would ignore that it is read-only
            raise PermissionError(errno.EACCES, "the file is read-only")
        stem = f".{target.name[:40]}."
        draft = target.with_name(f"{stem}{uuid.uuid4().hex}.part")
        try:
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                with suppress(OSError):  # some file systems have no modes
                    shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
        _settle(target.parent, stem)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _may_write(path: Path) -> bool:
    return os.access(path, os.W_OK, effective_ids=os.access in os.supports_effective_ids)


def _settle(folder: Path, stem: str) -> None:
    """Flush the folder so that the rename is durable, and remove drafts that a crash left."""
    with suppress(OSError):
        for old in folder.glob(f"{glob.escape(stem)}{'[0-9a-f]' * 32}.part"):
            if time.time() - old.stat().st_mtime > _ABANDONED_AFTER:
                old.unlink()
    with suppress(OSError):  # Windows cannot open a folder
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
