"""Arrays in files, for data that need not fit in memory."""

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
