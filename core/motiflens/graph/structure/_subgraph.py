"""The simple graph that a view leaves, and building one a range of nodes at a time."""

import json
from collections.abc import Generator
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motiflens.graph.structure._adjacency import Adjacency
from motiflens.runtime import (
    Flags,
    Floats,
    Int32s,
    Int64s,
    append_array,
    frozen,
    kernel,
    mapped_array,
    release_pages,
)

NO_WEIGHTS = frozen(np.zeros(0))
_EVERY_NODE = frozen(np.zeros(0, np.bool_))
_ARCS_A_RANGE = 1 << 22
_FILES = {"offsets": np.int64, "neighbours": np.int32, "weights": np.float64, "roots": np.float64}
_ABOUT = "about.json"


class Subgraph(NamedTuple):
    """The edges and nodes that a view keeps, with the edges' weights.

    Weights are stored as multiples of `unit`, so that scaling them all changes only the unit.
    """

    adjacency: Adjacency
    weights: Floats = NO_WEIGHTS  # per arc; empty if they are all 1
    roots: Floats = NO_WEIGHTS  # their cube roots, whose products weigh the triangles
    unit: float = 1.0
    total: float = 0.0  # of `weights`
    heaviest: float = 1.0  # of `weights`
    present: Flags | None = None  # the nodes that are in it, unless all are
    notes: tuple[str, ...] = ()


@kernel
def _keep_arcs(
    base: Adjacency,
    first: int,
    values: Floats,
    present: Flags,
    degrees: Int64s,
    neighbours: Int32s,
    weights: Floats,
) -> int:
    """Copy the arcs, from node `first` on, that have a value and join nodes that are present.

    Empty `values` or `present` rule out nothing. Returns the number of arcs copied.
    """
    count, start = 0, base.offsets[first]
    for u in range(first, first + len(degrees)):
        before = count
        if len(present) == 0 or present[u]:
            for arc in range(base.offsets[u], base.offsets[u + 1]):
                v = neighbours[count] = base.neighbours[arc]
                value = weights[count] = values[arc - start] if len(values) else 1.0
                count += (value > 0) & (len(present) == 0 or present[np.uint32(v)])
        degrees[u - first] = count - before
    return count


def node_ranges(adjacency: Adjacency) -> Int64s:
    """Split the nodes into ranges whose arcs fit in memory, and return the ranges' bounds."""
    arcs = np.arange(_ARCS_A_RANGE, len(adjacency.neighbours), _ARCS_A_RANGE)
    return np.unique([0, *np.searchsorted(adjacency.offsets, arcs), adjacency.node_count]).astype(
        np.int64
    )


class SubgraphBuilder:
    """Collects some of a graph's arcs, in memory or, given a folder, in files there."""

    def __init__(self, base: Adjacency, folder: Path | None, *, has_weights: bool) -> None:
        self._base, self._folder, self._has_weights = base, folder, has_weights
        self._degrees = np.zeros(base.node_count + 1, np.int64)
        self._held: dict[str, list[Any]] = {name: [] for name in _FILES}
        self._lightest, self._heaviest, self._total = np.inf, 0.0, 0.0

    def add(self, first: int, stop: int, values: Floats, present: Flags | None = None) -> None:
        """Take the next range of nodes. `values` are their arcs' weights, or empty."""
        arcs = self._base.offsets[stop] - self._base.offsets[first]
        neighbours, weights = np.empty(arcs, np.int32), np.empty(arcs)
        present, degrees = (
            _EVERY_NODE if present is None else present,
            self._degrees[first + 1 : stop + 1],
        )
        count = _keep_arcs(self._base, first, frozen(values), present, degrees, neighbours, weights)
        release_pages(self._base.neighbours, values)
        self._store("neighbours", neighbours[:count])
        if self._has_weights and count:
            self._store("weights", weights := weights[:count])
            self._store("roots", np.cbrt(weights))
            self._lightest = min(self._lightest, float(weights.min()))
            self._heaviest = max(self._heaviest, float(weights.max()))
            self._total += float(weights.sum())

    def finish(self, unit: float, notes: tuple[str, ...]) -> Subgraph:
        """Assemble the subgraph from the ranges that were added.

        If all weights are equal, their value becomes the unit, which gives exactly the results of
        an unweighted graph.
        """
        self._store("offsets", np.cumsum(self._degrees, out=self._degrees))
        about: dict[str, Any] = {"unit": unit * (self._heaviest or 1), "notes": notes}
        if self._lightest < self._heaviest:
            about |= {"unit": unit, "total": self._total, "heaviest": self._heaviest}
        if self._folder is None:
            arrays = (
                frozen(np.concatenate([np.zeros(0, kind), *self._held[name]]))
                for name, kind in _FILES.items()
            )
            return _assembled(about, *arrays)
        for name in _FILES:
            (self._folder / name).touch()
        (self._folder / _ABOUT).write_text(json.dumps(about))
        return mapped_subgraph(self._folder)

    def _store(self, name: str, values: Any) -> None:
        if self._folder is None:
            self._held[name].append(values)
        else:
            append_array(self._folder / name, values)


def mapped_subgraph(folder: Path) -> Subgraph:
    """Memory-map the subgraph that a `SubgraphBuilder` wrote to a folder."""
    about = json.loads((folder / _ABOUT).read_text())
    return _assembled(about, *(mapped_array(folder / name, kind) for name, kind in _FILES.items()))


def _assembled(about: dict[str, Any], *arrays: Any) -> Subgraph:
    offsets, neighbours, weights, roots = arrays
    if "total" not in about:
        weights = roots = NO_WEIGHTS
    return Subgraph(
        Adjacency(offsets, neighbours), weights, roots, **about | {"notes": tuple(about["notes"])}
    )


def induced(
    base: Subgraph, present: Flags, folder: Path | None
) -> Generator[float, None, Subgraph]:
    """The subgraph on the nodes that are present. Yields the share done."""
    adjacency = base.adjacency
    builder = SubgraphBuilder(adjacency, folder, has_weights=len(base.weights) > 0)
    for first, stop in pairwise(node_ranges(adjacency).tolist()):
        builder.add(
            first, stop, base.weights[adjacency.offsets[first] : adjacency.offsets[stop]], present
        )
        yield stop / adjacency.node_count
    return builder.finish(base.unit, ())


def in_users_terms(multiples: Any, unit: float) -> Floats:
    """Multiples of a unit as weights, to twelve digits. The rest is rounding noise."""
    values = np.asarray(multiples * unit, np.float64)
    powers = 11 - np.floor(np.log10(np.where(values > 0, values, 1)))
    up, down = 10 ** np.clip(powers, 0, 300), 10 ** np.maximum(-powers, 0)
    return np.asarray(np.rint(values * up / down) * down / up)
