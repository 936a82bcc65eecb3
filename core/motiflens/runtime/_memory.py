"""Memory: arrays that cost only what is touched, and declining work that would not fit."""

import mmap
import os
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
import psutil
from numpy.typing import DTypeLike, NDArray

from motiflens.runtime._errors import InputError

GIGABYTE = 10**9
_SPARSE_FROM = 1 << 28  # bytes; below this, numpy's huge pages are quicker and cost little
_NO_RESERVE = getattr(mmap, "MAP_NORESERVE", 0x4000 if psutil.LINUX else 0)
_TRIFLE = 20_000_000  # bytes up to which free memory is not checked
_CHECK_EVERY = 0.1  # seconds
_RESERVE = 200_000_000  # bytes left to the window and the system
# For cgroup v2 and v1: the folder, and the names of the limit, the use, and reclaimable memory.
_CONTROL_GROUPS = (
    ("", "memory.max", "memory.current", ("active_file", "inactive_file")),
    (
        "memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
)


class TooLarge(InputError):
    """The work was declined, for lack of memory."""


def sparse_zeros(length: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that take memory a small page at a time, as they are written."""
    size = length * np.dtype(dtype).itemsize
    if size < _SPARSE_FROM or not hasattr(mmap, "MAP_PRIVATE"):
        return np.zeros(length, dtype)
    return np.frombuffer(mmap.mmap(-1, size, mmap.MAP_PRIVATE | _NO_RESERVE), dtype)


def gigabytes_in(variable: str) -> int | None:
    """An environment variable's number of gigabytes, in bytes; None if it is not set."""
    if not (text := os.environ.get(variable, "").strip()):
        return None
    with suppress(ValueError, OverflowError):
        if (size := int(float(text) * GIGABYTE)) >= 0:
            return size
    raise InputError(f"{variable} must be a number of gigabytes, not {text!r}.")


def size_text(size: float) -> str:
    """A number of bytes as text, in MB or GB."""
    return f"{size / GIGABYTE:,.1f} GB" if size >= GIGABYTE else f"{size / 1e6:,.0f} MB"


def free_memory() -> int:
    """The bytes that this process can still take, within system, container and user limits."""
    free = [psutil.virtual_memory().available - _RESERVE, *_free_in_control_groups()]
    if (allowed := gigabytes_in("MOTIFLENS_MEMORY")) is not None:
        free.append(allowed - _own_memory())
    return max(0, min(free))


def require_memory(size: float, work: str) -> None:
    """Raise `TooLarge`, naming the work, unless `size` bytes are free."""
    if size > _TRIFLE and size > (free := free_memory()):
        raise TooLarge(
            f"{work} would need about {size_text(size)} of memory, and {size_text(free)} is free."
        )


class MemoryWatch:
    """Watches work whose memory cannot be foretold, and whose last step doubles it.

    `check` raises `TooLarge` once that doubling would not fit.
    """

    def __init__(self, work: str) -> None:
        self._work, self._before, self._checked = work, _own_memory(), perf_counter()

    def check(self) -> None:
        if perf_counter() - self._checked > _CHECK_EVERY:
            taken, self._checked = _own_memory() - self._before, perf_counter()
            if taken > max(_TRIFLE, free := free_memory()):
                raise TooLarge(
                    f"{self._work} has taken {size_text(taken)} of memory and would need as much "
                    f"again, but {size_text(free)} is free. An edge table takes the least."
                )


def _own_memory() -> int:
    """This process's resident bytes, without mapped files, which the system can drop."""
    used = psutil.Process().memory_info()
    return int(used.rss - getattr(used, "shared", 0))


def _free_in_control_groups() -> list[int]:
    free, own = [], Path()
    with suppress(OSError):
        own = Path(Path("/proc/self/cgroup").read_text().rpartition("0::/")[2].split("\n")[0])
    for kind, limit, use, reclaimable in _CONTROL_GROUPS:
        for group in (own, *own.parents):
            folder = Path("/sys/fs/cgroup", kind, group)
            with suppress(OSError, ValueError, KeyError):
                left = int((folder / limit).read_text()) - int((folder / use).read_text())
                stats = dict(map(str.split, (folder / "memory.stat").read_text().splitlines()))
                free.append(left + sum(int(stats[name]) for name in reclaimable) - _RESERVE)
    return free
