"""A whole project: the graph, its layout, clusters, and whatever else the window keeps."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from motiflens.graph import ComputedColumn, View
from motiflens.io.large._cache import Entry
from motiflens.io.project._archive import Packer, Unpacker, expect, packing, typed, unpacking
from motiflens.io.project._graph import pack_graph, texts_in, unpack_graph
from motiflens.io.project._views import describe_view, restore_view
from motiflens.io.source._source import InputFile
from motiflens.mapping import packed_map, unpacked_map
from motiflens.motifs import clique_of_order, motif_argument, motif_named
from motiflens.results import Cluster, Cover, Map, Sweep, build_cover, part_size, sweep_of
from motiflens.runtime import VERSION, Float32s, Int32s

_FIRST_RELEASE = "0.1.0"  # it did not record its version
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
    sets: tuple[Cover, ...] = ()
    map: Map | None = None  # of `view`

    def on(self, view: View) -> "ProjectFile":
        """The same project on a view with other attributes, and perhaps further isolated nodes."""

        def moved(old: View) -> View:
            return restore_view(view, describe_view(old), old.part)

        def widened(cover: Cover) -> Cover:
            return replace(cover, starts=np.pad(cover.starts, (0, added), "edge"))

        added = view.node_count - self.view.node_count
        view.annotate_like(self.view)
        known = None if self.communities is None else widened(self.communities)
        layout = self.layout if added == 0 else None
        clusters = tuple(
            replace(one, _sweep=replace(one._sweep, view=moved(one._sweep.view)))
            for one in self.clusters
        )
        return replace(
            self,
            view=moved(self.view),
            layout=layout,
            clusters=clusters,
            communities=known,
            sets=tuple(map(widened, self.sets)),
            map=None if added or self.map is None else replace(self.map, _view=moved(self.view)),
        )


def write_project(
    project: ProjectFile, path: Path, *, with_graph: bool = True, compressed: bool = True
) -> None:
    """Write a project.

    One without its graph is quick to write, but must be read together with one that has it.
    """
    communities, computed = project.communities, project.view.nodes.computed
    of_map, arrays = (None, {}) if project.map is None else packed_map(project.map)
    arrays = {f"map/{name}": array for name, array in arrays.items()}
    arrays |= {f"computed/{at}.i32": it.classes for at, it in enumerate(computed.values())}
    views = list(dict.fromkeys([project.view, *(sweep_of(one).view for one in project.clusters)]))
    about = {
        "saved_with": VERSION,
        "views": list(map(describe_view, views)),
        "clusters": [
            _described(one) | {"view": views.index(sweep_of(one).view)} for one in project.clusters
        ],
        "node_sets": len(project.node_sets),
        "communities": None if communities is None else {"notes": communities.notes},
        "sets": [{"title": one.title, "notes": one.notes} for one in project.sets],
        "computed": list(computed),
        "map": of_map,
        "window": project.window,
    }
    with packing(path, about, compressed=compressed) as packer:
        if with_graph:
            pack_graph(packer, project.view.dataset)
        if project.layout is not None:
            packer.array("layout.f32", project.layout)
        for at, view in enumerate(views):
            if view.part is not None:
                packer.array(f"views/{at}/part.i32", view.part)
        for at, cluster in enumerate(project.clusters):
            _pack_sweep(packer, f"clusters/{at}", cluster._sweep)
        for at, nodes in enumerate(project.node_sets):
            packer.array(f"node_sets/{at}.i32", nodes)
        if communities is not None:
            _pack_groups(packer, "communities", communities)
        for at, sets in enumerate(project.sets):
            _pack_groups(packer, f"sets/{at}", sets)
        for name, array in arrays.items():
            packer.array(name, array)


def load_project(
    source: InputFile, view: View | Entry
) -> Generator[float | None, None, ProjectFile]:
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
        view.annotate(_unpack_computed(unpacker, view))
        views = _unpack_views(unpacker, view.unfiltered)
        for at, described in enumerate(typed(about["clusters"], list)):
            expect((place := described.get("view", 0)) in range(len(views)))
            clusters.append(_unpack_cluster(unpacker, f"clusters/{at}", described, views[place]))
            yield None
        sets = [
            _distinct(unpacker, f"node_sets/{at}.i32", count) for at in range(about["node_sets"])
        ]
        communities = None
        if about["communities"] is not None:
            communities = yield from _unpack_groups(
                unpacker, "communities", about["communities"], count
            )
        files = []
        for at, described in enumerate(typed(about.get("sets", []), list)):
            groups = yield from _unpack_groups(unpacker, f"sets/{at}", described, count)
            files.append(replace(groups, title=typed(described["title"], str)))
        window, found = typed(about["window"], dict), None
        if about.get("map") is not None:
            found = unpacked_map(views[0], about["map"], lambda name: unpacker.array(f"map/{name}"))
        return ProjectFile(
            views[0], layout, tuple(clusters), tuple(sets), communities, window, tuple(files), found
        )


def _described(cluster: Cluster) -> dict[str, object]:
    sweep = cluster._sweep
    return {
        "size": int(cluster.size),
        "seeds": int(sweep.seed_count),
        "smallest": int(sweep.smallest),
        "good_sizes": list(map(int, cluster._rungs)),
        "method": cluster.method,
        **motif_argument(sweep.motif),
        "total_volume": (int if sweep.unit is None else float)(sweep.total),
        "unit": sweep.unit,
        "total_is_exact": bool(sweep.total_is_exact),
        "within": part_size(cluster),
        "epsilon": None if cluster.epsilon is None else float(cluster.epsilon),
        "progress": float(cluster.progress),
        "final": bool(cluster.final),
        "seconds": float(cluster.seconds),
        "notes": cluster.notes,
        "reason": cluster._reason,
        "found_with": cluster._version,
    }


def _pack_sweep(packer: Packer, folder: str, sweep: Sweep) -> None:
    packer.array(f"{folder}/nodes.i32", sweep.nodes)
    packer.array(f"{folder}/scores.f64", sweep.scores)
    kind = "i64" if sweep.unit is None else "f64"
    packer.array(f"{folder}/cuts.{kind}", sweep.cuts)
    packer.array(f"{folder}/volumes.{kind}", sweep.volumes)


def _distinct(unpacker: Unpacker, name: str, node_count: int) -> Int32s:
    nodes = unpacker.nodes(name, node_count)
    expect(np.diff(np.sort(nodes)).all())
    return nodes


def _unpack_computed(unpacker: Unpacker, view: View) -> Iterator[ComputedColumn]:
    for at, name in enumerate(texts_in(unpacker.about.get("computed", []))):
        classes = unpacker.array(f"computed/{at}.i32", view.node_count)
        expect(
            name not in view.dataset.nodes.attributes
            and -1 <= classes.min() <= classes.max() < len(classes)
        )
        yield ComputedColumn(name, classes)


def _unpack_views(unpacker: Unpacker, root: View) -> list[View]:
    """The window's view comes first. Version 1 knew only the graph as it is."""
    if unpacker.about["version"] == 1:
        return [root]
    views = []
    for at, about in enumerate(typed(unpacker.about["views"], list)):
        name = f"views/{at}/part.i32"
        part = _distinct(unpacker, name, root.node_count) if unpacker.has(name) else None
        views.append(restore_view(root, about, part))
    expect(views and views[0].part is None)
    return views


def _unpack_cluster(unpacker: Unpacker, folder: str, about: dict[str, Any], view: View) -> Cluster:
    nodes = _distinct(unpacker, f"{folder}/nodes.i32", view.node_count)
    motif = motif_named(about["motif"]) if "motif" in about else clique_of_order(about["order"])
    unit, total = about.get("unit"), about["total_volume"]
    if unit is None:
        kind, total = "i64", int(np.int64(typed(total, int)))
    else:
        kind, unit, total = "f64", float(unit), float(total)
        expect(0 < unit < np.inf and view.is_weighted)
    sweep = Sweep(
        view,
        motif,
        typed(about["seeds"], int),
        nodes,
        unpacker.array(f"{folder}/scores.f64", len(nodes)),
        unpacker.array(f"{folder}/cuts.{kind}", len(nodes)),
        unpacker.array(f"{folder}/volumes.{kind}", len(nodes)),
        total,
        typed(about["total_is_exact"], bool),
        typed(about["smallest"], int),
        unit,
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
        None if about.get("reason") is None else typed(about["reason"], str),
        _version=typed(about.get("found_with", _FIRST_RELEASE), str),
    )


def _pack_groups(packer: Packer, folder: str, groups: Cover) -> None:
    packer.texts(f"{folder}/names.jsonl", groups.names)
    packer.array(f"{folder}/nodes.i32", groups.owners)
    packer.array(f"{folder}/numbers.i32", groups.numbers)


def _unpack_groups(
    unpacker: Unpacker, folder: str, about: dict[str, Any], node_count: int
) -> Generator[None, None, Cover]:
    names = yield from unpacker.texts(f"{folder}/names.jsonl")
    nodes = unpacker.nodes(f"{folder}/nodes.i32", node_count)
    numbers = unpacker.nodes(f"{folder}/numbers.i32", len(names), len(nodes))
    groups = build_cover(names, nodes, numbers, node_count, texts_in(about["notes"]))
    expect(len(names) and not names.has_nulls() and groups.sizes.all())
    return groups
