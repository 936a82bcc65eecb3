"""The GRAPH that every command takes."""

from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from motiflens import Graph
from motiflens.graph import parse_filters, weighted_view
from motiflens.io import ReadOptions, run_read
from motiflens.motifs import BUTTERFLY
from motiflens_app.console.printing import run_to_end


@dataclass(frozen=True)
class GraphInput:
    """The GRAPH that the user named, and how to read it."""

    path: Path | None
    nodes: tuple[Path, ...]
    options: ReadOptions
    keep_edges: tuple[str, ...] = ()
    keep_nodes: tuple[str, ...] = ()

    @property
    def files(self) -> tuple[Path | None, ...]:
        return self.path, *self.nodes

    def motif(self, motif: str | None, *, is_open: bool) -> str | None:
        """The motif that was named or, if no option has settled it, the one for --two-mode."""
        is_two_mode = self.options.two_mode and self.options.project is None
        return BUTTERFLY.name if motif is None and is_open and is_two_mode else motif

    def load(self, weight: str | None = None, count_repeats: bool = False) -> Graph:
        """Read it, and apply the filters and weights."""
        assert self.path is not None
        reading = run_read(self.path, self.nodes, self.options)
        graph = run_to_end("Reading", reading, lambda step: step.progress).graph
        assert graph is not None
        view = weighted_view(graph, weight, count_repeats)
        view = view.filtered(
            parse_filters(view.dataset, self.keep_edges, self.keep_nodes, view.nodes)
        )
        if view.digest:
            run_to_end(
                "Filtering" if view.filters else "Weighing", chain([0.0], view.prepare()), float
            )
        return Graph(view)
