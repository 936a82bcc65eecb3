"""A project's container: a zip archive of JSON, lists of text and plain arrays."""

from __future__ import annotations

import errno
import json
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from motiflens.io import _limits as limits
from motiflens.io._replacing import replacing
from motiflens.io.source._source import DAMAGE, PROJECT_MEMBER, InputFile
from motiflens.runtime import InputError, Int32s, TooLarge, frozen, pl, require_memory

SUFFIX = ".motiflens"
VERSION = 3
_KINDS = {".i32": "<i4", ".i64": "<i8", ".f32": "<f4", ".f64": "<f8", ".flags": "?"}
# These mean a full cache, not a damaged project.
_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
_TEXTS_A_LINE = 2000  # few, since encoding a line holds the GIL
_Value = TypeVar("_Value")


class Packer:
    """Writes JSON, arrays and columns of text into a project's archive."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def json(self, name: str, value: object) -> None:
        self._archive.writestr(name, json.dumps(value, indent=1, allow_nan=False))

    def array(self, name: str, values: NDArray[Any]) -> None:
        flat = np.ascontiguousarray(values, _KINDS[Path(name).suffix]).reshape(-1)
        # Compressing these would take minutes, and save little.
        is_large = len(flat) >= limits.LARGE
        info = zipfile.ZipInfo(name) if is_large else name
        with self._archive.open(info, "w", force_zip64=True) as member:
            for at in range(0, len(flat), limits.BLOCK):
                member.write(flat[at : at + limits.BLOCK].view(np.uint8).data)

    def texts(self, name: str, column: pl.Series) -> None:
        with self._archive.open(name, "w", force_zip64=True) as member:
            for start in range(0, len(column), _TEXTS_A_LINE):
                member.write(
                    f"{json.dumps(column.slice(start, _TEXTS_A_LINE).to_list())}\n".encode()
                )


@contextmanager
def packing(path: Path, about: dict[str, Any], *, compressed: bool) -> Iterator[Packer]:
    method = zipfile.ZIP_DEFLATED if compressed else zipfile.ZIP_STORED
    with replacing(path) as draft, zipfile.ZipFile(draft, "w", method, compresslevel=1) as archive:
        packer = Packer(archive)
        packer.json(PROJECT_MEMBER, {"format": "motiflens", "version": VERSION, **about})
        yield packer


def is_project(source: InputFile) -> bool:
    is_named = source.inner_name.endswith(SUFFIX)
    return is_named or (source.archive is not None and PROJECT_MEMBER in source.archive.namelist())


class Unpacker:
    """Reads a project's archive. Kernels trust their arrays, so lengths and nodes are checked."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.about = self.json(PROJECT_MEMBER)

    def has(self, name: str) -> bool:
        return name in self._archive.namelist()

    def json(self, name: str) -> dict[str, Any]:
        return typed(json.loads(self._archive.read(name)), dict)

    def array(self, name: str, length: int | None = None) -> NDArray[Any]:
        kind = np.dtype(_KINDS[Path(name).suffix])
        content = np.empty(self._archive.getinfo(name).file_size, np.uint8)
        with self._archive.open(name) as member:
            for at in range(0, len(content), limits.BLOCK):
                content[at : at + limits.BLOCK] = np.frombuffer(member.read(limits.BLOCK), np.uint8)
        values = content.view(kind).astype(kind.newbyteorder("="), copy=False)
        expect(length in (None, len(values)))
        return frozen(values)

    def folder(self, folder: str) -> Callable[[str], NDArray[Any]]:
        """Return a function that reads the arrays in one folder by their names."""
        return lambda name: self.array(f"{folder}/{name}")

    def nodes(self, name: str, node_count: int, length: int | None = None) -> Int32s:
        values = self.array(name, length)
        expect(len(values) == 0 or 0 <= values.min() <= values.max() < node_count)
        return values

    def distinct_nodes(self, name: str, node_count: int) -> Int32s:
        nodes = self.nodes(name, node_count)
        expect(np.diff(np.sort(nodes)).all())
        return nodes

    def texts(self, name: str, length: int | None = None) -> Generator[None, None, pl.Series]:
        parts = [pl.Series(dtype=pl.String)]
        with self._archive.open(name) as member:
            for line in member:
                parts.append(pl.Series(typed(json.loads(line), list), dtype=pl.String))
                yield
        column = pl.concat(parts, rechunk=True)
        expect(length in (None, len(column)) and column.dtype == pl.String)
        return column


def expect(holds: object) -> None:
    if not holds:
        raise ValueError("the project contradicts itself")


def typed(value: object, kind: type[_Value]) -> _Value:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r} is no {kind.__name__}")
    return value


@contextmanager
def unpacking(source: InputFile, *, with_graph: bool) -> Iterator[Unpacker]:
    """Open a project's archive. Any fault found while it is open is reported as damage."""
    if (archive := source.archive) is None or PROJECT_MEMBER not in archive.namelist():
        raise source.error("this is not a MotifLens project.")
    if limits.is_bomb(size := sum(info.file_size for info in archive.infolist()), source.size):
        raise source.error(limits.BOMB.partition(" If")[0])
    require_memory(size * with_graph, f"Opening {source.name}")
    with checking(source):
        unpacker = Unpacker(archive)
        version = unpacker.about.get("version")
    if unpacker.about.get("format") != "motiflens" or not isinstance(version, int) or version < 1:
        raise source.error("this is not a MotifLens project.")
    if version > VERSION:
        raise source.error(
            f"a newer MotifLens saved this, in format version {version}. This one reads up to "
            f"version {VERSION}: update it to open the project."
        )
    with checking(source):
        yield unpacker


@contextmanager
def checking(source: InputFile) -> Iterator[None]:
    faults = (LookupError, TypeError, RuntimeError, AttributeError, pl.exceptions.PolarsError)
    try:
        yield
    except (*DAMAGE, *faults, InputError) as error:
        if isinstance(error, TooLarge) or getattr(error, "errno", None) in _NO_ROOM:
            raise
        raise source.error("this project is damaged.") from error
