"""A reading of a table's rows as edges, and the graph that it gives."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, islice, product
from typing import NamedTuple

from motiflens.io.tables._lists import lists_in
from motiflens.runtime import counted, listed, pl

_MOST_TRIED = 300_000  # edges, in trying a reading on a sample


@dataclass(frozen=True)
class Ends:
    """The columns of the edges' ends. Each name at one end is linked to each at the other.

    If the two are the same, the names in a row are linked to each other.
    """

    sources: tuple[int, ...]
    targets: tuple[int, ...]
    marks: tuple[str | None, str | None] = (None, None)  # at which each end's cells are split

    @property
    def columns(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys([*self.sources, *self.targets]))

    @property
    def is_plain(self) -> bool:
        """Whether each row is one edge."""
        return len(self.sources) == len(self.targets) == 1 and not any(self.marks)

    @property
    def is_within(self) -> bool:
        return self.sources == self.targets

    def description(self, names: list[str]) -> str:
        sources, targets = (
            listed([names[at] for at in end], 3) for end in (self.sources, self.targets)
        )
        if self.is_within:
            return f"the names in {sources}, linked within each row"
        return f"{sources} to {'each of ' * (not self.is_plain)}{targets}"

    def edges(self, rows: list[list[str]]) -> Iterator[tuple[str, str]]:
        sources, targets = map(_names, (rows, rows), (self.sources, self.targets), self.marks)
        for of_source, of_target in zip(sources, targets, strict=True):
            yield from (
                combinations(of_source, 2) if self.is_within else product(of_source, of_target)
            )

    def groups(self, rows: list[list[str]], onto: int) -> list[set[str]]:
        """The sets of nodes that a projection would link: in each, all share one neighbour.

        `onto` is 0 to project onto the sources, and 1 for the targets.
        """
        if self.is_within:
            return list(map(set, _names(rows, self.sources, self.marks[0])))
        groups = defaultdict(set)
        for edge in islice(self.edges(rows), _MOST_TRIED):
            groups[edge[1 - onto]].add(edge[onto])
        return list(groups.values())


class Outcome(NamedTuple):
    """The graph that a reading gives."""

    rows: int  # of edges, with loops and repeats
    loops: int
    nodes: int
    edges: int

    @classmethod
    def of(cls, edges: Iterable[tuple[str, str]], *, is_two_mode: bool = False) -> Outcome:
        rows = list(islice(edges, _MOST_TRIED))
        pairs = {(u, "\0" + v) for u, v in rows} if is_two_mode else set(rows)
        simple = {(u, v) if u < v else (v, u) for u, v in pairs if u != v}
        loops = 0 if is_two_mode else sum(u == v for u, v in rows)
        return cls(len(rows), loops, len({node for pair in pairs for node in pair}), len(simple))

    @classmethod
    def of_ends(cls, sources: pl.Series, targets: pl.Series) -> Outcome:
        """Estimate the outcome quickly from many edges. An edge and its reverse count as two."""
        tails, heads = sources.hash(), targets.hash()
        edges = (tails ^ heads.hash()).filter(tails != heads)
        nodes, distinct = (
            it.to_frame().select(pl.first().approx_n_unique()).item()
            for it in (pl.concat([tails, heads]), edges)
        )
        return cls(len(sources), len(sources) - len(edges), nodes, distinct)

    @property
    def is_loops(self) -> bool:
        return 2 * self.loops > self.rows

    @property
    def is_matching(self) -> bool:
        return self.edges > 2 and self.nodes >= 1.9 * self.edges

    @property
    def is_handful(self) -> bool:
        return self.rows >= 1000 and self.nodes <= 12

    @property
    def flaw(self) -> str:
        """Why this is hardly the graph that was meant; empty if it may be."""
        if self.is_loops:
            return "most rows link a node to itself"
        if self.is_matching:
            return "hardly any edges meet"
        return f"{self.rows:,} rows make only {counted(self.nodes, 'node')}" * self.is_handful

    def __str__(self) -> str:
        return f"{counted(self.nodes, 'node')}, {counted(self.edges, 'edge')}"


def cells_at(rows: list[list[str]], at: int) -> list[str]:
    return [row[at] if at < len(row) else "" for row in rows]


def _names(rows: list[list[str]], columns: tuple[int, ...], mark: str | None) -> list[list[str]]:
    names: list[list[str]] = [[] for _ in rows]
    for cells in (cells_at(rows, at) for at in columns):
        lists = ([cell] for cell in cells) if mark is None else lists_in(cells, mark)
        for found, more in zip(names, lists, strict=True):
            found += filter(None, more)
    return names
