"""The views in a project: their filters, their weighting and their part."""

from dataclasses import asdict
from typing import Any

from motiflens.graph import (
    OPERATORS,
    OWN_COLUMNS,
    TRANSFORMS,
    Condition,
    Filters,
    View,
    Weighting,
    attribute_as_column,
    edge_column,
    edge_list_of,
)
from motiflens.io.project._archive import expect, typed
from motiflens.io.project._graph import texts_in
from motiflens.runtime import Int32s


def describe_view(view: View) -> dict[str, object]:
    return {
        "edges": list(map(_described, view.filters.edges)),
        "nodes": list(map(_described, view.filters.nodes)),
        "weighting": None if view.weighting is None else asdict(view.weighting),
        "ignores_weights": view.ignores_weights,
    }


def restore_view(root: View, about: dict[str, Any], part: Int32s | None) -> View:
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
