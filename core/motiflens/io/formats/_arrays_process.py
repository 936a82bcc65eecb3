"""A script that reads arrays in a process of its own, since a damaged file can crash the reader.

It turns FOLDER/input, from MATLAB or numpy, into FOLDER/arrays.npz. There a sparse matrix NAME is
`NAME/shape`, `NAME/row`, `NAME/col` and `NAME/data`. Nothing is ever unpickled.
"""

import struct
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io, sparse

_COMPRESSED = 15  # MATLAB's type of element
_STEP = 1 << 14
_PICKLE = "it holds Python objects, and a pickle is never loaded. Save plain numbers."


def _unpacked_size(content: bytes, most: int) -> int:
    """What a MATLAB file's compressed elements unpack to, counted no further than `most`."""
    order, at, size = "<" if content[126:128] == b"IM" else ">", 128, 0
    while at + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}II", content, at)
        unpacker, end = zlib.decompressobj(), min(at + 8 + length, len(content))
        for start in range(at + 8, end if kind == _COMPRESSED else 0, _STEP):
            if (
                size := size + len(unpacker.decompress(content[start : min(start + _STEP, end)]))
            ) > most:
                return size
        at = end
    return size


def _of_matlab(path: Path, most_bytes: int) -> dict[str, Any]:
    if _unpacked_size(path.read_bytes(), most_bytes) > most_bytes:
        sys.exit("it unpacks to far more than a file of its size should.")
    return dict(_flattened(io.loadmat(path, appendmat=False, simplify_cells=True)))


def _flattened(fields: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif sparse.issparse(value) or (isinstance(value, np.ndarray) and value.dtype != object):
            yield prefix + name, value
        elif isinstance(value, np.ndarray) and all(isinstance(one, str) for one in value):
            yield prefix + name, value.astype(str)


def _of_numpy(path: Path) -> dict[str, Any]:
    try:
        loaded = np.load(path, allow_pickle=False)
    except ValueError as error:
        if "pickle" in str(error):
            sys.exit(_PICKLE)
        raise
    if isinstance(loaded, np.ndarray):
        return {"array": loaded}
    if {"format", "shape", "data"} <= set(loaded):
        return {"matrix": sparse.load_npz(path)}
    arrays = dict(_without_pickles(loaded))
    for prefix in [name.removesuffix("indptr") for name in arrays if name.endswith("indptr")]:
        *parts, shape = (arrays.pop(prefix + it) for it in ("data", "indices", "indptr", "shape"))
        arrays[prefix.strip("_.") or "matrix"] = sparse.csr_array(tuple(parts), tuple(shape))
    if not arrays:
        sys.exit(_PICKLE)
    return arrays


def _without_pickles(archive: Any) -> Iterator[tuple[str, Any]]:
    for name in archive:
        try:
            yield name, archive[name]
        except ValueError as error:
            if "pickle" not in str(error):
                raise


def _plain(name: str, array: Any) -> dict[str, Any]:
    if isinstance(array, np.ndarray):
        return {name: array} if array.dtype.kind in "biufUS" else {}
    if hasattr(array, "check_format"):
        array.check_format(full_check=True)
    array = array.tocoo()
    array.sum_duplicates()
    return {f"{name}/{part}": getattr(array, part) for part in ("shape", "row", "col", "data")}


def main(name: str, kind: str, most_bytes: str) -> None:
    path, plain = Path(name, "input"), dict[str, Any]()
    try:
        arrays = _of_matlab(path, int(most_bytes)) if kind == "matlab" else _of_numpy(path)
        for key, array in arrays.items():
            plain |= _plain(key.replace("/", "."), array)
        np.savez(Path(name, "arrays.npz"), **{f"_{key}": it for key, it in plain.items()})
    except Exception:
        sys.exit("it is cut short or damaged.")


if __name__ == "__main__":
    main(*sys.argv[1:])
