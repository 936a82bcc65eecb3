"""What the columns of an edge table mean."""

import re
from dataclasses import dataclass
from itertools import combinations

from motiflens.io._options import ReadOptions, Unclear
from motiflens.io.tables._dialect import is_number, split
from motiflens.io.tables._grid import Grid
from motiflens.runtime import listed, quoted

_NOUNS = (
    *("node", "vertex", "id", "nodeid", "protein", "gene", "user", "interactor", "name", "item"),
    *("person", "author", "actor", "character", "preferredname", "officialsymbolinteractor"),
)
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
    ("startid", "endid"),
    ("ego", "alter"),
    ("parent", "child"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("source", "cible"),
    ("origen", "destino"),
    *((noun + a, noun + b) for noun in _NOUNS for a, b in ("12", "ab")),
)
_END_AFFIXES = ("{}", "{}id", "{}node", "{}nodeid", "{}name", "node{}", "id{}")
_END_PAIRS = [tuple(map(form.format, pair)) for form in _END_AFFIXES for pair in _END_NAMES]
_NEVER_AN_END = {
    *("", "weight", "weights", "value", "count", "score", "type", "interaction", "relation"),
    *("time", "timestamp", "date", "datetime", "year", "distance", "strength"),
}
_ROW_NAMES = {"id", "edgeid", "index", "unnamed0"}
_MISSING = {"", "na", "nan", "null", "none"}
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}([T ].*)?")
_MOST_CANDIDATES = 12


@dataclass(frozen=True)
class EdgeColumns:
    """An edge table's header and column names, and which two columns hold the edges' ends."""

    has_header: bool
    names: list[str]  # distinct, and one for each column
    source: int
    target: int
    doubt: str  # a note on what was guessed, unless it was obvious

    @property
    def others(self) -> dict[str, int]:
        ends = self.source, self.target
        return {name: at for at, name in enumerate(self.names) if at not in ends}


def simplified(name: str) -> str:
    """A column name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


def distinct_names(header: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = cell or f"column {number}"
        while name in names:
            name += f" ({number})"
        names[name] = None
    return list(names)


def names_both_ends(cells: list[str], options: ReadOptions | None = None) -> bool:
    given = () if options is None else (options.source, options.target)
    if words := {simplified(str(end)) for end in given if end and not str(end).isdigit()}:
        return words <= set(map(simplified, cells))
    return _named_ends(cells) is not None


def edge_columns(grid: Grid, options: ReadOptions, known: list[str] | None = None) -> EdgeColumns:
    """Decide on a table's header and end columns. `known` gives names that the format fixes."""
    first, header = grid.sample[0], options.header
    if grid.width < 2:
        problem = f"an edge needs two node ids, but this row holds only {quoted(first[0])}."
        raise grid.origin.error(problem, grid.first_line)
    has_header = (not known and _has_header(grid.sample, options)) if header is None else header
    names = first if has_header else known or _names_in_comment(grid, options)
    rows, doubt = grid.sample[has_header:], ""
    titles = distinct_names(names or [""] * grid.width)
    ends = _named_ends(names)
    is_obvious = ends is not None
    if ends is None or options.source is not None or options.target is not None:
        guess, is_obvious = (ends, True) if ends else _likely_ends(names, rows, grid.width)
        ends = _given_ends(grid, options, titles, guess)
        is_obvious |= None not in (options.source, options.target)
    if not is_obvious:
        chosen = listed([titles[at] for at in ends])
        doubt = f"Read {chosen} as the edges' ends. --source and --target choose others."
    elif header is None and not names and _may_be_header(grid.sample):
        doubt = (
            f"Read the first row ({listed(first)}) as an edge. If it is a header, name its "
            'columns "source" and "target", or use --header.'
        )
    return EdgeColumns(has_header, titles, *ends, doubt)


def _given_ends(
    grid: Grid, options: ReadOptions, titles: list[str], guess: tuple[int, int] | None
) -> tuple[int, int]:
    source, target = (
        None if end is None else _place(grid, titles, end)
        for end in (options.source, options.target)
    )
    spare = [at for at in guess or () if at not in (source, target)]
    if spare:
        source, target = (
            spare[0] if source is None else source,
            spare[-1] if target is None else target,
        )
    if source is None or target is None:
        raise Unclear(
            f"{grid.origin.name}: the header ({listed(titles)}) does not name two columns of ids. "
            "Choose them with --source and --target."
        )
    if source == target:
        raise grid.origin.error(f"{quoted(titles[source])} cannot be both ends of an edge.")
    return source, target


def _place(grid: Grid, titles: list[str], wanted: str | int) -> int:
    """The index of a column given by its name, its number from 1, or its simplified name."""
    if wanted in titles:
        return titles.index(str(wanted))
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(titles):
        return int(wanted) - 1
    if (key := simplified(str(wanted))) and key in (keys := list(map(simplified, titles))):
        return keys.index(key)
    raise grid.origin.error(f"there is no column {quoted(str(wanted))}, only {listed(titles, 10)}.")


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    places = {simplified(name): at for at, name in reversed(list(enumerate(names)))}
    found = (
        (places[one], places[other])
        for one, other in _END_PAIRS
        if one in places and other in places
    )
    return next(found, None)


def _likely_ends(
    names: list[str], rows: list[list[str]], width: int
) -> tuple[tuple[int, int] | None, bool]:
    """Guess the end columns, and say whether the guess is obvious.

    They are the first two that could hold ids, unless two others share far more values.
    """
    keys = list(map(simplified, names)) or ["?"] * width
    places = [at for at, key in enumerate(keys) if key not in _NEVER_AN_END | _ROW_NAMES]
    if len(places) < 2:
        places = [at for at, key in enumerate(keys) if key not in _NEVER_AN_END]
    if len(places) == 2 < width:
        measures = {_kind({row[at] for row in rows if row[at:]}) == "date" for at in places}
        places = places[: 3 - len(measures)]  # a date and an id make no edge
    if len(places) <= 2:
        return ((places[0], places[1]) if places[1:] else None), len(places) == 2 and not names
    values = {
        at: {row[at] for row in rows if row[at:] and row[at]} for at in places[:_MOST_CANDIDATES]
    }
    kinds = {at: _kind(cells) for at, cells in values.items()}
    plausible = [
        at for at in values if kinds[at] in ("whole", "text") and not _is_row_index(rows, at)
    ]
    pairs = list(combinations(plausible if plausible[1:] else values, 2))
    alike = {pair: len(values[pair[0]] & values[pair[1]]) for pair in pairs}
    texts = [pair for pair in pairs if kinds[pair[0]] == kinds[pair[1]] == "text"]
    best = max(texts or pairs[:1], key=alike.__getitem__)
    is_lone_type = len(values[pairs[0][1]]) == 1 < len(rows)  # as in `a likes b`
    if texts and not alike[best] and not is_lone_type:
        best = pairs[0]
    elif is_lone_type and not alike[pairs[0]]:
        best = max(pairs, key=lambda pair: (alike[pair], min(len(values[at]) for at in pair)))
    rival = max((count for pair, count in alike.items() if pair != best), default=0)
    has_rivals = any(kinds[at] == kinds[best[0]] for at in plausible if at not in best)
    is_clear = not has_rivals or alike[best] > 2 * rival
    return best, best == (0, 1) and kinds[0] == kinds[1] and is_clear and not names


def _is_row_index(rows: list[list[str]], at: int) -> bool:
    """Whether a column is a row index, as pandas and R write one.

    A path's first column counts up too, so the next column must not be all numbers.
    """
    cells = [row[at] for row in rows if row[at:]]
    counts = any(cells == [str(n) for n in range(start, start + len(rows))] for start in (0, 1))
    others = {cell for row in rows for cell in row[at + 1 : at + 2]}
    return counts and len(rows) > 2 and not all(map(is_number, others))


def _kind(cells: set[str]) -> str:
    is_empty, cells = not any(cells), {cell for cell in cells if simplified(cell) not in _MISSING}
    if not cells:
        return "empty" if is_empty else "text"
    if all(map(is_number, cells)):
        return "whole" if all(cell.lstrip("+-").isdigit() for cell in cells) else "fraction"
    return "date" if all(map(_DATE.fullmatch, cells)) else "text"


def _names_in_comment(grid: Grid, options: ReadOptions) -> list[str]:
    """Column names from the last comment above the rows, where SNAP and numpy write them."""
    comment = grid.comments[-1].strip().lstrip("#% ") if grid.comments else ""
    names = split(comment, grid.separator or ",")
    return names if len(names) == grid.width and names_both_ends(names, options) else []


def _has_header(sample: list[list[str]], options: ReadOptions) -> bool:
    first, rest = sample[0], sample[1:]
    ends = _named_ends(first)
    if _is_header_word(first, rest, ends) if ends else names_both_ends(first, options):
        return True
    has_index = len(first) > 2 and not first[0] and all(first[1:]) and all(row[0] for row in rest)
    if rest and (has_index or (first[:2] in (["u", "v"], ["i", "j"]) and not _recurs(first, rest))):
        return True
    if not rest or any(is_number(cell) for cell in first) or _recurs(first[:2], rest):
        return False
    for at, name in enumerate(first):
        below = {row[at] for row in rest if row[at:]}
        is_keyword = simplified(name) in _NEVER_AN_END and name not in below
        is_over_numbers = _kind(below) in ("whole", "fraction", "date") and not _DATE.fullmatch(
            name
        )
        if simplified(name) not in _MISSING and (is_keyword or is_over_numbers):
            return True
    return False


def _is_header_word(first: list[str], rest: list[list[str]], ends: tuple[int, int]) -> bool:
    """Whether a row like `node1,node2` is a header. It is not if node3, node4… follow below."""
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
