"""Detecting a text table's separator, comments and title rows from its first lines."""

import csv
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

from motiflens.io import _limits as limits
from motiflens.io.source._text import Text
from motiflens.io.tables._grid import SAMPLE_ROWS, IsHeader, title_rows
from motiflens.io.tables._repairs import (
    Repair,
    remark_remover,
    repaired,
    repairs_for,
    without_remark,
)

SPACES = " "
COMMENT = r"^\s*[#%]+(?:\s*$| )"
"""Matches a line that is surely a comment.

`#tag,other` is one only if it does not fit the table.
"""
ATTRIBUTE_DICT = r" \{(?:'.*)?\}\s*$"
"""Matches the dict of attributes with which networkx's `write_edgelist` ends its lines."""

_ROW_LENGTH = 500  # characters; of longer rows, a sample has fewer
_FEWEST_ROWS = 6
_MOST_BEFORE = 100_000
_LONGEST_CELL = 50  # lines that one quoted cell may span
_SEPARATORS = ("\t", ";", ",", SPACES, "|")  # among equally good ones, the first wins
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')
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
    repairs: tuple[Repair, ...] = ()
    has_row_names: bool = False  # as R writes them, with no cell above them in the header
    has_optional_weight: bool = False


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def counts_rows(first: list[str], rows: int | None) -> bool:
    """Whether a first row could be `nodes edges` or `nodes nodes edges`, above this many rows."""
    if len(first) not in (2, 3) or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return False
    is_enough = int(first[-1]) >= SAMPLE_ROWS if rows is None else int(first[-1]) == rows
    return is_enough and first[0] == first[-2]


def is_marked(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def has_stray_quote(line: str, separator: str) -> bool:
    """Whether a cell starts with a quoted phrase and goes on after it, as `"Big" Joe` does.

    Such cells come from programs that never quote.
    """
    mark = re.escape(separator)
    sound = rf' *+"(?:[^"]|"")*+" *+(?:{mark}|$)|[^"{mark}][^{mark}]*+(?:{mark}|$)|{mark}'
    stray = rf'(?:{sound})*+"[^"{mark}]*+" *+[^"\s{mark}]'
    return separator != SPACES and re.match(stray, line) is not None


def split(line: str, separator: str) -> list[str]:
    """One line's cells."""
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator) if cell or separator != SPACES]
    if has_stray_quote(line, separator):
        return [cell.strip() for cell in line.split(separator)]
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
    repairs = repairs_for([line for line in head.values() if not is_marked(line)])
    head = {at: repaired(line, repairs) for at, line in head.items()}
    plain = [line for line in head.values() if not is_marked(line)] or list(head.values())
    bare = list(map(without_remark, plain))
    separator = mark or (
        declared[1] if declared else _of_header(bare, is_header) or _separator(bare)
    )
    width = _usual_width(bare, separator)[0]
    if width > 1:
        repairs.append(_remark_remover(plain, bare, separator, width))
    rows = {
        at: split(repaired(line, repairs[-1:] * (width > 1)), separator)
        for at, line in head.items()
    }
    rows = {
        at: cells
        for at, cells in rows.items()
        if any(cells) and (len(cells) == width or not is_marked(head[at]))
    }
    sample = list(rows.values())
    titles = title_rows(sample, is_header) or int(_has_count_line(sample, is_whole))
    first, sample = min(list(rows)[titles:], default=0), sample[titles:]
    preamble = list(islice(text.first_lines(), first))
    dialect = Dialect(separator, preamble, sample, has_dicts, titles, is_whole, tuple(repairs))
    if _has_row_names(sample, [head[at] for at in rows][titles:]):
        return replace(dialect, sample=[["", *sample[0]], *sample[1:]], has_row_names=True)
    if _has_optional_weight(sample):
        padded = [[*row, ""][:3] for row in sample]
        return replace(dialect, sample=padded, has_optional_weight=True)
    return dialect


def more_rows(text: Text, dialect: Dialect, most: int) -> tuple[list[list[str]], bool]:
    """A longer sample than the dialect's own, and whether it holds every row."""
    head, is_whole = _first_content(text, len(dialect.preamble), most)
    lines = (re.sub(ATTRIBUTE_DICT, "", it) if dialect.has_dicts else it for it in head.values())
    rows = [split(repaired(line, dialect.repairs), dialect.separator) for line in lines]
    return [dialect.sample[0], *filter(any, rows[1:])], is_whole


def _remark_remover(lines: list[str], bare: list[str], separator: str, width: int) -> Repair:
    """Choose the repair that drops a trailing `# remark` from this table's lines.

    `bare` holds the same lines with anything that looks like a remark cut off.
    """
    cut = [split(one, separator)[-1] for one, line in zip(bare, lines, strict=True) if one != line]
    whole = (one for one, line in zip(bare, lines, strict=True) if cut and one == line)
    cells = {cell for line in whole for cell in split(line, separator)}
    return remark_remover(separator, width, follows_words=bool(cut) and cells.issuperset(cut))


def _has_count_line(rows: list[list[str]], is_whole: bool) -> bool:
    """Whether a first row that is wider or narrower than all others counts them."""
    stands_out = len(rows) > 2 and len(rows[0]) not in map(len, rows[1:])
    return stands_out and counts_rows(rows[0], len(rows) - 1 if is_whole else None)


def _has_row_names(rows: list[list[str]], lines: list[str]) -> bool:
    """Whether the header is a cell short, above row names that are quoted or count the rows."""
    header, body = rows[:1], rows[1:]
    if not body or any(len(row) != len(header[0]) + 1 or not row[-1] for row in body):
        return False
    firsts, seconds, thirds = ({row[at] for row in body if row[at:]} for at in range(3))
    if len(firsts) < len(body) or any(map(is_number, header[0])):
        return False
    is_quoted, are_numbers = (
        all(line[0] == '"' for line in lines[1:]),
        all(map(str.isdigit, firsts)),
    )
    if firsts.isdisjoint(seconds):
        return is_quoted or (are_numbers and not seconds.isdisjoint(thirds))
    is_alone_quoted = is_quoted and all(line.count('"') == 2 for line in lines[1:])
    return are_numbers and (is_alone_quoted or len(firsts & seconds) <= len(seconds & thirds))


def _has_optional_weight(rows: list[list[str]]) -> bool:
    """Whether some rows have a third cell, which is a number unlike any id."""
    weights = [row[2] for row in rows if len(row) == 3]
    is_cut_short = len(weights) == len(rows) - 1 > 1 and len(rows[-1]) == 2
    if set(map(len, rows)) != {2, 3} or is_cut_short or not all(map(is_number, weights)):
        return False
    ids = [cell for row in rows for cell in row[:2]]
    are_fractions = all(map(str.isdigit, ids)) and not all(map(str.isdigit, weights))
    is_header = len(rows[0]) == 2 and len(weights) == len(rows) - 1
    return not is_header and (are_fractions or not any(map(is_number, ids)))


def _first_content(text: Text, skip: int, most: int = SAMPLE_ROWS) -> tuple[dict[int, str], bool]:
    """The first rows, without blanks or comments, by line index; and whether they are all."""
    head, length, opened = dict[int, str](), 0, -1
    for at, line in islice(enumerate(text.first_lines()), skip, None):
        if at > _MOST_BEFORE + skip and not head:
            raise text.error(f"the first {_MOST_BEFORE:,} lines are all blank or comments.")
        if max(map(line.count, _SEPARATORS)) > limits.WIDEST_MATRIX:
            raise text.error(f"this row has over {limits.WIDEST_MATRIX:,} cells or words.", at + 1)
        if opened >= 0 and 0 < line.count("\t") == head[opened].count("\t"):
            opened = -1  # a row of its own, so the quote above was just text
        if opened >= 0:  # a quoted cell goes on
            head[opened] += "\n" + line[:-1]
        elif len(head) == most or (length > _ROW_LENGTH * most and len(head) >= _FEWEST_ROWS):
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

    lines = [_QUOTED_CELL.sub("0", line) for line in lines]  # what is in quotes separates nothing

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
