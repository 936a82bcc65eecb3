"""A whole project: the graph, its layout, clusters, and whatever else the window keeps."""

from collections.abc import Generator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from motiflens.graph import View
from motiflens.io._source import Source
from motiflens.io.large._cache import Entry
from motiflens.io.project._archive import Packer, Unpacker, expect, packing, typed, unpacking
from motiflens.io.project._graph import pack_graph, texts_in, unpack_graph
from motiflens.motifs import MOTIFS, clique_of_order, motif_argument
from motiflens.results import Cluster, Cover, Sweep, build_cover, part_size
from motiflens.runtime import Float32s, Int32s

_FARTHEST = 1e7  # the largest coordinate accepted in a layout


@dataclass(frozen=True, eq=False)
class ProjectFile:
    """A project's contents.

    `window` is the app's state as plain JSON, which refers to clusters and node sets by their
    indices here.
    """

    view: View
    layout: Float32s | None = None
    clusters: tuple[Cluster, ...] = ()
    node_sets: tuple[Int32s, ...] = ()
    communities: Cover | None = None
    window: dict[str, Any] = field(default_factory=dict)

    def on(self, view: View) -> "ProjectFile":
        """The same project on a view with other attributes, and perhaps further isolated nodes."""
        known = self.communities
        if known is not None:
            known = build_cover(
                known.names, known.owners, known.numbers, view.node_count, known.notes
            )
        layout = self.layout if view.node_count == self.view.node_count else None
        clusters = tuple(
            replace(one, _sweep=replace(one._sweep, view=view)) for one in self.clusters
        )
        return replace(self, view=view, layout=layout, clusters=clusters, communities=known)


def write_project(project: ProjectFile, path: Path, *, with_graph: bool = True) -> None:
    """Write a project.

    One without its graph is quick to write, but must be read together with one that has it.
    """
    communities = project.communities
    about = {
        "clusters": list(map(_described, project.clusters)),
        "node_sets": len(project.node_sets),
        "communities": None if communities is None else {"notes": communities.notes},
        "window": project.window,
    }
    with packing(path, about) as packer:
        if with_graph:
            pack_graph(packer, project.view.dataset)
        if project.layout is not None:
            packer.array("layout.f32", project.layout)
        for at, cluster in enumerate(project.clusters):
            _pack_sweep(packer, f"clusters/{at}", cluster._sweep)
        for at, nodes in enumerate(project.node_sets):
            packer.array(f"node_sets/{at}.i32", nodes)
        if communities is not None:
            packer.texts("communities/names.jsonl", communities.names)
            packer.array("communities/nodes.i32", communities.owners)
            packer.array("communities/numbers.i32", communities.numbers)


def load_project(source: Source, view: View | Entry) -> Generator[float | None, None, ProjectFile]:
    """Load a project onto the given view or, given a cache entry, with the file's own graph.

    That graph is stored in the entry if it is large.
    """
    with unpacking(source, with_graph=isinstance(view, Entry)) as unpacker:
        about = unpacker.about
        if isinstance(view, Entry):
            view = View((yield from unpack_graph(unpacker, view)))
        layout, clusters, count = None, [], view.node_count
        if unpacker.has("layout.f32"):
            layout = unpacker.array("layout.f32", 2 * count).reshape(-1, 2)
            expect((np.abs(layout) < _FARTHEST).all())
        for at, described in enumerate(typed(about["clusters"], list)):
            clusters.append(_unpack_cluster(unpacker, f"clusters/{at}", described, view))
            yield None
        sets = [
            _distinct(unpacker, f"node_sets/{at}.i32", count) for at in range(about["node_sets"])
        ]
        communities = None
        if about["communities"] is not None:
            communities = yield from _unpack_groups(unpacker, count)
        window = typed(about["window"], dict)
        return ProjectFile(view, layout, tuple(clusters), tuple(sets), communities, window)


def _described(cluster: Cluster) -> dict[str, object]:
    sweep = cluster._sweep
    return {
        "size": int(cluster.size),
        "seeds": int(sweep.seed_count),
        "smallest": int(sweep.smallest),
        "good_sizes": list(map(int, cluster._dips)),
        "method": cluster.method,
        **motif_argument(sweep.motif),
        "total_volume": int(sweep.total),
        "total_is_exact": bool(sweep.total_is_exact),
        "within": part_size(cluster),
        "epsilon": None if cluster.epsilon is None else float(cluster.epsilon),
        "progress": float(cluster.progress),
        "final": bool(cluster.final),
        "seconds": float(cluster.seconds),
        "notes": cluster.notes,
    }


def _pack_sweep(packer: Packer, folder: str, sweep: Sweep) -> None:
    packer.array(f"{folder}/nodes.i32", sweep.nodes)
    packer.array(f"{folder}/scores.f64", sweep.scores)
    packer.array(f"{folder}/cuts.i64", sweep.cuts)
    packer.array(f"{folder}/volumes.i64", sweep.volumes)


def _distinct(unpacker: Unpacker, name: str, node_count: int) -> Int32s:
    nodes = unpacker.nodes(name, node_count)
    expect(np.diff(np.sort(nodes)).all())
    return nodes


def _unpack_cluster(unpacker: Unpacker, folder: str, about: dict[str, Any], view: View) -> Cluster:
    nodes = _distinct(unpacker, f"{folder}/nodes.i32", view.node_count)
    motif = MOTIFS[about["motif"]] if "motif" in about else clique_of_order(about["order"])
    sweep = Sweep(
        view,
        motif,
        typed(about["seeds"], int),
        nodes,
        unpacker.array(f"{folder}/scores.f64", len(nodes)),
        unpacker.array(f"{folder}/cuts.i64", len(nodes)),
        unpacker.array(f"{folder}/volumes.i64", len(nodes)),
        int(np.int64(typed(about["total_volume"], int))),
        typed(about["total_is_exact"], bool),
        typed(about["smallest"], int),
    )
    size, *dips = (typed(one, int) for one in (about["size"], *about["good_sizes"]))
    expect(sweep.seed_count >= 0 and sweep.smallest > 0)
    expect(all(one in sweep.sizes for one in (size, *dips)))
    return Cluster(
        sweep,
        size,
        typed(about["method"], str),
        None if about["epsilon"] is None else float(about["epsilon"]),
        float(about["progress"]),
        typed(about["final"], bool),
        float(about["seconds"]),
        texts_in(about["notes"]),
        tuple(dips),
        None if about["within"] is None else typed(about["within"], int),
    )


def _unpack_groups(unpacker: Unpacker, node_count: int) -> Generator[None, None, Cover]:
    names = yield from unpacker.texts("communities/names.jsonl")
    nodes = unpacker.nodes("communities/nodes.i32", node_count)
    numbers = unpacker.nodes("communities/numbers.i32", len(names), len(nodes))
    groups = build_cover(
        names, nodes, numbers, node_count, texts_in(unpacker.about["communities"]["notes"])
    )
    expect(len(names) and not names.has_nulls() and groups.sizes.all())
    return groups
