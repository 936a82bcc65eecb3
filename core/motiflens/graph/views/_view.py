"""A view: a dataset as the methods see it, together with the indexes that they build on it."""

import hashlib
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from motiflens.graph._dataset import Dataset, edge_list_of
from motiflens.graph.columns._computed import ColumnOrigin, ComputedColumn
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.filters._conditions import COLUMN, COMPONENT, OWN_COLUMNS, Filters
from motiflens.graph.filters._filtering import (
    kept_rows,
    matching_nodes,
    subgraph_of_nodes,
    subgraph_of_rows,
)
from motiflens.graph.filters._merging import arcs_of_rows
from motiflens.graph.filters._weighting import Weighting
from motiflens.graph.structure._adjacency import Adjacency
from motiflens.graph.structure._degeneracy import Degeneracy, LazyDegeneracy
from motiflens.graph.structure._subgraph import NO_WEIGHTS, Subgraph
from motiflens.graph.views._index_cache import IndexCache, Indexes
from motiflens.runtime import (
    Flags,
    Floats,
    InputError,
    Int32s,
    Int64s,
    Ints,
    find,
    finish,
    flags_at,
    frozen,
    meanwhile,
    quoted,
    relay,
    require_memory,
)

_Index = TypeVar("_Index")
_SUBGRAPH = ("subgraph",)


@dataclass(frozen=True, eq=False, repr=False)
class View:
    """A dataset seen through filters, a weighting and a *part*: the nodes that are being split.

    A node that is left out keeps its number, and has no edges. A view is a light handle that
    threads may share. What is built on it is shared with equal views, and may be evicted.

    A view also carries computed node columns, and hands them on to the views made from it. They do
    not make two views unequal, unless a filter tests them.
    """

    dataset: Dataset
    filters: Filters = field(default_factory=Filters)
    weighting: Weighting | None = None
    part: Int32s | None = None  # ascending
    ignores_weights: bool = False  # they still say which edges are absent
    _cache: IndexCache = field(default_factory=IndexCache)
    _nodes: NodeTable | None = None  # the dataset's with the computed columns, if there are any

    def filtered(self, filters: Filters) -> "View":
        """The whole view with other filters. No new view does any work until it is used."""
        return replace(self, filters=filters, part=None)

    def weighted(self, weighting: Weighting | None) -> "View":
        return replace(self, weighting=weighting, ignores_weights=False)

    def within(self, nodes: Ints) -> "View":
        """The part induced by these distinct nodes."""
        part = np.sort(nodes if self.part is None else nodes[find(self.part, nodes) >= 0])
        return replace(self, part=frozen(part.astype(np.int32)))

    @property
    def whole(self) -> "View":
        """The view that this one is a part of, or else itself."""
        return self if self.part is None else replace(self, part=None)

    @property
    def unfiltered(self) -> "View":
        """The dataset as it is, with no weights either."""
        return View(self.dataset, _cache=self._cache, _nodes=self._nodes)

    @property
    def plain(self) -> "View":
        """The same edges, each counting once."""
        return replace(self, ignores_weights=True) if self.is_weighted else self

    @property
    def is_weighted(self) -> bool:
        return self.weighting is not None and not self.ignores_weights

    @property
    def description(self) -> str:
        """Its filters and weights in words; empty if it has none."""
        weights = (
            f"weighted by {self.weighting.description}"
            if self.weighting and self.is_weighted
            else ""
        )
        return "; ".join(filter(None, [self.filters.description, weights]))

    @property
    def subject(self) -> str:
        """What to call it at the start of a sentence."""
        if self.part is not None:
            return "This part"
        return "The filtered graph" if self.filters else "This graph"

    def prepare(self) -> Generator[float, None, None]:
        """Apply the filters and weights, yielding the share done. Bad ones are refused here.

        Anything that needs the subgraph does this at once if it must, so a window calls it first.
        """
        indexes = self.indexes()
        if _SUBGRAPH not in indexes:
            indexes.setdefault(_SUBGRAPH, (yield from _build_subgraph(self)))

    @property
    def subgraph(self) -> Subgraph:
        if _SUBGRAPH not in (indexes := self.indexes()):
            finish(self.prepare())
        subgraph: Subgraph = indexes[_SUBGRAPH]
        return subgraph

    @property
    def nodes(self) -> NodeTable:
        """The dataset's nodes, with this view's computed columns among their attributes."""
        return self.dataset.nodes if self._nodes is None else self._nodes

    @property
    def computed(self) -> tuple[ComputedColumn, ...]:
        return tuple(self.nodes.computed.values())

    @property
    def tested(self) -> tuple[ComputedColumn, ...]:
        """The computed columns that its filters test."""
        names = {
            condition.column.removeprefix(COLUMN)
            for condition in self.filters.nodes
            if condition.column not in OWN_COLUMNS
        }
        return tuple(column for column in self.computed if column.name in names)

    @property
    def lasting(self) -> tuple[ComputedColumn, ...]:
        """Its computed columns, apart from the measures that no filter tests."""
        return tuple(it for it in self.computed if not it.origin.is_measure or it in self.tested)

    def with_columns(self, columns: Iterable[ComputedColumn]) -> "View":
        """Return an equal view with these computed columns in place of its own.

        A column that a filter tests stays, and a new one of the same name is left out.
        """
        by_name = {column.name: column for column in (*columns, *self.tested)}
        if by_name == self.nodes.computed:
            return self
        nodes = self.dataset.nodes.with_computed(by_name.values()) if by_name else None
        return replace(self, _nodes=nodes)

    def as_origin(self, *, is_measure: bool = False) -> ColumnOrigin:
        """Return what a column that is computed on this view records about it."""
        return ColumnOrigin(self.digest, self.description, is_measure)

    @property
    def adjacency(self) -> Adjacency:
        return self.subgraph.adjacency if self.digest else self.dataset.adjacency

    @property
    def weights(self) -> Floats:
        """Each arc's weight, in the subgraph's unit. Empty if they all count as 1."""
        return self.subgraph.weights if self.is_weighted else NO_WEIGHTS

    @property
    def present(self) -> Flags | None:
        """Flags the nodes that are in the view, unless all are."""
        return self.subgraph.present if self.filters.nodes or self.part is not None else None

    @property
    def node_count(self) -> int:
        """The dataset's number of nodes, whatever is left out: the length of a per-node array."""
        return self.dataset.adjacency.node_count

    @property
    def present_count(self) -> int:
        """The number of nodes that are in the view."""
        return self.node_count if self.present is None else self.cached(_count_present)

    @property
    def edge_count(self) -> int:
        return self.adjacency.edge_count

    def node(self, node_id: str | int) -> int:
        """The number of a node that the user has named, which must be in the view."""
        node = self.nodes.index(str(node_id))
        self.require_present([node])
        return node

    def require_present(self, nodes: Iterable[int]) -> None:
        if (present := self.present) is not None:
            for node in (node for node in nodes if not present[node]):
                name = quoted(self.nodes.ids[int(node)])
                raise InputError(
                    f"Node {name} is left out by the filter ({self.filters.description})."
                )

    def rows_among(self, chosen: Flags) -> Int64s:
        """The rows of the edge list that are in this view and join two different chosen nodes."""
        edges = edge_list_of(self.dataset)
        kept = finish(kept_rows(edges, self.filters.edges, self.weighting))
        if self.present is not None:
            chosen = chosen & self.present
        inside = chosen[edges.tails] & chosen[edges.heads] & (edges.tails != edges.heads)
        return np.flatnonzero(inside if kept is None else inside & kept)

    @property
    def listing(self) -> Ints | slice:
        """The index that takes, from a per-node array, the nodes of `Graph.ids` in their order."""
        listing, present = self.dataset.listing, self.present
        if present is None:
            return slice(None) if listing is None else listing
        return np.flatnonzero(present) if listing is None else listing[present[listing]]

    def listed_nodes(self) -> Ints:
        """The nodes in the order of `Graph.ids`."""
        return np.arange(self.node_count)[self.listing]

    def listed_ids(self, nodes: Ints) -> list[str]:
        """The ids of these ascending nodes, in the order of `Graph.ids`."""
        return self.nodes.ids_of(nodes[self.listing_order(nodes)])

    def listing_order(self, nodes: Ints) -> Ints | slice:
        """The index that puts these ascending nodes in the order of `Graph.ids`."""
        if self.dataset.listing is None:
            return slice(None)
        return np.argsort(self.unfiltered.cached(_places_in_listing)[nodes])

    def require_memory(self, work: str, an_edge: int, a_node: int) -> None:
        """Raise `TooLarge` unless work that takes so many bytes per edge and per node would fit."""
        require_memory(an_edge * self.edge_count + a_node * self.node_count, work)

    def indexes(self) -> Indexes:
        """All that is built on this view. It is not evicted while someone holds this."""
        return self._cache.of(self.digest) if self.digest else self._cache.unfiltered

    def cached(self, build: Callable[..., _Index], *arguments: object) -> _Index:
        """`build(view, *arguments)`, called on first use and then shared by all methods.

        What it builds must not hold the view, or only the garbage collector could free the two.
        """
        indexes, key = self.indexes(), (build, *arguments)
        index: _Index = (
            indexes[key] if key in indexes else indexes.setdefault(key, build(self, *arguments))
        )
        return index

    def adopt(self, subgraph: Subgraph) -> None:
        """Take a subgraph that another process has built for this view."""
        self.indexes()[_SUBGRAPH] = subgraph

    @cached_property
    def digest(self) -> str:
        """Tells views with other edges or weights apart. It is empty for the dataset as it is."""
        if not self.filters and self.weighting is None and self.part is None:
            return ""
        tests = [sorted(map(str, kind)) for kind in (self.filters.edges, self.filters.nodes)]
        tests[1] += sorted(str(column.checksum) for column in self.tested)
        text = ascii([tests, self.weighting, self.part is None]).encode()
        return hashlib.sha256(
            text + (b"" if self.part is None else self.part.tobytes())
        ).hexdigest()[:32]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, View) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.dataset, self.filters, self.weighting, self.part, self.ignores_weights
        return _unpickled, (fields, self.computed)

    @property
    def _identity(self) -> tuple[object, ...]:
        return self.dataset, self.digest, self.is_weighted


def _unpickled(fields: tuple[Any, ...], computed: tuple[ComputedColumn, ...]) -> View:
    return View(*fields).with_columns(computed)


def _count_present(view: View) -> int:
    return len(view.listed_nodes())


def _places_in_listing(view: View) -> Ints:
    assert view.dataset.listing is not None
    return np.argsort(view.dataset.listing)


def row_arcs(view: View) -> Int64s:
    """Each row's two arcs in the dataset's own adjacency, which are found once."""
    return view.unfiltered.cached(_arcs_of_rows)


def _arcs_of_rows(view: View) -> Int64s:
    edges = edge_list_of(view.dataset)
    return arcs_of_rows(view.adjacency, edges.tails, edges.heads)


def _build_subgraph(view: View) -> Generator[float, None, Subgraph]:
    """Rows come first, then nodes, then components, then the part.

    Each stage builds on the view of those before it, so a change to a late one is quick.
    """
    dataset, (edges, nodes) = view.dataset, (view.filters.edges, view.filters.nodes)
    if not view.digest:
        return Subgraph(dataset.adjacency)
    if view.part is None and not nodes:
        arcs = partial(row_arcs, view)
        return (yield from subgraph_of_rows(dataset, edges, view.weighting, arcs))

    own = (
        () if view.part is not None else [one for one in nodes if one.column == COMPONENT] or nodes
    )
    earlier = view.filtered(Filters(edges, tuple(one for one in nodes if one not in own)))
    yield from relay(earlier.prepare(), lambda share: 0.8 * share)
    base, notes = earlier.subgraph, list[str]()
    present = (
        np.ones(view.node_count, np.bool_)
        if view.part is None
        else flags_at(view.part, view.node_count)
    )
    for condition in own:
        testing = matching_nodes(view.nodes, condition, base, partial(degeneracy_of, earlier))
        meets, said = yield from meanwhile(testing, 0.8)
        present, notes = present & meets, notes + said
    building = subgraph_of_nodes(dataset, base, present, notes, (edges, view.weighting))
    return (yield from relay(building, lambda share: 0.8 + 0.2 * share))


def lazy_degeneracy(view: View) -> LazyDegeneracy:
    return LazyDegeneracy(view.adjacency)


def degeneracy_of(view: View) -> Generator[None, None, Degeneracy]:
    """The view's degeneracy order and core numbers, which are found once."""
    return view.cached(lazy_degeneracy).find()
