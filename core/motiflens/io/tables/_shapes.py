"""Tables that are not one edge a row between nodes of one kind: how each shows in a sample."""

from motiflens.io.tables._ends import Ends
from motiflens.io.tables._lists import list_mark, lists_in
from motiflens.io.tables._names import ID_NAMES, kind_named, stem
from motiflens.io.tables._profile import Kind
from motiflens.io.tables._scoring import Sample, Score

_HARDLY_SHARED = 0.3
_MOST_COLUMNS = 100  # that are searched for lists


def list_readings(sample: Sample, best: Score | None, given: str | None = None) -> list[Ends]:
    """The readings with cells that hold lists, best first. `given` is the user's mark.

    Lists beside two good ends, such as a film's genres, only describe the edges.
    """
    columns = sample.columns[:_MOST_COLUMNS]
    texts = [at for at, it in enumerate(columns) if it.kind is Kind.TEXT or (given and it.values)]
    pair = () if best is None else (best.source, best.target)
    is_settled = best is not None and (best.sharing > 0 or pair == sample.named)
    linking, within = list[Ends](), list[Ends]()
    for at in [at for at in texts if at in pair or not is_settled]:
        elsewhere = set[str]().union(*(it.values for it in columns if it is not columns[at]))
        if (mark := _mark_of(columns[at].cells, elsewhere, given)) is None:
            continue
        names = {it.removeprefix("@") for row in lists_in(columns[at].cells, mark) for it in row}
        owners = [other for other in pair if other != at and (is_settled or len(columns) == 2)]
        owners += [
            other
            for other, it in enumerate(columns)
            if other != at and it.kind in (Kind.TEXT, Kind.WHOLE) and _are_among(it.values, names)
        ]
        for owner in owners[:1]:
            ends = pair if {owner, at} == set(pair) else (owner, at)
            linking.append(with_marks(sample, Ends(ends[:1], ends[1:]), mark))
        if (
            at in pair
            or owners
            or given
            or any(columns[end].is_distinct for end in pair)
            or not pair
        ):
            within.append(Ends((at,), (at,), (mark, mark)))
    return list(dict.fromkeys(linking or within))


def _mark_of(cells: list[str], elsewhere: set[str], given: str | None) -> str | None:
    found = list_mark(cells, elsewhere)
    if given is None or found is None:
        return found
    return given if given.strip() == found.strip() or cells[0].startswith(("[", "{")) else None


def _are_among(values: set[str], names: set[str]) -> bool:
    return 4 * sum(it.removeprefix("@") in names for it in values) > min(len(values), len(names))


def with_marks(sample: Sample, ends: Ends, mark: str | None) -> Ends:
    """Decide at which of the two ends the cells are split by this mark.

    Both are, unless one holds titles: distinct cells whose parts never occur at the other end.
    """
    if mark is None or ends.is_within:
        return Ends(ends.sources, ends.targets, (mark, mark))
    columns = [sample.columns[end[0]] for end in (ends.sources, ends.targets)]
    lists = [lists_in(it.cells, mark) for it in columns]
    names = [{name for row in rows for name in row} for rows in lists]
    lengths = [sum(map(len, rows)) for rows in lists]
    source, target = (
        None if it.is_distinct and length < max(lengths) and not names[0] & names[1] else mark
        for it, length in zip(columns, lengths, strict=True)
    )
    return Ends(ends.sources, ends.targets, (source, target))


def wide_readings(sample: Sample, best: Score) -> tuple[list[Ends], bool]:
    """List the readings for a table whose rows each name more than two nodes.

    In a survey, one person names several others. Otherwise all the nodes of a row may be linked to
    each other. It also returns whether the first reading is plainly the one meant.
    """
    columns, pair = sample.columns, {best.source, best.target}
    stems = list(map(stem, sample.names)) or [""] * len(columns)
    numbered = stems[best.target] or stems[best.source]
    family = [at for at, it in enumerate(stems) if it and it == numbered]
    family = [at for at in family if columns[at].kind in (Kind.TEXT, Kind.WHOLE, Kind.EMPTY)]
    family = family if pair & set(family) and len(family) > 1 else []
    if sample.named and set(sample.named) == pair and not family:
        return [], False
    alike = [at for at in range(len(columns)) if at not in pair and _names_nodes(sample, at, best)]
    web = sorted({*pair, *alike, *family})
    if len(web) < 3:
        return [], False
    ego = next((at for at in web if at not in family), web[0])
    others = tuple(at for at in web if at != ego)
    has_numbers_only = columns[ego].kind is Kind.WHOLE and not family
    if has_numbers_only and (len(web) < 4 or len(sample.rows) < 10 or not columns[ego].is_distinct):
        return [], False
    is_survey = (
        10 * len(columns[ego].values) >= 9 * len(sample.rows) or "" in columns[others[-1]].cells
    )
    everyone = Ends(tuple(web), tuple(web))
    if web == family:
        keys = [at for at in range(ego) if columns[at].is_distinct]
        return [everyone, *(Ends((key,), tuple(web)) for key in keys[-1:])], False
    if list(others) == family and (is_survey or ego in pair):
        return [Ends((ego,), others)], is_survey and any(sample.sharing(ego, it) for it in others)
    return [Ends((ego,), others), everyone] * is_survey, False


def _names_nodes(sample: Sample, at: int, best: Score) -> bool:
    """Whether a column names further nodes.

    A column that mostly repeats one of its row's ends, such as a match's winner, does not.
    """
    column, ends = sample.columns[at], (best.source, best.target)
    is_related = sample.sharing if "" in column.cells else sample.name_alike
    if not any(is_related(at, end) for end in ends):
        return False
    rows = zip(column.cells, *(sample.columns[end].cells for end in ends), strict=True)
    repeats = sum(cell in pair for cell, *pair in rows if cell)
    return 3 * repeats < sum(map(bool, column.cells))


def are_numbered_alike(sample: Sample, source: int, target: int) -> bool:
    """Whether two columns hold numbers in ranges that overlap."""
    a, b = sample.columns[source], sample.columns[target]
    return bool(a.numbers and b.numbers) and a.span[0] <= b.span[1] and b.span[0] <= a.span[1]


def has_two_modes(sample: Sample, source: int, target: int) -> bool:
    """Whether the ends are two kinds of node that are numbered alike, as users and films are."""
    a, b = sample.columns[source], sample.columns[target]
    if (
        not sample.names
        or (source, target) == sample.named
        or not are_numbered_alike(sample, source, target)
    ):
        return False
    kinds = kind_named(sample.names[source]), kind_named(sample.names[target])
    if None not in kinds:
        return kinds[0] != kinds[1]
    fewer, more = sorted([len(a.values), len(b.values)])
    has_loops = any(u == v for u, v in zip(a.cells, b.cells, strict=True))
    return sample.is_whole and a.is_dense and b.is_dense and has_loops and more >= 1.3 * fewer > 3


def is_node_table(sample: Sample, best: Score) -> bool:
    """Whether each row describes a node: it has an id of its own, and no good pair of ends."""
    names = ID_NAMES if len(sample.keys) > 2 else set(ID_NAMES) - {"name"}
    has_id = any(
        key in names and it.is_distinct for key, it in zip(sample.keys, sample.columns, strict=True)
    )
    first = sample.columns[0]
    if sample.names and len(sample.keys) > 2 and first.kind is Kind.TEXT and first.is_distinct:
        has_id |= best.source == 0 and all(
            2 * len(it.values) <= len(sample.rows) for it in sample.columns[1:]
        )
    if not has_id or len(sample.rows) < 4 or (best.source, best.target) == sample.named:
        return False
    source, target = sample.columns[best.source], sample.columns[best.target]
    is_poor = best.faults > 0 or source.is_distinct or target.is_distinct
    # In a tree, each row points to another row's id. Numbered classes only seem to.
    is_tree = source.kind is Kind.TEXT or not target.has_few_classes
    is_tree &= 2 * len(source.values & target.values) > len(target.values)
    return is_poor and not is_tree and best.sharing < _HARDLY_SHARED
