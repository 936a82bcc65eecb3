"""Choosing files to open, to save and to export to."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from motiflens._wording import counted
from motiflens.io._formats import FORMATS
from motiflens.io._options import ReadOptions
from motiflens.io._source import is_node_table_name
from motiflens.io.project._archive import SUFFIX
from motiflens_app.document.source import Source
from motiflens_app.shell.models import Session

_TABLES = "*.csv *.tsv *.txt *.xlsx *.xls *.ods *.parquet *.gz *.bz2 *.xz *.zip"
_GRAPHS = " ".join(f"*{suffix}" for known in FORMATS.values() for suffix in known.suffixes)
_OTHERS = "*.edges *.edgelist *.el *.net *.col *.gr *.tar *.tgz out.*"
_ALL = "All files (*)"
_OPENED = [f"Graphs, tables and projects (*{SUFFIX} {_TABLES} {_GRAPHS} {_OTHERS})", _ALL]
_CSV = {"CSV (*.csv)": ",", "CSV with semicolons and decimal commas (*.csv)": ";"}
_XML = ["GraphML (*.graphml)", "GEXF (*.gexf)"]
PICTURES = ["PNG (*.png)", "SVG (*.svg)"]
_Button = QMessageBox.StandardButton


class Files:
    """The dialogs do not block: work goes on behind them."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        self._session, self._exports, self._parent = session, session.exports, parent
        self._question: QMessageBox | None = None
        session.document.may_replace = partial(self.confirm, "opening another graph")

    def open(self, paths: Sequence[Path]) -> None:
        """A graph, or a graph and its node table, told apart by name."""
        tables = [path for path in paths if is_node_table_name(path.name)] if paths[1:] else []
        graphs = [path for path in paths if path not in tables]
        if len(graphs) == 1 and len(tables) <= 1:
            options = ReadOptions(must_be_obvious=graphs[0].is_file())
            self._session.document.open(Source.file(graphs[0], next(iter(tables), None), options))
        else:
            self._session.jobs.failed.emit(
                'Open one graph at a time, or a graph with a node table that has "node" in its '
                "name. File > Add Node Table takes a table of any name."
            )

    def ask_graph(self) -> None:
        dialog = self._dialog("Open", _OPENED, self.open)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        dialog.open()

    def ask_table(self) -> None:
        show = self._session.document.unclear.emit
        self._ask_file("Open with Preview", _OPENED, lambda path: show(Source.file(path)))

    def ask_node_table(self) -> None:
        kinds = [f"Tables ({_TABLES})", _ALL]
        self._ask_file("Add a Node Table", kinds, self._session.document.add_node_table)

    def ask_communities(self) -> None:
        self._ask_file("Add a Community File", [_ALL], self._session.truth.read)

    def save(self, then: Callable[[], None] = lambda: None) -> None:
        if (path := self._session.saving.path) is None:
            self.save_as(then)
        else:
            self._session.saving.save(path, then)

    def save_as(self, then: Callable[[], None] = lambda: None) -> None:
        save = partial(self._session.saving.save, then=then)
        self.ask_target("Save Project", self.graph_name, [f"MotifLens project (*{SUFFIX})"], save)

    def confirm(self, doing: str, go_on: Callable[[], None]) -> None:
        """Go on at once if no work would be lost, and else when the user has chosen."""
        if self._question is not None:
            self._question.reject()
        if not self._session.saving.is_unsaved:
            go_on()
            return
        count = len(self._session.kept.items)
        kept = "kept cluster" if count == 1 else counted(count, "kept cluster")
        what = f"your {kept}" if count and self._session.saving.path is None else "your changes"
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        box = QMessageBox(QMessageBox.Icon.Warning, "Unsaved Work", "", buttons, self._parent)
        box.setText(f"Save {what} before {doing}?")
        box.setInformativeText("A project holds the graph, its layout and your clusters.")
        box.setDefaultButton(_Button.Save)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def answer(button: int) -> None:
            self._question = None
            if button == _Button.Save:
                self.save(lambda: self.confirm(doing, go_on))  # more may be kept meanwhile
            elif button == _Button.Discard:
                go_on()

        box.finished.connect(answer)
        self._question = box
        box.open()

    @property
    def graph_name(self) -> str:
        opened, path = self._session.document.opened, self._session.saving.path
        title = path.name if path else opened.source.title if opened else ""
        return re.sub(r"(\.[a-z]\w{1,8}){1,2}$", "", title) or "Graph"

    def export_current(self) -> None:
        session = self._session
        if (cluster := session.query.cluster) is not None:
            name, as_seen = session.cluster_name, not session.focus.wanted
            self._ask_export(
                name, partial(self._exports.clusters, {name: cluster}, as_seen=as_seen), _XML
            )

    def export_kept(self) -> None:
        clusters = {item.name: item.cluster for item in self._session.kept.items}
        self._ask_export("Clusters", partial(self._exports.clusters, clusters), _XML)

    def export_found(self) -> None:
        found = self._session.found
        clusters = dict(found)
        if len(clusters) < len(found):  # two seeds have the same label
            clusters = {f"{at}. {name}": one for at, (name, one) in enumerate(found, 1)}
        self._ask_export("Clusters found", partial(self._exports.clusters, clusters), _XML)

    def export_graph(self) -> None:
        """With the kept clusters, and the current one."""
        session, current = self._session, self._session.query.cluster
        clusters = {item.name: item.cluster for item in session.kept.items}
        if current is not None and session.kept.holding(current) is None:
            clusters[session.kept.unique(session.cluster_name)] = current
        write = partial(self._exports.graph, clusters)
        self.ask_target("Export the Whole Graph", f"{self.graph_name} with clusters", _XML, write)

    def export_curves(self) -> None:
        self._ask_export(
            "Peeling curves", partial(self._exports.curves, self._session.split.curves)
        )

    def export_balls(self) -> None:
        if (balls := self._session.heat.balls) is not None:
            self._ask_export(
                "Balls", partial(self._exports.balls, balls, self._session.heat.inequality)
            )

    def export_groups(self) -> None:
        if (triads := self._session.compare.triads) is not None:
            self._ask_export("Groups", partial(self._exports.groups, triads))

    def ask_target(
        self, title: str, name: str, kinds: list[str], write: Callable[[Path], None]
    ) -> None:
        """A name with no suffix gets that of the kind chosen."""

        def accept(paths: list[Path]) -> None:
            self._exports.separator = _CSV.get(dialog.selectedNameFilter(), self._exports.separator)
            write(paths[0])

        dialog = self._dialog(title, kinds, accept)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(_suffix(kind)))
        dialog.setDefaultSuffix(_suffix(kinds[0]))
        dialog.selectFile(re.sub(r"[^\w -]+", "_", name)[:80] + _suffix(kinds[0]))
        dialog.open()

    def _ask_export(
        self, name: str, write: Callable[[Path], None], others: Sequence[str] = ()
    ) -> None:
        last_first = sorted(_CSV, key=lambda kind: _CSV[kind] != self._exports.separator)
        self.ask_target("Export", name, [*last_first, *others], write)

    def _ask_file(self, title: str, kinds: list[str], chosen: Callable[[Path], None]) -> None:
        dialog = self._dialog(title, kinds, lambda paths: chosen(paths[0]))
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def _dialog(
        self, title: str, kinds: list[str], chosen: Callable[[list[Path]], None]
    ) -> QFileDialog:
        preferences = self._session.preferences
        dialog = QFileDialog(self._parent, title, preferences.get("folder", ""), ";;".join(kinds))
        dialog.resize(dialog.size().expandedTo(self._parent.size() * 0.6))
        dialog.setOption(QFileDialog.Option.HideNameFilterDetails, kinds is _OPENED)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def accept() -> None:
            paths = list(map(Path, dialog.selectedFiles()))
            preferences.put("folder", str(paths[0].parent))
            chosen(paths)

        dialog.accepted.connect(accept)
        return dialog


def _suffix(kind: str) -> str:
    return kind.rpartition("*")[2].rstrip(")")
