"""Looking up a list of names as a search would: in any case, by id, label or an attribute."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from motiflens.graph.columns._nodes import NodeTable
from motiflens.runtime import UnknownNodeError, counted, finish, listed, pl, quoted, require_polars

_BATCH = 50_000  # nodes between two pauses
_WORD = r"\w+(?:[-.']\w+)*"


_Form = Callable[["pl.Expr"], "pl.Expr"]


class Found(NamedTuple):
    """The nodes that a name may mean. It is a match only if there is exactly one."""

    nodes: tuple[int, ...]
    attribute: str | None  # the one that holds the name, unless it is an id or a label


class MatchedNames(NamedTuple):
    """What became of each name in a list."""

    nodes: list[int]  # those that were matched, in the list's order
    missing: list[str]
    ambiguous: dict[str, list[str]]  # for each such name, the ids that it may mean
    by_attribute: dict[str, int]  # how many names were matched by each attribute

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            f"Matched {counted(count, 'name')} by the attribute {quoted(name)}."
            for name, count in self.by_attribute.items()
        )

    @property
    def problems(self) -> list[str]:
        """A sentence that lists all the missing names, and one for each ambiguous name."""
        missing = [f"Not found: {listed(self.missing, len(self.missing))}."] * bool(self.missing)
        doubts = self.ambiguous.items()
        return missing + [
            f"Ambiguous: {quoted(name)} may be {listed(ids)}." for name, ids in doubts
        ]

    def require_all(self) -> MatchedNames:
        if problems := self.problems:
            raise UnknownNodeError(" ".join(["Not every seed names one node.", *problems]), ())
        return self


def match_all(nodes: NodeTable, names: Sequence[str]) -> MatchedNames:
    """Look up and match names, each of which must mean exactly one node."""
    return match_names(nodes, names, finish(look_up(nodes, names))).require_all()


def match_names(nodes: NodeTable, names: Iterable[str], found: dict[str, Found]) -> MatchedNames:
    """Sort names by what `look_up` found for them."""
    matched = MatchedNames([], [], {}, {})
    for name in dict.fromkeys(names):
        if (one := found.get(name)) is None:
            matched.missing.append(name)
        elif len(one.nodes) > 1:
            matched.ambiguous[name] = nodes.ids_of(np.array(one.nodes))
        else:
            matched.nodes.append(one.nodes[0])
            if one.attribute is not None:
                matched.by_attribute[one.attribute] = matched.by_attribute.get(one.attribute, 0) + 1
    return matched


def look_up(nodes: NodeTable, names: Iterable[str]) -> Generator[None, None, dict[str, Found]]:
    """What each name may mean, by the strictest way of matching that finds anything for it."""
    require_polars("Looking up a list of nodes")
    found, wanted = dict[str, Found](), set(names)
    for columns, form, is_exact in _ways(nodes):
        keys = {name: name if is_exact else name.lower() for name in wanted}
        hits: dict[str, dict[int, str | None]] = {}
        for attribute, column in columns.items() if keys else ():
            for start in range(0, len(column), _BATCH):
                for node, key in _hits(column.slice(start, _BATCH), form, keys.values()):
                    hits.setdefault(key, {}).setdefault(start + node, attribute)
                yield
        for name, key in keys.items():
            if key in hits:
                found[name] = Found(tuple(hits[key]), next(iter(hits[key].values())))
        wanted -= found.keys()
    return found


def _ways(nodes: NodeTable) -> Iterator[tuple[dict[str | None, pl.Series], _Form, bool]]:
    """Yield the ways of matching a name, strictest first.

    A way is some columns, the form in which their cells are compared, and whether case matters. A
    cell's first word counts before its others, as "RPN3 regulatory subunit" names a gene and
    "similar to RPN3" does not. Part of a word never counts, or RPN1 would match RPN10.
    """
    names = [nodes.ids] if nodes.label_column is None else [nodes.ids, nodes.labels]
    for column in names:
        yield {None: column}, lambda cell: cell, True
    for column in names:
        yield {None: column}, _folded, False
    attributes: dict[str | None, pl.Series] = {**nodes.attributes}  # type: ignore[dict-item]
    yield attributes, _folded, False
    yield attributes, lambda cell: _words(cell).list.head(1), False
    yield attributes, _words, False


def _folded(cell: pl.Expr) -> pl.Expr:
    return cell.str.strip_chars().str.to_lowercase()


def _words(cell: pl.Expr) -> pl.Expr:
    """A cell's words, without plain numbers: one in a sentence is not a name."""
    words = cell.str.to_lowercase().str.extract_all(_WORD)
    return words.list.eval(pl.element().filter(pl.element().str.contains(r"\p{L}")))


def _hits(cells: pl.Series, form: _Form, keys: Iterable[str]) -> list[tuple[int, str]]:
    table = cells.to_frame("key").select(form(pl.col("key"))).with_row_index("node")
    if table["key"].dtype == pl.List:
        table = table.explode("key", empty_as_null=True)
    wanted = pl.Series(list(keys), dtype=pl.String).implode()
    return table.filter(pl.col("key").is_in(wanted)).rows()
