"""A graph as GraphML or GEXF, with its clusters and positions."""

from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from motiflens.graph import Graph, View, edge_cells, given_edges, names_beside, view_of
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing
from motiflens.io.tables._node_table import CLUSTER_JOINT
from motiflens.io.writers._clusters import Clusters, named
from motiflens.io.writers._xml import NOT_IN_XML, Content, gexf, graphml
from motiflens.layout import lay_out
from motiflens.results import Cluster, member_nodes, seed_nodes, sweep_of
from motiflens.runtime import Floats, InputError, Int64s, quoted, require_polars

GRAPH_WRITERS = {".graphml": graphml, ".gexf": gexf}
SPACING = 24  # distance between neighbouring nodes, which Gephi draws with radius 10


def write_graph(
    graph: Graph,
    path: FilePath,
    clusters: Clusters = (),
    *,
    whole: bool = True,
    positions: ArrayLike | None = None,
) -> None:
    """Write GraphML or GEXF, with each node's position, cluster and score.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        path: The file to write. Its name must end in .graphml or .gexf.
        clusters: As for `write_csv`.
        whole: If false, only the clusters' members are written, and the edges among them.
        positions: A row (x, y) for each node in the order of `graph.ids()`, y downwards. By default
            they are the graph's own, or else it is laid out.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> motiflens.write_graph(graph, "left.gexf", motiflens.cluster(graph, 1), whole=False)
        >>> motiflens.read("left.gexf")
        <Graph of 3 nodes, 3 edges>
    """
    require_polars("Writing a graph")
    if (writer := GRAPH_WRITERS.get(Path(path).suffix.lower())) is None:
        raise InputError(f"Cannot write {path}: its name must end in {' or '.join(GRAPH_WRITERS)}.")
    view = view_of(graph)
    view.require_memory("Exporting a graph", 130 if whole else 30, 200)
    by_name, chosen = named(clusters), np.full(view.node_count, whole)
    for cluster in by_name.values():
        if not sweep_of(cluster).view.nodes.ids.equals(view.nodes.ids):
            raise InputError("These clusters were found in another graph.")
        chosen[member_nodes(cluster)] = True
        if not whole:
            view.require_present(member_nodes(cluster))
    if view.present is not None:
        chosen &= view.present
    ascending = np.flatnonzero(chosen)
    order = view.listing_order(ascending)
    nodes = ascending[order]
    ids = view.nodes.ids.gather(nodes)
    for unfit in ids.filter(ids.str.contains(NOT_IN_XML)).head(1):
        raise InputError(f"XML cannot hold the control character in the id {quoted(unfit)}.")
    own = _membership(view.node_count, by_name)
    names = names_beside([*own, "x", "y"], list(view.nodes.attributes))[len(own) + 2 :]
    columns = own | dict(zip(names, view.nodes.attributes.values(), strict=True))
    if view.nodes.label_column is not None:  # other programs look only for "label"
        columns = {name: column for name, column in columns.items() if name.lower() != "label"}
        columns["label"] = view.nodes.labels
    places = _places(view, ascending, positions)[order]
    edges = given_edges(view, chosen)
    every = view.nodes.ids
    content = Content(
        ids,
        {name: column.gather(nodes) for name, column in columns.items()},
        places,
        every.gather(edges.tails),
        every.gather(edges.heads),
        edge_cells(view, edges, typed=False),
        edges.is_directed,
    )
    with replacing(Path(path)) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(writer(content))


def _membership(node_count: int, clusters: dict[str, Cluster]) -> dict[str, pl.Series]:
    """The per-node columns on cluster membership.

    A node in several clusters has all their names, and its rank and score in the first.
    """
    if not clusters:
        return {}
    rows = pl.concat(
        pl.DataFrame(
            {
                "node": member_nodes(one),
                "cluster": pl.repeat(name, one.size, eager=True),
                "rank": np.arange(1, one.size + 1),
                "score": pl.Series(one.scores, nan_to_null=True),
                "is_seed": np.arange(one.size) < len(seed_nodes(one)),
            }
        )
        for name, one in clusters.items()
    )
    joined = pl.col("cluster").str.join(CLUSTER_JOINT)
    merged = rows.group_by("node").agg(joined, pl.col("rank", "score", "is_seed").first())
    every = pl.DataFrame({"node": np.arange(node_count, dtype=np.int32)})
    return every.join(merged, on="node", how="left", maintain_order="left").drop("node").to_dict()


def _places(view: View, nodes: Int64s, positions: ArrayLike | None) -> Floats:
    """The positions of these ascending nodes."""
    if positions is not None:
        given = np.asarray(positions, np.float64)
        if given.shape != (view.present_count, 2) or not np.isfinite(given).all():
            raise InputError(
                "The positions must be two finite numbers for each of the graph's nodes."
            )
        places = np.empty((view.node_count, 2))
        places[view.listing] = given
        return places[nodes]
    if view.nodes.positions is not None:
        return view.nodes.positions[nodes]
    if len(nodes) < view.present_count:
        view = view.within(nodes)
    places = np.empty((view.node_count, 2))
    places[view.listing] = lay_out(Graph(view))
    return SPACING * places[nodes]
