"""Applying conditions and weights to a dataset, to get a view's subgraph."""

import hashlib
from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from motiflens.graph._dataset import Dataset, edge_list_of
from motiflens.graph.cache._stored_views import stored_subgraph
from motiflens.graph.columns._edge_list import EdgeList
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.filters._conditions import (
    COLUMN,
    COMPONENT,
    CORE,
    ID,
    OWN_COLUMNS,
    Condition,
    attribute_as_column,
)
from motiflens.graph.filters._matching import matching, matching_numbers
from motiflens.graph.filters._merging import Merger
from motiflens.graph.filters._weighting import Weighting, row_weights
from motiflens.graph.structure._components import component_ranks
from motiflens.graph.structure._degeneracy import Degeneracy
from motiflens.graph.structure._subgraph import Subgraph, induced
from motiflens.runtime import (
    Flags,
    InputError,
    Int64s,
    Ints,
    counted,
    finish,
    flags_at,
    frozen,
    meanwhile,
    quoted,
    require_memory,
    require_polars,
)


def matching_rows(
    edges: EdgeList, conditions: Iterable[Condition]
) -> Generator[None, None, tuple[Flags | None, tuple[str, ...]]]:
    """Flag the rows that meet all conditions, unless there are none; with notes."""
    kept, notes = None, []
    for condition in conditions:
        column = edges.data.column(condition.column)
        meets, missing = yield from matching(condition, column, edges.data.place)
        kept = meets if kept is None else kept & meets
        notes += _missing_note(missing, "row", column.name)
    return kept, tuple(dict.fromkeys(notes))


def kept_rows(
    edges: EdgeList, conditions: Iterable[Condition], weighting: Weighting | None
) -> Generator[None, None, Flags | None]:
    """Flag the rows that meet the conditions and weigh more than 0, unless nothing is tested."""
    kept, _ = yield from matching_rows(edges, conditions)
    if weighting is None or weighting.column is None:
        return kept
    blocks = [np.zeros(0, np.bool_)]
    for weights in row_weights(edges, weighting, kept):
        blocks.append(weights > 0)
        yield
    return np.concatenate(blocks)


def subgraph_of_rows(
    dataset: Dataset,
    conditions: Iterable[Condition],
    weighting: Weighting | None,
    arcs: Callable[[], Int64s],
) -> Generator[float, None, Subgraph]:
    """The subgraph of the rows that meet the conditions. `arcs` gives the `arcs_of_rows`."""
    require_polars("Filtering or weighing a graph")
    edges = edge_list_of(dataset)

    def build(folder: Path | None) -> Generator[float, None, Subgraph]:
        kept, notes = yield from meanwhile(matching_rows(edges, conditions), 0.0)
        merger = Merger(dataset.adjacency, edges, weighting, kept, notes)
        return (yield from merger.in_memory(arcs()) if folder is None else merger.on_disk(folder))

    if dataset.reference is None:
        return build(None)
    digest = _digest(dataset, conditions, weighting)
    return stored_subgraph(dataset.reference.folder, digest, build)


def matching_nodes(
    table: NodeTable,
    condition: Condition,
    base: Subgraph,
    cores: Callable[[], Generator[None, None, Degeneracy]],
) -> Generator[None, None, tuple[Flags, list[str]]]:
    """Flag the nodes that meet a condition; with notes. Our own columns are measured in `base`."""
    require_polars("Filtering a graph")
    name = condition.column
    if name == ID:
        return _among(table, condition), []
    if name not in OWN_COLUMNS:
        column = table.column(name.removeprefix(COLUMN))
        meets, missing = yield from matching(
            condition, column, lambda node: f"Node {quoted(table.ids[node])}"
        )
        return meets, _missing_note(missing, "node", column.name)
    values: Ints = base.adjacency.degrees()
    if name == CORE:
        values = (yield from cores()).cores
    elif name == COMPONENT:
        values = yield from component_ranks(base.adjacency, base.present)
    note = f"Tested the graph's own {name}. For the attribute of that name, test {COLUMN}{name}."
    has_namesake = name in table.columns and name not in table.computed
    return matching_numbers(condition, values), [note] if has_namesake else []


def with_same_nodes(condition: Condition, before: NodeTable, after: NodeTable) -> Condition:
    """Rewrite a condition on an attribute, so that it picks the same nodes after a node table.

    It tests the column that now has the old values. If no column has them, it lists the ids.
    """
    old = before.column(condition.column.removeprefix(COLUMN))
    for name in (old.name, *(it for it in after.attributes if it not in before.attributes)):
        if after.attributes[name].head(len(before)).equals(old.text):
            return replace(condition, column=attribute_as_column(name))
    meets, _ = finish(matching(condition, old, str))
    ids, title = after.ids_of(np.flatnonzero(meets)), f"earlier {condition.description}"
    return Condition(ID, "=", tuple(ids), title) if ids else condition


def subgraph_of_nodes(
    dataset: Dataset,
    base: Subgraph,
    present: Flags,
    notes: Iterable[str],
    edge_stage: tuple[object, ...],
) -> Generator[float, None, Subgraph]:
    """What remains of `base` on these nodes. `edge_stage` is its conditions and its weighting."""
    present = frozen(present if base.present is None else present & base.present)
    if dataset.reference is None:
        require_memory(24 * len(base.adjacency.neighbours), "Taking a part of this graph")
        subgraph = yield from induced(base, present, None)
    else:
        digest = _digest(
            dataset, *edge_stage, hashlib.sha256(np.packbits(present).tobytes()).digest()
        )
        subgraph = yield from stored_subgraph(
            dataset.reference.folder, digest, partial(induced, base, present)
        )
    return subgraph._replace(present=present, notes=tuple(dict.fromkeys([*base.notes, *notes])))


def _among(table: NodeTable, condition: Condition) -> Flags:
    if condition.operator not in ("=", "!="):
        raise InputError(f"Ids have no order. List them, as in {ID}=a|b or {ID}!=a|b.")
    listed = flags_at(table.indices(condition.values), len(table))
    return listed if condition.operator == "=" else ~listed


def _missing_note(count: int, noun: str, column: str) -> list[str]:
    return [f"Left out {counted(count, noun)} with no value in {quoted(column)}."] * bool(count)


def _digest(dataset: Dataset, *parts: object) -> str:
    """Name a stored subgraph. A node table can add nodes to a graph in the same cache folder."""
    return hashlib.sha256(ascii((len(dataset.nodes), *parts)).encode()).hexdigest()[:32]
