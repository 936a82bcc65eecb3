"""MATLAB's .mat and numpy's .npy and .npz: a matrix or a list of edges, with the nodes' values."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from motiflens.graph import EdgeData
from motiflens.io import _limits as limits
from motiflens.io._options import ReadOptions
from motiflens.io.formats._builder import numbered_nodes
from motiflens.io.parsed._entries import parsed_matrix
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import InputFile, are_arrays
from motiflens.runtime import listed, pl, printable, quoted, run_script, scratch_folder

ARRAY_SUFFIXES = (".mat", ".npy", ".npz")
_SCRIPT = Path(__file__).with_name("_arrays_process.py")
_GRAPH_NAME = re.compile(r"(.*\.)?([aw]|adj\w*|net(work)?|graph|cij|edge\w*)", re.IGNORECASE)
_NODE_NAMES = re.compile(r"(.*\.)?\w*(name|label|id)s?", re.IGNORECASE)
_FACEBOOK100 = ("status", "gender", "major", "second major", "dorm", "year", "high school")
_Array = NDArray[Any]


class _Sparse(NamedTuple):
    shape: tuple[int, ...]
    row: _Array
    col: _Array
    data: _Array


def is_arrays(source: InputFile) -> bool:
    if source.archive is not None:
        return are_arrays(source.archive.namelist())
    return source.head.startswith(b"\x93NUMPY") or _is_matlab(source)


def _is_matlab(source: InputFile) -> bool:
    """Whether this is a MATLAB file.

    Version 4 has no signature, so it is recognised by its suffix and the type code it starts with.
    """
    is_old = source.inner_name.endswith(".mat") and source.head[2:4] in (b"\0\0", b"\x03\xe8")
    return is_old or source.head.startswith(b"MATLAB 5.0")


def read_arrays(source: InputFile, options: ReadOptions) -> Generator[None, None, Parsed]:
    """Read the graph in a file of arrays. Nodes are numbered from 1 for MATLAB, and 0 for numpy."""
    first = int(_is_matlab(source))
    arrays = yield from _loaded(source)
    graph = arrays.pop(_chosen(source, arrays, options.member))
    if isinstance(graph, np.ndarray) and _is_edge_list(graph) and options.format != "matrix":
        return _of_edges(source, graph if graph.shape[0] > graph.shape[1] else graph.T)
    if graph.shape[0] != graph.shape[1] and not options.is_two_mode:
        raise source.not_square(*graph.shape)
    entries = _entries(source, graph)
    yield
    ids = [numbered_nodes(source, side, len(entries), 0) + (first - 1) for side in graph.shape]
    parsed = parsed_matrix(source, entries, *ids, is_two_mode=options.is_two_mode)
    if options.is_two_mode:
        return parsed
    attributes = {column.name: column for column in _attributes(arrays, graph.shape[0])}
    return replace(parsed, attributes=tuple(attributes.values())[: limits.MOST_COLUMNS])


def _loaded(source: InputFile) -> Generator[None, None, dict[str, _Array | _Sparse]]:
    kind = "matlab" if _is_matlab(source) else "numpy"
    if source.is_archive_a_bomb:
        raise source.error(limits.BOMB.replace("unpack it first", "save it uncompressed"))
    with scratch_folder() as folder:
        yield from source.copy_to(folder / "input")
        if cause := (yield from run_script(_SCRIPT, folder, kind, limits.most_bytes(source.size))):
            raise source.error(f"these arrays cannot be read: {printable(cause)}")
        with np.load(folder / "arrays.npz") as stored:
            plain = {key[1:]: stored[key] for key in stored}
    arrays: dict[str, _Array | _Sparse] = {key: it for key, it in plain.items() if "/" not in key}
    for name in [key.removesuffix("/shape") for key in plain if key.endswith("/shape")]:
        shape, *parts = (plain[f"{name}/{part}"] for part in _Sparse._fields)
        arrays[name] = _Sparse(tuple(shape.tolist()), *parts)
    return arrays


def _chosen(source: InputFile, arrays: dict[str, _Array | _Sparse], wanted: str | None) -> str:
    """Choose the array that holds the graph: the one wanted, or a square matrix or an edge list.

    Among several of those, an array whose name suggests a graph wins, and then a square one.
    """
    merits = {
        name: (
            array.shape[0] == array.shape[1] or _is_edge_list(array),
            bool(_GRAPH_NAME.fullmatch(name)),
            array.shape[0] == array.shape[1],
        )
        for name, array in arrays.items()
        if len(array.shape) == 2
        and (isinstance(array, _Sparse) or array.dtype.kind in "biuf" or _is_edge_list(array))
    }
    best = [name for name in merits if merits[name] == max(merits.values())]
    if wanted in merits or len(merits) == 1:
        return wanted if wanted in merits else best[0]
    if len(best) != 1 or wanted is not None:
        choose = " Choose one with --member." if merits else ""
        raise source.error(f"this holds {listed(list(merits), 8) or 'no matrix'}.{choose}")
    source.notes.append(f"Read the array {quoted(best[0])} as the graph. --member chooses another.")
    return best[0]


def _is_edge_list(array: _Array | _Sparse) -> bool:
    """Whether an array has two columns of ids and perhaps one of weights, or is that transposed."""
    if isinstance(array, _Sparse) or array.shape[0] == array.shape[1]:
        return False
    ends = (array if array.shape[0] > array.shape[1] else array.T)[:, :2]
    if min(array.shape) not in (2, 3) or array.dtype.kind in "US":
        return min(array.shape) in (2, 3)
    is_whole = np.isfinite(ends).all() and (ends == np.round(ends.astype(float))).all()
    return bool(is_whole and ends.max() > 1)


def _of_edges(source: InputFile, rows: _Array) -> Parsed:
    sources, targets, *weights = map(_texts, rows.T)
    if sources.has_nulls() or targets.has_nulls():
        raise source.error("an edge in this list has an empty name.")
    source.notes.append(f"Read this as a list of {len(rows):,} edges.")
    data = EdgeData(dict(zip(["weight"], weights, strict=False)), file=source.name)
    return Parsed(sources, targets, data)


def _entries(source: InputFile, matrix: _Array | _Sparse) -> pl.DataFrame:
    if isinstance(matrix, np.ndarray):
        rows, columns = matrix.nonzero()
        matrix = _Sparse(matrix.shape, rows, columns, matrix[rows, columns])
    if matrix.data.dtype.kind not in "biuf":
        raise source.error("the matrix does not hold real numbers.")
    entries = pl.DataFrame(
        {"source": matrix.row, "target": matrix.col, "weight": _texts(matrix.data)}
    )
    if len(entries := entries.filter(pl.Series(matrix.data != 0)).drop_nulls()) == 0:
        raise source.error("there are no edges: every entry is 0.")
    return entries


def _texts(values: _Array) -> pl.Series:
    """The values as text, with whole numbers written as such, and NaN as an empty cell."""
    if values.dtype.kind in "US":
        words = (it.decode(errors="replace") if isinstance(it, bytes) else it for it in values)
        fit = [word.encode(errors="replace").decode().strip() or None for word in words]
        return pl.Series(fit, dtype=pl.String)
    native = values.astype(values.dtype.newbyteorder("=") if values.itemsize <= 8 else float)
    numbers = pl.Series(native.astype(np.uint8) if native.dtype.kind == "b" else native)
    return numbers.cast(pl.String).str.strip_suffix(".0").replace("NaN", None)


def _attributes(arrays: dict[str, _Array | _Sparse], count: int) -> Iterator[pl.Series]:
    """The arrays with a value for each node. Facebook100 has seven in one, with 0 for missing."""
    for name, array in arrays.items():
        if isinstance(array, _Sparse):
            continue
        if name == "local_info" and array.shape == (count, len(_FACEBOOK100)):
            for title, values in zip(_FACEBOOK100, array.T, strict=True):
                yield _texts(values).replace("0", None).alias(title)
        elif array.size == count and count in array.shape:
            are_names = array.dtype.kind in "US" and _NODE_NAMES.fullmatch(name)
            yield _texts(array.ravel()).alias("label" if are_names else name)
