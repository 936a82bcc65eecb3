"""A cluster's details: how close-knit it is, and which known community it matches best."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import asdict, dataclass

import numpy as np

from motiflens.graph import View
from motiflens.motifs import EDGE
from motiflens.results import (
    Cluster,
    Cover,
    Groups,
    among,
    by_value,
    cover_of,
    member_nodes,
    sweep_in_order,
    sweep_of,
)
from motiflens.runtime import Int32s, finish, pl
from motiflens.triads import coefficients_of


@dataclass(frozen=True)
class Match:
    """The known community that a cluster matches best.

    Attributes:
        community: Its name; None, with all scores 0, if no member is in any.
        precision: The share of the cluster that lies in it.
        recall: The share of it that lies in the cluster.
        f1: The harmonic mean of those two, by which it was chosen.
    """

    community: str | None
    precision: float
    recall: float
    f1: float


@dataclass(frozen=True)
class Details:
    """How close-knit a cluster is. All values are exact, and measured in the whole graph.

    "Whole" means with any filters, but not just within a part. Weights are not used.

    Attributes:
        mean_clustering: The members' mean local clustering coefficient.
        mean_closure: Their mean local closure coefficient.
        density: The share of pairs of members that an edge joins; None for one member.
        edge_conductance: The conductance by plain edges; None where it is undefined.
        match: The best known community; None if no truth was given.
    """

    mean_clustering: float
    mean_closure: float
    density: float | None
    edge_conductance: float | None
    match: Match | None

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the details.

        Returns:
            One row with the attributes, and those of `match` if there is one.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> motiflens.describe(motiflens.cluster(graph, 1)).to_frame()["density"].to_list()
            [1.0]
        """
        row = asdict(self)
        match = row.pop("match") or {}
        types = {name: str if name == "community" else float for name in row | match}
        return pl.DataFrame([row | match], types)


def describe(cluster: Cluster, truth: str | Groups | None = None) -> Details:
    """Measure how close-knit a cluster is, and which known community it matches.

    Args:
        cluster: Any cluster. One from a part of a graph is measured in the whole graph too.
        truth: A node attribute's name, or what `read_communities` gave.

    Returns:
        Its details.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> details = motiflens.describe(motiflens.cluster(graph, 1))
        >>> details.density, round(details.edge_conductance, 3)
        (1.0, 0.143)
    """
    known = None if truth is None else as_truth(sweep_of(cluster).view, truth)
    return finish(describing(cluster, known))


def as_truth(view: View, truth: str | Groups) -> Cover:
    """The ground-truth communities, from a node attribute's name or from `read_communities`."""
    if isinstance(truth, Groups):
        return cover_of(truth, view)
    return by_value(view.nodes.column(truth).text)


def describing(cluster: Cluster, truth: Cover | None) -> Generator[None, None, Details]:
    """`describe` as a generator that pauses. It always measures in the whole graph."""
    view, nodes = sweep_of(cluster).view.whole.plain, member_nodes(cluster)
    clustering, closure = yield from coefficients_of(view, nodes)
    swept = yield from sweep_in_order(view, EDGE, nodes, cluster.scores, 0)
    inside, pairs = int(swept.volumes[-1] - swept.cuts[-1]), len(nodes) * (len(nodes) - 1)
    conductance = float(swept.conductances[-1])
    return Details(
        float(clustering.mean()),
        float(closure.mean()),
        inside / pairs if pairs else None,
        None if np.isnan(conductance) else conductance,
        None if truth is None else _best_match(nodes, among(truth, view.present)),
    )


def _best_match(nodes: Int32s, truth: Cover) -> Match:
    groups, shared = np.unique(truth.around(nodes), return_counts=True)
    if len(groups) == 0:
        return Match(None, 0.0, 0.0, 0.0)
    sizes = truth.sizes[groups]
    scores = 2 * shared / (len(nodes) + sizes)
    best = int(np.argmax(scores))
    ratios = shared[best] / len(nodes), shared[best] / sizes[best], scores[best]
    return Match(truth.names[int(groups[best])], *map(float, ratios))
