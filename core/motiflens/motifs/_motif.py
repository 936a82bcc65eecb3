"""What a motif is, and what its index must be able to count on a view."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from motiflens.graph import NO_DIRECTIONS, View, find_arc, find_directions
from motiflens.motifs._instances import Instances, cliques_at
from motiflens.motifs._islands import Islands
from motiflens.motifs._overflow import LARGEST_VOLUME, overflow
from motiflens.motifs._residents import Peeler
from motiflens.motifs._rows import STORED, new_rows
from motiflens.runtime import Amounts, Int32s, Int64s, finish, relay

_FIRST_BATCH = 256
_LARGEST_BATCH = 1 << 14


@dataclass(frozen=True)
class Motif:
    """A small pattern of edges. Methods count it through `index`, whichever pattern it is."""

    name: str  # the name that `motif=` and `--motif` take
    noun: str = field(compare=False)  # its name in messages
    size: int = field(compare=False)  # its number of nodes
    drawing: tuple[tuple[int, int], ...] = field(compare=False, repr=False)  # edges, or arcs
    index_class: type["MotifIndex"] = field(compare=False, repr=False)
    # The motif to try for a seed that is in no instance.
    fallback: "Motif | None" = field(compare=False, repr=False)
    bytes_an_edge: int = field(default=0, compare=False, repr=False)  # the memory that `fill` needs
    weighted_index_class: type["MotifIndex"] | None = field(default=None, compare=False, repr=False)
    is_directed: bool = field(default=False, compare=False, repr=False)
    summary: str = field(default="", compare=False, repr=False)  # what it is, for a tooltip
    caption: str = field(default="", compare=False, repr=False)  # for under its drawing

    @property
    def plural(self) -> str:
        return f"{self.noun[:-1]}ies" if self.noun.endswith("y") else f"{self.noun}s"

    @property
    def title(self) -> str:
        """The plural, to start a sentence with."""
        return self.plural[0].upper() + self.plural[1:]

    @property
    def ties(self) -> int:
        """A node's edges within one instance."""
        return 2 * len(set(map(frozenset, self.drawing))) // self.size

    @property
    def is_pairwise(self) -> bool:
        """Whether its cuts follow from arc weights: any cut instance has as many arcs cut."""
        return self.size <= 3

    def prepare(self, view: View) -> Generator[None, None, None]:
        """Do in slices what `index` would otherwise do at once."""
        if self.is_directed:
            yield from find_directions(view)

    def index(self, view: View) -> "MotifIndex":
        """Its index on a view, which is made on first use."""
        if self.uses_weights(view) and len(view.weights):
            assert self.weighted_index_class is not None
            return view.cached(self.weighted_index_class, self)
        return view.cached(self.index_class, self)

    def uses_weights(self, view: View) -> bool:
        return view.is_weighted and self.weighted_index_class is not None

    def unit(self, view: View) -> float | None:
        """The weight that the index's cuts and volumes are multiples of; None if they count."""
        return view.subgraph.unit if self.uses_weights(view) else None

    def weight_notes(self, view: View) -> tuple[str, ...]:
        """A note if the view has weights that this motif cannot use."""
        note = f"The weights are not used: {self.plural} are counted, not weighed."
        return (note,) * (view.is_weighted and not self.uses_weights(view))


class Tally(NamedTuple):
    """How far an index is complete: the first `nodes` nodes have rows, and this total volume."""

    nodes: int
    volume: float


class Census(Protocol):
    """Counts the volumes in a scope, without the rows. Its generators yield the share done."""

    volumes: Amounts  # per node: exact once the node is counted, and a lower bound until then

    def count_touching(self, nodes: Int32s) -> Generator[float, None, None]:
        """Count the instances that touch these nodes, which makes their volumes exact."""

    def count_rest(self) -> Generator[float, None, None]:
        """Count the rest of the scope."""


class MotifIndex(ABC):
    """One motif's counts on one view, shared by all methods and made as they are needed.

    Its generators pause after each slice of work. A *scope* is one or more whole islands.
    """

    source = STORED
    sweeps_quickly = True  # whether `prefix_cuts` can take a whole graph

    def __init__(self, view: View, motif: Motif) -> None:
        self.motif, self.adjacency = motif, view.adjacency
        directions = finish(find_directions(view)) if motif.is_directed else NO_DIRECTIONS
        self.rows = new_rows(view, self.source, motif.ties, directions)
        self.tally = Tally(0, 0)
        self.islands: Islands | None = None  # None until they are found
        self.occurs: bool | None = None  # whether the motif occurs; None until that is known
        self._lock = threading.Lock()

    @abstractmethod
    def volumes(self, nodes: Int32s) -> Generator[None, None, Amounts]:
        """Count these nodes' rows where they are missing, and return their volumes."""

    @abstractmethod
    def prefix_cuts(self, nodes: Int32s) -> Generator[None, None, Amounts]:
        """The cut of each prefix of these nodes, whose rows are known."""

    @abstractmethod
    def join_islands(self, parents: Int32s) -> Generator[tuple[float, bool], None, None]:
        """`unite` the nodes of each instance. Yields the share done, and whether one was seen."""

    @abstractmethod
    def census(self, scope: Int32s) -> Generator[None, None, Census]:
        """Make a `Census` of the scope, to count the volumes that a peel needs."""

    @abstractmethod
    def peeler(self, scope: Int32s, remaining: Int32s) -> Generator[None, None, Peeler]:
        """Make a `Peeler` for a scope of which these nodes remain."""

    def balances(
        self, scope: Int32s, remaining: Int32s, volumes: Amounts
    ) -> Generator[None, None, Amounts]:
        """For each remaining node, by how much peeling it next would raise the cut.

        Only the shortcuts to the exact peel ask, and those take only cliques.
        """
        raise NotImplementedError

    def instances_at(self, node: int) -> Instances:
        """Each instance at a node whose row is known, in the order of its outline.

        None is a pause. Unless a subclass knows better, they are the cliques on arcs with weight.
        """
        return cliques_at(self.adjacency, (node,), self.partners(node), self.motif.size)

    def direction(self, u: int, v: int) -> int:
        """The direction of the arc from u to v, for a directed motif; 0 if there is none."""
        arc = find_arc(self.adjacency, u, v)
        return int(self.rows.directions[arc]) if arc >= 0 else 0

    def partners(self, node: int) -> Int32s:
        """The neighbours that share an instance with a node whose row is known."""
        arcs = slice(*self.adjacency.offsets[node : node + 2].tolist())
        return self.adjacency.neighbours[arcs][self.weights(arcs) > 0]

    def measure_side(
        self, scope: Int32s, side: Int32s, others: Int32s
    ) -> Generator[None, None, tuple[int, int, int]]:
        """One side's cut and volume, and the scope's volume.

        The last may be only a lower bound, if that is at least twice the side's volume.
        """
        volume = int((yield from self.volumes(side)).sum())
        cuts = yield from self.prefix_cuts(side)
        return int(cuts[-1]), volume, volume + int((yield from self.volumes(others)).sum())

    def part_cuts(self, parts: Int32s, count: int) -> Generator[None, None, Amounts]:
        """The cut of each part of a partition, once all rows are known. -1 is in no part."""
        volumes = self.known_volumes()
        nodes = np.flatnonzero((parts >= 0) & (volumes > 0)).astype(np.int32)
        nodes = nodes[np.argsort(parts[nodes], kind="stable")]
        cuts = np.zeros(count, volumes.dtype)
        cuts[parts[nodes]] = volumes[nodes]  # which is right for a part of one node
        for members in np.split(nodes, np.flatnonzero(np.diff(parts[nodes])) + 1):
            if len(members) > 1:
                cuts[parts[members[0]]] = (yield from self.prefix_cuts(members))[-1]
                yield
        return cuts

    @property
    def is_complete(self) -> bool:
        return self.tally.nodes == self.adjacency.node_count

    def total_volume(self, nodes: Int32s, volumes: Amounts) -> tuple[float, bool]:
        """A lower bound on the view's volume, given these nodes', and whether it is exact."""
        tally = self.tally
        exact = tally.nodes == self.adjacency.node_count
        total = tally.volume + (0 if exact else volumes[nodes >= tally.nodes].sum().item())
        self._check(total)
        return total, exact

    def complete(self) -> Generator[float, None, None]:
        """Count the remaining rows in node order, yielding the share done after each slice."""
        node_count, batch = self.adjacency.node_count, _FIRST_BATCH
        while (before := self.tally).nodes < node_count:
            nodes = np.arange(before.nodes, min(before.nodes + batch, node_count), dtype=np.int32)
            volumes = yield from relay(self.volumes(nodes), lambda _: self.tally.nodes / node_count)
            self._advance(Tally(before.nodes + len(nodes), before.volume + volumes.sum().item()))
            batch = min(2 * batch, _LARGEST_BATCH)
            yield self.tally.nodes / node_count

    def fill(self) -> Generator[float, None, None]:
        """Like `complete`, but by the quickest way, which may give no partial results."""
        yield from self.complete()
        yield 1.0

    def count(self) -> Generator[float, None, int]:
        """The number of instances in the view. Yields the share done."""
        yield from self.fill()
        self._check(self.tally.volume)
        return int(self.tally.volume) // self.motif.size

    def known_volumes(self) -> Amounts:
        """Every node's volume, or -1 where its row is missing."""
        return self.rows.volumes - 1

    def weights(self, arcs: Int64s | slice) -> Amounts:
        """The weights of arcs whose rows are known."""
        return self.rows.wide_weights[arcs]

    def _advance(self, tally: Tally) -> None:
        with self._lock:
            self.tally = max(self.tally, tally)

    def _check(self, volume: float) -> None:
        if volume > LARGEST_VOLUME and len(self.rows.edge_weights) == 0:
            raise overflow(self.motif.plural)
