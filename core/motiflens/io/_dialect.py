"""How a text table is written, judged from its first lines."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from motiflens.io._text import Text

SPACES = " "
COMMENT = r"^\s*[#%]+(?:\s*$| )"
"""A sure comment. A line like `#tag,other` is one only if it does not fit the table."""
ATTRIBUTE_DICT = r" \{(?:'.*)?\}\s*$"
"""How networkx's `write_edgelist` ends its lines."""
SAMPLE_LINES = 200

_MOST_TITLE_ROWS = 10
_SEPARATORS = ("\t", ";", ",", SPACES, "|")  # among equally good ones, the first wins
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Dialect:
    separator: str  # SPACES stands for any run of spaces and tabs
    preamble: list[str]  # the lines before the first row
    sample: list[list[str]]  # the first rows
    has_dicts: bool
    titles: int  # rows of the preamble that are not comments

    @property
    def width(self) -> int:
        return len(self.sample[0])


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_marked(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def split(line: str, separator: str) -> list[str]:
    """One line's cells."""
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def sniff(text: Text, is_header: Callable[[list[str]], bool]) -> Dialect:
    """The dialect; its sample is empty if the text holds only comments.

    Rows above a sure header, with fewer values than it, are titles.
    """
    numbered = ((at, line.rstrip("\n")) for at, line in enumerate(text.lines()))
    content = ((at, line) for at, line in numbered if line.strip() and not re.match(COMMENT, line))
    head = dict(islice(content, SAMPLE_LINES))
    declared = re.fullmatch(r"sep=([\t;,|])", head.get(0, ""))  # Excel's hint
    if declared:
        del head[0]
    has_dicts = bool(head) and all(re.search(ATTRIBUTE_DICT, line) for line in head.values())
    if has_dicts:
        head = {at: re.sub(ATTRIBUTE_DICT, "", line) for at, line in head.items()}
    plain = [line for line in head.values() if not is_marked(line)] or list(head.values())
    separator = declared[1] if declared else _separator(plain)
    width = _usual_width(plain, separator)[0]
    rows = {at: split(line, separator) for at, line in head.items()}
    rows = {
        at: cells
        for at, cells in rows.items()
        if any(cells) and (len(cells) == width or not is_marked(head[at]))
    }
    titles = _title_rows(list(rows.values()), is_header)
    preamble = list(islice(text.lines(), min(list(rows)[titles:], default=0)))
    return Dialect(separator, preamble, list(rows.values())[titles:], has_dicts, titles)


def _title_rows(rows: list[list[str]], is_header: Callable[[list[str]], bool]) -> int:
    filled = [sum(map(bool, cells)) for cells in rows[:_MOST_TITLE_ROWS]]
    for at, values in enumerate(filled):
        if is_header(rows[at]) and max(filled[:at], default=0) < values:
            return at
    return 0


def _usual_width(lines: list[str], separator: str) -> tuple[int, int]:
    """The commonest number of cells, and how many lines have it."""
    widths = Counter(len(split(line, separator)) for line in lines)
    return widths.most_common(1)[0] if widths else (0, 0)


def _separator(lines: list[str]) -> str:
    """The one that splits the most lines, so that a faulty line is reported, not reinterpreted."""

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
