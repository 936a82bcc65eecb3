"""The ways to put a graph's nodes into groups."""

from collections.abc import Generator, Iterable, Mapping
from dataclasses import replace

import numpy as np

from motiflens.graph import COLUMN, View, degeneracy_of
from motiflens.mapping import map_settings, run_map
from motiflens.results import (
    Cluster,
    Cover,
    Groups,
    among,
    build_cover,
    by_value,
    cover_of,
    level_of,
    member_nodes,
    partition,
    sweep_of,
    with_rest,
)
from motiflens.runtime import InputError, Int32s, Ints, counted, listed, pl, quoted

GROUPINGS = {
    "all": "Whole graph",
    "degree": "Degree",
    "log-degree": "Log-degree",
    "core": "Core number",
    "leiden": "Leiden communities",
}
By = str | Groups | Cover | Mapping[str, Cluster | Iterable[str | int]]


def grouped(view: View, by: By, random_seed: int) -> Generator[None, None, Cover]:
    if isinstance(by, Groups | Cover):
        return _and_the_rest(view, cover_of(by, view) if isinstance(by, Groups) else by)
    if not isinstance(by, str):
        return _and_the_rest(view, _of_clusters(view, by))
    if by not in GROUPINGS:
        return _of_attribute(view, by)
    groups = among((yield from _of_structure(view, by, random_seed)), view.present)
    if by in view.nodes.attributes:
        return _noted(groups, f"To group by the attribute {quoted(by)}, ask for {COLUMN}{by}.")
    return groups


def _of_structure(view: View, by: str, random_seed: int) -> Generator[None, None, Cover]:
    degrees = view.adjacency.degrees()
    if by == "leiden":
        for found in run_map(view, map_settings(random_seed=random_seed)):  # noqa: B007
            yield
        return _of_numbers(level_of(found, None).numbers + 1)
    if by == "core":
        return _of_numbers((yield from degeneracy_of(view)).cores)
    if by == "degree":
        return _of_numbers(degrees)
    if by == "all":
        return partition(pl.Series(["all"] * bool(len(degrees)), dtype=pl.String), 0 * degrees)
    doublings = np.where(degrees < 2, degrees, np.frexp(degrees - 1)[1] + 1)
    groups = _of_numbers(doublings)
    numbers = map(int, groups.names)
    names = [str(at) if at < 3 else f"{2 ** (at - 2) + 1} to {2 ** (at - 1)}" for at in numbers]
    return replace(groups, names=pl.Series(names, dtype=pl.String))


def _of_numbers(values: Ints) -> Cover:
    present = np.bincount(values) > 0
    names = pl.Series(np.flatnonzero(present)).cast(pl.String)
    return partition(names, (np.cumsum(present) - 1)[values])


def _of_attribute(view: View, by: str) -> Cover:
    name = by.removeprefix(COLUMN)
    if name not in view.nodes.attributes:
        known = (
            listed(list(view.nodes.attributes), most=10) or "there are none without a node table"
        )
        raise InputError(
            f"Cannot group by {quoted(name)}. Choose one of {', '.join(GROUPINGS)}, or a node "
            f"attribute: {known}."
        )
    groups = among(by_value(view.nodes.attributes[name]), view.present)
    groups, missing = with_rest(groups, "(no value)", view.present)
    if missing:
        return _noted(
            groups, f"A group of their own holds {counted(missing, 'node')} with no value."
        )
    return groups


def _of_clusters(view: View, clusters: Mapping[str, Cluster | Iterable[str | int]]) -> Cover:
    if not clusters:
        raise InputError("Give at least one cluster to compare with the rest.")
    members = [_nodes_of(view, str(name), one) for name, one in clusters.items()]
    numbers = np.repeat(np.arange(len(members)), list(map(len, members)))
    names = pl.Series(list(map(str, clusters)), dtype=pl.String)
    return build_cover(names, np.concatenate(members), numbers, view.node_count)


def _nodes_of(view: View, name: str, cluster: Cluster | Iterable[str | int]) -> Int32s:
    if isinstance(cluster, Cluster) and sweep_of(cluster).view.dataset is view.dataset:
        return member_nodes(cluster)
    ids = cluster.members if isinstance(cluster, Cluster) else cluster
    nodes = view.nodes.indices(map(str, [ids] if isinstance(ids, str) else ids))
    if len(nodes) == 0:
        raise InputError(f"The group {quoted(name)} has no members.")
    return nodes


def _and_the_rest(view: View, groups: Cover) -> Cover:
    groups = among(groups, view.present)
    shared = int((np.diff(groups.starts) > 1).sum())
    groups, _ = with_rest(groups, "(the rest)", view.present)
    if shared:
        return _noted(
            groups, f"Groups share {counted(shared, 'node')}; a node counts in each of its groups."
        )
    return groups


def _noted(groups: Cover, note: str) -> Cover:
    return groups if note in groups.notes else replace(groups, notes=(*groups.notes, note))
