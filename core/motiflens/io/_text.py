"""From a file to text: gzip, encodings and line ends are dealt with here and nowhere else."""

import codecs
import gzip
import io
import os
import zlib
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

import charset_normalizer

from motiflens._errors import InputError
from motiflens._wording import quoted

_CHUNK = 1 << 20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BINARY_FORMATS = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"BZh91AY": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"PAR1\x15": "a Parquet file",
    b"%PDF-": "a PDF document",
}
WHAT_IS_READ = "MotifLens reads edge lists, CSV and Matrix Market files, plain or gzip."


@dataclass(frozen=True)
class Text:
    """A file's text in blocks of whole lines, each line ending in a line feed."""

    path: Path
    blocks: list[str]
    notes: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        for block in self.blocks:
            yield from io.StringIO(block)

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.path.name}{f', line {line}' if line else ''}: {problem}")


def read_text(path: Path) -> Generator[float, None, Text]:
    """Yields the share of the file read so far."""
    chunks = yield from _read_bytes(path)
    empty, head = Text(path, []), b"".join(chunks[:1])
    for magic, kind in _BINARY_FORMATS.items():
        if head.startswith(magic):
            raise empty.error(f"this is {kind}. {WHAT_IS_READ}")
    encoding = _marked_encoding(head)
    notes: list[str] = []
    try:
        blocks = _decode(chunks, encoding or "utf-8")
    except UnicodeError as error:
        if encoding:
            raise empty.error(f"this starts as {encoding.upper()} text but is damaged.") from error
        blocks, notes = _decode_legacy(empty, chunks)
    if any("\0" in block for block in blocks):
        raise empty.error(f"this is not a text file. {WHAT_IS_READ}")
    if all(block.isspace() for block in blocks):
        raise empty.error("the file is empty.")
    return Text(path, blocks, tuple(notes))


def _read_bytes(path: Path) -> Generator[float, None, list[bytes]]:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file.")
    try:
        with path.open("rb") as file:
            size, chunks = os.fstat(file.fileno()).st_size, []
            source = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            while chunk := source.read(_CHUNK):
                chunks.append(chunk)
                yield file.tell() / size if size and file.seekable() else 0.0
            return chunks
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise Text(path, []).error("the gzip data is cut short or damaged.") from error
    except FileNotFoundError as error:
        raise InputError(f"There is no file {path}.") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error


def _marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes of UTF-16 saved without one."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2], head[1:4096:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 20 * others.count(0) < len(others):
            return encoding
    return None


def _decode(chunks: list[bytes], encoding: str) -> list[str]:
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), True)
    blocks: list[str] = []
    unfinished: list[str] = []
    for number, chunk in enumerate(chunks, 1):
        lines, end, rest = decoder.decode(chunk, number == len(chunks)).rpartition("\n")
        if end:
            blocks.append("".join([*unfinished, lines, end]))
            unfinished = []
        unfinished.append(rest)
    return [*blocks, "".join([*unfinished, "\n"])] if any(unfinished) else blocks


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line


def _decode_legacy(file: Text, chunks: list[bytes]) -> tuple[list[str], list[str]]:
    """No file says which code page it is in, so the guess comes with an example to check."""
    unusual = next(chunk for chunk in chunks if not chunk.isascii())
    sample = b"\n".join([line for line in unusual.splitlines() if not line.isascii()][:200])
    if 3 * sum(map(_is_utf8, sample.splitlines())) > sample.count(b"\n"):
        lines = enumerate(b"".join(chunks).splitlines(), 1)
        faulty = next(number for number, line in lines if not _is_utf8(line))
        raise file.error("this line is not UTF-8, unlike others. Save the file as UTF-8.", faulty)
    plausible = [
        name
        for match in charset_normalizer.from_bytes(sample)
        for name in match.could_be_from_charset
        if not name.startswith("utf")
    ]
    encoding = plausible[0] if plausible and "cp1252" not in plausible else "cp1252"
    try:
        blocks = _decode(chunks, encoding)
    except UnicodeError as error:
        raise file.error("this is not text in a known encoding. Save it as UTF-8.") from error
    example = quoted(sample.splitlines()[0].decode(encoding, "replace"))
    note = f"{file.path.name} is not UTF-8 and was read as {encoding}, as in {example}."
    return blocks, [f"{note} If that looks wrong, save it as UTF-8."]
