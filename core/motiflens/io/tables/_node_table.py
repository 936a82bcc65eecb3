"""A node table, joined to a graph."""

from __future__ import annotations

from collections.abc import Generator

from motiflens.graph import Dataset, NodeTable, natural_order, rows_of
from motiflens.io._formulas import CLUSTER_COLUMNS
from motiflens.io.ids._lookalikes import lookalike_notes, loosely
from motiflens.io.parsed._spellings import MISSING_WORDS, as_whole
from motiflens.io.source._source import Origin
from motiflens.io.tables._ends import cells_at
from motiflens.io.tables._grid import TOTAL, Grid, Table
from motiflens.io.tables._names import ID_NAMES, distinct_names, names_an_id, simplified
from motiflens.runtime import counted, distinct_name, pl, quoted

CLUSTER_JOINT = "; "
_TRIED = 12  # rows and columns


def with_attributes(
    dataset: Dataset, grid: Grid, *, adds_nodes: bool = True
) -> Generator[None, None, Dataset]:
    """Join a node table to a dataset. Nodes keep their numbers, and new ones come after them.

    Unless it `adds_nodes`, it only annotates, as a genome's table of names does a small network.
    """
    origin, known = grid.origin, dataset.nodes
    if not grid.sample:
        raise origin.error("there are no nodes in this table.")
    first = grid.sample[0]
    has_header = names_an_id(first) or not _starts_with_a_node(grid.sample, known)
    frame = yield from grid.table(has_header=has_header)
    if (more := grid.rescued(lambda: [known.ids])) is not None:
        frame = pl.concat([frame, more])
    names = distinct_names(first if has_header else [""] * len(first))
    lines, columns = Table.of(frame)
    columns = [column.alias(name) for column, name in zip(columns, names, strict=True)]
    dataset = _with_whole_ids(dataset, origin, columns)
    at, ids = _id_column(origin, columns, known := dataset.nodes)
    is_missing = ids.str.to_lowercase().is_in(MISSING_WORDS) & ~ids.is_in(known.ids.implode())
    ids = ids.zip_with(
        ~(is_missing & (ids.is_duplicated() | (ids == "\\N"))).fill_null(False), ids.clear(len(ids))
    )
    if has_header and simplified(names[at]) not in ID_NAMES:
        origin.notes.append(
            f"Read the column {quoted(names[at])} of {origin.name} as the node ids."
        )
    others = [
        column
        for place, column in enumerate(columns)
        if place != at and (column.count() or (has_header and first[place]))
    ]
    if len(ids) and TOTAL.fullmatch(ids[-1] or "") and known.find(ids[-1]) is None:
        origin.notes.append(f"Skipped the row of totals that ends {origin.name}.")
        ids, lines, others = ids[:-1], lines[:-1], [column[:-1] for column in others]
    if tuple(first[: len(CLUSTER_COLUMNS)]) == CLUSTER_COLUMNS:
        ids, others = _of_clusters(ids, others)
    else:
        ids, others = _distinct(origin, ids, others, lines)
    yield
    if not adds_nodes and not (is_known := ids.is_in(known.ids.implode())).all():
        rows, example = counted(int((~is_known).sum()), "row"), quoted(ids.filter(~is_known)[0])
        origin.notes.append(f"Left out {rows} of {origin.name} with no node, such as {example}.")
        ids, others = ids.filter(is_known), [column.filter(is_known) for column in others]
    return _joined(dataset, origin, ids, others)


def _starts_with_a_node(sample: list[list[str]], known: NodeTable) -> bool:
    """Whether the first row names a node, in the column that names most of them."""
    named = [
        [known.named(cell) is not None for cell in cells_at(sample[:_TRIED], at)]
        for at in range(min(len(sample[0]), _TRIED))
    ]
    return max(named, key=sum)[0] or known.find(f"{sample[0][0]}.0") is not None


def _with_whole_ids(dataset: Dataset, origin: Origin, columns: list[pl.Series]) -> Dataset:
    """Respell ids that are all like `2.0`, if this table has them as whole numbers."""
    known = dataset.nodes
    if not known.ids.head(1).str.ends_with(".0").all() or not known.ids.str.ends_with(".0").all():
        return dataset
    whole = as_whole(known.ids)
    as_given, as_numbers = (
        max(ids.is_in(column.implode()).sum() for column in columns) for ids in (known.ids, whole)
    )
    if as_numbers <= as_given or not whole.is_unique().all():
        return dataset
    note = f"Read ids such as {quoted(known.ids[0])} as whole numbers, as {origin.name} has them."
    return dataset.with_nodes(NodeTable(whole, known.attributes.values(), known.positions), [note])


def _id_column(origin: Origin, columns: list[pl.Series], known: NodeTable) -> tuple[int, pl.Series]:
    """The column named like an id, or else the first, unless another names far more nodes.

    Returns its place, and its cells as the graph's ids.
    """
    keys = [simplified(column.name) for column in columns]
    places = [*(keys.index(name) for name in ID_NAMES if name in keys), *range(len(keys))]
    for names, spelling in (
        (known.ids, pl.Series.clone),
        (known.labels, pl.Series.clone),
        (known.ids, as_whole),
        (known.ids, lambda column: f"{column.name}:" + column),  # one kind of a two-mode graph
    ):
        loose, spelt = loosely(names), list(map(spelling, columns))
        matches = [int(loose.is_in(loosely(column).implode()).sum()) for column in spelt]
        if any(matches):
            at = next(at for at in places if 2 * matches[at] > max(matches))
            return at, as_ids(spelt[at], names, known.ids)
    example = f", such as {quoted(known.ids[0])}" if len(known) else ""
    raise origin.error(f"no column holds the graph's node ids{example}.")


def as_ids(cells: pl.Series, names: pl.Series, ids: pl.Series) -> pl.Series:
    """Replace each cell that matches just one of `names`, exactly or loosely, by that node's id."""
    found: list[pl.Series] = []
    for spelling in (pl.Series.clone, lambda texts: as_whole(loosely(texts))):
        if found and not found[0].has_nulls():
            return found[0]
        is_alone = spelling(names).is_unique()
        rows = rows_of(spelling(cells), spelling(names).filter(is_alone))
        found.append(ids.filter(is_alone).gather(rows))
    return found[0].fill_null(found[1]).fill_null(cells)


def _distinct(
    origin: Origin, ids: pl.Series, columns: list[pl.Series], lines: pl.Series
) -> tuple[pl.Series, list[pl.Series]]:
    if (nameless := ids.is_null()).any():
        rows, first = counted(ids.null_count(), "row"), lines.filter(nameless)[0]
        origin.notes.append(
            f"Skipped {rows} of {origin.name} with no id, first on {origin.unit} {first}."
        )
    cells = pl.DataFrame([column.alias(str(at)) for at, column in enumerate([ids, *columns])])
    kept = cells.select(pl.struct(pl.all()).is_first_distinct()).to_series() & ~nameless
    ids, lines = ids.filter(kept), lines.filter(kept)
    if (again := ~ids.is_first_distinct()).any():
        problem = f"node {quoted(ids.filter(again)[0])} is listed again, with other values."
        problem += " If the rows put nodes in overlapping groups, use --sets." * (len(columns) == 1)
        raise origin.error(problem, lines.filter(again)[0])
    return ids, [column.filter(kept) for column in columns]


def _of_clusters(ids: pl.Series, columns: list[pl.Series]) -> tuple[pl.Series, list[pl.Series]]:
    """Merge a cluster export's rows by node: all its cluster names, and its first row's values."""
    rows = pl.DataFrame({"id": ids, "cluster": columns[0]})
    names = rows.select(pl.col("cluster").str.join(CLUSTER_JOINT).over("id")).to_series()
    kept = ids.is_first_distinct() & ids.is_not_null()
    return ids.filter(kept), [column.filter(kept) for column in (names, *columns[1:])]


def _joined(dataset: Dataset, origin: Origin, ids: pl.Series, columns: list[pl.Series]) -> Dataset:
    known = dataset.nodes
    new = natural_order(ids.filter(~ids.is_in(known.ids.implode())))
    if len(new):
        origin.notes.append(f"Added {counted(len(new), 'node')} with no edges from {origin.name}.")
    if missing := len(known) - (len(ids) - len(new)):
        origin.notes.append(f"{origin.name} has no row for {counted(missing, 'node')}.")
    every = pl.concat([known.ids, new])
    if len(new):
        origin.notes += [note for note in lookalike_notes(every) if note not in dataset.notes]
    attributes = {
        name: old.extend_constant(None, len(new)) for name, old in known.attributes.items()
    }
    rows = rows_of(every, ids)
    for column in columns:
        values, old = column.gather(rows), attributes.get(column.name)
        attributes[column.name] = values if old is None else values.fill_null(old)
        if old is not None and (values != old).any() and column.name.lower() not in ("x", "y"):
            earlier = distinct_name(f"earlier {column.name}", attributes)
            attributes[earlier] = old.alias(earlier)
            origin.notes.append(
                f"{origin.name} has other values for {quoted(column.name)}. "
                f"Kept those before it as {quoted(earlier)}."
            )
    brings_positions = {"x", "y"} <= {column.name.lower() for column in columns}
    positions = None if len(new) or brings_positions else known.positions
    table = NodeTable(every, attributes.values(), positions, None if len(new) else known.by_id)
    return dataset.with_nodes(table, origin.notes)
