"""Choosing files to open and to export to."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from motiflens_app.model.session import Session
from motiflens_app.samples import Source

_TABLES = "Tables (*.csv *.tsv *.txt *.gz);;All files (*)"
_GRAPHS = "Graphs and tables (*.csv *.tsv *.txt *.edges *.edgelist *.el *.mtx *.gz);;All files (*)"
_NODE_TABLE_NAME = re.compile("node|vert|attr|label|meta", re.IGNORECASE)


class Files:
    """The dialogs do not block: work goes on behind them."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        self._session, self._parent = session, parent
        self._folder = Path.cwd()

    def open(self, paths: Sequence[Path]) -> None:
        """A graph, or a graph and its node table, told apart by name."""
        tables = [path for path in paths if _NODE_TABLE_NAME.search(path.name)]
        if len(paths) == 1:
            self._session.document.open(Source.file(paths[0]))
        elif len(paths) == 2 and len(tables) == 1:
            edges = next(path for path in paths if path not in tables)
            self._session.document.open(Source.file(edges, tables[0]))
        else:
            self._session.jobs.failed.emit(
                'Open one graph at a time, or a graph with a node table that has "node" in its '
                "name. File > Add Node Table takes a table of any name."
            )

    def ask_graph(self) -> None:
        dialog = self._dialog("Open a Graph", _GRAPHS, self.open)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        dialog.open()

    def ask_node_table(self) -> None:
        if (opened := self._session.document.opened) is None:
            return

        def reopen(paths: list[Path]) -> None:
            self._session.document.open(replace(opened.source, nodes=paths[0], colour_by=None))

        dialog = self._dialog("Add a Node Table", _TABLES, reopen)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def ask_communities(self) -> None:
        read = self._session.truth.read
        dialog = self._dialog("Add a Community File", "All files (*)", lambda paths: read(paths[0]))
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def export_current(self) -> None:
        if (cluster := self._session.query.cluster) is not None:
            name = self._session.cluster_name
            self._ask_export(name, partial(self._session.export, {name: cluster}))

    def export_kept(self) -> None:
        clusters = {item.name: item.cluster for item in self._session.kept.items}
        self._ask_export("Clusters", partial(self._session.export, clusters))

    def export_curves(self) -> None:
        curves = self._session.split.curves
        self._ask_export("Peeling curves", partial(self._session.export_curves, curves))

    def export_balls(self) -> None:
        if (balls := self._session.heat.balls) is not None:
            self._ask_export("Balls", partial(self._session.export_balls, balls))

    def export_groups(self) -> None:
        if (triads := self._session.compare.triads) is not None:
            self._ask_export("Groups", partial(self._session.export_groups, triads))

    def export_found(self) -> None:
        found = self._session.found
        clusters = dict(found)
        if len(clusters) < len(found):  # two seeds have the same label
            clusters = {f"{at}. {name}": one for at, (name, one) in enumerate(found, 1)}
        self._ask_export("Clusters found", partial(self._session.export, clusters))

    def _ask_export(self, name: str, write: Callable[[Path], None]) -> None:
        dialog = self._dialog("Export to CSV", "CSV (*.csv)", lambda paths: write(paths[0]))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("csv")
        dialog.selectFile(re.sub(r"[^\w -]+", "_", name)[:80] + ".csv")
        dialog.open()

    def _dialog(self, title: str, kinds: str, chosen: Callable[[list[Path]], None]) -> QFileDialog:
        dialog = QFileDialog(self._parent, title, str(self._folder), kinds)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def accept(names: list[str]) -> None:
            self._folder = Path(names[0]).parent
            chosen([Path(name) for name in names])

        dialog.filesSelected.connect(accept)
        return dialog
