"""The actions of the File menu."""

from functools import partial

from PySide6.QtGui import QAction

from motiflens_app.document.opened.document import Document
from motiflens_app.project.save_prompts import SavePrompts
from motiflens_app.shell.caches import Caches
from motiflens_app.shell.file_opener import FileOpener
from motiflens_app.widgets.actions import ActionSet


class FileActions(ActionSet):
    """Opening and saving. The window connects `generate`, `quit` and `export_figure`."""

    def __init__(
        self, document: Document, opener: FileOpener, prompts: SavePrompts, caches: Caches
    ) -> None:
        super().__init__(document)
        make, when_open = self.action, partial(self.action, when=lambda: document.opened)
        self.open = make("&Open…", opener.ask_graph, "Ctrl+O")
        self.open_table = make("Open with Pre&view…", opener.ask_table, "Ctrl+Shift+O")
        self.generate = make("&Generate…")
        self.add_nodes = when_open(
            "Add &Node Table…",
            opener.ask_node_table,
            icon="table-plus",
            short="Add a node table…",
            tip="Names and attributes of the nodes, from a second file",
        )
        self.add_sets = when_open(
            "A&dd Sets…",
            opener.ask_sets,
            icon="playlist-plus",
            short="Add sets…",
            tip="Pathways or other named sets to explain clusters by: GMT, or a node–term table",
        )
        self.add_communities = when_open("Add Co&mmunity File…", opener.ask_communities)
        self.save = when_open("&Save Project", prompts.save, "Ctrl+S")
        self.save_as = when_open("Save Project &As…", prompts.save_as, "Ctrl+Shift+S")
        self.export_figure = when_open(
            "Export &Figure…", keys="Ctrl+Shift+P", icon="image-outline", tip="Export a figure"
        )
        self.clear_cache = make("Clear the Cac&he of Large Graphs", caches.clear_graphs)
        self.quit = make("&Quit", keys="Ctrl+Q; Ctrl+W")
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)
        self.refresh_on(document.graph_opened)
