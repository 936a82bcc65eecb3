"""Clusters as CSV."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from motiflens.graph import names_beside
from motiflens.io._formulas import CLUSTER_COLUMNS
from motiflens.io._options import FilePath
from motiflens.io.tables._node_table import CLUSTER_JOINT
from motiflens.io.writers._csv import write_rows
from motiflens.results import FACTS, Cluster, member_nodes, part_size, seed_nodes, settle, sweep_of
from motiflens.runtime import finish

_EXTRAS = ("within", "weighted_by", "filter")
Clusters = Cluster | Iterable[Cluster] | Mapping[str, Cluster]


def named(clusters: Clusters) -> dict[str, Cluster]:
    if isinstance(clusters, Mapping):
        return {str(name): one for name, one in clusters.items()}
    listed = [clusters] if isinstance(clusters, Cluster) else clusters
    return {str(number): one for number, one in enumerate(listed, 1)}


def write_csv(clusters: Clusters, path: FilePath, *, separator: str = ",") -> None:
    """Write clusters as CSV, with a row for each member.

    Args:
        clusters: One cluster; several, which are numbered from 1; or a dict of them by name.
        path: The file to write. An existing one is replaced only once the new one is whole.
        separator: "," or ";". Semicolons come with decimal commas.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.write_csv({"left": motiflens.cluster(graph, 1)}, "clusters.csv")
        >>> from pathlib import Path
        >>> Path("clusters.csv").read_text().splitlines()[0]
        'cluster,node,rank,score,is_seed,method,conductance,order'
    """
    by_name = {name: _settled(one) for name, one in named(clusters).items()}
    found = by_name.values()
    attributes = list(
        dict.fromkeys(name for one in found for name in sweep_of(one).view.nodes.attributes)
    )
    abouts = {name: _about(one) for name, one in by_name.items()}
    extras = [key for key in _EXTRAS if any(about[key] for about in abouts.values())]
    facts = [fact for fact in FACTS if any(map(fact.needs_column, found))]
    # Programs rely on the names and places of the attributes, so the facts give way to them.
    header = names_beside([*CLUSTER_COLUMNS, *extras], attributes)
    header = names_beside(header, [fact.name for fact in facts], "cluster_")
    rows: list[list[str]] = []
    for name, one in by_name.items():
        about = [abouts[name][key] for key in extras]
        last_cells = [_cell(fact.value(one), separator) for fact in facts]
        rows += (row + last_cells for row in _rows(name, one, attributes, about))
    plain = all(cell.isascii() for row in (header, *rows) for cell in row)
    write_rows(
        header, rows, path, plain=plain, separator=separator, fractions=("score", "conductance")
    )


def _settled(cluster: Cluster) -> Cluster:
    """The cluster with its exact conductance, if it had only a lower bound."""
    if not cluster.provisional:
        return cluster
    return replace(cluster, _sweep=finish(settle(sweep_of(cluster))))


def _about(cluster: Cluster) -> dict[str, str]:
    """What a cluster was computed on. Each becomes a column only if some cluster has a value."""
    values = part_size(cluster), cluster.weight, sweep_of(cluster).view.filters.description
    return {key: str(value or "") for key, value in zip(_EXTRAS, values, strict=True)}


def _cell(value: object, separator: str) -> str:
    """A fact's value as the text of one cell."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float) and separator == ";":
        return str(value).replace(".", ",")
    if isinstance(value, tuple | list):
        return CLUSTER_JOINT.join(value)
    return "" if value is None else str(value)


def _rows(
    name: str, cluster: Cluster, attributes: list[str], extras: list[str]
) -> Iterator[list[str]]:
    known = sweep_of(cluster).view.nodes.attributes
    columns = [
        known[key].gather(member_nodes(cluster)).to_list()
        if key in known
        else [None] * cluster.size
        for key in attributes
    ]
    conductance = "" if cluster.conductance is None else repr(cluster.conductance)
    run = [cluster.method, conductance, str(cluster.order), *extras]
    seed_count = len(seed_nodes(cluster))
    members = zip(cluster.members, cluster.scores.tolist(), *columns, strict=True)
    for rank, (node, score, *values) in enumerate(members, 1):
        is_seed = "true" if rank <= seed_count else "false"
        shown = "" if math.isnan(score) else f"{score:.6g}"
        yield [name, node, str(rank), shown, is_seed, *run, *(v or "" for v in values)]
