"""What the columns of an edge table mean."""

import re
from dataclasses import dataclass

from motiflens._wording import listed, quoted
from motiflens.io._dialect import SAMPLE_LINES, Dialect, is_number, split
from motiflens.io._text import WHAT_IS_READ, Text

_NOUNS = ("node", "vertex", "id", "nodeid", "protein", "gene", "user", "interactor", "name")
_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    *((noun + a, noun + b) for noun in _NOUNS for a, b in ("12", "ab")),
)
_END_SUFFIXES = ("", "id", "node", "nodeid", "name")
_NEVER_AN_END = {"", "weight", "value", "count", "score", "type", "time", "timestamp", "date"}
_ROW_NAMES = {"id", "edgeid", "index", "unnamed0"}


@dataclass(frozen=True)
class EdgeColumns:
    has_header: bool
    source: int
    target: int
    others: dict[str, int]  # the places of the further columns, by name
    notes: tuple[str, ...]


def simplified(name: str) -> str:
    """A column name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


def edge_columns(text: Text, dialect: Dialect, header: bool | None) -> EdgeColumns:
    """`header` is what the user said of the first row, if anything."""
    first = dialect.sample[0]
    if dialect.width < 2:
        problem = f"an edge needs two node ids, but this row holds only {quoted(first[0])}."
        raise text.error(problem, len(dialect.preamble) + 1)
    if _is_matrix(dialect.sample):
        raise text.error(f"this looks like an adjacency matrix. {WHAT_IS_READ}")
    has_header = _has_header(dialect.sample) if header is None else header
    names = first if has_header else _names_in_comment(dialect)
    ends = _named_ends(names) if names else (0, 1)
    notes = []
    if ends is None:
        ends = _likely_ends(text, names)
        notes.append(f"Read the columns {listed([names[at] for at in ends])} as the edges' ends.")
    elif header is None and not has_header and not names and _may_be_header(dialect.sample):
        notes.append(
            f"Read the first row ({listed(first)}) as an edge. If it is a header, name its "
            'columns "source" and "target", or use --header.'
        )
    titles = distinct_names(names or [""] * dialect.width)
    others = {title: at for at, title in enumerate(titles) if at not in ends}
    return EdgeColumns(has_header, *ends, others, tuple(notes))


def distinct_names(header: list[str]) -> list[str]:
    names: list[str] = []
    for number, cell in enumerate(header, 1):
        name = cell or f"column {number}"
        while name in names:
            name += f" ({number})"
        names.append(name)
    return names


def names_both_ends(cells: list[str]) -> bool:
    return _named_ends(cells) is not None


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    keys = [simplified(name) for name in names]
    for suffix in _END_SUFFIXES:
        for source, target in _END_NAMES:
            if source + suffix in keys and target + suffix in keys:
                return keys.index(source + suffix), keys.index(target + suffix)
    return None


def _likely_ends(text: Text, names: list[str]) -> tuple[int, int]:
    """The first two columns whose names do not say that they hold something else."""
    for others in (_NEVER_AN_END | _ROW_NAMES, _NEVER_AN_END):
        places = [at for at, name in enumerate(names) if simplified(name) not in others]
        if len(places) >= 2:
            return places[0], places[1]
    raise text.error(
        f"the header ({listed(names)}) does not name two columns of node ids. "
        'Call them "source" and "target".'
    )


def _names_in_comment(dialect: Dialect) -> list[str]:
    """A header written as the last comment, as SNAP and numpy do."""
    comment = dialect.preamble[-1] if dialect.preamble else ""
    names = split(comment.strip().lstrip("#% "), dialect.separator)
    return names if len(names) == dialect.width and _named_ends(names) else []


def _has_header(sample: list[list[str]]) -> bool:
    first, rest = sample[0], sample[1:]
    ends = _named_ends(first)
    if ends and _is_header_word(first, rest, ends):
        return True
    if not rest or any(is_number(cell) for cell in first) or _recurs(first[:2], rest):
        return False
    below = [[row[at] for row in rest if row[at:] and row[at]] for at in range(len(first))]
    numeric = [bool(cells) and all(map(is_number, cells)) for cells in below]
    missing = {"", "na", "nan", "null", "none"}
    return any(simplified(first[at]) not in missing for at in range(len(first)) if numeric[at])


def _is_header_word(first: list[str], rest: list[list[str]], ends: tuple[int, int]) -> bool:
    """`node1,node2` heads a table, unless the nodes below are called node3, node4..."""
    if _named_ends([re.sub(r"\d|[ab]$", "", name.lower()) for name in first]):
        return True
    stem = simplified(first[ends[0]])[:-1]
    alike = re.compile(rf"{re.escape(stem)}(\d+|[a-z])")
    below = [row[at] for row in rest for at in ends if at < len(row)]
    named_alike = bool(below) and all(alike.fullmatch(simplified(cell)) for cell in below)
    return not named_alike


def _may_be_header(sample: list[list[str]]) -> bool:
    first = sample[0]
    return not any(map(is_number, first)) and not _recurs(first[:2], sample[1:])


def _recurs(cells: list[str], rows: list[list[str]]) -> bool:
    return any(cell in row[:2] for cell in cells if cell for row in rows)


def _is_matrix(sample: list[list[str]]) -> bool:
    """Rows named like the columns, or a square of numbers that no edge list would make."""
    first = sample[0]
    if len(first) < 3 or len(sample) < 3:
        return False
    row_names = [row[0] for row in sample[1:]]
    if row_names in (first[1:SAMPLE_LINES], first[: SAMPLE_LINES - 1]) and not is_number(first[0]):
        return True
    side = min(len(first), SAMPLE_LINES)
    if len(sample) != side or not all(
        len(row) == len(first) and all(map(is_number, row)) for row in sample
    ):
        return False
    no_loops = all(not sample[at][at].strip("0.,e+") for at in range(side))
    return no_loops or all(sample[i][j] == sample[j][i] for i in range(side) for j in range(i))
