"""From bytes to text: encodings and line ends are dealt with here and nowhere else."""

import codecs
import io
import re
from collections.abc import Generator, Iterator
from itertools import chain, count
from pathlib import Path

from motiflens.io import _limits as limits
from motiflens.io._options import is_encoding
from motiflens.io.source._code_pages import likely_code_page
from motiflens.io.source._foreign import foreign_bytes
from motiflens.io.source._source import InputFile, opened
from motiflens.runtime import quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)""")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_START = 1 << 16  # characters at the start from which the format is detected
_LINES_A_PAUSE = 5000
_END_OF_FILE = "\x1a"  # as DOS marks it


class Text:
    """A file's decoded text, with line feeds for line ends.

    It can be previewed often, but read only once.
    """

    def __init__(self, source: InputFile, encoding: str | None = None) -> None:
        self.source, self.error = source, source.error
        encoding = encoding or _marked_encoding(source.head)
        if problem := foreign_bytes(source.head, "" if encoding else source.inner_name):
            raise source.error(problem)
        self._rest = _unfenced(self._decoded(encoding))
        self._seen: list[str] = []
        self.skipped = 0  # lines at the top that the user says hold no part of the graph
        self.start = ""  # the text's beginning, without leading white space
        for piece in self._preview():
            self.start = (self.start + piece).lstrip()[:_START]
            if len(self.start) == _START:
                break
        if not self.start:
            raise source.error("the file is empty.")

    def pieces(self) -> Iterator[str]:
        return chain(self._seen, self._rest)

    def blocks(self) -> Iterator[str]:
        """The text in blocks of whole lines, each ending in a line feed."""
        return self._in_lines(self.pieces())

    def lines(self) -> Iterator[str]:
        return chain.from_iterable(map(io.StringIO, self.blocks()))

    def first_lines(self) -> Iterator[str]:
        """Preview lines from the start.

        Those that are taken stay in memory for the real reading.
        """
        return chain.from_iterable(map(io.StringIO, self._in_lines(self._preview())))

    def batches(self) -> Iterator[list[tuple[int, str]]]:
        """Batches of (line number, line without its end), sized for the work between two pauses."""
        numbers = count(1)
        for block in self.blocks():
            lines = block[:-1].split("\n")
            for at in range(0, len(lines), _LINES_A_PAUSE):
                part = lines[at : at + _LINES_A_PAUSE]
                yield [(next(numbers), line) for line in part]

    def whole(self) -> Generator[None, None, str]:
        pieces, length = [], 0
        for piece in self.pieces():
            pieces.append(piece)
            if (length := length + len(piece)) > limits.LARGEST_DOCUMENT:
                raise self.error("over 1 GB is too much in this format. Save it as an edge table.")
            yield
        return "".join(pieces)

    def _preview(self) -> Iterator[str]:
        for at in count():
            if at == len(self._seen):
                if (piece := next(self._rest, None)) is None:
                    return
                self._seen.append(piece)
            yield self._seen[at]

    def _in_lines(self, pieces: Iterator[str]) -> Iterator[str]:
        unfinished, length = list[str](), 0
        for piece in pieces:
            lines, end, rest = piece.rpartition("\n")
            if end:
                yield "".join([*unfinished, lines, end])
                unfinished, length = [], 0
            unfinished.append(rest)
            if (length := length + len(rest)) > limits.LONGEST_LINE:
                raise self.error(f"a line is longer than {limits.LONGEST_LINE >> 20} MB.")
        if any(unfinished):
            yield "".join([*unfinished, "\n"])

    def _decoded(self, known: str | None) -> Iterator[str]:
        """Decode as `known`, or else as UTF-8 unless the first non-ASCII bytes prove otherwise."""
        decoder, line, was_ascii = _decoder(known or "utf-8"), 1, True
        ends, is_first = io.IncrementalNewlineDecoder(None, True), True
        for chunk in chain(self.source.chunks(), [b""]):
            waiting = decoder.getstate()[0]
            try:
                piece = decoder.decode(chunk, not chunk)
            except UnicodeError as error:
                data = waiting + chunk
                if known or not was_ascii or (known := self._code_page(data)) is None:
                    line += data[: getattr(error, "start", 0)].count(b"\n")
                    raise self.error(_undecodable(known), line) from error
                decoder = _decoder(known)
                piece = decoder.decode(data, False)
            piece = ends.decode(piece.lstrip("\ufeff") if is_first else piece, not chunk)
            if "\0" in piece:
                line += piece[: piece.index("\0")].count("\n")
                raise self.error("this is not text, or it is damaged.", line * (line > 1))
            line, was_ascii, is_first = (
                line + piece.count("\n"),
                was_ascii and piece.isascii(),
                False,
            )
            yield piece.removesuffix(_END_OF_FILE)

    def _code_page(self, data: bytes) -> str | None:
        """Guess a legacy encoding, and note it with an example for the user to check.

        Returns None if the data looks like damaged UTF-8.
        """
        unusual = [line for line in data.splitlines() if not line.isascii()][:200]
        if b"\0" in data:
            raise self.error("this is not a text file, nor any other kind that MotifLens reads.")
        if 3 * sum(map(_is_utf8, unusual)) >= len(unusual):
            return None
        encoding = likely_code_page(b"\n".join(unusual))
        try:
            _decoder(encoding).decode(data)
        except UnicodeError as error:
            raise self.error("this is not text in a known encoding. Save it as UTF-8.") from error
        first = re.search(rb"[\x80-\xff]", unusual[0])
        example = unusual[0][max(first.start() - 30, 0) if first else 0 :]
        self.source.notes.append(
            f"{self.source.name} is not UTF-8 and was read as {encoding}, as in "
            f"{quoted(example.decode(encoding, 'replace').strip())}. If that looks wrong, name its "
            "encoding or save it as UTF-8."
        )
        return encoding


def read_lines(path: Path) -> tuple[InputFile, list[str]]:
    """Read all lines of a small text file."""
    with opened(path) as source:
        return source, [line[:-1] for line in Text(source).lines()]


def _unfenced(pieces: Iterator[str]) -> Iterator[str]:
    """Remove the Markdown code fences that text copied from a chat or a document may have."""
    first = next(pieces, "")
    is_fenced = _FENCE.match(first) is not None
    for piece in chain([first], pieces):
        yield _FENCE.sub("", piece) if is_fenced else piece


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    return codecs.getincrementaldecoder(encoding)()


def _undecodable(encoding: str | None) -> str:
    if encoding is None:
        return "this line is not UTF-8, unlike others. Save the file as UTF-8."
    return f"this is not {encoding.upper()} text, or it is cut short or damaged."


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line


def _marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, UTF-16's zero bytes or XML's declaration shows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[::2], head[1::2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 20 * others.count(0) < len(others):
            return encoding
    declared = match[1].decode().lower() if (match := _DECLARATION.match(head)) else "utf"
    # Editors often leave these declarations stale.
    is_doubtful = declared.startswith(("utf", "us-", "ascii", "ucs"))
    if is_doubtful or not is_encoding(declared):
        return None
    return declared
