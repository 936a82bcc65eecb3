"""Clusters as CSV."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from motiflens.io._formulas import CLUSTER_COLUMNS
from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.results import Cluster, member_nodes, part_size, seed_nodes, settle, sweep_of
from motiflens.runtime import finish

Clusters = Cluster | Iterable[Cluster] | Mapping[str, Cluster]


def named(clusters: Clusters) -> dict[str, Cluster]:
    if isinstance(clusters, Mapping):
        return {str(name): one for name, one in clusters.items()}
    listed = [clusters] if isinstance(clusters, Cluster) else clusters
    return {str(number): one for number, one in enumerate(listed, 1)}


def write_csv(clusters: Clusters, path: FilePath, *, separator: str = ",") -> None:
    """Write one row a member. Clusters are numbered from 1, or named by the mapping's keys.

    The separator ";" comes with decimal commas.
    """
    by_name = named(clusters)
    found = by_name.values()
    attributes = list(
        dict.fromkeys(name for one in found for name in sweep_of(one).view.nodes.attributes)
    )
    in_parts = any(part_size(one) for one in found)
    header = beside([*CLUSTER_COLUMNS, *["within"] * in_parts], attributes)
    rows = [row for name, one in by_name.items() for row in _rows(name, one, attributes, in_parts)]
    plain = all(cell.isascii() for row in (header, *rows) for cell in row)
    write_rows(
        header, rows, path, plain=plain, separator=separator, fractions=("score", "conductance")
    )


def beside(names: list[str], attributes: list[str]) -> list[str]:
    """Our own columns, then the attributes under names that do not clash with them."""
    for attribute in attributes:
        name = attribute
        while name in names or (name != attribute and name in attributes):
            name = f"node_{name}"
        names.append(name)
    return names


def _rows(
    name: str, cluster: Cluster, attributes: list[str], in_parts: bool
) -> Iterator[list[str]]:
    if cluster.provisional:
        cluster = replace(cluster, _sweep=finish(settle(sweep_of(cluster))))
    known = sweep_of(cluster).view.nodes.attributes
    columns = [
        known[key].gather(member_nodes(cluster)).to_list()
        if key in known
        else [None] * cluster.size
        for key in attributes
    ]
    conductance = "" if cluster.conductance is None else repr(cluster.conductance)
    run, seeds = [cluster.method, conductance, str(cluster.order)], len(seed_nodes(cluster))
    run += [str(part_size(cluster) or "")] * in_parts
    members = zip(cluster.members, cluster.scores.tolist(), *columns, strict=True)
    for rank, (node, score, *values) in enumerate(members, 1):
        is_seed = "true" if rank <= seeds else "false"
        shown = "" if math.isnan(score) else f"{score:.6g}"
        yield [name, node, str(rank), shown, is_seed, *run, *(v or "" for v in values)]
