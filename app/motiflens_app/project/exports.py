"""Exporting results for other programs: asking for a file name, and writing in the background."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

import numpy as np

from motiflens import Cluster, Graph, write_csv, write_graph
from motiflens.io import GRAPH_WRITERS, SPACING, replacing
from motiflens.results import member_nodes, sweep_of
from motiflens.runtime import counted
from motiflens_app.common.theme import CURRENT_COLOUR
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.write_queue import WriteQueue
from motiflens_app.project.file_dialogs import FileDialogs
from motiflens_app.project.saving import Saving

_GRAPH_FILTERS = ["GraphML (*.graphml)", "GEXF (*.gexf)"]


class TableWriter(Protocol):
    """One of the library's CSV writers, with its result already given."""

    def __call__(self, path: Path, /, *, separator: str) -> None: ...


class Exports:
    """Exports clusters, tables, the graph and figures, and reports each file that is written."""

    def __init__(
        self,
        write_queue: WriteQueue,
        messages: Messages,
        dialogs: FileDialogs,
        preferences: Preferences,
        document: Document,
        columns: NodeColumns,
        saving: Saving,
        kept: KeptClusters,
        focus: Focus,
    ) -> None:
        self._write_queue, self._messages, self._dialogs = write_queue, messages, dialogs
        self._preferences, self._document, self._saving = preferences, document, saving
        self._columns, self._kept, self._focus = columns, kept, focus

    def ask_table(self, name: str, what: str, write: TableWriter) -> None:
        """Export a CSV file. `name` is the suggested name, and `what` words its content."""
        chosen = partial(self._write_table, write, what)
        self._dialogs.ask_target("Export", name, self._dialogs.csv_filters, chosen)

    def ask_clusters(self, name: str, clusters: dict[str, Cluster]) -> None:
        """Export clusters as CSV, or as a graph with the layout that they have on screen."""
        clusters = {title: self._columns.with_columns(one) for title, one in clusters.items()}

        def write(path: Path) -> None:
            if path.suffix.lower() in GRAPH_WRITERS:
                self.write_graph(clusters, path, whole=False)
            else:
                rows = counted(sum(map(len, clusters.values())), "row")
                self._write_table(partial(write_csv, clusters), rows, path)

        filters = [*self._dialogs.csv_filters, *_GRAPH_FILTERS]
        self._dialogs.ask_target("Export", name, filters, write)

    def ask_graph(self, clusters: dict[str, Cluster]) -> None:
        """Export all that the filters leave, with these clusters as attributes."""
        name, write = (
            f"{self._saving.graph_name} with clusters",
            partial(self.write_graph, clusters),
        )
        self._dialogs.ask_target("Export the Whole Graph", name, _GRAPH_FILTERS, write)

    def ask_figure(self, suffix: str, encode: Callable[[Path], bytes]) -> None:
        """Ask where a figure should go. `encode` runs on a worker."""

        def write(path: Path) -> None:
            content = encode(path)
            with replacing(path) as draft:
                draft.write_bytes(content)

        def chosen(path: Path) -> None:
            self._queue(partial(write, path), "the figure", path)

        filters = [f"{suffix.upper()} (*.{suffix})"]
        self._dialogs.ask_target("Export the Figure", self._saving.graph_name, filters, chosen)

    def write_graph(self, clusters: dict[str, Cluster], path: Path, *, whole: bool = True) -> None:
        if (opened := self._document.opened) is None:
            return
        views = {sweep_of(cluster).view.whole for cluster in clusters.values()}
        what = "the graph" if whole else counted(len(clusters), "cluster")
        # Another graph may have finished opening while the user chose a file name.
        is_open = all(view.dataset is opened.unfiltered.dataset for view in views)
        if whole and is_open:
            view = self._document.view
            what = "the filtered graph" if view.filters else what
        elif len({view.filters for view in views}) == 1:
            view = next(iter(views)) if len(views) == 1 else next(iter(views)).weighted(None)
        else:
            view, what = next(iter(views)).unfiltered, f"{what} of different views, unfiltered,"
        drawing = self._drawing_of(None if whole else clusters) if is_open else None
        colours = {item.name: item.colour for item in self._kept.items}
        if len(unkept := clusters.keys() - colours.keys()) == 1:
            colours[unkept.pop()] = CURRENT_COLOUR

        def write() -> None:
            places = None
            if drawing is not None:
                places = np.zeros((view.node_count, 2))
                places[drawing.scene.nodes] = SPACING * drawing.positions
                places = places[view.listing]
            write_graph(Graph(view), path, clusters, whole=whole, positions=places, colours=colours)

        self._queue(write, what, path)

    def _drawing_of(self, clusters: dict[str, Cluster] | None) -> Drawing | None:
        """The closeup if it has all these clusters, or else the whole graph's own layout."""
        if clusters and (closeup := self._focus.closeup) is not None:
            members = np.concatenate([member_nodes(one) for one in clusters.values()])
            if np.isin(members, closeup.drawing.scene.nodes).all():
                return closeup.drawing
        return None if self._document.layout.shows_stored else self._document.layout.drawing

    def _write_table(self, write: TableWriter, what: str, path: Path) -> None:
        separator = self._preferences.csv_separator
        self._queue(lambda: write(path, separator=separator), what, path)

    def _queue(self, write: Callable[[], None], what: str, path: Path) -> None:
        message = f"Wrote {what} to {path}."
        self._write_queue.add(write, lambda: self._messages.reported.emit(message), "Writing")
