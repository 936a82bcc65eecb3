"""Detecting a text table's separator, comments and title rows from its first lines."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from motiflens.io import _limits as limits
from motiflens.io._text import Text
from motiflens.io.tables._grid import SAMPLE_ROWS, IsHeader, title_rows

SPACES = " "
COMMENT = r"^\s*[#%]+(?:\s*$| )"
"""Matches a line that is surely a comment.

`#tag,other` is one only if it does not fit the table.
"""
ATTRIBUTE_DICT = r" \{(?:'.*)?\}\s*$"
"""Matches the dict of attributes with which networkx's `write_edgelist` ends its lines."""

_SAMPLE_LENGTH = 100_000  # characters
_FEWEST_ROWS = 6
_MOST_BEFORE = 100_000
_LONGEST_CELL = 50  # lines that one quoted cell may span
_SEPARATORS = ("\t", ";", ",", SPACES, "|")  # among equally good ones, the first wins
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Dialect:
    """How a text table is written, with a sample of its rows."""

    separator: str  # SPACES stands for any run of spaces and tabs
    preamble: list[str]  # the lines before the first row
    sample: list[list[str]]  # the first rows
    has_dicts: bool = False
    titles: int = 0  # rows of the preamble that are not comments
    is_whole: bool = False  # whether the sample holds every row


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_marked(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def split(line: str, separator: str) -> list[str]:
    """One line's cells."""
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator) if cell or separator != SPACES]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def sniff(text: Text, is_header: IsHeader, mark: str | None = None, skip: int = 0) -> Dialect:
    """Detect a table's dialect. Its sample is empty if the text holds only comments."""
    head, is_whole = _first_content(text, skip)
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t]*', head.get(0, ""), re.IGNORECASE)  # Excel's hint
    if declared:
        del head[0]
    has_dicts = bool(head) and all(re.search(ATTRIBUTE_DICT, line) for line in head.values())
    if has_dicts:
        head = {at: re.sub(ATTRIBUTE_DICT, "", line) for at, line in head.items()}
    plain = [line for line in head.values() if not is_marked(line)] or list(head.values())
    separator = mark or (
        declared[1] if declared else _of_header(plain, is_header) or _separator(plain)
    )
    width = _usual_width(plain, separator)[0]
    rows = {at: split(line, separator) for at, line in head.items()}
    rows = {
        at: cells
        for at, cells in rows.items()
        if any(cells) and (len(cells) == width or not is_marked(head[at]))
    }
    titles = title_rows(list(rows.values()), is_header)
    preamble = list(islice(text.first_lines(), min(list(rows)[titles:], default=0)))
    return Dialect(separator, preamble, list(rows.values())[titles:], has_dicts, titles, is_whole)


def _first_content(text: Text, skip: int) -> tuple[dict[int, str], bool]:
    """The first rows, without blanks or comments, by line index; and whether they are all."""
    head, length, opened = dict[int, str](), 0, -1
    for at, line in islice(enumerate(text.first_lines()), skip, None):
        if at > _MOST_BEFORE + skip and not head:
            raise text.error(f"the first {_MOST_BEFORE:,} lines are all blank or comments.")
        if max(map(line.count, _SEPARATORS)) > limits.WIDEST_MATRIX:
            raise text.error(f"this row has over {limits.WIDEST_MATRIX:,} cells or words.", at + 1)
        if opened >= 0:  # a quoted cell goes on
            head[opened] += "\n" + line[:-1]
        elif len(head) == SAMPLE_ROWS or (length > _SAMPLE_LENGTH and len(head) >= _FEWEST_ROWS):
            return head, False
        elif line.strip() and not re.match(COMMENT, line):
            head[(opened := at)] = line[:-1]
        if opened >= 0 and (at - opened > _LONGEST_CELL or not _is_open(head[opened])):
            opened = -1
        length += len(line)
    return head, True


def _is_open(row: str) -> bool:
    return row.count('"') % 2 == 1 and re.search(r'(^|[\t;,|]) *"([^"]|"")*+$', row) is not None


def _of_header(lines: list[str], is_header: IsHeader) -> str | None:
    """The separator that makes the first line a recognised header, whatever the rows below hold."""
    for line in lines[:1]:
        for mark in _SEPARATORS:
            if mark != SPACES and len(cells := split(line, mark)) > 1 and is_header(cells):
                return mark
    return None


def _usual_width(lines: list[str], separator: str) -> tuple[int, int]:
    """The commonest number of cells, and how many lines have it."""
    widths = Counter(len(split(line, separator)) for line in lines)
    return widths.most_common(1)[0] if widths else (0, 0)


def _separator(lines: list[str]) -> str:
    """The separator that splits the most lines, so that a faulty line is reported, not misread."""

    def merit(separator: str) -> tuple[int, int]:
        splits = sum(len(split(line, separator)) > 1 for line in lines)
        return splits, _usual_width(lines, separator)[1]

    usable = [mark for mark in _SEPARATORS if 2 * merit(mark)[0] >= len(lines) > 0]
    if not usable:
        return ","
    best = max(usable, key=merit)
    if best == SPACES:  # `a, b` and `New York,Boston` split at spaces too
        return next((mark for mark in usable if _beats_spaces(lines, mark)), SPACES)
    spaced = [split(line, SPACES) for line in lines[1:] or lines]
    numeric = all(is_number(cell) for cells in spaced for cell in cells)
    if numeric and min(map(len, spaced)) > _usual_width(lines, best)[0]:
        return SPACES  # `1 2 0,5`
    return best


def _beats_spaces(lines: list[str], separator: str) -> bool:
    return separator != "|" and len(split(lines[0], separator)) > 1 and separator != SPACES
