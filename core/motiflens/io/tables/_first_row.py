"""Whether a table's first row is a header, a line of counts or an edge."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from motiflens.io._options import Misread, ReadOptions
from motiflens.io.parsed._spellings import MISSING_WORDS
from motiflens.io.tables._dialect import counts_rows, is_number, split
from motiflens.io.tables._ends import cells_at
from motiflens.io.tables._grid import Grid
from motiflens.io.tables._names import (
    ID_NAMES,
    NEVER_AN_END,
    kind_named,
    named_ends,
    names_both_ends,
    simplified,
)
from motiflens.io.tables._profile import DATE, Kind, kind_of
from motiflens.runtime import listed, pl

_WORD = re.compile(r"[^\W\d_]{2}[^\W\d_]*(?:[ _.-][^\W\d_]+)*")
_Blocks = Iterable[tuple["pl.Series", "pl.Series"]]
_FEWEST_ROWS = 5  # from which it is odd for just the first to meet no other


def names_in_comment(grid: Grid, options: ReadOptions) -> list[str]:
    """Column names from the last comment above the rows, where SNAP and numpy write them."""
    comment = grid.comments[-1].strip().lstrip("#% ") if grid.comments else ""
    names = split(comment, grid.separator or ",")
    return names if len(names) == grid.width and names_both_ends(names, options) else []


def is_header(sample: list[list[str]], options: ReadOptions) -> bool:
    """Whether the first row is plainly a header, by its words or by differing from the rest."""
    first, rest = sample[0], sample[1:]
    ends = named_ends(first)
    if _is_header_word(first, rest, ends) if ends else names_both_ends(first, options):
        return True
    has_index = len(first) > 2 and not first[0] and all(first[1:])
    has_index &= len({row[0] for row in rest} - {""}) == len(rest) or not _recurs(
        first[1:3], [row[1:] for row in rest]
    )
    if not rest or has_index:
        return bool(rest)
    if _recurs(first[:2], rest):
        return False
    below = [cells_at(rest, at) for at in range(len(first))]
    if first == list(map(str, range(len(first)))):  # as pandas names columns
        return Kind.TEXT in map(kind_of, below)
    are_letters = all(len(it) == 1 and it.isascii() and it.isalpha() for it in first)
    if first[:2] in (["u", "v"], ["i", "j"]) or (are_letters and min(map(len, below[0])) > 2):
        return True
    return not any(map(is_number, first)) and any(map(_stands_out, first, below))


def _stands_out(name: str, below: list[str]) -> bool:
    if name in below or not simplified(name) or name.lower() in MISSING_WORDS:
        return False
    if simplified(name) in {*NEVER_AN_END, *ID_NAMES}:
        return True
    if kind_of(below) in (Kind.WHOLE, Kind.FRACTION, Kind.DATE):
        return not DATE.fullmatch(name)
    forms = Counter(_form(cell) for cell in below if cell)
    is_unlike = _form(name) not in forms and 2 * len(forms) <= forms.total()
    is_noun = kind_named(name) is not None and not any(kind_named(it) is not None for it in below)
    is_word = _WORD.fullmatch(name.rstrip("0123456789 _")) is not None
    return is_word and (is_noun or (is_unlike and not name.isupper()))


def _form(cell: str) -> str:
    """Summarise a cell's look, so that `Ada Lee` and `Bo` are alike.

    The summary has the case of the first character, and whether the cell is all capitals or has
    digits.
    """
    start = "A" if cell[0].isupper() else "a" if cell[0].islower() else "?"
    capitals = "A" if cell.isupper() else ""
    digits = "9" if any(map(str.isdigit, cell)) else ""
    return start + capitals + digits


def _is_header_word(first: list[str], rest: list[list[str]], ends: tuple[int, int]) -> bool:
    """Whether a row like `node1,node2` is a header. It is not if node3, node4… follow below."""
    if named_ends([re.sub(r"\d|[ab]$", "", name.lower()) for name in first]):
        return True
    stem = simplified(first[ends[0]])[:-1]
    alike = re.compile(rf"{re.escape(stem)}(\d+|[a-z])")
    below = [row[at] for row in rest for at in ends if at < len(row)]
    named_alike = bool(below) and all(alike.fullmatch(simplified(cell)) for cell in below)
    return not named_alike


def _recurs(cells: list[str], rows: list[list[str]]) -> bool:
    return any(cell in row[:2] for cell in cells if cell for row in rows)


def check_first_row(
    grid: Grid, options: ReadOptions, ends: Callable[[], _Blocks], count: int
) -> str | None:
    """Once all rows are in, check a first row that was taken for an edge. May return a note.

    If its cells never come again, and the other rows' do, it is a header or a line of counts.
    """
    first, *rest = grid.sample
    if counts_rows(first, count - 1) and _are_below(int(first[0]), int(first[-1]), ends()):
        note = f"Skipped the first row ({listed(first)}), which counts the nodes and edges."
        better = replace(options, skip=grid.first_line, header=False)
        raise Misread(
            f"{grid.origin.name}: the first row holds counts. Use --skip 1.", better, note
        )
    if count > 10 and counts_rows(first, count - 1) and first[0] not in ("0", "1"):
        return "The first row may count the nodes and edges. If so, use --skip 1."
    are_words = all(_WORD.fullmatch(it) and not it.isupper() for it in first)
    is_pandas = first == list(map(str, range(len(first)))) and grid.separator == ","
    is_pandas &= not _recurs(["2"], rest)  # else 0 and 1 are just the first nodes
    if (any(map(is_number, first)) and not is_pandas) or _recurs(first[:2], rest):
        return None
    if _comes_again(first[:2], ends()):
        return None
    row = f"the first row ({listed(first)})"
    if not ((are_words or is_pandas) and _all_meet(rest)):
        return None if is_pandas else f"Read {row} as an edge. If it is a header, use --header."
    doubt = f"{row} names nodes that no other row does. Use --header or --no-header."
    raise Misread(f"{grid.origin.name}: {doubt}", replace(options, header=True), header_note(first))


def header_note(first: list[str]) -> str:
    return f"Read the first row ({listed(first)}) as a header. If it is an edge, use --no-header."


def _are_below(nodes: int, edges: int, ends: _Blocks) -> bool:
    """Whether no id after the first row exceeds `nodes` or equals `edges`.

    If so, the first row may hold the counts of nodes and edges.
    """
    for at, block in enumerate(ends):
        for ids in (end.slice(int(at == 0)).cast(pl.Int64, strict=False) for end in block):
            if (ids > nodes).any() or (ids == edges).any():
                return False
    return nodes > 1


def _comes_again(cells: list[str], ends: _Blocks) -> bool:
    return any(
        (end.slice(int(at == 0)) == (cell if end.dtype == pl.String else int(cell))).any()
        for at, block in enumerate(ends)
        for end in block
        for cell in cells
        if end.dtype == pl.String or cell in ("0", "1")
    )


def _all_meet(rows: list[list[str]]) -> bool:
    """Whether nearly every row shares a node with another."""
    counts = Counter(cell for row in rows for cell in row[:2])
    alone = sum(all(counts[cell] == 1 for cell in row[:2]) for row in rows)
    return len(rows) >= _FEWEST_ROWS and 20 * alone < len(rows)
