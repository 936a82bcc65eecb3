"""Reading named sets of nodes, such as pathways: GMT, or a table of nodes and terms."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from motiflens.graph import Graph, NodeTable, rows_of, view_of
from motiflens.io._options import FilePath
from motiflens.io.ids._lookalikes import loosely
from motiflens.io.reading._formats import format_of
from motiflens.io.source._source import InputFile, Origin, opened
from motiflens.io.source._text import Text
from motiflens.io.tables._dialect import sniff
from motiflens.io.tables._names import names_an_id, simplified
from motiflens.io.tables._sheets import choose_sheet, is_sheets, read_sheets
from motiflens.io.tables._text_grid import TextGrid
from motiflens.results import Cover, Groups, build_cover
from motiflens.runtime import counted, finish, pl, quoted, require_polars

_TERM_TITLES = ("term", "termname", "set", "geneset", "pathway", "cluster", "group", "category")
_SAMPLE = 2000  # rows by which a file's shape is judged
_BATCH = 1000  # rows between two pauses
_Row = list[str]


def read_sets(graph: Graph, path: FilePath) -> Groups:
    """Read named sets of nodes, such as pathways, to explain clusters by.

    Args:
        graph: The graph whose nodes the file names, by id or label and in any case.
        path: A GMT file, whose lines hold a set's name, a description and its members; or a table
            or workbook with a node and a term in each row.

    Returns:
        The sets that hold any of the graph's nodes. Their `notes` say what was left out.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> from pathlib import Path
        >>> _ = Path("sets.gmt").write_text("odd\\tnot even\\t1\\t3\\nlow\\t\\t1\\t2\\n")
        >>> motiflens.read_sets(graph, "sets.gmt")
        <2 groups of 3 nodes>
    """
    nodes = view_of(graph).dataset.nodes
    return Groups(finish(reading_sets(nodes, Path(path))), nodes.ids)


def reading_sets(nodes: NodeTable, path: Path) -> Generator[None, None, Cover]:
    """`read_sets` as a generator that pauses."""
    require_polars("Reading a file")
    with opened(path) as source:
        lines, batches = (yield from _rows(source)), [pl.Series([], dtype=pl.List(pl.String))]
        while batch := list(islice(lines, _BATCH)):
            batches.append(pl.Series(batch, dtype=pl.List(pl.String)))
            yield
        if len(rows := pl.concat(batches)) == 0:
            raise source.error("there are no sets in this file.")
        keys = _keys(source, nodes, rows)
        yield
        if source.inner_name.endswith(".gmt") or _has_a_set_a_row(rows, keys):
            pairs = _of_lists(source, rows, keys)
        else:
            pairs = _of_table(source, rows, keys)
        yield
        return _matched(source, nodes, pairs, keys)


def _rows(source: InputFile) -> Generator[None, None, Iterator[_Row]]:
    if is_sheets(source):
        sheets = yield from read_sheets(source)
        return (cells for _, cells in choose_sheet(source, sheets, names_an_id).rows())
    text = Text(source)
    if source.inner_name.endswith(".gmt") and "\t" in text.start:
        lines = (line for line in text.lines() if line.strip() and not line.startswith("#"))
        return ([cell.strip(' "\r\n') for cell in line.split("\t")] for line in lines)
    if format_of(text, None) is not None:
        raise source.error("this is a graph, not a file of sets.")
    grid = TextGrid(text, sniff(text, names_an_id))
    return (cells for _, cells in (grid.rows() if grid.sample else ()))


def _folded(names: pl.Series) -> pl.Series:
    return loosely(names).str.to_lowercase()


def _keys(origin: Origin, nodes: NodeTable, rows: pl.Series) -> list[pl.Series]:
    """Choose the node columns in which the file's names are looked up.

    These are the ids and labels, led by an attribute if that matches over twice as many names.
    """
    cells = _folded(_sample(rows).explode(empty_as_null=True).drop_nulls().unique()).implode()

    def hits(column: pl.Series) -> int:
        return int(_folded(column).is_in(cells).sum())

    own = [nodes.ids] if nodes.label_column is None else [nodes.ids, nodes.labels]
    most = max(map(hits, own))
    unique = (it for it in nodes.attributes.values() if 2 * it.n_unique() > it.count())
    if (best := max(unique, key=hits, default=None)) is not None and hits(best) > 2 * most:
        origin.notes.append(f"Matched the names in {origin.name} by {quoted(best.name)}.")
        return [best, *own]
    if most == 0:
        raise origin.error(
            f"it names none of the graph's nodes, such as {quoted(nodes.labels[0])}. If it has "
            "other names for them, add a node table with those first."
        )
    return own


def _sample(rows: pl.Series) -> pl.Series:
    return rows.gather_every(1 + len(rows) // _SAMPLE)


def _column(rows: pl.Series, at: int) -> pl.Series:
    return rows.list.get(at, null_on_oob=True).replace("", None)


def _names_nodes(cells: pl.Series, keys: list[pl.Series]) -> pl.Series:
    return _folded(cells).is_in(pl.concat(map(_folded, keys)).implode()).fill_null(False)


def _has_a_set_a_row(rows: pl.Series, keys: list[pl.Series]) -> bool:
    """Whether each row lists a set's members, rather than pairing one node with a term.

    It does if most rows name more nodes than one node's id, label and other key could explain.
    """
    sample = _sample(rows)
    rest = (
        sample.list.slice(1).to_frame("cell").with_row_index().explode("cell", empty_as_null=True)
    )
    counts = rest.filter(_names_nodes(rest["cell"], keys)).unique()["index"].unique_counts()
    return bool(2 * (counts > len(keys)).sum() > len(counts))


def _of_lists(origin: Origin, rows: pl.Series, keys: list[pl.Series]) -> pl.DataFrame:
    """Read one set from each row, as pairs of a term and a member's name.

    In GMT a row starts with the set's name and description. Other lists lack the description, or
    both.
    """
    names, seconds, first = _column(rows, 0), _column(rows, 1), 2
    lines = "row " + pl.int_range(1, len(rows) + 1, eager=True).cast(pl.String)
    if 2 * (_names_nodes(seconds, keys) & seconds.ne_missing(names)).sum() > len(rows):
        is_gmt = origin.name.lower().count(".gmt")
        first = int(is_gmt or 2 * _names_nodes(names, keys).sum() <= len(rows))
        held = "a name and its members" if first else "the members of one set"
        origin.notes.append(f"Read each row of {origin.name} as {held}.")
        names, seconds = names if first else lines, lines
    names = names.fill_null(lines)
    names = names.zip_with(names.is_unique(), names + " (" + seconds.fill_null(lines) + ")")
    pairs = pl.DataFrame({"term": names, "name": rows.list.slice(first)})
    return pairs.explode("name", empty_as_null=True).filter(pl.col("name") != "")


def _of_table(origin: Origin, rows: pl.Series, keys: list[pl.Series]) -> pl.DataFrame:
    """Read a table of nodes and terms, as pairs of a term and a member's name.

    The nodes are taken from the column that names most of them.
    """
    sample, titles = _sample(rows), rows[0].to_list()
    columns = [_column(sample, at) for at in range(len(titles))]
    hits = [_names_nodes(column.unique(), keys).sum() for column in columns]
    of_nodes = hits.index(max(hits))
    others = [at for at, column in enumerate(columns) if at != of_nodes and column.count()]
    if not others:
        raise origin.error("it needs a column of terms beside that of the nodes.")
    titled = (at for key in _TERM_TITLES for at in others if simplified(titles[at]) == key)
    of_terms = next(
        chain(titled, [max(others, key=lambda at: _likeness_to_terms(rows, at, of_nodes))])
    )
    names, terms = _column(rows, of_nodes), _column(rows, of_terms)
    has_header = not _names_nodes(names[:1], keys)[0] and (terms == terms[0]).sum() <= 1
    if len(others) > 1:
        title = quoted(titles[of_terms]) if has_header else of_terms + 1
        origin.notes.append(f"Read column {title} of {origin.name} as the terms.")
    return pl.DataFrame({"term": terms, "name": names})[int(has_header) :].drop_nulls()


def _likeness_to_terms(rows: pl.Series, at: int, of_nodes: int) -> tuple[int, bool, float]:
    """Score a column as the column of terms, for comparison with the others.

    A column of terms tells one node's rows apart, has values that several nodes share, and holds
    words rather than codes.
    """
    pairs = pl.DataFrame({"term": _column(rows, at), "name": _column(rows, of_nodes)}).unique()
    letters = int(pairs["term"].str.count_matches(r"\p{L}").sum())
    is_shared = 2 * pairs["term"].n_unique() <= len(pairs)
    return len(pairs), is_shared, letters / len(pairs)


def _matched(origin: Origin, nodes: NodeTable, pairs: pl.DataFrame, keys: list[pl.Series]) -> Cover:
    """Match each name exactly or else in any case. A label stands for all nodes with it."""
    left, found = pairs["name"].unique(maintain_order=True), []
    for spelling in (pl.Series.clone, _folded):
        for column in keys:
            known = spelling(column).to_frame("key").with_row_index("node")
            hits = pl.DataFrame({"name": left, "key": spelling(left)}).join(known, on="key")
            found.append(hits.drop("key"))
            left = left.filter(~left.is_in(hits["name"].implode()))
    matches = pairs.join(pl.concat(found), on="name", maintain_order="left")
    if len(matches) == 0:
        raise origin.error(f"no set holds any of the graph's nodes, such as {quoted(keys[0][0])}.")
    if len(left):
        names = f"{counted(len(left), 'name')} of {origin.name} that the graph does not have"
        origin.notes.append(f"Left out {names}, such as {quoted(left[0])}.")
    terms = matches["term"].unique(maintain_order=True)
    members, numbers = matches["node"].to_numpy(), rows_of(matches["term"], terms).to_numpy()
    cover = build_cover(terms, members, numbers, len(nodes), tuple(origin.notes))
    return replace(cover, title=origin.name)
