"""The result of a clustering method."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from motiflens.graph import View, as_igraph, as_networkx, names_beside, node_frame
from motiflens.results._sweep import Sweep
from motiflens.runtime import VERSION, Floats, InputError, Int32s, counted, frozen, listed, pl

_STEADY = 0.8  # the Jaccard similarity from which two rounds agree


class Curve(NamedTuple):
    """Every cut that was considered. Entry i is about the first i + 1 ranked nodes.

    Attributes:
        sizes: The number of nodes in each cut.
        conductances: The conductance of each; NaN where it is undefined.
    """

    sizes: Int32s
    conductances: Floats

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the curve.

        Returns:
            A row for each cut: `size` and `conductance`.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> found = motiflens.cluster(graph, 1, motif="edge")
            >>> found.curve.to_frame().row(1)
            (2, 0.5)
        """
        return pl.DataFrame(
            {"size": self.sizes, "conductance": self.conductances}, nan_to_null=True
        )

    def __repr__(self) -> str:
        return f"<Curve of {counted(len(self.sizes), 'cut')}>"


class WalkRound(NamedTuple):
    """What a random method had after one of its rounds."""

    walks: int
    size: int
    agreement: float | None  # the Jaccard similarity with the cluster of the round before
    conductances: Floats

    @property
    def is_steady(self) -> bool:
        return self.agreement is not None and self.agreement >= _STEADY


class HandEdits(NamedTuple):
    """The ids of the nodes by which the user's edits made a cluster differ from the one found."""

    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()


_UNEDITED = HandEdits()


@dataclass(frozen=True, eq=False, repr=False)
class Cluster:
    """A set of nodes with its exact cut and volume: one point of a sweep curve.

    Attributes:
        size: The number of members.
        method: The name of the method that found it.
        epsilon: The tolerance that the ranking meets so far, if the method has one.
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot.
        seconds: The time spent in the method, not between its snapshots.
        notes: What the user should know about how it came about.
    """

    _sweep: Sweep
    size: int
    method: str
    epsilon: float | None = None
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    _rungs: tuple[int, ...] = ()  # the ladder's sizes, the chosen one first
    # Nodes in the part it was measured in; a project does not save the part.
    _part_size: int | None = None
    _reason: str | None = None  # why the method chose its size
    _rounds: tuple[WalkRound, ...] = ()  # of a random method; a project does not save them
    _version: str = VERSION  # of the program that found it
    _hand_edits: HandEdits = _UNEDITED

    @property
    def members(self) -> list[str]:
        """Node ids: the seeds, then by falling score. After a peel, farthest from the cut first."""
        return self._sweep.view.nodes.ids_of(member_nodes(self))

    @property
    def seeds(self) -> list[str]:
        """The ids of the seeds that the cluster grew from. A peel's cluster has none."""
        return self._sweep.view.nodes.ids_of(seed_nodes(self))

    @property
    def scores(self) -> Floats:
        """What the method ranked each member by, such as its PageRank over its volume."""
        return self._sweep.scores[: self.size]

    @property
    def order(self) -> int:
        """The number of nodes in the motif."""
        return self._sweep.motif.size

    @property
    def motif(self) -> str:
        """The name of the motif that cut, volume and conductance count, such as "triangle"."""
        return self._sweep.motif.name

    @property
    def weight(self) -> str | None:
        """What weighs the edges, as `weight=` takes it; None if motifs are only counted."""
        return None if self._sweep.unit is None else str(self._sweep.view.weighting)

    @property
    def cut(self) -> float:
        """The instances of the motif with nodes on both sides: an int, or a sum of weights."""
        return self._sweep.in_users_terms(self._sweep.cuts[self.size - 1])

    @property
    def volume(self) -> float:
        """The sum of the instances that each member lies in: an int, or a sum of weights."""
        return self._sweep.in_users_terms(self._sweep.volumes[self.size - 1])

    @property
    def conductance(self) -> float | None:
        """Cut over the smaller side's volume; None where that is zero."""
        value = float(self._sweep.conductances[self.size - 1])
        return None if math.isnan(value) else value

    @property
    def provisional(self) -> bool:
        """Whether the conductance is only a lower bound so far. A final one never is."""
        return not self._sweep.settled[self.size - 1]

    @property
    def curve(self) -> Curve:
        """The conductance of every cut of its ranking."""
        sizes = np.arange(1, len(self._sweep) + 1, dtype=np.int32)
        return Curve(frozen(sizes), self._sweep.conductances)

    @property
    def alternatives(self) -> list[Cluster]:
        """The other rungs of its ladder: up to three tighter or wider clusters, best first."""
        return [self.at(size) for size in self._rungs if size != self.size][:3]

    @property
    def reason(self) -> str | None:
        """Why the method stopped at this size; None if it was cut elsewhere, or by a peel."""
        return self._reason if self._rungs[:1] == (self.size,) else None

    def at(self, size: int) -> Cluster:
        """Cut the same ranking elsewhere.

        Args:
            size: The number of nodes to take, seeds included.

        Returns:
            That cluster, with its own exact values.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> found = motiflens.cluster(graph, 1, motif="edge")
            >>> found.at(2).members, found.at(2).conductance
            (['1', '2'], 0.5)
        """
        if size not in (sizes := self._sweep.sizes):
            limits = f"from {sizes[0]:,} to {sizes[-1]:,}"
            raise InputError(f"The size must be {limits}, not {size}.")
        return replace(self, size=int(size))

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the members.

        Returns:
            A row for each member, best first: `node`, `rank`, `score`, `is_seed` and the nodes'
            attributes, typed.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> found = motiflens.cluster(graph, 1, motif="edge")
            >>> found.to_frame().select("node", "rank", "is_seed").rows()
            [('1', 1, True), ('2', 2, False), ('3', 3, False)]
        """
        ranks = np.arange(1, self.size + 1)
        own = {"rank": ranks, "score": self.scores, "is_seed": ranks <= self._sweep.seed_count}
        return node_frame(self._sweep.view, member_nodes(self), own)

    def to_networkx(self, *, simple: bool = False) -> Any:
        """Convert the members and the edges among them for networkx, which must be installed.

        Args:
            simple: If true, it has just the undirected edges that the methods see. Otherwise edges
                that came with columns or a direction keep them, and their repeats.

        Returns:
            A networkx graph whose nodes are the ids, with the columns of `to_frame` as attributes.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> found = motiflens.cluster(graph, 1, motif="edge")
            >>> list(found.to_networkx().edges)
            [('1', '2'), ('1', '3'), ('2', '3')]
        """
        return as_networkx(self._sweep.view, member_nodes(self), self.to_frame(), simple)

    def to_igraph(self, *, simple: bool = False) -> Any:
        """Convert the members and the edges among them for igraph.

        Args:
            simple: If true, it has just the undirected edges that the methods see. Otherwise edges
                that came with columns or a direction keep them, and their repeats.

        Returns:
            An igraph graph with the ids as "name", and the other columns of `to_frame`.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> found = motiflens.cluster(graph, 1, motif="edge")
            >>> found.to_igraph().vs["rank"]
            [1, 2, 3]
        """
        return as_igraph(self._sweep.view, member_nodes(self), self.to_frame(), simple)

    def __len__(self) -> int:
        return self.size

    def __repr__(self) -> str:
        around = f" around {listed(self.seeds, most=3)}" if self._sweep.seed_count else ""
        state = "" if self.final else ", not final"
        size = counted(self.size, "node")
        return f"<Cluster of {size}{around} by {self.method}: {measure_text(self)}{state}>"


def sweep_of(cluster: Cluster) -> Sweep:
    """The ranking that a cluster is cut from, which also holds its view and its motif."""
    return cluster._sweep


def member_nodes(cluster: Cluster) -> Int32s:
    """A cluster's members, by node number."""
    return cluster._sweep.nodes[: cluster.size]


def seed_nodes(cluster: Cluster) -> Int32s:
    """A cluster's seeds, by node number."""
    return cluster._sweep.nodes[: cluster._sweep.seed_count]


def rungs_of(cluster: Cluster) -> tuple[int, ...]:
    """The sizes on a cluster's ladder, beginning with the one that the method chose."""
    return cluster._rungs


def walk_rounds(cluster: Cluster) -> tuple[WalkRound, ...]:
    """The rounds of walks that led to a cluster, as far as they were swept."""
    return cluster._rounds


def version_of(cluster: Cluster) -> str:
    """The version of MotifLens that found a cluster."""
    return cluster._version


def hand_edits(cluster: Cluster) -> HandEdits:
    """The nodes that were added to a cluster or dropped from it by hand."""
    return cluster._hand_edits


def with_hand_edits(cluster: Cluster, added: Iterable[str], dropped: Iterable[str]) -> Cluster:
    """The cluster with another record of its hand edits. Its members stay as they are."""
    return replace(cluster, _hand_edits=HandEdits(tuple(added), tuple(dropped)))


def conductance_text(cluster: Cluster) -> str:
    """A cluster's conductance to three digits, marked if it is only a lower bound."""
    if cluster.conductance is None:
        return "undefined"
    value = f"{cluster.conductance:.3g}"
    return f"at least {value}" if cluster.provisional else value


def measure_text(cluster: Cluster) -> str:
    """A cluster's conductance with what it counts, such as "triangle conductance 0.123"."""
    measure = f"{cluster._sweep.motif.noun} conductance {conductance_text(cluster)}"
    return measure if cluster.weight is None else f"weighted {measure}"


def part_size(cluster: Cluster) -> int | None:
    """The number of nodes in the part that a cluster was found in; None for the whole graph."""
    return cluster._part_size


def on_view(cluster: Cluster, view: View) -> Cluster:
    """Return the cluster on a view that has the same edges as its own, but other node columns."""
    return replace(cluster, _sweep=replace(cluster._sweep, view=view))


def refreshed(cluster: Cluster) -> Cluster:
    """The cluster with the index's latest bound on the view's total volume."""
    return replace(cluster, _sweep=cluster._sweep.updated())


def stacked_frames(keys: pl.Series, clusters: Iterable[Cluster]) -> pl.DataFrame:
    """The clusters' tables one below the other, each row led by its cluster's key."""
    if not (frames := [cluster.to_frame() for cluster in clusters]):
        return pl.DataFrame(schema={keys.name: keys.dtype, "node": pl.String})
    members = pl.concat(frames)
    members.columns = names_beside([keys.name], members.columns)[1:]
    rows = np.repeat(np.arange(len(frames)), list(map(len, frames)))
    return members.insert_column(0, keys.gather(rows))
