"""How many nodes and edges a view has, without building it."""

from collections.abc import Generator
from functools import partial

import numpy as np

from motiflens.graph._dataset import edge_list_of
from motiflens.graph.filters._conditions import COMPONENT, CORE, DEGREE
from motiflens.graph.filters._filtering import kept_rows, matching_nodes
from motiflens.graph.filters._matching import matching_numbers
from motiflens.graph.views._view import View, degeneracy_of, row_arcs
from motiflens.runtime import Flags, Int32s, Int64s, frozen, kernel, silent


@kernel
def _add_degrees(
    tails: Int32s, heads: Int32s, arcs: Int64s, kept: Flags, seen: Flags, degrees: Int64s
) -> None:
    """Count each edge that has a kept row once, at both its ends. `seen` has a flag an arc."""
    for row in range(len(kept)):
        arc = min(arcs[row, 0], arcs[row, 1])
        if arc >= 0:
            is_new = kept[row] & ~seen[arc]
            seen[arc] |= is_new
            degrees[tails[row]] += is_new
            degrees[heads[row]] += is_new


def count_view(view: View) -> Generator[None, None, tuple[int, int]]:
    """Count a view's nodes and edges, without building the view where that is possible.

    The view is built if it is a part, tests cores or components, has no edge filter, or is of a
    large graph.
    """
    dataset, tests = view.dataset, view.filters.nodes
    needs_subgraph = view.part is not None or any(one.column in (CORE, COMPONENT) for one in tests)
    if needs_subgraph or dataset.reference is not None or not view.filters.edges:
        yield from silent(view.prepare())
        return view.present_count, view.edge_count
    edges, whole = edge_list_of(dataset), view.unfiltered
    kept = yield from kept_rows(edges, view.filters.edges, view.weighting)
    assert kept is not None

    def degrees_by(rows: Flags) -> Int64s:
        seen = np.zeros(len(dataset.adjacency.neighbours), np.bool_)
        found = np.zeros(view.node_count, np.int64)
        _add_degrees(edges.tails, edges.heads, row_arcs(view), frozen(rows), seen, found)
        return found

    degrees, present = degrees_by(kept), np.ones(view.node_count, np.bool_)
    for test in tests:
        if test.column == DEGREE:
            present &= matching_numbers(test, degrees)
        else:
            testing = matching_nodes(
                view.nodes, test, whole.subgraph, partial(degeneracy_of, whole)
            )
            present &= (yield from testing)[0]
    if degrees[~present].any():
        degrees = degrees_by(kept & present.take(edges.tails) & present.take(edges.heads))
    return int(np.count_nonzero(present)), int(degrees.sum()) // 2
