"""What the user knows of the nodes: ids, labels and attributes, all kept as text."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Generator, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from motiflens.graph.columns._columns import Column, Columns
from motiflens.graph.columns._computed import ComputedColumn
from motiflens.runtime import (
    Flags,
    Floats,
    InputError,
    Int32s,
    Ints,
    UnknownNodeError,
    finish,
    frozen,
    listed,
    pl,
    polars_is_stuck,
    quoted,
    require_polars,
)

_LABEL_COLUMNS = ("label", "name", "title", "display name", "display_name", "preferred_name")
_NEAR_ENOUGH = 60  # the lowest rapidfuzz score, out of 100, that counts as a near match
_FEW = 300
_SEARCHED = 100_000  # names between two pauses
_BATCH = 20_000  # names compared while holding the GIL


def cells_of(column: pl.Series, rows: Ints) -> list[Any]:
    """A column's values at these rows.

    A few are fetched singly, because a gather would queue behind all other work in polars.
    """
    if len(rows) > _FEW:
        return column.gather(rows).to_list()
    return [column[row] for row in rows.tolist()]


class NodeTable:
    """The nodes' ids and attributes, with row i for node i.

    Strings stay in polars, so a million cost no Python objects.
    """

    def __init__(
        self,
        ids: pl.Series,
        attributes: Iterable[pl.Series] = (),
        positions: Floats | None = None,
        by_id: Ints | None = None,
    ) -> None:
        self._given_positions, self._by_id = positions, by_id
        self.ids = ids.rechunk()
        self.attributes = {column.name: column.rechunk() for column in attributes}
        self.columns = Columns(self.attributes)
        self.computed: dict[str, ComputedColumn] = {}  # the attributes that no file gave
        self._given: NodeTable | None = None  # the same table without those
        named = {name.lower(): name for name in self.attributes}
        self.label_column = next((named[key] for key in _LABEL_COLUMNS if key in named), None)

    def __len__(self) -> int:
        return len(self.ids)

    def __reduce__(self) -> tuple[Any, ...]:
        return NodeTable, (
            self.ids,
            [*self.attributes.values()],
            self._given_positions,
            self._by_id,
        )

    def with_computed(self, columns: Iterable[ComputedColumn]) -> NodeTable:
        """This table with further attributes, whose names must be new."""
        table = object.__new__(NodeTable)
        vars(table).update(vars(self), _given=self, computed={it.name: it for it in columns})
        table.attributes = self.attributes | {name: it.text for name, it in table.computed.items()}
        table.columns = Columns(
            table.attributes, [*self.columns.values(), *table.computed.values()]
        )
        return table

    @cached_property
    def labels(self) -> pl.Series:
        """Each node's label or name, and its id where it has none."""
        if self.label_column is None:
            return self.ids
        column = self.attributes[self.label_column]
        return column.zip_with(column.is_not_null(), self.ids)

    @cached_property
    def positions(self) -> Floats | None:
        """Node positions with y downwards, or None unless every node has one.

        They are those that were given, or else the attributes x and y, whose y is taken to point
        upwards.
        """
        found = self._given_positions
        named = {name.lower(): column for name, column in self.columns.items()}
        if found is None and "x" in named and "y" in named:
            x, y = (named[key].numbers.values for key in "xy")
            found = np.column_stack([x.to_numpy(), -y.to_numpy()])
        return None if found is None or not np.isfinite(found).all() else frozen(found)

    @property
    def by_id(self) -> Ints:
        """The nodes in the order of their ids as text."""
        if self._given is not None:
            return self._given.by_id
        if self._by_id is None:
            if polars_is_stuck():  # this sort is all that a query needs of polars
                self._by_id = np.argsort(np.array(self.ids.to_list(), object))
            else:
                self._by_id = self.ids.arg_sort().to_numpy()
        return self._by_id

    def column(self, name: str) -> Column:
        """The attribute of this name. An unknown name is an error that lists the known ones."""
        if name not in self.columns:
            known = listed(list(self.columns), most=10) or "none"
            raise InputError(f"No node attribute is called {quoted(name)}. There are: {known}.")
        return self.columns[name]

    def ids_of(self, nodes: Ints) -> list[str]:
        return cells_of(self.ids, nodes)

    def find(self, node_id: str) -> int | None:
        """The node with exactly this id."""
        place = bisect_left(self.by_id, node_id, key=lambda node: self.ids[int(node)])
        if place < len(self) and self.ids[int(self.by_id[place])] == node_id:
            return int(self.by_id[place])
        return None

    def named(self, name: str) -> int | None:
        """The node with this id or, if there is none, the only one with this label."""
        if (node := self.find(name)) is not None or self.label_column is None:
            return node
        labelled = (self.labels == name).arg_true()
        return labelled[0] if len(labelled) == 1 else None

    def index(self, node_id: str) -> int:
        """As `named`, but 2 may stand for 2.0, and an unknown id is an error with near matches."""
        node = self.named(node_id)
        if node is None and (whole := re.fullmatch(r"(\d+)(\.0)?", node_id)):
            node = self.find(whole[1] if whole[2] else f"{node_id}.0")
        if node is not None:
            return node
        near = [] if polars_is_stuck() else finish(self.near(node_id))
        message = f"No node has the id {quoted(node_id)}."
        if near:
            message += f" Did you mean {', '.join(self._described(node) for node in near)}?"
        raise UnknownNodeError(message, tuple(self.ids[node] for node in near))

    def indices(self, node_ids: Iterable[str]) -> Int32s:
        """As `index`, for many ids at once. Each node comes once, ascending."""
        require_polars("Looking up a list of nodes")
        wanted = pl.Series(list(node_ids), dtype=pl.String)
        chosen = self.ids.is_in(wanted.implode()).to_numpy(writable=True)
        chosen[list(map(self.index, wanted.filter(~wanted.is_in(self.ids.implode()))))] = True
        return np.flatnonzero(chosen).astype(np.int32)

    def search(self, text: str, most: int) -> Generator[None, None, list[int]]:
        """Nodes whose id or label contains the text, ignoring case.

        Equal names come first, then those that start with it.
        """
        wanted, best = text.lower(), list[tuple[int, int]]()
        columns = {"id": self.ids} | ({} if self.label_column is None else {"label": self.labels})
        names = [pl.col(key).str.to_lowercase() for key in columns]
        holds = pl.any_horizontal(name.str.contains(wanted, literal=True) for name in names)
        rank = (
            pl.when(pl.col("id") == text)
            .then(0)
            .when(pl.any_horizontal(name == wanted for name in names))
            .then(1)
            .when(pl.any_horizontal(name.str.starts_with(wanted) for name in names))
            .then(2)
            .otherwise(3)
        )
        for start in range(0, len(self), _SEARCHED):
            part = pl.DataFrame(columns).slice(start, _SEARCHED).with_row_index("node", start)
            found = part.filter(holds).select(rank.alias("rank"), "node").sort("rank", "node")
            best = sorted([*best, *found.head(most).rows()])[:most]
            yield
        return [node for _, node in best]

    def holding(self, text: str) -> Generator[None, None, Flags]:
        """Flag the nodes whose id or attributes contain every word of the text, ignoring case."""
        columns = [self.ids, *self.attributes.values()]
        texts = pl.DataFrame({str(at): column for at, column in enumerate(columns)})
        found = np.ones(len(self), np.bool_)
        for word in text.lower().split():
            holds = pl.any_horizontal(pl.all().str.to_lowercase().str.contains(word, literal=True))
            for start in range(0, len(self), _SEARCHED):
                part = texts.slice(start, _SEARCHED).select(holds.fill_null(False))
                found[start : start + _SEARCHED] &= part.to_series().to_numpy()
                yield
        return found

    def near(self, text: str, most: int = 3) -> Generator[None, None, list[int]]:
        """Nodes that the user may have meant: by part of a name, else by spelling."""
        if not text.strip():
            return []
        if found := (yield from self.search(text.strip(), most)):
            return found
        from rapidfuzz import fuzz, process, utils  # slow to import

        scores = np.zeros(len(self), np.float32)
        for names in [self.ids] if self.label_column is None else [self.ids, self.labels]:
            for start in range(0, len(self), _BATCH):
                batch = names.slice(start, _BATCH).to_list()
                alike = process.cdist(
                    [text], batch, scorer=fuzz.QRatio, processor=utils.default_process
                )
                part = scores[start : start + _BATCH]
                np.maximum(part, alike[0], out=part)
                yield
        close = np.flatnonzero(scores >= _NEAR_ENOUGH)
        return [int(node) for node in close[np.argsort(-scores[close], kind="stable")[:most]]]

    def _described(self, node: int) -> str:
        node_id, label = self.ids[node], self.labels[node]
        return quoted(node_id) if label == node_id else f"{quoted(node_id)} ({quoted(label)})"
