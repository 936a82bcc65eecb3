"""A graph as GraphML or GEXF, with its clusters and positions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from motiflens.graph import Graph, View, edge_cells, given_edges, names_beside, view_of
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing
from motiflens.io.tables._node_table import CLUSTER_JOINT
from motiflens.io.writers._clusters import Clusters, named
from motiflens.io.writers._xml import COLOUR, NOT_IN_XML, Content, gexf, graphml
from motiflens.layout import lay_out
from motiflens.results import Cluster, cluster_colour, member_nodes, seed_nodes, sweep_of
from motiflens.runtime import Floats, InputError, Int64s, pl, quoted, require_polars

GRAPH_WRITERS = {".graphml": graphml, ".gexf": gexf}
# Gephi uses columns with these names for drawing, and leaves them out of its tables.
_GEPHI_TAKES = ("size", "color", "r", "g", "b", "z")
SPACING = 24  # distance between neighbouring nodes, which Gephi draws with radius 10


def write_graph(
    graph: Graph,
    path: FilePath,
    clusters: Clusters = (),
    *,
    whole: bool = True,
    positions: ArrayLike | None = None,
    colours: Mapping[str, str] | None = None,
) -> None:
    """Write GraphML or GEXF, with each node's position, cluster, colour and score.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        path: The file to write. Its name must end in .graphml or .gexf.
        clusters: As for `write_csv`.
        whole: If false, only the clusters' members are written, and the edges among them.
        positions: A row (x, y) for each node in the order of `graph.ids()`, y downwards. By default
            they are the graph's own, or else it is laid out.
        colours: Clusters' colours by their names, as "#rrggbb". The others each get one.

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
    own = _membership(view.node_count, by_name, _colours(by_name, colours or {}))
    columns = own | _renamed(view.nodes.attributes, [*own, "x", "y", "xpos", "ypos"], "node_")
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
        _renamed(edge_cells(view, edges, typed=False), [], "edge_"),
        edges.is_directed,
    )
    with replacing(Path(path)) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(writer(content))


def _colours(clusters: Mapping[str, Cluster], given: Mapping[str, str]) -> dict[str, str]:
    for colour in given.values():
        if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
            raise InputError(f'A colour must be written like "#1479d1", not {quoted(colour)}.')
    return {name: given.get(name, cluster_colour(at)) for at, name in enumerate(clusters)}


def _renamed(columns: Mapping[str, pl.Series], own: list[str], prefix: str) -> dict[str, pl.Series]:
    """The user's columns, with a prefix on those named like ours or like one that Gephi takes."""
    taken = own + [name for name in columns if name.lower() in _GEPHI_TAKES]
    names = names_beside(list(taken), list(columns), prefix)[len(taken) :]
    return dict(zip(names, columns.values(), strict=True))


def _membership(
    node_count: int, clusters: dict[str, Cluster], colours: dict[str, str]
) -> dict[str, pl.Series]:
    """The per-node columns on cluster membership.

    A node in several clusters has all their names, and its colour, rank and score in the first.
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
                COLOUR: pl.repeat(colours[name], one.size, eager=True),
            }
        )
        for name, one in clusters.items()
    )
    joined = pl.col("cluster").str.join(CLUSTER_JOINT)
    merged = rows.group_by("node").agg(joined, pl.exclude("cluster").first())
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
