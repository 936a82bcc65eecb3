"""What the canvas shows besides the graph, gathered from the models."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor

from motiflens.graph import View, directions_between, known_directions
from motiflens.results import seed_nodes, sweep_of
from motiflens.runtime import Int32s, pl
from motiflens_app.canvas.frame.highlight import MOST_OVERLAID, Highlight, identity
from motiflens_app.canvas.frame.rendering import Frame
from motiflens_app.canvas.overlay.outlines import Outline
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.asking.questions import Fading, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptCluster, KeptClusters
from motiflens_app.document.drawing.atlas import Presence
from motiflens_app.document.drawing.colouring import Colouring
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.pointed_edge import PointedEdge
from motiflens_app.document.selection.pointed_instances import Instances
from motiflens_app.jobs.derived import Derived

_NO_NODES = np.zeros(0, np.int32)
_DIMMED = 0.7  # opacity of the rest of the graph behind a cluster
_MOST_CARD_ATTRIBUTES = 8
_MOST_OUTLINES = 30
_DARKER = 170  # per cent


class MarkedCluster(NamedTuple):
    """A cluster to draw."""

    members: Int32s
    colour: str
    name: str
    is_kept: bool


@dataclass(frozen=True, eq=False)
class Marked:
    """The marks at one moment, which a worker can paint while the models move on."""

    seeds: tuple[int, ...]
    members: Int32s
    colour: str | None
    clusters: list[MarkedCluster]
    outlines: list[Outline]
    pins: tuple[int, ...]
    labels: pl.Series | None
    region_names: list[str]  # of the frame's named regions, or else empty
    frame_opacity: float
    selected: Int32s

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Marked) and self._key == other._key

    @property
    def _key(self) -> object:
        """All that is painted. Only a kept cluster shows its name."""
        clusters = [
            (identity(it.members), it.colour, it.is_kept and it.name) for it in self.clusters
        ]
        outlines = [(identity(it.nodes), it[1:]) for it in self.outlines]
        arrays = identity(self.members), identity(self.selected), id(self.labels)
        plain = self.seeds, self.colour, self.pins, self.region_names, self.frame_opacity
        return clusters, outlines, arrays, plain


class Marks(QObject):
    """Tells the painters which clusters, seeds, pins and labels to draw, and what a card says."""

    marks_changed = Signal()

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        kept: KeptClusters,
        questions: Questions,
        appearance: Appearance,
        labels: NodeLabels,
        edge: PointedEdge,
        instances: Derived[Instances],
        motifs: MotifChoice,
    ) -> None:
        super().__init__(document)
        self._document, self._current, self._kept = document, current, kept
        self._questions, self._appearance = questions, appearance
        self._labels, self.edge, self.instances, self.motifs = labels, edge, instances, motifs
        for changed in (
            current.cluster_changed,
            kept.edited,
            questions.active_changed,
            questions.marks_changed,
            appearance.colouring_changed,
            appearance.map.changed,
            appearance.map.names_changed,
            labels.changed,
        ):
            changed.connect(self.marks_changed)

    def over(self, frame: Frame, selected: Int32s = _NO_NODES) -> Marked:
        """What to paint over a frame now."""
        return Marked(
            self.seeds,
            self.members,
            self.colour,
            self.clusters,
            self.outlines,
            self.pins,
            self.labels,
            self._region_names(frame),
            self.frame_opacity,
            selected,
        )

    @property
    def seeds(self) -> tuple[int, ...]:
        """The current cluster's, and those of the modules that are drawn with it."""
        others = (seed_nodes(item.cluster).tolist() for item in self._kept.modules)
        return tuple(dict.fromkeys(chain(self._current.seeds, *others)))

    @property
    def members(self) -> Int32s:
        return self._current.members

    @property
    def colour(self) -> str | None:
        """The current cluster's colour, or None if it is not drawn."""
        twin, colour = self._kept_twin, self._kept.current_colour
        return colour and self._apart(colour if twin is None else twin.colour)

    @property
    def _kept_twin(self) -> KeptCluster | None:
        """The visible kept cluster with the current one's members, however they were found."""
        if (entry := self._kept.current_entry) is not None:
            return entry
        members = self.members
        alike = (it for it in self._kept.items if it.visible and len(it.members) == len(members))
        return next((it for it in alike if np.isin(it.members, members).all()), None)

    def _apart(self, colour: str) -> str:
        """A cluster's colour, made darker if the nodes' colouring uses it too."""
        entries = () if self.colouring is None else self.colouring.entries
        is_taken = any(entry.colour == colour.lower() for entry in entries)
        return QColor(colour).darker(_DARKER).name() if is_taken else colour

    @property
    def clusters(self) -> list[MarkedCluster]:
        """Each cluster to draw, once: the kept ones, then the current one."""
        kept, twin = self._kept, self._kept_twin
        clusters = [
            MarkedCluster(item.members, self._apart(item.colour), item.name, True)
            for item in kept.items
            if item.visible
        ]
        if twin is None and (colour := self.colour) is not None:
            clusters.append(MarkedCluster(self.members, colour, kept.current_name, False))
        return clusters

    @property
    def outlines(self) -> list[Outline]:
        """One for each module or, for another cluster, one for each rung of its ladder."""
        current = self._current
        if not self._appearance.outlines or current.cluster is None:
            return []
        if modules := self._kept.modules:
            entry = self._kept.current_entry
            outlines = [Outline(it.members, self._apart(it.colour), it is entry) for it in modules]
        elif current.rungs and (colour := self.colour) is not None:
            ranked, chosen = sweep_of(current.cluster).nodes, current.cluster.size
            outlines = [
                Outline(ranked[:size], colour, size == chosen, level, f"{size:,}")
                for level, size in enumerate(sorted({*current.rungs, chosen}))
            ][::-1]
        else:
            return []
        return [one for one in outlines[:_MOST_OUTLINES] if len(one.nodes) <= MOST_OVERLAID]

    @property
    def pins(self) -> tuple[int, ...]:
        return self._questions.active.pins

    @property
    def colouring(self) -> Colouring | None:
        return self._appearance.colouring

    @property
    def labels(self) -> pl.Series | None:
        """Every node's label, or None if labels are off."""
        return self._labels.texts if self._appearance.labels else None

    def _region_names(self, frame: Frame) -> list[str]:
        display = self._appearance.map
        if frame.under is None or display.presence is not Presence.ALL or self.labels is None:
            return []
        regions = frame.under.regions
        return [display.name_of(regions.level, it.community) for it in regions.named]

    @property
    def _are_nodes_coloured(self) -> bool:
        return self.colouring is not None or self._appearance.has_map_colours

    @property
    def frame_opacity(self) -> float:
        """Less than 1 when the frame is only the background to a cluster drawn over it."""
        is_small_group = self._current.is_group and len(self.members) <= MOST_OVERLAID
        is_background = is_small_group or bool(self.seeds)
        return _DIMMED if is_background and not self._are_nodes_coloured else 1.0

    def highlight(self, *, fade: bool) -> Highlight:
        large = tuple(it[:2] for it in self.clusters if len(it.members) > MOST_OVERLAID)
        plain = Highlight(large, as_halos=bool(large) and self._are_nodes_coloured)
        if not fade:
            return plain
        if self._current.is_group and len(self.members) > MOST_OVERLAID and self.colour:
            return replace(plain, fading=Fading(self.members, self.members[:0]), is_isolated=True)
        return replace(plain, fading=self._questions.active.fading)

    @property
    def directed_view(self) -> View | None:
        """The view whose directions get arrowheads, if any do."""
        opened = self._document.opened
        return self._document.view if opened is not None and self.motifs.is_directed else None

    def edge_title(self, ends: tuple[int, int]) -> str:
        view, way = self.directed_view, 0
        if view is not None and known_directions(view) is not None:
            (way,) = directions_between(view, np.array(ends[:1]), np.array(ends[1:]))
        return f" {'–→←↔'[way]} ".join(self._labels.texts[end] for end in ends)

    def card(self, node: int) -> tuple[str, list[tuple[str, str]]]:
        """The title and rows of the card that is shown for the node under the mouse."""
        nodes, label, rows = self._document.view.nodes, self._labels.texts[node], []
        if label != nodes.ids[node]:
            rows.append(("id", nodes.ids[node]))
        rows.append(("degree", f"{len(self._document.view.adjacency.around(node)):,}"))
        rows += self._questions.active.describe(node)
        if node in self.seeds:
            rows.append(("cluster", "seed"))
        elif len(rank := np.flatnonzero(self.members == node)):
            rows.append(("cluster", f"member {rank[0] + 1:,} of {len(self.members):,}"))
        if (found := self.instances.value) is not None and found.node == node:
            rows.append((found.motif.plural, found.text))
        if kept := [item.name for item in self._kept.items if node in item.members]:
            rows.append(("kept in", ", ".join(kept)))
        on_card = {self._labels.attribute, *(name for name, _ in rows)}
        names = sorted(nodes.attributes, key=lambda name: name != self._appearance.coloured_by)
        values = [(name, nodes.attributes[name][node]) for name in names if name not in on_card]
        shown = [(name, value) for name, value in values if value]
        return label, rows + shown[:_MOST_CARD_ATTRIBUTES]
