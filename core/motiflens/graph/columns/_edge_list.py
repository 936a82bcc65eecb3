"""The edges as the user gave them: in their direction, with their repeats and their columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from motiflens.graph.columns._columns import Column, Columns
from motiflens.runtime import (
    Flags,
    InputError,
    Int32s,
    Ints,
    listed,
    own_fields,
    pl,
    quoted,
    restore_frozen,
)


@dataclass(frozen=True, eq=False)
class EdgeData:
    """What is known of each edge besides its ends. Columns are text, and null where empty."""

    columns: Mapping[str, pl.Series] = field(default_factory=dict)
    has_direction: bool = True  # whether the order of an edge's ends can mean anything
    file: str = ""
    lines: pl.Series | None = None  # each edge's line in the file
    # Column names by position, such as "3".
    numbered: Mapping[str, str] = field(default_factory=dict)
    is_directed: bool = False  # whether the source declares the edges directed
    both_ways: Flags | None = None  # in a directed graph, the edges that are undirected
    unit: str = "line"  # what `lines` counts

    __getstate__, __setstate__ = own_fields, restore_frozen

    @cached_property
    def typed_columns(self) -> Columns:
        return Columns(self.columns)

    def column(self, name: str) -> Column:
        """A column by its name, its number or its name in any case; or `abs(NAME)` of one."""
        alike = [known for known in self.columns if known.casefold() == name.strip().casefold()]
        for key in (name, self.numbered.get(name), *alike[: len(alike) == 1]):
            if key is not None and key in self.columns:
                return self.typed_columns[key]
        if call := re.fullmatch(r"abs\((.+)\)", name):
            return self.column(call[1]).absolute
        known = listed(list(self.columns), most=10)
        others = f"Besides their ends, they have {known}." if known else "They have only two ends."
        raise InputError(f"The edges have no column {quoted(name)} to use. {others}")

    def place(self, row: int) -> str:
        if self.lines is None:
            return f"Edge {row + 1:,}"
        return (
            f"{self.file}, {self.unit} {self.lines[row]}"
            if self.file
            else f"Edge {self.lines[row]:,}"
        )


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edges as they were given: row i goes from node `tails[i]` to node `heads[i]`."""

    tails: Int32s
    heads: Int32s
    data: EdgeData
    losses: tuple[str, ...] = ()  # the dataset's notes that apply only to the simple graph

    __getstate__, __setstate__ = own_fields, restore_frozen

    def only(self, rows: Ints) -> EdgeList:
        """These rows, which messages still name by their place in the source."""
        data = self.data
        data = replace(
            data,
            columns=_SomeRows(data.columns, rows),
            lines=pl.Series(rows + 1) if data.lines is None else data.lines.gather(rows),
            both_ways=None if data.both_ways is None else data.both_ways[rows],
            file="" if data.lines is None else data.file,
        )
        return EdgeList(self.tails[rows], self.heads[rows], data, self.losses)


class _SomeRows(Mapping[str, "pl.Series"]):
    """Some rows of a table. A column is taken only when it is asked for."""

    def __init__(self, table: Mapping[str, pl.Series], rows: Ints) -> None:
        self._table, self._rows = table, rows

    def __getitem__(self, name: str) -> pl.Series:
        return self._table[name].gather(self._rows)

    def __contains__(self, name: object) -> bool:
        return name in self._table

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)
