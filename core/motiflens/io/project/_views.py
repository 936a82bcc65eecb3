"""The views in a project: their filters, weighting, part and computed columns."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from motiflens.graph import (
    COLUMN,
    OPERATORS,
    OWN_COLUMNS,
    TRANSFORMS,
    ColumnOrigin,
    ComputedColumn,
    Condition,
    Filters,
    View,
    Weighting,
    attribute_as_column,
    edge_column,
    edge_list_of,
    with_same_nodes,
)
from motiflens.io.project._archive import Packer, Unpacker, expect, typed
from motiflens.io.project._graph import texts_in
from motiflens.runtime import Int32s, distinct_name

_UNRECORDED = ColumnOrigin("unrecorded", "")  # of a column in version 2


class ViewList:
    """Collects the views that a project's results are on, and the columns that they share."""

    def __init__(self, first: View) -> None:
        self._places = {(first, first.computed): 0}

    def place_of(self, view: View) -> int:
        return self._places.setdefault((view, view.computed), len(self._places))

    @property
    def _columns(self) -> list[ComputedColumn]:
        return list(dict.fromkeys(it for _, columns in self._places for it in columns))

    def described(self) -> dict[str, object]:
        columns = self._columns
        return {
            "views": [
                _describe_view(view) | {"columns": list(map(columns.index, own))}
                for view, own in self._places
            ],
            "computed": [{"name": it.name, **it.origin._asdict()} for it in columns],
        }

    def pack(self, packer: Packer) -> None:
        for at, (view, _) in enumerate(self._places):
            if view.part is not None:
                packer.array(f"views/{at}/part.i32", view.part)
        for at, column in enumerate(self._columns):
            packer.array(
                f"computed/{at}.{'i32' if column.has_few_values else 'f64'}", column.values
            )


def unpack_views(unpacker: Unpacker, root: View) -> list[View]:
    """Read all views, with the window's first.

    Version 1 knew only the graph as it is, and in version 2 all views had all computed columns.
    """
    if unpacker.about["version"] == 1:
        return [root]
    views, columns = [], dict(enumerate(_unpack_columns(unpacker, root)))
    for at, about in enumerate(typed(unpacker.about["views"], list)):
        name = f"views/{at}/part.i32"
        part = unpacker.distinct_nodes(name, root.node_count) if unpacker.has(name) else None
        own = root.with_columns(columns[place] for place in about.get("columns", columns))
        views.append(_restore_view(own, about, part))
    expect(views and views[0].part is None)
    return views


def _unpack_columns(unpacker: Unpacker, root: View) -> Iterator[ComputedColumn]:
    for at, about in enumerate(typed(unpacker.about.get("computed", []), list)):
        if unpacker.about["version"] == 2:
            about = {"name": about, **_UNRECORDED._asdict()}
        if unpacker.has(f"computed/{at}.i32"):
            values = unpacker.array(f"computed/{at}.i32", root.node_count)
            expect(-1 <= values.min() <= values.max() < len(values))
        else:
            values = unpacker.array(f"computed/{at}.f64", root.node_count)
            expect(not np.isinf(values).any())
        name, digest, description = texts_in(
            [about[it] for it in ("name", "digest", "description")]
        )
        expect(name not in root.dataset.nodes.attributes)
        origin = ColumnOrigin(digest, description, typed(about["is_measure"], bool))
        yield ComputedColumn(name, values, origin)


class ViewMover:
    """Makes views again on a dataset that has more attributes, and perhaps more nodes."""

    def __init__(self, root: View) -> None:
        self._root = root
        self._columns: dict[ComputedColumn, ComputedColumn] = {}

    def moved(self, view: View) -> View:
        """The view keeps its nodes. A computed column gives up its name to a new attribute."""
        root, about = self._root, _describe_view(view)
        for column in set(view.computed) - set(self._columns):
            name = distinct_name(column.name, root.dataset.nodes.columns)
            self._columns[column] = column.widened(root.node_count, name)
        about["nodes"] = [_described(self._condition(it, view)) for it in view.filters.nodes]
        return _restore_view(
            root.with_columns(map(self._columns.__getitem__, view.computed)), about, view.part
        )

    def _condition(self, condition: Condition, view: View) -> Condition:
        if condition.column in OWN_COLUMNS:
            return condition
        if (computed := view.nodes.computed.get(condition.column.removeprefix(COLUMN))) is None:
            return with_same_nodes(condition, view.dataset.nodes, self._root.dataset.nodes)
        return replace(condition, column=attribute_as_column(self._columns[computed].name))


def _describe_view(view: View) -> dict[str, object]:
    return {
        "edges": list(map(_described, view.filters.edges)),
        "nodes": list(map(_described, view.filters.nodes)),
        "weighting": None if view.weighting is None else asdict(view.weighting),
        "ignores_weights": view.ignores_weights,
    }


def _restore_view(root: View, about: dict[str, Any], part: Int32s | None) -> View:
    """The view is not built yet, so only the names of its columns are checked."""
    edges, nodes = (tuple(map(_condition, typed(about[kind], list))) for kind in ("edges", "nodes"))
    weighting = None
    if about["weighting"] is not None:
        columns = edge_list_of(root.dataset).data.columns
        weighting = Weighting(**about["weighting"])
        expect(weighting.column in (None, *columns) and weighting.transform in (None, *TRANSFORMS))
    node_columns = (*OWN_COLUMNS, *map(attribute_as_column, root.nodes.columns))
    expect(
        all(edge_column(root.dataset, one.column).name == one.column for one in edges)
        and all(one.column in node_columns for one in nodes)
    )
    view = root.filtered(Filters(edges, nodes)).weighted(weighting)
    view = view.plain if typed(about["ignores_weights"], bool) else view
    return view if part is None else view.within(part)


def _described(condition: Condition) -> dict[str, object]:
    return asdict(condition) | {"values": list(condition.values)}


def _condition(about: dict[str, Any]) -> Condition:
    values = texts_in(about["values"])
    expect(values and about["operator"] in OPERATORS)
    return Condition(
        typed(about["column"], str), about["operator"], values, typed(about["title"], str)
    )
