"""A whole project: the graph, its layout, results, and whatever else the window keeps."""

from collections.abc import Generator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from motiflens.graph import View
from motiflens.io.large._cache import Entry
from motiflens.io.project._archive import (
    VERSION as FORMAT_VERSION,
)
from motiflens.io.project._archive import Packer, Unpacker, expect, packing, typed, unpacking
from motiflens.io.project._clusters import describe_cluster, pack_sweep, unpack_cluster
from motiflens.io.project._graph import pack_graph, texts_in, unpack_graph
from motiflens.io.project._views import ViewList, ViewMover, unpack_views
from motiflens.io.source._source import InputFile
from motiflens.mapping import packed_map, unpacked_map
from motiflens.peeling import Peeling, packed_peeling, peeled_view, peeling_on, unpacked_peeling
from motiflens.results import Cluster, Cover, Map, build_cover, on_view, sweep_of
from motiflens.runtime import VERSION, Float32s, Int32s

FARTHEST = 1e7  # the largest coordinate accepted in a layout
_APART = 1.6  # layout units between the nodes that a node table adds


@dataclass(frozen=True, eq=False)
class ProjectFile:
    """A project's contents.

    `window` is the app's state as plain JSON. It refers to clusters, node sets, sets and peels by
    their places here.
    """

    view: View
    layout: Float32s | None = None
    clusters: tuple[Cluster, ...] = ()
    node_sets: tuple[Int32s, ...] = ()
    communities: Cover | None = None
    window: dict[str, Any] = field(default_factory=dict)
    sets: tuple[Cover, ...] = ()
    map: Map | None = None  # of `view`
    peelings: tuple[Peeling, ...] = ()
    version: int = FORMAT_VERSION  # of the format that `window` is in

    def on(self, root: View) -> "ProjectFile":
        """Return the same project on a graph with more attributes, and perhaps isolated nodes.

        A map is dropped if there are more nodes, since it must cover them all.
        """
        moved, added = ViewMover(root).moved, root.node_count - self.view.node_count

        def widened(cover: Cover) -> Cover:
            return replace(cover, starts=np.pad(cover.starts, (0, added), "edge"))

        return replace(
            self,
            view=moved(self.view),
            layout=None if self.layout is None else _with_rows_below(self.layout, added),
            clusters=tuple(on_view(it, moved(sweep_of(it).view)) for it in self.clusters),
            communities=None if self.communities is None else widened(self.communities),
            sets=tuple(map(widened, self.sets)),
            map=None if added or self.map is None else replace(self.map, _view=moved(self.view)),
            peelings=tuple(peeling_on(it, moved(peeled_view(it))) for it in self.peelings),
        )


def _with_rows_below(layout: Float32s, count: int) -> Float32s:
    """Add positions for so many nodes, in rows below a layout."""
    (left, _), (right, bottom) = layout.min(axis=0), layout.max(axis=0)
    rows, columns = np.divmod(np.arange(count), int(max((right - left) / _APART, count**0.5, 1)))
    added = np.column_stack([left + _APART * columns, bottom + _APART * (rows + 3)])
    return np.concatenate([layout, added], dtype=np.float32)


def write_project(
    project: ProjectFile, path: Path, *, with_graph: bool = True, compressed: bool = True
) -> None:
    """Write a project.

    One without its graph is quick to write, but must be read together with one that has it.
    """
    communities, views = project.communities, ViewList(project.view)
    of_map, arrays = (None, {}) if project.map is None else packed_map(project.map)
    arrays = {f"map/{name}": array for name, array in arrays.items()}
    of_peelings = []
    for at, peeling in enumerate(project.peelings):
        described, own = packed_peeling(peeling)
        of_peelings.append(described | {"view": views.place_of(peeled_view(peeling))})
        arrays |= {f"peels/{at}/{name}": array for name, array in own.items()}
    about = {
        "saved_with": VERSION,
        "clusters": [
            describe_cluster(it) | {"view": views.place_of(sweep_of(it).view)}
            for it in project.clusters
        ],
        "peels": of_peelings,
        **views.described(),
        "node_sets": len(project.node_sets),
        "communities": None if communities is None else _describe_groups(communities),
        "sets": list(map(_describe_groups, project.sets)),
        "map": of_map,
        "window": project.window,
    }
    with packing(path, about, compressed=compressed) as packer:
        if with_graph:
            pack_graph(packer, project.view.dataset)
        if project.layout is not None:
            packer.array("layout.f32", project.layout)
        views.pack(packer)
        for at, cluster in enumerate(project.clusters):
            pack_sweep(packer, f"clusters/{at}", sweep_of(cluster))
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
        about, window = unpacker.about, typed(unpacker.about["window"], dict)
        if isinstance(view, Entry):
            view = View((yield from unpack_graph(unpacker, view)))
        layout, count = None, view.node_count
        if unpacker.has("layout.f32"):
            layout = unpacker.array("layout.f32", 2 * count).reshape(-1, 2)
            expect((np.abs(layout) < FARTHEST).all())
        views = dict(enumerate(unpack_views(unpacker, view.unfiltered)))
        clusters, peelings, files = [], [], []
        for at, described in enumerate(_with_hand_edits(about)):
            own = views[described.get("view", 0)]
            clusters.append(unpack_cluster(unpacker, f"clusters/{at}", described, own))
            yield None
        for at, described in enumerate(typed(about.get("peels", []), list)):
            own = views[described["view"]]
            peelings.append(unpacked_peeling(own, described, unpacker.folder(f"peels/{at}")))
            yield None
        node_sets = [
            unpacker.distinct_nodes(f"node_sets/{at}.i32", count)
            for at in range(about["node_sets"])
        ]
        communities = found = None
        if (described := about["communities"]) is not None:
            described = {"title": window.get("communities")} | described  # as before version 3
            communities = yield from _unpack_groups(unpacker, "communities", described, count)
        for at, described in enumerate(typed(about.get("sets", []), list)):
            files.append((yield from _unpack_groups(unpacker, f"sets/{at}", described, count)))
        if about.get("map") is not None:
            found = unpacked_map(views[0], about["map"], unpacker.folder("map"))
        return ProjectFile(
            views[0],
            layout,
            tuple(clusters),
            tuple(node_sets),
            communities,
            window,
            tuple(files),
            found,
            tuple(peelings),
            about["version"],
        )


def _with_hand_edits(about: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the clusters' descriptions. Version 2 had their hand edits in the window's part."""
    clusters, window = typed(about["clusters"], list), about["window"]
    if about["version"] == 2:
        entries = filter(None, [*window.get("kept", ()), window.get("current")])
        for described, entry in zip(clusters, entries, strict=False):
            described |= entry.get("edits") or {}
    return clusters


def _describe_groups(groups: Cover) -> dict[str, object]:
    return {"title": groups.title, "notes": groups.notes}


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
    return replace(groups, title=typed(about["title"], str))
