"""Typed columns. Cells are kept as the user's text, and read as numbers or times on first use."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from motiflens.graph.columns._parsing import Parsing, parse_numbers, parse_times
from motiflens.runtime import pl

_MISSING = ["na", "n/a", "nan", "null"]
_CODE = r"^\s*[+-]?(0\d|\d{16,}\s*$)"  # a code, which would lose zeros or digits as a number
_ALWAYS_FEW, _NEVER_FEW = 2, 50  # limits on the distinct values of a category column


class Kind(Enum):
    """What a column holds."""

    NUMBER = "number"
    TIME = "time"
    CATEGORY = "category"
    TEXT = "text"


class BlockedTable(Mapping[str, "pl.Series"]):
    """Columns too long to hold at once. All are cut into blocks at the same rows."""

    @abstractmethod
    def blocks_of(self, name: str) -> Iterator[pl.Series]:
        """One column's cells, a block at a time."""


class Column:
    """A node attribute or an edge column, held as text. Each way of parsing it is cached."""

    def __init__(self, name: str, table: Mapping[str, pl.Series]) -> None:
        self.name, self._table = name, table

    @classmethod
    def of(cls, text: pl.Series) -> Column:
        """A column that belongs to no table."""
        return cls(text.name, {text.name: text})

    @property
    def text(self) -> pl.Series:
        """The cells as they were given, null where empty. A large graph's come from the disk."""
        return self._table[self.name].alias(self.name)

    @cached_property
    def absolute(self) -> Column:
        """The column `abs(NAME)`: the same numbers without their minus signs."""
        return _AbsoluteColumn(self)

    def blocks(self) -> Iterator[Column]:
        """The column in pieces that fit in memory. Most columns are one piece."""
        if not isinstance(self._table, BlockedTable):
            return iter([self])
        return map(Column.of, self._table.blocks_of(self.name))

    @property
    def head(self) -> Column:
        """The first block, by which a large graph's column is judged."""
        return self._first_block if isinstance(self._table, BlockedTable) else self

    @cached_property
    def _first_block(self) -> Column:
        return next(self.blocks())

    @cached_property
    def is_missing(self) -> pl.Series:
        """Flags the cells that are empty, or say that they are."""
        return self.text.str.to_lowercase().is_in(_MISSING).fill_null(True)

    @cached_property
    def unix_scale(self) -> float | None:
        """The microseconds in one unit, if the numbers could be times since 1970."""
        if not self.is_numeric:
            return None
        latest = np.nanmax(self.numbers.values.to_numpy())
        return next(
            (10.0**step for step in (6, 3, 0, -3) if 1e14 <= latest * 10.0**step < 1e16), None
        )

    @cached_property
    def numbers(self) -> Parsing:
        return parse_numbers(self.text)

    @cached_property
    def times(self) -> Parsing:
        return parse_times(self.text)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether every cell is a number or says that it is missing."""
        numbers = self.numbers.values
        return bool(numbers.is_finite().any()) and self._is_missing(numbers.is_null())

    @cached_property
    def has_few_values(self) -> bool:
        """Whether the column has so few distinct values that they can be taken for categories."""
        text = self.text
        return text.n_unique() <= min(max(len(text) // 3, _ALWAYS_FEW), _NEVER_FEW)

    @cached_property
    def kind(self) -> Kind:
        """The inferred kind.

        Codes such as 007, and dates that could be read in two ways, stay text.
        """
        if self.is_numeric and not self.text.str.contains(_CODE).any():
            return Kind.NUMBER
        times, rival = self.times
        if times.count() and rival is None and self._is_missing(times.is_null()):
            return Kind.TIME
        return Kind.CATEGORY if self.has_few_values else Kind.TEXT

    @cached_property
    def typed(self) -> pl.Series:
        """The cells in the polars type that suits their kind, for tables and other libraries."""
        if self.kind is Kind.TIME:
            return self.times.values
        if self.kind is not Kind.NUMBER or self.numbers.rival is not None:
            return self.text
        integers = self.text.cast(pl.Int64, strict=False)
        return integers if integers.count() == self.numbers.values.count() else self.numbers.values

    @property
    def sort_keys(self) -> pl.Series:
        """The values to sort by: numbers and times as such, and text in lower case."""
        if self.is_numeric:
            return self.numbers.values
        return self.times.values if self.kind is Kind.TIME else self.text.str.to_lowercase()

    def _is_missing(self, rows: pl.Series) -> bool:
        words = self.text.filter(rows).drop_nulls()
        return all(part.str.to_lowercase().is_in(_MISSING).all() for part in (words[:1], words))


class _AbsoluteColumn(Column):
    def __init__(self, signed: Column) -> None:
        super().__init__(f"abs({signed.name})", signed._table)
        self._signed = Column(signed.name, signed._table)  # not the one that holds this

    @property
    def text(self) -> pl.Series:
        return self._signed.text.str.strip_chars_start("-\u2212").alias(self.name)

    def blocks(self) -> Iterator[Column]:
        if not isinstance(self._table, BlockedTable):
            return iter([self])
        return (block.absolute for block in self._signed.blocks())


class Columns(Mapping[str, Column]):
    """A table's columns by name. `text` has their cells as they were given."""

    def __init__(self, text: Mapping[str, pl.Series], ready: Iterable[Column] = ()) -> None:
        self.text = text
        self._columns = {name: Column(name, text) for name in text}
        self._columns |= {column.name: column for column in ready}

    def __getitem__(self, name: str) -> Column:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __reduce__(self) -> tuple[Any, ...]:
        return Columns, (self.text,)


def names_beside(names: list[str], attributes: list[str], prefix: str = "node_") -> list[str]:
    """Append the user's `attributes` to `names`, with a prefix on any that would clash."""
    for attribute in attributes:
        name = attribute
        while name in names or (name != attribute and name in attributes):
            name = prefix + name
        names.append(name)
    return names


def holds_times(column: Column) -> bool:
    """Whether it holds dates, or numbers that all lie where Unix times of our decades do."""
    head = column.head
    if head.unix_scale is None:
        return head.kind is Kind.TIME
    return bool(np.nanmin(head.numbers.values.to_numpy()) * head.unix_scale >= 3e14)
