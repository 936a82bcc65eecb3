"""The ways to put a graph's nodes into groups."""

from collections.abc import Generator, Iterable, Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from motiflens.graph import Graph
from motiflens.motifs import Counters
from motiflens.results import Cluster, Groups, by_value, cover, partition, with_rest
from motiflens.runtime import InputError, Int32s, Ints, counted, listed, quoted
from motiflens.triads._leiden import leiden

GROUPINGS = {
    "all": "Whole graph",
    "degree": "Degree",
    "log-degree": "Log-degree",
    "core": "Core number",
    "leiden": "Leiden communities",
}
COLUMN = "column:"
"""Before an attribute's name, this tells it from a grouping of the same name."""
By = str | Groups | Mapping[str, Cluster | Iterable[str | int]]


def grouped(graph: Graph, by: By, random_seed: int) -> Generator[None, None, Groups]:
    if isinstance(by, Groups):
        return _and_the_rest(checked_groups(graph, by))
    if not isinstance(by, str):
        return _and_the_rest(_of_clusters(graph, by))
    if by not in GROUPINGS:
        return _of_attribute(graph, by)
    groups = yield from _of_structure(graph, by, random_seed)
    if by in graph.attribute_names:
        return _noted(groups, f"To group by the attribute {quoted(by)}, ask for {COLUMN}{by}.")
    return groups


def checked_groups(graph: Graph, groups: Groups) -> Groups:
    if groups._ids is not None and not groups._ids.equals(graph._nodes.ids):
        raise InputError("These communities were read for another graph.")
    return groups


def _of_structure(graph: Graph, by: str, random_seed: int) -> Generator[None, None, Groups]:
    degrees = graph._adjacency.degrees()
    if by == "leiden":
        found = yield from leiden(graph, random_seed)
        return _of_numbers(found + 1)
    if by == "core":
        return _of_numbers((yield from graph._part(Counters).degeneracy()).cores)
    if by == "degree":
        return _of_numbers(degrees)
    if by == "all":
        return partition(pl.Series(["all"] * bool(len(degrees)), dtype=pl.String), 0 * degrees)
    doublings = np.where(degrees < 2, degrees, np.frexp(degrees - 1)[1] + 1)
    groups = _of_numbers(doublings)
    numbers = map(int, groups._names)
    names = [str(at) if at < 3 else f"{2 ** (at - 2) + 1} to {2 ** (at - 1)}" for at in numbers]
    return replace(groups, _names=pl.Series(names, dtype=pl.String))


def _of_numbers(values: Ints) -> Groups:
    present = np.bincount(values) > 0
    names = pl.Series(np.flatnonzero(present)).cast(pl.String)
    return partition(names, (np.cumsum(present) - 1)[values])


def _of_attribute(graph: Graph, by: str) -> Groups:
    name = by.removeprefix(COLUMN)
    if name not in graph.attribute_names:
        known = listed(graph.attribute_names, most=10) or "there are none without a node table"
        raise InputError(
            f"Cannot group by {quoted(name)}. Choose one of {', '.join(GROUPINGS)}, or a node "
            f"attribute: {known}."
        )
    groups, missing = with_rest(by_value(graph._nodes.attributes[name]), "(no value)")
    if missing:
        return _noted(
            groups, f"A group of their own holds {counted(missing, 'node')} with no value."
        )
    return groups


def _of_clusters(graph: Graph, clusters: Mapping[str, Cluster | Iterable[str | int]]) -> Groups:
    if not clusters:
        raise InputError("Give at least one cluster to compare with the rest.")
    members = [_nodes_of(graph, str(name), one) for name, one in clusters.items()]
    numbers = np.repeat(np.arange(len(members)), list(map(len, members)))
    names = pl.Series(list(map(str, clusters)), dtype=pl.String)
    return cover(names, np.concatenate(members), numbers, graph.node_count)


def _nodes_of(graph: Graph, name: str, cluster: Cluster | Iterable[str | int]) -> Int32s:
    if isinstance(cluster, Cluster) and cluster._graph is graph:
        return cluster._nodes
    ids = cluster.members if isinstance(cluster, Cluster) else cluster
    nodes = graph._nodes.indices(map(str, [ids] if isinstance(ids, str) else ids))
    if len(nodes) == 0:
        raise InputError(f"The group {quoted(name)} has no members.")
    return nodes


def _and_the_rest(groups: Groups) -> Groups:
    shared = int((np.diff(groups._starts) > 1).sum())
    groups, _ = with_rest(groups, "(the rest)")
    if shared:
        return _noted(
            groups, f"Groups share {counted(shared, 'node')}; a node counts in each of its groups."
        )
    return groups


def _noted(groups: Groups, note: str) -> Groups:
    return groups if note in groups.notes else replace(groups, notes=(*groups.notes, note))
