"""What the canvas shows besides the graph, gathered from the models."""

from dataclasses import replace
from itertools import chain

import numpy as np
import polars as pl
from PySide6.QtCore import QObject, Signal

from motiflens.results import seed_nodes, sweep_of
from motiflens.runtime import Int32s
from motiflens_app.canvas.highlight import MOST_OVERLAID, Highlight
from motiflens_app.canvas.outlines import Outline
from motiflens_app.common.wording import number_text
from motiflens_app.document.appearance import Appearance
from motiflens_app.document.colouring import Colouring, LegendEntry, legend_of
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.document import Document
from motiflens_app.document.kept import KeptClusters
from motiflens_app.document.pointed_edge import PointedEdge
from motiflens_app.document.questions import Fading, Questions

_DIMMED = 0.7  # opacity of the rest of the graph behind a cluster
_MOST_CARD_ATTRIBUTES = 8
_MOST_OUTLINES = 30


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
        edge: PointedEdge,
    ) -> None:
        super().__init__(document)
        self._document, self._current, self._kept = document, current, kept
        self._questions, self._appearance = questions, appearance
        self.edge = edge
        for changed in (
            current.cluster_changed,
            kept.edited,
            questions.active_changed,
            questions.marks_changed,
        ):
            changed.connect(self.marks_changed)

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
        return self._kept.current_colour

    @property
    def clusters(self) -> list[tuple[Int32s, str]]:
        """The members and colour of each cluster to draw: the kept ones, then the current one."""
        clusters = [(item.members, item.colour) for item in self._kept.items if item.visible]
        if (colour := self.colour) is not None:
            clusters.append((self.members, colour))
        return clusters

    @property
    def outlines(self) -> list[Outline]:
        """One for each module or, for another cluster, one for each rung of its ladder."""
        current = self._current
        if not self._appearance.outlines or current.cluster is None:
            return []
        if modules := self._kept.modules:
            entry = self._kept.current_entry
            outlines = [Outline(it.members, it.colour, it is entry) for it in modules]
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
        opened = self._document.opened
        return opened.nodes.labels if opened is not None and self._appearance.labels else None

    @property
    def frame_opacity(self) -> float:
        """Less than 1 when the frame is only the background to a cluster drawn over it."""
        is_small_group = self._current.is_group and len(self.members) <= MOST_OVERLAID
        is_background = bool(self.seeds) and not self._questions.active.colours_nodes
        return _DIMMED if is_small_group or is_background else 1.0

    def highlight(self, *, fade: bool) -> Highlight:
        large = tuple(cluster for cluster in self.clusters if len(cluster[0]) > MOST_OVERLAID)
        if not fade:
            return Highlight(large)
        if self._current.is_group and len(self.members) > MOST_OVERLAID and self.colour:
            return Highlight(large, Fading(self.members, self.members[:0]), is_isolated=True)
        return Highlight(large, self._questions.active.fading)

    def legend(self, most_clusters: int) -> Colouring:
        """The legend of an exported picture: the nodes' colours, then the clusters'."""
        kept, cluster, colour = self._kept, self._current.cluster, self.colour
        entries = [
            LegendEntry(it.name, it.colour, self._drawn(it.members))
            for it in kept.items
            if it.visible
        ]
        if cluster is not None and colour is not None and kept.current_entry is None:
            entries.insert(0, LegendEntry(kept.current_name, colour, self._drawn(self.members)))
        colouring, title = self.colouring or legend_of([]), self._appearance.colouring_title
        return replace(
            colouring, entries=(*colouring.entries, *entries[:most_clusters]), title=title
        )

    def _drawn(self, members: Int32s) -> int:
        return len(self._document.shown.visible(members))

    def edge_title(self, ends: tuple[int, int]) -> str:
        return " – ".join(self._document.view.nodes.labels[end] for end in ends)

    def card(self, node: int) -> tuple[str, list[tuple[str, str]]]:
        """The title and rows of the card that is shown for the node under the mouse."""
        opened = self._document.opened
        assert opened is not None
        nodes, rows = opened.nodes, []
        if nodes.labels[node] != nodes.ids[node]:
            rows.append(("id", nodes.ids[node]))
        rows.append(("degree", f"{len(self._document.view.adjacency.around(node)):,}"))
        if (colouring := self.colouring) is not None and colouring.measure:
            name, measured = colouring.measure
            rows.append((name, number_text(measured[node])))
        rows += self._questions.active.describe(node)
        if node in self.seeds:
            rows.append(("cluster", "seed"))
        elif len(rank := np.flatnonzero(self.members == node)):
            rows.append(("cluster", f"member {rank[0] + 1:,} of {len(self.members):,}"))
        if kept := [item.name for item in self._kept.items if node in item.members]:
            rows.append(("kept in", ", ".join(kept)))
        values = [(name, column[node]) for name, column in nodes.attributes.items()]
        shown = [(name, value) for name, value in values if value and name != nodes.label_column]
        return nodes.labels[node], rows + shown[:_MOST_CARD_ATTRIBUTES]
