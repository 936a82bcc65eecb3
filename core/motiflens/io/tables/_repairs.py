"""Mending lines that are nearly a table's rows. Each repair is chosen by the first lines."""

import re
from collections.abc import Callable, Iterable
from functools import partial

Repair = Callable[[str], str]
"""Takes one line or a block of them, and keeps their number."""

_WHOLLY_QUOTED = re.compile(r'^"((?:[^"\n]|"")*+)"[;,\t]*+$', re.MULTILINE)
_TUPLE = r'\([^()"\n]*,[^()"\n]*\)'
_TUPLE_CELL = re.compile(rf"(?<![^\s,;]){_TUPLE}(?![^\s,;])")
_REMARK = re.compile(r"(?<=\S)[ \t]+#[ \t].*")


def repairs_for(lines: list[str]) -> list[Repair]:
    """The repairs that come before a separator can be found."""
    if lines and all(
        _WHOLLY_QUOTED.fullmatch(it) and re.search("[,;\t ]", it.strip(",;\t")) for it in lines
    ):
        return [_unquoted]  # a CSV that was pasted into one column of a spreadsheet
    if lines and all(re.match(rf"{_TUPLE}[ ,;]+{_TUPLE}", line) for line in lines):
        return [partial(_TUPLE_CELL.sub, r'"\g<0>"')]  # networkx's ids such as (0, 1)
    return []


def _unquoted(lines: str) -> str:
    return _WHOLLY_QUOTED.sub(lambda line: line[1].replace('""', '"'), lines)


def without_remark(line: str) -> str:
    return line if '"' in line else _REMARK.sub("", line)


def remark_remover(separator: str, width: int, *, follows_words: bool) -> Repair:
    """The repair that drops `# …` after a full row.

    Unless spaces separate cells, it could be part of the last one, as in `Room # 4`. So it must
    follow a number, or the first lines must show that it `follows_words`.
    """
    mark = "[ \t]++" if separator == " " else re.escape(separator)
    cell = r'[^\s"]++' if separator == " " else rf'[^{mark}"\n]*+'
    last = rf'[^{mark}"\n#]+?' if follows_words else r" *+[-+.\deE]++"
    last, remark = (cell, "#") if separator == " " else (last, "#[ \t]")
    row = re.compile(rf"^([ \t]*+(?:{cell}{mark}){{{width - 1}}}{last})[ \t]+{remark}.*", re.M)
    return lambda lines: row.sub(r"\1", lines) if "#" in lines else lines


def repaired(lines: str, repairs: Iterable[Repair]) -> str:
    for repair in repairs:
        lines = repair(lines)
    return lines
