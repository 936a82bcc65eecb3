"""Collects a graph from a format that gives it one node or edge at a time."""

from __future__ import annotations

import math
from array import array
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from motiflens.graph import EdgeData
from motiflens.io import _limits as limits
from motiflens.io.parsed._numbers import number
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import Origin
from motiflens.runtime import counted, pl, quoted

Values = Mapping[str, str | None]
_BATCH = 20_000
_EMPTIEST = 20  # the most cells allowed per filled one, in a very large table


class _Texts:
    """A growing column of text, moved into polars in batches to hold few Python objects."""

    def __init__(self) -> None:
        self._done: list[pl.Series] = []
        self._waiting: list[str] = []

    def add(self, text: str) -> None:
        self._waiting.append(text)
        if len(self._waiting) == _BATCH:
            self._done.append(pl.Series(self._waiting, dtype=pl.String))
            self._waiting = []

    def series(self) -> pl.Series:
        return pl.concat([*self._done, pl.Series(self._waiting, dtype=pl.String)])


class _Columns:
    """Sparse columns by name, for rows that may each fill only a few."""

    def __init__(self, origin: Origin) -> None:
        self._origin = origin
        self._columns: dict[str, tuple[array[int], _Texts]] = {}

    def add(self, row: int, values: Values) -> None:
        for name, value in values.items():
            if value:
                if name not in self._columns:
                    if len(self._columns) == limits.MOST_COLUMNS:
                        raise self._origin.error(
                            f"there are over {len(self._columns):,} attributes."
                        )
                    self._columns[name] = array("q"), _Texts()
                rows, texts = self._columns[name]
                rows.append(row)
                texts.add(value)

    def series(self, count: int, defaults: Values) -> dict[str, pl.Series]:
        names = dict.fromkeys([*self._columns, *(name for name in defaults if defaults[name])])
        filled = sum(len(rows) for rows, _ in self._columns.values())
        if count * len(names) > max(limits.MOST_CELLS, _EMPTIEST * filled):
            raise self._origin.error(f"{len(names):,} attributes, nearly all empty, are too many.")
        columns = {}
        for name in names:
            rows, texts = self._columns.get(name) or (array("q"), _Texts())
            texts_and_default = pl.concat(
                [texts.series(), pl.Series([defaults.get(name)], dtype=pl.String)]
            )
            places = np.full(count, len(rows))
            places[np.asarray(rows)[::-1]] = np.arange(len(rows))[::-1]  # a row's first value wins
            columns[name] = texts_and_default.gather(places).alias(name)
        return columns


class Builder:
    """Collects nodes and edges into a `Parsed`.

    Oddities are counted, and each kind gets one note.
    """

    def __init__(self, origin: Origin) -> None:
        self._origin = origin
        self.node_defaults: dict[str, str | None] = {}
        self.edge_defaults: dict[str, str | None] = {}
        self._rows: dict[str, int] = {}
        self._attributes, self._columns = _Columns(origin), _Columns(origin)
        self._ids = _Texts()
        self._placed, self._positions = array("q"), array("d")  # rows, and x and y for each
        self._sources, self._targets = _Texts(), _Texts()
        self._lines, self._directed = array("q"), array("b")
        self._oddities: dict[tuple[str, str], int] = {}
        self.weighs_one = False  # whether the format gives an edge with no weight the weight 1
        self.lists_all = True  # whether the format should declare every node, apart from the edges

    def __contains__(self, node: str) -> bool:
        return node in self._rows

    @property
    def edge_count(self) -> int:
        return len(self._lines)

    def node(self, node: str | None, values: Values, line: int | None = None) -> None:
        if node is None:
            raise self._origin.error("a node has no id.", line)
        if not node:
            self.odd("Left out {} with an empty name.", "node")
            return
        if node in self._rows:
            self.odd("Merged {} with the id of an earlier one.", "node")
        self.describe(node, values)

    def describe(self, node: str, values: Values) -> None:
        """Add attribute values to a node, which is created if it is new."""
        if node not in self._rows:
            self._ids.add(node)
        self._attributes.add(self._rows.setdefault(node, len(self._rows)), values)

    def place(
        self, node: str | None, x: str | float | None, y: str | float | None, *, up: bool
    ) -> None:
        """Record a node's position. `up` says whether y grows upwards in the format."""
        if node in self._rows and math.isfinite((across := number(x)) + (down := number(y))):
            self._placed.append(self._rows[node])
            self._positions.extend((across, -down if up else down))

    def edge(
        self, source: str | None, target: str | None, values: Values, directed: bool, line: int
    ) -> None:
        if source is None or target is None:
            end = "source" if source is None else "target"
            raise self._origin.error(f"an edge has no {end}.", line)
        if not (source and target):
            self.odd("Left out {} with an empty name at one end.", "edge")
            return
        if values:
            self._columns.add(len(self._lines), values)
        self._sources.add(source)
        self._targets.add(target)
        self._lines.append(line)
        self._directed.append(directed)

    def odd(self, note: str, noun: str) -> None:
        """Count one oddity. `note` has a {} for the count and the noun."""
        self._oddities[note, noun] = self._oddities.get((note, noun), 0) + 1

    def parsed(self, *, directed: bool | None = None, may_be_directed: bool = False) -> Parsed:
        """The graph collected.

        `directed` overrides each edge's own direction. `may_be_directed` is for a format that does
        not say whether edges have one.
        """
        origin, sources, targets = self._origin, self._sources.series(), self._targets.series()
        if self.lists_all and not self._rows and not self._lines:
            raise origin.error("this graph has no nodes.")
        nodes = self._ids.series().rechunk()
        origin.notes += [
            note.format(counted(n, noun)) for (note, noun), n in self._oddities.items()
        ]
        ends = pl.concat([sources, targets])
        if (
            self.lists_all
            and len(nodes)
            and len(new := ends.filter(~ends.is_in(nodes.implode())).unique().sort())
        ):
            added = counted(len(new), "node")
            origin.notes.append(f"Added {added} that only edges name, such as {quoted(new[0])}.")
        columns = self._columns.series(len(sources), self.edge_defaults) if len(sources) else {}
        if self.weighs_one and "weight" in columns:
            columns["weight"] = columns["weight"].fill_null("1")
        one_way = np.array(self._directed, np.bool_) if directed is None else np.array([directed])
        is_directed = bool(one_way.any())
        data = EdgeData(
            columns,
            is_directed or may_be_directed,
            origin.name,
            pl.Series(np.asarray(self._lines)) if columns and any(self._lines[:1]) else None,
            is_directed=is_directed,
            both_ways=~one_way if is_directed and not one_way.all() else None,
        )
        positions = None
        if self._positions:
            positions = np.full((len(nodes), 2), np.nan)
            positions[np.asarray(self._placed)] = np.reshape(self._positions, (-1, 2))
        attributes = self._attributes.series(len(nodes), self.node_defaults)
        return Parsed(sources, targets, data, nodes, tuple(attributes.values()), positions)


def whole(origin: Origin, text: str, what: str, line: int) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise origin.error(f"{quoted(text)} is not {what}.", line)
    return int(text)


def node_number(origin: Origin, text: str, count: int, line: int) -> str:
    """The id of a node in a format that numbers them from 1."""
    if not 1 <= (found := whole(origin, text, "a node's number", line)) <= count:
        raise origin.error(f"there is no node {found:,}: they go from 1 to {count:,}.", line)
    return str(found)


def numbered_nodes(origin: Origin, count: int, edges: int, line: int) -> pl.Series:
    """The ids from 1 to a count that the file announces."""
    if count > 2 * edges + limits.MOST_UNLINKED:
        raise origin.error(f"{count:,} nodes are too many for so few edges.", line)
    return pl.int_range(1, count + 1, eager=True)


def with_all_nodes(parsed: Parsed, numbers: pl.Series) -> Parsed:
    """Add the nodes that a file announces by their count but does not describe."""
    listed = pl.Series(dtype=pl.String) if parsed.nodes is None else parsed.nodes
    if not parsed.attributes and parsed.positions is None:
        return replace(parsed, nodes=numbers)
    ids = numbers.cast(pl.String)
    others = ids.filter(~ids.is_in(listed.implode()))
    attributes = tuple(column.extend_constant(None, len(others)) for column in parsed.attributes)
    positions = parsed.positions
    if positions is not None:
        positions = np.vstack([positions, np.full((len(others), 2), np.nan)])
    nodes = pl.concat([listed, others])
    return replace(parsed, nodes=nodes, attributes=attributes, positions=positions)
