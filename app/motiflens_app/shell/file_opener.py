"""Choosing graphs, node tables, sets and community files to open."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from motiflens.io import ARRAY_SUFFIXES, FORMATS, SUFFIX, ReadOptions, is_node_table_name
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.messages import Messages
from motiflens_app.project.file_dialogs import FileDialogs

_TABLES = "*.csv *.tsv *.txt *.xlsx *.xls *.ods *.parquet *.gz *.bz2 *.xz *.zip"
_SUFFIXES = [*(suffix for known in FORMATS.values() for suffix in known.suffixes), *ARRAY_SUFFIXES]
_GRAPHS = " ".join(f"*{suffix}" for suffix in _SUFFIXES)
_OTHERS = "*.edges *.edgelist *.el *.net *.col *.gr *.dl *.mitab *.tar *.tgz out.*"
_ALL = "All files (*)"
_OPENED = [f"Graphs, tables and projects (*{SUFFIX} {_TABLES} {_GRAPHS} {_OTHERS})", _ALL]


class FileOpener:
    """Opens files that were dropped on the window or chosen in a dialog."""

    def __init__(
        self,
        messages: Messages,
        dialogs: FileDialogs,
        document: Document,
        truth: GroundTruth,
        sets: SetFiles,
    ) -> None:
        self._sets = sets
        self._messages, self._dialogs, self._document, self._truth = (
            messages,
            dialogs,
            document,
            truth,
        )

    def open(self, paths: Sequence[Path]) -> None:
        """Open a graph with any node tables and GMT files. Their names tell which is which."""
        sets = tuple(path for path in paths if ".gmt" in map(str.lower, path.suffixes))
        rest = [path for path in paths if path not in sets]
        tables = [path for path in rest if is_node_table_name(path.name)] if rest[1:] else []
        graphs = [path for path in rest if path not in tables]
        if len(graphs) == 1:
            options = ReadOptions(must_be_obvious=graphs[0].is_file())
            self._document.open(replace(GraphSource.file(graphs[0], tables, options), sets=sets))
        elif not rest and self._document.opened is not None:
            self._sets.add(sets)
        else:
            self._messages.warned.emit(
                'Open one graph at a time, or a graph with node tables that have "node" in their '
                "names. File > Add Node Table takes tables of any name."
            )

    def ask_graph(self) -> None:
        self._dialogs.ask_existing("Open", _OPENED, self.open, several=True, hide_patterns=True)

    def ask_table(self) -> None:
        def preview(paths: list[Path]) -> None:
            self._document.preview_needed.emit(GraphSource.file(paths[0]))

        self._dialogs.ask_existing("Open with Preview", _OPENED, preview, hide_patterns=True)

    def ask_node_table(self) -> None:
        add, filters = self._document.add_node_tables, [f"Tables ({_TABLES})", _ALL]
        self._dialogs.ask_existing("Add Node Tables", filters, add, several=True)

    def ask_sets(self) -> None:
        filters = [f"GMT files and tables (*.gmt {_TABLES})", _ALL]
        self._dialogs.ask_existing("Add Sets", filters, self._sets.add, several=True)

    def ask_communities(self) -> None:
        read = self._truth.read
        self._dialogs.ask_existing("Add a Community File", [_ALL], lambda paths: read(paths[0]))
