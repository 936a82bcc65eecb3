"""A graph as GraphML or GEXF, with its clusters and positions."""

from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from motiflens.graph import Graph, NodeTable, build_adjacency
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing
from motiflens.io.tables._node_table import CLUSTER_JOINT
from motiflens.io.writers._clusters import Clusters, beside, named
from motiflens.io.writers._xml import NOT_IN_XML, Content, gexf, graphml
from motiflens.layout import lay_out
from motiflens.results import Cluster
from motiflens.runtime import Flags, Floats, InputError, Int64s, quoted

GRAPH_WRITERS = {".graphml": graphml, ".gexf": gexf}
SPACING = 24  # between neighbouring nodes: Gephi draws them 10 in radius


def write_graph(
    graph: Graph,
    path: FilePath,
    clusters: Clusters = (),
    *,
    whole: bool = True,
    positions: ArrayLike | None = None,
) -> None:
    """Write GraphML or GEXF, as the file's name says, with each node's cluster and score.

    Args:
        clusters: As for `write_csv`.
        whole: If false, only the clusters' members are written, and the edges among them.
        positions: A row (x, y) for each of the graph's nodes, y downwards. By default they are
            the graph's own, or else it is laid out.
    """
    if (writer := GRAPH_WRITERS.get(Path(path).suffix.lower())) is None:
        raise InputError(f"Cannot write {path}: its name must end in {' or '.join(GRAPH_WRITERS)}.")
    graph._require_memory("Exporting a graph", 130 if whole else 30, 200)
    by_name, chosen = named(clusters), np.full(graph.node_count, whole)
    for cluster in by_name.values():
        if not cluster._graph._nodes.ids.equals(graph._nodes.ids):
            raise InputError("These clusters were found in another graph.")
        chosen[cluster._nodes] = True
    nodes = np.flatnonzero(chosen)
    ids = graph._nodes.ids.gather(nodes)
    for unfit in ids.filter(ids.str.contains(NOT_IN_XML)).head(1):
        raise InputError(f"XML cannot hold the control character in the id {quoted(unfit)}.")
    own = _membership(graph.node_count, by_name)
    names = beside([*own, "x", "y"], list(graph._nodes.attributes))[len(own) + 2 :]
    columns = own | dict(zip(names, graph._nodes.attributes.values(), strict=True))
    if graph._nodes.label_column is not None:  # other programs know no other name for it
        columns = {name: column for name, column in columns.items() if name.lower() != "label"}
        columns["label"] = graph._nodes.labels
    places = _places(graph, nodes, positions)
    tails, heads, edge_columns, is_directed = _edges(graph, chosen)
    every = graph._nodes.ids
    content = Content(
        ids,
        {name: column.gather(nodes) for name, column in columns.items()},
        places,
        every.gather(tails),
        every.gather(heads),
        edge_columns,
        is_directed,
    )
    with replacing(Path(path)) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(writer(content))


def _membership(node_count: int, clusters: dict[str, Cluster]) -> dict[str, pl.Series]:
    """A node in several clusters has all their names, and its rank and score in the first."""
    if not clusters:
        return {}
    rows = pl.concat(
        pl.DataFrame(
            {
                "node": one._nodes,
                "cluster": pl.repeat(name, one.size, eager=True),
                "rank": np.arange(1, one.size + 1),
                "score": pl.Series(one.scores, nan_to_null=True),
                "is_seed": np.arange(one.size) < len(one._seeds),
            }
        )
        for name, one in clusters.items()
    )
    joined = pl.col("cluster").str.join(CLUSTER_JOINT)
    merged = rows.group_by("node").agg(joined, pl.col("rank", "score", "is_seed").first())
    every = pl.DataFrame({"node": np.arange(node_count, dtype=np.int32)})
    return every.join(merged, on="node", how="left", maintain_order="left").drop("node").to_dict()


def _places(graph: Graph, nodes: Int64s, positions: ArrayLike | None) -> Floats:
    given = graph.positions if positions is None else np.asarray(positions, np.float64)
    if given is not None:
        if given.shape != (graph.node_count, 2) or not np.isfinite(given).all():
            raise InputError(
                "The positions must be two finite numbers for each of the graph's nodes."
            )
        return given[nodes]
    if len(nodes) < graph.node_count:
        part = build_adjacency(len(nodes), *graph._adjacency.edges_among(nodes))
        graph = Graph(part, NodeTable(graph._nodes.ids.gather(nodes)))
    return SPACING * lay_out(graph).astype(np.float64)


def _edges(graph: Graph, chosen: Flags) -> tuple[Int64s, Int64s, dict[str, pl.Series], bool]:
    """As they were given, if they came with columns or a direction; and whether the latter."""
    links = graph._edge_list
    if links is None or not (links.data.columns or links.data.is_directed):
        nodes = np.flatnonzero(chosen)
        tails, heads = graph._adjacency.edges_among(nodes)
        return nodes[tails], nodes[heads], {}, False
    data = links.data
    rows = np.flatnonzero(chosen[links.tails] & chosen[links.heads] & (links.tails != links.heads))
    tails, heads = links.tails[rows].astype(np.int64), links.heads[rows].astype(np.int64)
    if data.both_ways is not None:  # networkx reads no mixed graph
        back = data.both_ways[rows]
        tails, heads = np.append(tails, heads[back]), np.append(heads, tails[back])
        rows = np.append(rows, rows[back])
    columns = {name: column.gather(rows) for name, column in data.columns.items()}
    return tails, heads, columns, data.is_directed
