"""The life of a folder in the cache: drafted, published under its name, found and discarded.

Windows can neither delete a mapped file nor rename its folder. So a folder is mapped only once it
has its name, and one that is discarded while in use stays whole, with a mark, until a later sweep.
"""

import os
import shutil
import tempfile
from collections.abc import Generator, Iterable
from contextlib import suppress
from pathlib import Path

import psutil

from motiflens.graph.cache._checksums import is_intact

_MARK = "discarded"


def new_draft(root: Path) -> Path:
    """A folder to build in: in `root`, or if that is read-only, among the temporary files."""
    name = f"draft-{os.getpid()}-"
    try:
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        return Path(tempfile.mkdtemp(prefix=name, dir=root))
    except OSError:
        _sweep(Path(tempfile.gettempdir()).glob("motiflens-draft-*"))
        return Path(tempfile.mkdtemp(prefix=f"motiflens-{name}"))


def publish(draft: Path, folder: Path) -> Path:
    """Rename a sealed draft, and return where it now is. If that fails, it stays a draft.

    A damaged folder that is still in use may hold the name, which then gets a suffix.
    """
    with suppress(OSError):
        suffix = f"-{draft.name}" if folder.exists() else ""
        return draft.rename(folder.with_name(folder.name + suffix))
    return draft


def find_intact(folder: Path) -> Generator[float, None, Path | None]:
    """Find an undamaged folder that was published under this name, and discard damaged ones.

    It yields the share checked, and returns None if there is no such folder.
    """
    for found in sorted(folder.parent.glob(f"{folder.name}*"), key=last_used, reverse=True):
        if (yield from is_intact(found)):
            with suppress(OSError):
                os.utime(found)
            return found
        discard(found)
    return None


def last_used(folder: Path) -> float:
    with suppress(OSError):
        return folder.stat().st_mtime
    return 0.0


def discard(folder: Path) -> None:
    """Remove a folder, or mark it for `sweep_cache` if the system refuses."""
    if folder.is_symlink():
        return
    try:
        for file in filter(Path.is_file, list(folder.rglob("*"))):
            file.replace(file)  # changes nothing, but is refused wherever deleting would be
        shutil.rmtree(folder)
    except OSError:
        with suppress(OSError):
            (folder / _MARK).touch(exist_ok=False)


def is_discarded(folder: Path) -> bool:
    """Whether a folder is gone, or will go once it is no longer in use."""
    return not os.path.isdir(folder) or os.path.exists(folder / _MARK)  # noqa: PTH110, PTH112


def sweep_cache(root: Path) -> None:
    """Remove what could not be removed before, and the drafts of processes that have ended."""
    with suppress(OSError):
        _sweep([*root.glob("*/"), *root.glob("*/*/")])


def _sweep(folders: Iterable[Path]) -> None:
    for folder in folders:
        kind, owner, *_ = *folder.name.removeprefix("motiflens-").split("-"), ""
        is_abandoned = kind == "draft" and owner.isdecimal() and not psutil.pid_exists(int(owner))
        if is_abandoned or is_discarded(folder):
            discard(folder)
