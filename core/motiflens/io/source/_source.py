"""From a path to bytes: compression and archives are dealt with here and nowhere else."""

import bz2
import gzip
import io
import lzma
import os
import re
import struct
import tarfile
import tempfile
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

from motiflens.io import _limits as limits
from motiflens.io._options import Unclear
from motiflens.io.source._foreign import foreign_archive
from motiflens.runtime import InputError, counted, listed, printable, quoted

NODE_TABLE_NAME = re.compile("node|vert|attr|label|meta", re.IGNORECASE)
PROJECT_MEMBER = "project.json"

_CHUNK = 1 << 20
_HEAD = 512
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream, mode="rb"),
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.BZ2File,
    rb"\xfd7zXZ\x00": lzma.LZMAFile,
}
_PACKED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|xz)$")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_NO_GRAPH = re.compile(
    r"(^|/)(\.|__MACOSX/|(readme|licen[cs]e|citation)[^/]*$|(meta|ent|rel)\.[^/]*$)"
    r"|\.(md|html?|pdf|png|jpe?g|bib|docx?)$",
    re.IGNORECASE,
)
DAMAGE = (
    EOFError,
    OSError,
    OverflowError,
    ValueError,
    lzma.LZMAError,
    struct.error,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
)


class Origin:
    """The name that messages give to what is being read, and the notes collected about it."""

    def __init__(self, name: str, unit: str = "line") -> None:
        self.name, self.unit = printable(name), unit
        self.notes: list[str] = []
        self.has_decimal_point = False  # whether its numbers are known to have no decimal comma

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', {self.unit} {line}' if line else ''}: {problem}")

    def not_square(self, rows: int, columns: int) -> InputError:
        """Make the error for a matrix that is not square, and has no names to show two modes."""
        size = f"{counted(rows, 'row')} and {counted(columns, 'column')}"
        cause = " The file may be cut short." if rows < columns else ""
        error = self.error(f"an adjacency matrix is square; this one has {size}.{cause}")
        return Unclear(f"{error} If its rows and columns are two kinds of node, use --two-mode.")

    def check_implied(self, edges: int, line: int | None = None) -> None:
        """Refuse lists whose every name is linked to every other, if they make too many edges."""
        if edges > limits.MOST_IMPLIED:
            raise self.error(f"the lists make over {limits.MOST_IMPLIED:,} edges.", line)


class InputFile(Origin):
    """A file's content, to be read once from start to end."""

    def __init__(self, path: Path, file: io.BufferedReader, stack: ExitStack) -> None:
        super().__init__(path.name)
        self.inner_name = path.name.lower()  # the file's name once it is unpacked
        self.archive: zipfile.ZipFile | None = None  # set for a zip file that stays whole
        self.companion: str | None = None  # the archive's member that holds a node table
        self._file, self._stack, self._stream = file, stack, file
        self._size = os.fstat(file.fileno()).st_size
        self._is_packed = False

    @property
    def head(self) -> bytes:
        with self.guarded():
            return self._stream.peek(_HEAD)[:_HEAD]

    @property
    def progress(self) -> float:
        return min(self._file.tell() / self._size, 1) if self._size else 0.0

    @property
    def size(self) -> int:
        """The file's size on disk, in bytes."""
        return self._size

    def chunks(self) -> Iterator[bytes]:
        """Yield the unpacked bytes.

        Data that expands suspiciously is held back, so that a decompression bomb is refused before
        it is parsed.
        """
        held, total = deque[bytes](), 0
        while True:
            with self.guarded():
                chunk = self._stream.read(_CHUNK)
            total += len(chunk)
            packed = self._file.tell() if self._is_packed and self._size else total
            if limits.is_bomb(total, self._size or total) and self._is_packed:
                raise self.error(limits.BOMB)
            held.extend([chunk] * bool(chunk))
            is_suspect = total > limits.LARGEST_RATIO * packed and total <= limits.FREE_EXPANSION
            while held and not (chunk and is_suspect):
                yield held.popleft()
            if not chunk:
                return

    def copy_to(self, path: Path) -> Generator[None, None, None]:
        """Write the unpacked bytes to a file, for another process to read."""
        with path.open("wb") as copy:
            for chunk in self.chunks():
                copy.write(chunk)
                yield

    @property
    def is_archive_a_bomb(self) -> bool:
        members = () if self.archive is None else self.archive.infolist()
        return limits.is_bomb(sum(info.file_size for info in members), self.size)

    @contextmanager
    def guarded(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (NotImplementedError, RuntimeError) as error:
            problem = "this needs a password, or is packed in an unusual way. Unpack it first."
            raise self.error(problem) from error
        except DAMAGE as error:
            if isinstance(error, OSError) and error.strerror and not self._is_packed:
                raise self.error(f"this cannot be read: {error.strerror}.") from error
            raise self.error("the compressed data is cut short or damaged.") from error

    def unwrap(self, member: str | None) -> None:
        for _ in range(limits.MOST_WRAPPINGS + 1):
            head = self.head
            opener = next((it for sign, it in _COMPRESSIONS.items() if re.match(sign, head)), None)
            if opener is not None:
                self._enter(opener(self._stream), _PACKED_SUFFIX.sub("", self.inner_name))
            elif head.startswith(_ZIP):
                if not self._enter_zip(member):
                    return
            elif head[257:263] in (b"ustar\0", b"ustar "):
                self._enter_tar(member)
            else:
                return
        raise self.error(f"this is packed more than {limits.MOST_WRAPPINGS} times over.")

    def _enter(self, stream: Any, name: str) -> None:
        self._stream = self._stack.enter_context(io.BufferedReader(stream))
        self.inner_name, self._is_packed = PurePosixPath(name).name.lower(), True

    def _enter_zip(self, member: str | None) -> bool:
        """Open a zip archive's graph file.

        Returns False for a workbook, a project or numpy's arrays, which stay whole.
        """
        if self._is_packed or not self._size:
            copy = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            copy.writelines(self.chunks())
            self._size, self._stream = self._size or copy.tell(), copy  # type: ignore[assignment]
            self._file = self._stream
        self._is_packed = True
        archive = self._stack.enter_context(zipfile.ZipFile(self._stream))
        names = [info.filename for info in archive.infolist() if not info.is_dir()]
        if member is None and (problem := foreign_archive(self.inner_name)):
            raise self.error(problem)
        if {PROJECT_MEMBER, *_WORKBOOK_MEMBERS}.intersection(names) or are_arrays(names):
            self.archive = archive
            self._stream.seek(0)
            return False
        name = self._choose(names, member)
        self._enter(archive.open(name), name)
        return True

    def _enter_tar(self, member: str | None) -> None:
        self._is_packed, files = True, dict[str, tarfile.TarInfo]()
        archive = self._stack.enter_context(tarfile.TarFile(fileobj=self._stream))
        for info in islice(archive, limits.MOST_MEMBERS + 1):
            if limits.is_bomb(info.offset_data + info.size, self._size):
                raise self.error(limits.BOMB)
            files |= {info.name: info} if info.isfile() else {}
        name = self._choose(list(files), member)
        self._enter(archive.extractfile(files[name]), name)

    def _choose(self, names: list[str], member: str | None) -> str:
        """Choose the archive's graph file. A second file may be recorded as its node table."""
        if len(names) > limits.MOST_MEMBERS:
            raise self.error(f"this archive holds more than {limits.MOST_MEMBERS:,} files.")
        useful = [name for name in names if not _NO_GRAPH.search(name.removeprefix("./"))] or names
        tables = [name for name in useful if is_node_table_name(PurePosixPath(name).name)]
        graphs = [name for name in useful if name not in tables] or useful
        if member is not None:
            graphs = [name for name in names if member in (name, PurePosixPath(name).name)]
        if len(graphs) != 1:
            wanted = "" if member is None or graphs else f" has no {quoted(member)}, and"
            choose = " Choose one with --member, or unpack it." * bool(names)
            raise self.error(
                f"this archive{wanted} holds {listed(useful, 8) or 'no file'}.{choose}"
            )
        if len(tables) == 1 and len(useful) == 2 and tables != graphs:
            self.companion = tables[0]
        self.name = printable(f"{PurePosixPath(graphs[0]).name} in {self.name}")
        return graphs[0]


def are_arrays(names: list[str]) -> bool:
    """Whether an archive with these files is numpy's npz."""
    return 0 < len(names) <= limits.MOST_MEMBERS and all(name.endswith(".npy") for name in names)


def is_node_table_name(name: str) -> bool:
    return bool(NODE_TABLE_NAME.search(name)) and not re.search("edge|link", name, re.IGNORECASE)


@contextmanager
def opened(path: Path, member: str | None = None) -> Iterator[InputFile]:
    with ExitStack() as stack:
        try:
            if path.is_dir():
                raise InputError(f"{path} is a folder, not a file.")
            source = InputFile(path, stack.enter_context(path.open("rb")), stack)
        except FileNotFoundError as error:
            raise InputError(f"There is no file {path}.") from error
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from error
        with source.guarded():
            source.unwrap(member)
        yield source
