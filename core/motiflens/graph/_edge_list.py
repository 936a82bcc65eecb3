"""The edges as the user gave them: in their direction, with their repeats and their columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from motiflens.graph._columns import Column, Columns
from motiflens.runtime import Flags, InputError, Int32s, listed, own_fields, quoted, restore_frozen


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
        """Find a column by its name, its number, or its name ignoring case."""
        alike = [known for known in self.columns if known.casefold() == name.strip().casefold()]
        for key in (name, self.numbered.get(name), *alike[: len(alike) == 1]):
            if key is not None and key in self.columns:
                return self.typed_columns[key]
        known = listed(list(self.columns), most=10)
        others = f"Besides their ends, they have {known}." if known else "They have only two ends."
        raise InputError(f"The edges have no column {quoted(name)} to use. {others}")

    def place(self, row: int) -> str:
        if self.lines is None:
            return f"Edge {row + 1:,}"
        return f"{self.file}, {self.unit} {self.lines[row]}"


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edges as they were given: row i goes from node `tails[i]` to node `heads[i]`."""

    tails: Int32s
    heads: Int32s
    data: EdgeData
    losses: tuple[str, ...] = ()  # the dataset's notes that apply only to the simple graph

    __getstate__, __setstate__ = own_fields, restore_frozen
