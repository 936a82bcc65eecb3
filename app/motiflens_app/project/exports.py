"""Exporting results for other programs: asking for a file name, and writing in the background."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from motiflens import Cluster, Graph, write_csv, write_graph
from motiflens.io import GRAPH_WRITERS, SPACING, replacing
from motiflens.results import sweep_of
from motiflens.runtime import counted
from motiflens_app.document.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.write_queue import WriteQueue
from motiflens_app.project.file_dialogs import FileDialogs
from motiflens_app.project.saving import Saving

_GRAPH_FILTERS = ["GraphML (*.graphml)", "GEXF (*.gexf)"]
_PICTURE_FILTERS = ["PNG (*.png)", "SVG (*.svg)"]


class TableWriter(Protocol):
    """One of the library's CSV writers, with its result already given."""

    def __call__(self, path: Path, /, *, separator: str) -> None: ...


class Exports:
    """Exports clusters, tables, the graph and pictures, and reports each file that is written."""

    def __init__(
        self,
        write_queue: WriteQueue,
        messages: Messages,
        dialogs: FileDialogs,
        preferences: Preferences,
        document: Document,
        saving: Saving,
    ) -> None:
        self._write_queue, self._messages, self._dialogs = write_queue, messages, dialogs
        self._preferences, self._document, self._saving = preferences, document, saving

    def ask_table(self, name: str, what: str, write: TableWriter) -> None:
        """Export a CSV file. `name` is the suggested name, and `what` words its content."""
        chosen = partial(self._write_table, write, what)
        self._dialogs.ask_target("Export", name, self._dialogs.csv_filters, chosen)

    def ask_clusters(
        self, name: str, clusters: dict[str, Cluster], *, as_seen: bool = True
    ) -> None:
        """Export clusters as CSV or as a graph, which has the window's layout if `as_seen`."""

        def write(path: Path) -> None:
            if path.suffix.lower() in GRAPH_WRITERS:
                self.write_graph(clusters, path, whole=False, as_seen=as_seen)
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

    def ask_picture(self, title: str, name: str | None, draw: Callable[[Path], None]) -> None:
        """Ask where a picture should go. With no `name`, the graph's is suggested."""
        self._dialogs.ask_target(title, name or self._saving.graph_name, _PICTURE_FILTERS, draw)

    def write_graph(
        self, clusters: dict[str, Cluster], path: Path, *, whole: bool = True, as_seen: bool = True
    ) -> None:
        opened, drawing = self._document.opened, self._document.drawing
        if opened is None:
            return
        views = {sweep_of(cluster).view.whole for cluster in clusters.values()}
        what = "the graph" if whole else counted(len(clusters), "cluster")
        # Another graph may have finished opening while the user chose a file name.
        is_open = all(view.nodes is opened.nodes for view in views)
        if whole and is_open:
            view = self._document.view
            what = "the filtered graph" if view.filters else what
        elif len({view.filters for view in views}) == 1:
            view = next(iter(views)) if len(views) == 1 else next(iter(views)).weighted(None)
        else:
            view, what = next(iter(views)).unfiltered, f"{what} of different views, unfiltered,"
        is_placed = drawing is not None and as_seen and is_open and not self._document.shows_stored

        def write() -> None:
            places = SPACING * drawing.positions[view.listing] if drawing and is_placed else None
            write_graph(Graph(view), path, clusters, whole=whole, positions=places)

        self._queue(write, what, path)

    def write_picture(self, encode: Callable[[], bytes], path: Path) -> None:
        def write() -> None:
            with replacing(path) as draft:
                draft.write_bytes(encode())

        self._queue(write, "the picture", path)

    def _write_table(self, write: TableWriter, what: str, path: Path) -> None:
        separator = self._preferences.csv_separator
        self._queue(lambda: write(path, separator=separator), what, path)

    def _queue(self, write: Callable[[], None], what: str, path: Path) -> None:
        message = f"Wrote {what} to {path}."
        self._write_queue.add(write, lambda: self._messages.reported.emit(message), "Writing")
