"""What else can be said of a cluster: how close-knit it is, and what known group it matches."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from motiflens.graph import Graph
from motiflens.local import WorkspacePool, sweep_by_edges
from motiflens.motifs import motif_index
from motiflens.results import Cluster, Groups, by_value
from motiflens.runtime import Floats, Int32s, finish
from motiflens.triads import COEFFICIENTS, checked_groups, triangle_worth

GROUP = "group"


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
    return finish(describing(cluster, None if truth is None else as_truth(cluster._graph, truth)))


def as_truth(graph: Graph, truth: str | Groups) -> Groups:
    if isinstance(truth, Groups):
        return checked_groups(graph, truth)
    return by_value(graph._attribute(truth))


def describing(cluster: Cluster, truth: Groups | None) -> Generator[None, None, Details]:
    graph, nodes = cluster._graph, cluster._nodes
    clustering, closure = yield from _coefficients(graph, nodes)
    swept = yield from sweep_by_edges(graph, nodes, cluster.scores)
    inside, pairs = int(swept.volumes[-1] - swept.cuts[-1]), len(nodes) * (len(nodes) - 1)
    conductance = float(swept.conductances[-1])
    return Details(
        float(clustering.mean()),
        float(closure.mean()),
        inside / pairs if pairs else None,
        None if np.isnan(conductance) else conductance,
        None if truth is None else _best_match(nodes, truth),
    )


def group_as_cluster(graph: Graph, groups: Groups, group: int) -> Generator[None, None, Cluster]:
    """Its members are ranked by their clustering coefficients."""
    nodes = groups._members(group)
    scores, _ = yield from _coefficients(graph, nodes)
    ranking = np.argsort(-scores, kind="stable")
    swept = yield from sweep_by_edges(graph, nodes[ranking], scores[ranking], seed_count=0)
    return Cluster(graph, swept, len(nodes), GROUP, progress=1.0, final=True)


def _coefficients(graph: Graph, nodes: Int32s) -> Generator[None, None, list[Floats]]:
    index = motif_index(graph, 3)
    with graph._part(WorkspacePool).lend() as space:
        triangles = yield from index.volumes(nodes, space.marks)
    worths = (triangle_worth(graph._adjacency, name, nodes) for name in COEFFICIENTS)
    return [np.minimum(triangles * worth, 1) for worth in worths]


def _best_match(nodes: Int32s, truth: Groups) -> Match:
    groups, shared = np.unique(truth._around(nodes), return_counts=True)
    if len(groups) == 0:
        return Match(None, 0.0, 0.0, 0.0)
    sizes = truth._sizes[groups]
    scores = 2 * shared / (len(nodes) + sizes)
    best = int(np.argmax(scores))
    ratios = shared[best] / len(nodes), shared[best] / sizes[best], scores[best]
    return Match(truth._names[int(groups[best])], *map(float, ratios))
