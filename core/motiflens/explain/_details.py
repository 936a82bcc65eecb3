"""What else can be said of a cluster: how close-knit it is, and what known group it matches."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from motiflens.graph import View
from motiflens.motifs import EDGE
from motiflens.results import (
    Cluster,
    Cover,
    Groups,
    by_value,
    cover_of,
    member_nodes,
    sweep_in_order,
    sweep_of,
)
from motiflens.runtime import Int32s, finish
from motiflens.triads import coefficients_of


@dataclass(frozen=True)
class Match:
    """The known community with the highest F1; None, with all scores 0, if none is touched."""

    community: str | None
    precision: float
    recall: float
    f1: float


@dataclass(frozen=True)
class Details:
    """All exact, and measured in the whole graph. A ratio is None where it is undefined."""

    mean_clustering: float
    mean_closure: float
    density: float | None  # the share of pairs of members that an edge joins
    edge_conductance: float | None
    match: Match | None  # None if no truth was given


def describe(cluster: Cluster, truth: str | Groups | None = None) -> Details:
    """`truth` is a node attribute's name, or what `read_communities` gave."""
    known = None if truth is None else as_truth(sweep_of(cluster).view, truth)
    return finish(describing(cluster, known))


def as_truth(view: View, truth: str | Groups) -> Cover:
    """The known communities that an attribute or a file gives."""
    if isinstance(truth, Groups):
        return cover_of(truth, view)
    return by_value(view.nodes.column(truth).text)


def describing(cluster: Cluster, truth: Cover | None) -> Generator[None, None, Details]:
    """`describe`, with pauses. A cluster of a part is described in the whole graph too."""
    view, nodes = sweep_of(cluster).view.whole, member_nodes(cluster)
    clustering, closure = yield from coefficients_of(view, nodes)
    swept = yield from sweep_in_order(view, EDGE, nodes, cluster.scores, 0)
    inside, pairs = int(swept.volumes[-1] - swept.cuts[-1]), len(nodes) * (len(nodes) - 1)
    conductance = float(swept.conductances[-1])
    return Details(
        float(clustering.mean()),
        float(closure.mean()),
        inside / pairs if pairs else None,
        None if np.isnan(conductance) else conductance,
        None if truth is None else _best_match(nodes, truth),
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
