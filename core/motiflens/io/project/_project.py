"""`Project`, the public form of a project: its graph and its kept clusters."""

from __future__ import annotations

from dataclasses import dataclass

from motiflens.graph import Graph
from motiflens.io.project._archive import expect, typed
from motiflens.io.project._file import ProjectFile
from motiflens.results import Cluster, stacked_frames
from motiflens.runtime import counted, pl


@dataclass(frozen=True, eq=False, repr=False)
class Project:
    """What `read_project` gives.

    Attributes:
        graph: The project's graph, without the window's filters and weights.
        clusters: The kept clusters by their names, in the order that the window lists them.
    """

    graph: Graph
    clusters: dict[str, Cluster]

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the kept clusters.

        Returns:
            A row for each member of each: the name as `cluster`, then `Cluster.to_frame`'s columns.

        Example:
            >>> motiflens.read_project("my.motiflens").to_frame().columns[:3]
            ['cluster', 'node', 'rank']
        """
        names = pl.Series("cluster", list(self.clusters), pl.String)
        return stacked_frames(names, self.clusters.values())

    def __repr__(self) -> str:
        nodes, kept = self.graph.node_count, len(self.clusters)
        return f"<Project of {counted(nodes, 'node')}, with {counted(kept, 'kept cluster')}>"


def kept_clusters(file: ProjectFile) -> dict[str, Cluster]:
    """Return the kept clusters by name. Before version 3, they came first among the clusters."""
    if file.version < 3:
        entries = [it | {"cluster": at} for at, it in enumerate(file.window.get("kept", ()))]
    else:
        entries = file.window.get("work", {}).get("kept", ())
    expect(all(typed(it["cluster"], int) >= 0 for it in entries))
    kept = {typed(it["name"], str): file.clusters[it["cluster"]] for it in entries}
    expect(len(kept) == len(entries))
    return kept
