"""Arrays in files, for data that need not fit in memory."""

import mmap
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


def append_array(path: Path, values: NDArray[Any]) -> None:
    with path.open("ab") as file:
        file.write(np.ascontiguousarray(values).data)


def mapped_array(path: Path, kind: DTypeLike) -> NDArray[Any]:
    """Memory-map a file, read-only. The system loads and drops its pages as needed."""
    if path.stat().st_size == 0:
        return np.frombuffer(b"", kind)
    return np.asarray(np.memmap(path, kind, "r"))


def release_pages(*arrays: NDArray[Any]) -> None:
    """Unmap what has been read of mapped arrays, so that a pass does not hold a whole file.

    The arrays stay valid: a page comes back from the system's cache when it is next used.
    """
    for array in arrays:
        base: Any = array
        while isinstance(base, np.ndarray):
            base = base.base
        if isinstance(base, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
            with memoryview(base) as pages:
                if pages.readonly:  # else they may be the only copy
                    base.madvise(mmap.MADV_DONTNEED)
